"""A design's history: verifications, changes, incidents and operating records."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from silcheck.notation import keys
from silcheck.spec.model.record import REQUIRED, SpecObject, key, repeated_ids
from silcheck.spec.problems import BadValueError
from silcheck.spec.values import quantities
from silcheck.spec.values.dates import Date
from silcheck.spec.values.scalars import Fact, Flag, Id, Reference, Text, Value, whole

Count = Annotated[int, whole(0, 999_999_999)]


def _hours(text: str) -> float:
    return quantities.interval(text if text[-1].isalpha() else f"{text} h")


class LogEntry(SpecObject):
    """An entry of a log."""

    id: Id | None = key("Its number in the log.")
    date: Date | None = key("When it happened.")
    description: Text | None = key("What it was.")

    @property
    def label(self) -> str:
        """What tells it from the others, wherever it stands in the list."""
        return self.id or " ".join(filter(None, [str(self.date or ""), self.description or self.title])) or "with no id"


class Change(LogEntry):
    """An entry of the change log (NIOSH IC 9480 Appendix C)."""

    reason: Text | None = key("Why.")
    submitted_by: Fact = key("Who asked for it.")
    impact: Fact = key("The result of the safety impact analysis.")
    approved_by: Fact = key("Who approved it.")
    approved_on: Date | None = key("When.")


class Incident(LogEntry):
    """Something that went wrong in service."""

    common_cause: Flag = key("Whether a common cause may have played a part.", True)


class OperatingRecord(SpecObject):
    """Experience of one kind of device, or of one function. Records of the same one add up."""

    EXCLUSIVE = (("device", "function"),)

    device: Annotated[str, Reference("device")] | None = key("The device.")
    function: Annotated[str, Reference("function")] | None = key("The function.")
    hours: Annotated[float, Value("a time in service", _hours, lambda: {"type": ["number", "string"]})] = key(
        "Time in service, summed over all such devices: hours, or a duration with its unit.", REQUIRED
    )
    failures: Count | None = key("A device's dangerous undetected failures, found by test or demand.")
    demands: Count | None = key("A function's real demands.")
    failed_demands: Count | None = key("Those that it failed to answer.")
    spurious_trips: Count | None = key("A function's spurious trips.")

    @classmethod
    def key_problems(cls, raw: Mapping[str, Any]) -> Iterator[BadValueError]:
        yield from super().key_problems(raw)
        counts = {"device": ["failures"], "function": ["demands", "failed_demands", "spurious_trips"]}
        if not raw.keys() & counts.keys():
            yield BadValueError("this record is of nothing", "add `device` or `function`")
        for owner, own in counts.items():
            if owner in raw and not raw.keys() & set(own):
                yield BadValueError("this record counts nothing", f"add {keys(own, 'or')}, even if it is 0", owner)
            for name in () if owner in raw else raw.keys() & set(own):
                yield BadValueError(f"`{name}` belongs in a record of a {owner}", "give it a record of its own", name)

    def value_problems(self) -> Iterator[BadValueError]:
        if (self.failed_demands or 0) > (self.demands or 0):
            yield BadValueError("more demands failed than were made", "count them in `demands` too", "failed_demands")


class Lifecycle(SpecObject):
    """What has happened to the design. The `lifecycle` rules read it."""

    last_verified: Date | None = key("When its SILs were last verified.")
    ccf_reviewed: Date | None = key("When its common-cause defences were last reviewed.")
    changes: list[Change] = key("Its change log.", [])
    incidents: list[Incident] = key("Its incidents.", [])
    records: list[OperatingRecord] = key("Its operating records.", [])
    records_file: Text | None = key("A CSV or xlsx file of more records, relative to the spec, headed by those keys.")
    records_encoding: Text | None = key(
        "That CSV file's code page, such as `cp1251`, if it is not UTF-8 or Windows-1252."
    )

    @classmethod
    def key_problems(cls, raw: Mapping[str, Any]) -> Iterator[BadValueError]:
        yield from repeated_ids(raw, "changes")
        yield from repeated_ids(raw, "incidents")
