from collections.abc import Iterator

from silcheck.plugin import HazardAnalysis, Outcome, holds, rule, show
from silcheck_rules.sources import LECTURE, NIOSH


@rule("risk/hazard-log", cites=[NIOSH.clause("Appendix C"), NIOSH.clause("4.3")])
def hazard_log(hazard: HazardAnalysis) -> Iterator[Outcome]:
    """A closed hazard names who approved closing it.

    It also warns if a hazard found by HAZOP lacks its deviation or guide word.
    """
    stated = hazard.stated
    if stated.status == "closed":
        message = f"it was closed with the approval of {stated.approved_by or 'nobody'}"
        yield holds(
            bool(stated.approved_by), message, stated.approved_by, at="status", remedy="add `approved_by`, or reopen it"
        )
    if stated.found_by == "hazop":
        absent = [key for key in ("deviation", "guide_word") if not getattr(stated, key)]
        message = f"its HAZOP entry has no {show.keys(absent, 'or')}" if absent else "its HAZOP entry is complete"
        yield holds(not absent, message, len(absent), 0, at="found_by", aspect="hazop", remedy="add it", warning=True)


@rule("risk/calibration", cites=[LECTURE.clause("(issues with the risk graph)")], severity="warning")
def calibration(hazard: HazardAnalysis) -> Iterator[Outcome]:
    """A risk graph or severity matrix is the project's own, not silcheck's example.

    Both must be calibrated against the project's tolerable risk.
    """
    for name, requirement in hazard.requirements.items():
        if requirement.uncalibrated:
            remedy = f"set `[tables.{name}]` in the configuration; `silcheck explain {name}` prints the example"
            yield holds(False, f"its {name} is only silcheck's example", at=name, aspect=name, remedy=remedy)
