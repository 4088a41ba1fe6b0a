from collections.abc import Iterator

from silcheck.plugin import (
    Goal,
    HazardAnalysis,
    Outcome,
    Unknown,
    at_least,
    at_most,
    holds,
    rule,
    show,
    unknown,
)
from silcheck_rules.sources import NIOSH, OVERVIEW


@rule("risk/target-sil", cites=[NIOSH.clause("5"), OVERVIEW.clause("(methods to determine the SIL)")])
def target_sil(hazard: HazardAnalysis) -> Iterator[Outcome]:
    """The target SIL of a hazard's functions covers the strictest requirement.

    A requirement beyond SIL 4 cannot be met. In the severity matrix, note A says that one function is not enough,
    and note B that it takes a `justification` to show that it is. An ASIL is never turned into a SIL.
    A function that is a layer counts with the protection as a combination would.
    """
    for line in hazard.in_line:
        outcome = at_least(
            line.target_sil,
            line.required_sil,
            name=f"with {line.name} together,",
            show=show.sil,
            bound="the {} that their causes need",
            at="lopa",
            aspect=line.name,
            remedy="raise a target, make them diverse and separate, or add another kind of layer",
        )
        yield _unless_untagged(outcome, line.untagged, "what they give together")
        yield from _capability_shown(line.name, line.target_sil, line.proven_sil, line.required_sil)
    if not hazard.protection:
        return
    if (needed := hazard.required_sil) == 0:
        yield holds(True, "it needs no SIL", hazard.protection.target_sil, 0)
    elif needed:
        method = next(name for name, each in hazard.requirements.items() if each.sil == needed)
        ways = (
            "reduce the risk by other means"
            if needed > 4
            else f"raise the target to SIL {needed}, or add an independent layer"
        )
        yield at_least(
            hazard.protection.target_sil,
            needed,
            name="the target",
            show=show.sil,
            bound=f"the {{}} that its `{method}` needs",
            at=method,
            remedy=ways,
        )
        guard = hazard.protection
        yield from _capability_shown(guard.name, guard.target_sil, guard.proven_sil, needed)
    place, note = hazard.stated.severity_matrix, (hazard.cell("severity_matrix") or "")[1:]
    if place and note in ("A", "B"):
        shown = note == "B" and bool(place.justification)
        message = (
            "one SIL 3 function is not enough"
            if note == "A"
            else f"one SIL 3 function {'is' if shown else 'is not'} shown to be enough"
        )
        remedy = "add an independent layer" + (", or analyse the risk and add `justification`" if note == "B" else "")
        yield holds(
            shown, f"note {note} of the severity matrix: {message}", at="severity_matrix", aspect="note", remedy=remedy
        )


def _capability_shown(name: str, credited: int, proven: int, needed: int) -> Iterator[Outcome]:
    if proven < needed <= credited:
        gap = Unknown(
            "not all of their devices state a `systematic_capability`", "add it, or make the functions diverse"
        )
        yield unknown(
            gap,
            f"whether {name} together give SIL {needed}",
            needed,
            at="functions",
            aspect=f"capability:{name}",
            warning=True,
        )


@rule("risk/required-pfd", cites=[NIOSH.clause("5.6"), NIOSH.clause("5.7")])
def required_pfd(hazard: HazardAnalysis) -> Iterator[Outcome]:
    """The calculated PFD meets the number that the LOPA or event tree requires, not only its band.

    Where a layer is a function too, the functions' PFDs do not simply multiply. What they share counts once, and the
    rest has a common cause, as in a `combination`.
    """
    if hazard.in_line and hazard.stated.lopa:
        outcome = at_most(
            hazard.frequency,
            hazard.stated.lopa.tolerable_frequency,
            name=f"with {'; '.join(each.name for each in hazard.in_line)} in line, the harm's frequency",
            show=show.per_year,
            bound="the tolerable {}",
            at="lopa",
            aspect="together",
            remedy=f"separate or improve them, or add another kind of layer; see `silcheck explain {hazard.id}`",
        )
        untagged = next((each.untagged for each in hazard.in_line if each.untagged is not None), None)
        yield _unless_untagged(outcome, untagged, "what its functions share")
    guard, limit = hazard.protection, hazard.required_pfd
    if guard and limit is not None:
        partial = any(each.stated.scope == "partial" for each in hazard.functions)
        yield at_most(
            guard.pfd_avg,
            limit,
            name=f"the PFDavg of {guard.name}{' (a partial loop)' if partial else ''}",
            show=show.scientific,
            bound="the required {}",
            at="functions",
            remedy=lambda: _remedy(hazard, limit),
        )


def _unless_untagged(outcome: Outcome, untagged: Unknown | None, name: str) -> Outcome:
    """A subsystem with no tags is taken to be shared, so a failure may only be for want of them."""
    return (
        unknown(untagged, name, aspect=outcome.aspect) if untagged is not None and outcome.status == "fail" else outcome
    )


def _remedy(hazard: HazardAnalysis, limit: float) -> str:
    alone = [each for each in hazard.functions if hazard.protection and hazard.name_of(each) == hazard.protection.name]
    advice = f"{alone[0].advice(Goal('pfd', limit)).text()}. Otherwise add" if alone and limit else "add"
    return f"{advice} an independent layer"


@rule("risk/hazard-covered", cites=[NIOSH.clause("5.4"), NIOSH.clause("9.7")])
def hazard_covered(hazard: HazardAnalysis) -> Iterator[Outcome]:
    """A hazard that needs any risk reduction, is in risk class I or is above ASIL QM has a function.

    A hazard that no method assesses is `unknown`.
    """
    sil, pfd, risk_class, asil = (
        hazard.required_sil,
        hazard.required_pfd,
        hazard.cell("risk_class"),
        hazard.cell("asil"),
    )
    if (sil, pfd, risk_class, asil) == (None,) * 4:
        remedy = "add `lopa`, `risk_matrix` or another method; an event tree needs a `tolerable_frequency`"
        yield unknown(Unknown("no method says what it needs", remedy, hazard.path))
        return
    needs = [
        f"SIL {sil}" if sil else None,
        f"a PFD of {show.scientific(pfd)}" if pfd is not None and pfd < 1 else None,
        "to leave risk class I" if risk_class == "I" else None,
        f"ASIL {asil}" if asil not in (None, "QM") else None,
    ]
    need, has = show.listing(filter(None, needs)), show.listing(each.id for each in hazard.functions)
    message = f"it needs {need or 'no risk reduction'}, and has {has or 'no function'}"
    yield holds(
        bool(has or not need),
        message,
        len(hazard.functions),
        int(bool(need)),
        remedy="name its protection in `functions`",
    )
