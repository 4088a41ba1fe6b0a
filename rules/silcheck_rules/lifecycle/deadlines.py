"""When things fall due. Years and months are the calendar's, and the due date itself still passes."""

from calendar import monthrange
from datetime import date, timedelta
from typing import NamedTuple

from silcheck.plugin import Interval, Options, Outcome, SpecAnalysis, SubsystemAnalysis, holds, option

HOURS_A_MONTH = 730


class Reverification(Options):
    period: Interval = option("The longest time between verifications.", 5 * 8760.0, stricter="lower")


class CcfReview(Options):
    period: Interval = option("The longest time between reviews.", 8760.0, stricter="lower")


class Deadline(NamedTuple):
    """Something that was last done on a date, and must be done again within a period."""

    name: str
    since: date
    hours: float
    at: str
    aspect: str | None = None

    @property
    def due(self) -> date:
        months, rest = divmod(min(self.hours, 1000 * 8760), HOURS_A_MONTH)
        if rest:
            return self.since + timedelta(hours=months * HOURS_A_MONTH + rest)
        year, month = divmod(self.since.year * 12 + self.since.month - 1 + int(months), 12)
        return date(year, month + 1, min(self.since.day, monthrange(year, month + 1)[1]))

    def judge(self, today: date, remedy: str) -> Outcome:
        if self.since > today:
            message, remedy = f"`{self.at}` is {self.since}, which is in the future", "correct the date"
        else:
            message = f"{self.name} {'is' if today <= self.due else 'was'} due on {self.due}, from {self.since}"
        if (missed := int((today - self.since).days * 24 / self.hours)) > 1:
            message += f", and has fallen due {missed} times"
        met = self.since <= today <= self.due
        return holds(met, message, str(self.since), str(self.due), at=self.at, aspect=self.aspect, remedy=remedy)


def review(spec: SpecAnalysis, key: str, hours: float) -> Deadline | None:
    """The next `last_verified` or `ccf_reviewed`, if the last is stated."""
    last = getattr(spec.stated.lifecycle, key, None)
    name = "re-verification" if key == "last_verified" else "the CCF review"
    return Deadline(name, last, hours, f"lifecycle.{key}") if last else None


def proof_test(subsystem: SubsystemAnalysis) -> Deadline | None:
    """The next proof test, if the last and the interval are stated."""
    test = subsystem.stated.proof_test
    if not (test and test.last and test.interval):
        return None
    return Deadline("the proof test", test.last, test.interval, "proof_test.last")


def replacements(subsystem: SubsystemAnalysis) -> list[Deadline]:
    """The end of each useful life, and of the mission time, if the date of installation is stated."""
    stated = subsystem.stated
    lives = {f"replacement of {device.id}": device.stated.useful_life for device in subsystem.devices}
    lives["the overhaul that ends its mission time"] = stated.mission_time
    since = stated.installed
    return [Deadline(name, since, life, "installed", name) for name, life in lives.items() if life and since]
