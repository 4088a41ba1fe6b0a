from collections.abc import Iterator

from silcheck.plugin import Outcome, SubsystemAnalysis, Unknown, at_least, rule, unknown
from silcheck_rules.greenlang.diversity import derived_score
from silcheck_rules.sources import CCF

HIGHEST_SCORE = {
    "cabinet": {"shared": 0, "separate-compartments": 2, "separate-cabinets": 2, "separate-rooms": 3},
    "cable": {"same-tray": 1, "separate-trays": 3, "separate-routes": 3, "separate-paths": 3},
}


@rule("greenlang/separation-evidence", cites=[CCF.clause("7.1"), CCF.clause("5.1")])
def separation_evidence(subsystem: SubsystemAnalysis) -> Iterator[Outcome]:
    """The separation score is not above what `separation` supports.

    A shared cabinet or junction box scores 0, and one cable tray 1. Separate compartments or cabinets score 2, and
    separate rooms 3. A bare total states a separation score too, where the other factors cannot make it up.
    With no `cabinet` or `cable` to show it, it is a warning.
    """
    claimed, apart = _claimed(subsystem) if subsystem.redundancies else 0, subsystem.stated.separation
    if not claimed:
        return
    levels = {key: getattr(apart, key, None) for key in HIGHEST_SCORE}
    supported = [HIGHEST_SCORE[key][level] for key, level in levels.items() if level]
    if apart and apart.junction_box_gap == 0:
        supported.append(0)
    absent = [key for key, level in levels.items() if not level and min(HIGHEST_SCORE[key].values()) < claimed]
    if absent and min(supported, default=3) >= claimed:
        yield unknown(subsystem.missing(f"separation.{absent[0]}"), "what supports the separation score", warning=True)
        return
    yield at_least(
        min(supported),
        claimed,
        name="the installation's separation score",
        bound="the stated {}",
        at="ccf.scores.separation",
        remedy="lower the score, or keep the channels further apart",
    )


def _claimed(subsystem: SubsystemAnalysis) -> int:
    scores, total = subsystem.stated.ccf and subsystem.stated.ccf.scores, subsystem.ccf_score
    if scores and scores.separation is not None:
        return scores.separation
    if isinstance(total, Unknown):
        return 0
    diversity = derived_score(subsystem)
    return min(max(total - 12 - (3 if isinstance(diversity, Unknown) else diversity), 0), 3)
