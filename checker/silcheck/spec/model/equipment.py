"""A unit of equipment: one installed thing, known by its tag."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import BeforeValidator

from silcheck.spec.model.channels import DeviceName, Devices
from silcheck.spec.model.record import SpecObject, key
from silcheck.spec.model.subsystem import PartialTest
from silcheck.spec.problems import BadValueError
from silcheck.spec.values.dates import Date
from silcheck.spec.values.scalars import Fraction, Interval, Number, Statement

_ONE_OR_MORE = BeforeValidator(
    lambda raw: [raw] if isinstance(raw, str) else raw, json_schema_input_type=DeviceName | Devices
)


class UnitTest(SpecObject):
    """A unit's own proof test, which wins over `defaults`."""

    interval: Interval | None = key("The time between its tests.")
    coverage: Fraction | None = key("The share of its undetected failures that a test finds.")
    last: Date | None = key("When it was last tested.")
    intervals: list[Interval] | None = key("The only intervals that `silcheck plan` may give it.", min_length=1)
    cost: Number | None = key("What one test costs, for `silcheck plan`. Default: 1.")


class Unit(SpecObject):
    """One installed unit. Its tag may stand wherever a device may, and brings its devices and its tests."""

    device: Annotated[Devices, _ONE_OR_MORE] | None = key("Its kind of device, or several in series.")
    service: Statement = key("What it measures or acts on.")
    installed: Date | None = key("When it was installed or last overhauled.")
    proof_test: UnitTest | None = key("Its proof test.")
    partial_test: PartialTest | None = key("Its partial test.")

    def value_problems(self) -> Iterator[BadValueError]:
        if (partial := self.partial_test) and None in (partial.interval, partial.coverage):
            yield BadValueError("a unit's partial test needs `interval` and `coverage`", "add both", "partial_test")
