from collections.abc import Iterator

from silcheck.plugin import Outcome, SubsystemAnalysis, holds, rule
from silcheck_rules.sources import NIOSH


@rule("core/single-point", cites=[NIOSH.clause("9.5.1")], severity="warning")
def single_point(subsystem: SubsystemAnalysis) -> Iterator[Outcome]:
    """No one event brings about the top of a fault tree.

    Such an event leaves the subsystem with no fault tolerance, however redundant the rest of it is. The architecture
    rules decide whether the target SIL allows that.
    """
    if not (logic := subsystem.tree) or logic.unsolved:
        return
    if not logic.singles:
        yield holds(True, "no event defeats the subsystem alone", at="fault_tree")
    for name in logic.singles:
        place = (*subsystem.path, "fault_tree", "events", name)
        remedy = "back it up, or waive this finding with the reason why it may stand alone"
        yield holds(False, f"{name} is a single point of failure", at=place, aspect=name, remedy=remedy)
