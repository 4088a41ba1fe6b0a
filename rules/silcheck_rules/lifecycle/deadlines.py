"""When things fall due. Years and months are the calendar's, and the due date itself still passes."""

from datetime import date
from typing import NamedTuple

from silcheck.plugin import (
    Calendar,
    Interval,
    Options,
    Outcome,
    SpecAnalysis,
    SubsystemAnalysis,
    due_after,
    holds,
    option,
)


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
    within: tuple[str | int, ...] = ()
    """The unit that has that key, if not the subject."""

    @property
    def due(self) -> date:
        return due_after(self.since, self.hours)

    @property
    def place(self) -> str | tuple[str | int, ...]:
        return (*self.within, *self.at.split(".")) if self.within else self.at

    def judge(self, calendar: Calendar, remedy: str) -> Outcome:
        due = self.due
        done, late = calendar.reached(self.since), calendar.reached(due, 1)
        if done:
            message = f"{self.name} {'was' if late else 'is'} due on {due}, from {self.since}"
        else:
            message, remedy = f"`{self.at}` is {self.since}, which is in the future", "correct the date"
        twice = calendar.reached(self.since, int(2 * self.hours // 24))
        if twice and (missed := int((calendar.today() - self.since).days * 24 / self.hours)) > 1:
            message += f", and has fallen due {missed} times"
        met = done and not late
        return holds(met, message, str(self.since), str(due), at=self.place, aspect=self.aspect, remedy=remedy)


def review(spec: SpecAnalysis, key: str, hours: float) -> Deadline | None:
    """The next `last_verified` or `ccf_reviewed`, if the last is stated."""
    last = getattr(spec.stated.lifecycle, key, None)
    name = "re-verification" if key == "last_verified" else "the CCF review"
    return Deadline(name, last, hours, f"lifecycle.{key}") if last else None


def proof_tests(subsystem: SubsystemAnalysis) -> list[Deadline]:
    """The next proof test of each unit, each tree event and the rest, where the last and the interval are stated."""
    tests = [(unit.proof_test, str(unit.tag), unit.path) for unit in subsystem.units]
    found = [
        Deadline(x.name, x.last, x.interval, "proof_test.last", tag, at)
        for x, tag, at in tests
        if x.last and x.interval
    ]
    if not subsystem.wholly_registered and (test := subsystem.tests[0]).last and test.interval:
        found.insert(0, Deadline(test.name, test.last, test.interval, "proof_test.last"))
    events = (each for each in subsystem.tests if each.event)
    return found + [
        Deadline(x.name, x.last, x.interval, "last", x.event, x.path) for x in events if x.last and x.interval
    ]


def replacements(subsystem: SubsystemAnalysis) -> list[Deadline]:
    """The end of each useful life, and of the mission time, if the date of installation is stated."""
    stated, units = subsystem.stated, subsystem.units
    registered = {device.id for unit in units for device in unit.devices} if subsystem.wholly_registered else set()
    lives = {f"replacement of {x.id}": x.stated.useful_life for x in subsystem.devices if x.id not in registered}
    lives["the overhaul that ends its mission time"] = stated.mission_time
    since = stated.installed
    found = [Deadline(name, since, life, "installed", name) for name, life in lives.items() if life and since]
    for unit in units:
        for device in unit.devices:
            if unit.installed and (life := device.stated.useful_life):
                name = f"replacement of {device.id} in {unit.tag}"
                found.append(Deadline(name, unit.installed, life, "installed", name, unit.path))
    return found
