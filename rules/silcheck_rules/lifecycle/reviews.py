from collections.abc import Iterator

from silcheck.plugin import Calendar, Outcome, SpecAnalysis, Unknown, holds, rule, unknown
from silcheck_rules.lifecycle.deadlines import CcfReview, Reverification, review
from silcheck_rules.sources import CCF, IEC_61511_1


@rule(
    "lifecycle/reverification",
    cites=[IEC_61511_1.clause("Figure 7, stage 4"), CCF.clause("8.3")],
    options=Reverification,
)
def reverification(spec: SpecAnalysis, options: Reverification, calendar: Calendar) -> Iterator[Outcome]:
    """The SILs were verified within the last five years.

    The period is GreenLang's; IEC sets none. Years are the calendar's, and the due date itself passes.
    """
    if deadline := review(spec, "last_verified", options.period):
        yield deadline.judge(calendar, "verify the design with `silcheck audit`, then update the date")
    else:
        yield unknown(spec.missing("lifecycle.last_verified"), "when re-verification is due")


@rule("lifecycle/ccf-review", cites=[CCF.clause("8.3")], options=CcfReview)
def ccf_review(spec: SpecAnalysis, options: CcfReview, calendar: Calendar) -> Iterator[Outcome]:
    """The common-cause defences were reviewed within the last year, and since each change and incident.

    A review on the same day counts. An incident with `common_cause: false` needs none.
    """
    history, deadline = spec.stated.lifecycle, review(spec, "ccf_reviewed", options.period)
    if not history or not deadline:
        yield unknown(spec.missing("lifecycle.ccf_reviewed"), "when the CCF review is due")
        return
    remedy = "review the common-cause defences, then update `ccf_reviewed`"
    yield deadline.judge(calendar, remedy)
    events = [("change", index, each.label, each.date) for index, each in enumerate(history.changes)]
    events += (
        ("incident", index, each.label, each.date) for index, each in enumerate(history.incidents) if each.common_cause
    )
    for kind, index, label, day in events:
        name, at = f"{kind} {label}", ("lifecycle", f"{kind}s", index)
        if day is None:
            yield unknown(Unknown(f"{name} has no `date`", "add it", at), aspect=name)
            continue
        message = f"{name} {'has' if day <= deadline.since else 'has not'} been followed by a CCF review"
        yield holds(day <= deadline.since, message, str(deadline.since), str(day), at=at, aspect=name, remedy=remedy)
