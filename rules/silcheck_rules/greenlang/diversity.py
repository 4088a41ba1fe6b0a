from collections.abc import Iterator
from typing import Annotated

from silcheck.plugin import Options, Outcome, Sil, SubsystemAnalysis, Unknown, at_least, option, rule, show, whole
from silcheck_rules.sources import CCF

SCORES: dict[str, dict[tuple[str, ...], int]] = {
    # For each role, what must differ between the channels: the score.
    "sensor": {("technology",): 3, ("manufacturer",): 2, ("model",): 1, ("batch",): 1},
    "logic": {("manufacturer", "technology"): 3, ("manufacturer",): 2, ("model",): 2, ("firmware",): 1},
    "final": {("actuator",): 3, ("technology",): 2, ("manufacturer",): 2, ("model",): 1, ("batch",): 1},
}


class Least(Options):
    score: dict[Sil, Annotated[int, whole(0, 3)]] = option(
        "The least score for each SIL.", {1: 1, 2: 2, 3: 3, 4: 3}, stricter="higher"
    )


@rule("greenlang/diversity", cites=[CCF.clause("4.1"), CCF.clause("4.2")], options=Least)
def diversity(subsystem: SubsystemAnalysis, least: Least) -> Iterator[Outcome]:
    """The diversity score is high enough for the SIL.

    The score is `ccf.scores.diversity`, else the one derived from the devices. The document fixes only SIL 2's
    score; the others are silcheck's defaults.
    """
    stated, needed = _stated(subsystem), least.score[subsystem.target_sil]
    if subsystem.redundant or (subsystem.redundancies and stated is not None):
        yield at_least(
            derived_score(subsystem) if stated is None else stated,
            needed,
            name="the diversity score",
            bound=f"the {{}} that SIL {subsystem.target_sil} needs",
            at="voting" if stated is None else "ccf.scores.diversity",
            remedy=lambda: _to_score(subsystem, needed),
        )


@rule("greenlang/diversity-evidence", cites=[CCF.clause("4.1"), CCF.clause("7.2")])
def diversity_evidence(subsystem: SubsystemAnalysis) -> Iterator[Outcome]:
    """A stated diversity score is not above the one derived from what differs between the channels.

    | Role   | 3                               | 2                              | 1                  |
    |--------|---------------------------------|--------------------------------|--------------------|
    | sensor | `technology`                    | `manufacturer`                 | `model` or `batch` |
    | logic  | `manufacturer` and `technology` | `manufacturer` or `model`      | `firmware`         |
    | final  | `actuator`                      | `technology` or `manufacturer` | `model` or `batch` |

    Identical channels score 0. A key counts only if it is stated on both sides, by the devices that carry at least half
    of each channel's dangerous rate. Of several redundancies, the least diverse counts.

    A bare total above 15 states a
    diversity score too, since the other five factors give at most 15.
    """
    stated, total = _stated(subsystem), subsystem.ccf_score
    if stated is None and isinstance(total, int) and total > 15:
        stated = total - 15
    if subsystem.redundant and stated is not None:
        yield at_least(
            derived_score(subsystem) if stated else 0,
            stated,
            name="the devices' diversity score",
            bound="the stated {}",
            at="ccf.scores.diversity",
            remedy=lambda: f"lower the score, or {_to_score(subsystem, stated)}",
        )


def _stated(subsystem: SubsystemAnalysis) -> int | None:
    ccf = subsystem.stated.ccf
    return ccf.scores.diversity if ccf and ccf.scores else None


def derived_score(subsystem: SubsystemAnalysis) -> int | Unknown:
    """The score that its devices support."""
    role = subsystem.stated.role
    if role is None or not subsystem.devices:
        return subsystem.missing("channel" if role else "role")
    differs = {fact: subsystem.differs(fact) for facts in SCORES[role] for fact in facts}
    if set(differs.values()) == {None}:
        reason = "its devices do not say how they differ"
        return Unknown(reason, f"add {show.keys(differs, 'or')} to each", subsystem.devices[0].at())
    return max((score for facts, score in SCORES[role].items() if all(map(differs.get, facts))), default=0)


def _to_score(subsystem: SubsystemAnalysis, needed: int) -> str:
    ways = [facts for facts, score in SCORES[subsystem.stated.role or "sensor"].items() if score >= needed]
    return f"use channels whose devices state a different {show.listing((show.keys(facts) for facts in ways), 'or')}"
