from collections.abc import Iterable, Iterator
from typing import Annotated

from silcheck.plugin import (
    SEPARATION_SCALES,
    Distance,
    Options,
    Outcome,
    Sil,
    SubsystemAnalysis,
    above,
    at_least,
    choice,
    holds,
    option,
    rule,
    show,
    unknown,
)
from silcheck_rules.sources import CCF


def _by_sil(key: str, *steps: int) -> dict[int, str]:
    return {sil: SEPARATION_SCALES[key][step] for sil, step in enumerate(steps, 1)}


class Physical(Options):
    cable: dict[Sil, Annotated[str, choice(SEPARATION_SCALES["cable"])]] = option(
        "The least separation of cables for each SIL.", _by_sil("cable", 0, 1, 2, 3), stricter="higher"
    )
    cable_gap: dict[Sil, Distance] = option(
        "The gap to exceed; 0 m for none.", {1: 0.0, 2: 0.3, 3: 1.0, 4: 3.0}, stricter="higher"
    )
    junction_box_gap: dict[Sil, Distance] = option(
        "The least gap between junction boxes.", {1: 0.0, 2: 1.0, 3: 1.0, 4: 1.0}, stricter="higher"
    )
    cabinet: dict[Sil, Annotated[str, choice(SEPARATION_SCALES["cabinet"])]] = option(
        "The least separation of cabinets.", _by_sil("cabinet", 0, 1, 2, 3), stricter="higher"
    )
    environment: dict[Sil, Annotated[str, choice(SEPARATION_SCALES["environment"])]] = option(
        "The least separation of surroundings.", _by_sil("environment", 0, 1, 2, 3), stricter="higher"
    )


class Power(Options):
    mains: dict[Sil, Annotated[str, choice(SEPARATION_SCALES["mains"])]] = option(
        "The least separation of mains supplies for each SIL.", _by_sil("mains", 0, 1, 2, 2), stricter="higher"
    )
    ups: dict[Sil, Annotated[str, choice(SEPARATION_SCALES["ups"])]] = option(
        "The same for uninterruptible supplies.", _by_sil("ups", 0, 1, 2, 2), stricter="higher"
    )
    dc: dict[Sil, Annotated[str, choice(SEPARATION_SCALES["dc"])]] = option(
        "The same for DC supplies.", _by_sil("dc", 0, 1, 2, 2), stricter="higher"
    )


@rule("greenlang/separation", cites=[CCF.clause("5.1"), CCF.clause("5.2")], options=Physical)
def separation(subsystem: SubsystemAnalysis, least: Physical) -> Iterator[Outcome]:
    """Redundant channels' cables, cabinets and surroundings are as far apart as their SIL needs.

    SIL 1 passes with nothing stated. The gap between junction boxes is good practice, and is judged where it is stated.
    A certificate does not cover the installation, but what a rated subsystem leaves out is only a warning.
    """
    if subsystem.redundancies:
        yield from _installed(subsystem, _physical(subsystem, least), say=True)


def _installed(subsystem: SubsystemAnalysis, outcomes: Iterable[Outcome], *, say: bool) -> Iterator[Outcome]:
    if subsystem.redundant or subsystem.stated.separation:
        yield from (x._replace(warning=x.status == "unknown" and not subsystem.redundant) for x in outcomes)
    elif say and any(each.status == "unknown" for each in outcomes):
        yield unknown(subsystem.missing("separation"), "how its channels are kept apart", warning=True)


def _physical(subsystem: SubsystemAnalysis, least: Physical) -> Iterator[Outcome]:
    sil, stated = subsystem.target_sil, subsystem.stated.separation
    for key in ("cable", "cabinet", "environment"):
        yield _step(subsystem, key, getattr(least, key)[sil])
    if limit := least.cable_gap[sil]:
        yield above(
            subsystem.missing("separation.cable_gap") if not stated or stated.cable_gap is None else stated.cable_gap,
            limit,
            name="the cable gap",
            show=show.metres,
            bound=f"the {{}} limit for SIL {sil}",
            at="separation.cable_gap",
            aspect="cable_gap",
            remedy=f"run the cables more than {show.metres(limit)} apart",
        )
    if stated and stated.junction_box_gap is not None:
        yield at_least(
            stated.junction_box_gap,
            least.junction_box_gap[sil],
            name="the gap between junction boxes",
            show=show.metres,
            bound=f"the {{}} that SIL {sil} needs",
            at="separation.junction_box_gap",
            aspect="junction_box_gap",
            remedy="give each channel a junction box of its own, further from the others",
        )


@rule("greenlang/power-separation", cites=[CCF.clause("5.3")], options=Power)
def power_separation(subsystem: SubsystemAnalysis, least: Power) -> Iterator[Outcome]:
    """Redundant channels' supplies are as independent as their SIL needs.

    SIL 1 passes with nothing stated. The document has no row for SIL 4, which takes SIL 3's.
    """
    if subsystem.redundancies:
        steps = (_step(subsystem, key, getattr(least, key)[subsystem.target_sil]) for key in ("mains", "ups", "dc"))
        yield from _installed(subsystem, steps, say=False)


def _step(subsystem: SubsystemAnalysis, key: str, needed: str) -> Outcome:
    scale, sil = SEPARATION_SCALES[key], subsystem.target_sil
    stated: str | None = getattr(subsystem.stated.separation, key, None)
    if stated is None and needed != scale[0]:
        return unknown(subsystem.missing(f"separation.{key}"), f"whether `{key}` is {needed}", needed, aspect=key)
    enough = stated is None or scale.index(stated) >= scale.index(needed)
    message = f"`{key}` is {stated or 'not stated'}, {'and' if enough else 'but'} SIL {sil} needs at least {needed}"
    remedy = f"change the installation to {show.listing(scale[scale.index(needed) :], 'or')}"
    return holds(enough, message, stated, needed, at=f"separation.{key}", aspect=key, remedy=remedy)
