from collections.abc import Iterator
from datetime import date

from silcheck.plugin import Calendar, Duration, Options, Outcome, SpecAnalysis, SubsystemAnalysis, holds, option, rule
from silcheck_rules.lifecycle.deadlines import CcfReview, Deadline, Reverification, proof_tests, replacements, review
from silcheck_rules.sources import MANUAL


class Notice(Options):
    notice: Duration = option("How long before a due date to warn.", 90 * 24.0, stricter="higher")


@rule("lifecycle/due-soon", cites=[MANUAL.clause("nightly run, The calendar")], options=Notice, severity="warning")
def due_soon(
    subject: SpecAnalysis | SubsystemAnalysis,
    options: Notice,
    calendar: Calendar,
    verifying: Reverification,
    reviewing: CcfReview,
) -> Iterator[Outcome]:
    """No review, proof test, replacement or waiver falls due within 90 days.

    What recurs more often than every 180 days is announced for the last half of its period. Once something is
    overdue, its own rule fails instead.
    """
    if isinstance(subject, SubsystemAnalysis):
        deadlines: list[Deadline | None] = [*proof_tests(subject), *replacements(subject)]
    else:
        deadlines = [
            review(subject, "last_verified", verifying.period),
            review(subject, "ccf_reviewed", reviewing.period),
        ]
        for index, waiver in enumerate(subject.stated.waivers):
            name = f"renewal of the waiver of {waiver.rule} on {waiver.subject or 'the spec'}"
            yield from _announce(name, waiver.expires, calendar, options.notice, ("waivers", index, "expires"))
    for deadline in filter(None, deadlines):
        yield from _announce(
            deadline.name, deadline.due, calendar, min(options.notice, deadline.hours / 2), deadline.place
        )


def _announce(
    name: str, due: date, calendar: Calendar, hours: float, at: str | tuple[str | int, ...]
) -> Iterator[Outcome]:
    if not calendar.reached(due, 1) and calendar.reached(due, -int(hours // 24)):
        yield holds(False, f"{name} is due on {due}", str(due), at=at, aspect=name, remedy="plan it now")
