from collections.abc import Iterator
from datetime import date

from silcheck.plugin import Calendar, Outcome, SpecAnalysis, holds, rule
from silcheck_rules.sources import IEC_61511_1, NIOSH

CITES = [IEC_61511_1.clause("17"), NIOSH.clause("7.0"), NIOSH.clause("Appendix C")]


@rule("lifecycle/change-approved", cites=CITES)
def change_approved(spec: SpecAnalysis, calendar: Calendar) -> Iterator[Outcome]:
    """Each change in the log names who approved it, and none of its dates is in the future."""
    for index, change in enumerate(spec.stated.lifecycle.changes if spec.stated.lifecycle else ()):
        name, at = f"change {change.label}", ("lifecycle", "changes", index)
        if not calendar.reached(latest := max(filter(None, [change.date, change.approved_on]), default=date.min)):
            yield holds(
                False, f"{name} is dated {latest}, in the future", at=at, aspect=name, remedy="correct the date"
            )
        else:
            message = (
                f"{name} was approved by {change.approved_by}" if change.approved_by else f"{name} is not approved"
            )
            remedy = "have it approved, and add `approved_by`"
            yield holds(bool(change.approved_by), message, change.approved_by, at=at, aspect=name, remedy=remedy)


@rule("lifecycle/change-analysed", cites=CITES, severity="warning")
def change_analysed(spec: SpecAnalysis) -> Iterator[Outcome]:
    """Each change records its safety impact, and was approved no later than it was made."""
    for index, change in enumerate(spec.stated.lifecycle.changes if spec.stated.lifecycle else ()):
        name, at = f"change {change.label}", ("lifecycle", "changes", index)
        message = f"{name} {'records its' if change.impact else 'records no'} `impact`"
        remedy = "analyse it for hazards; `silcheck diff` shows how the figures moved"
        yield holds(bool(change.impact), message, at=at, aspect=name, remedy=remedy)
        if change.date and change.approved_on and change.approved_on > change.date:
            message = f"{name} was made on {change.date}, before its approval on {change.approved_on}"
            yield holds(False, message, at=at, aspect=f"{name}:order", remedy="approve changes before they are made")
