"""A signed-off, expiring acceptance of a finding."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Annotated

from silcheck.spec import quantities
from silcheck.spec.dates import Date
from silcheck.spec.problems import BadValueError, quoted
from silcheck.spec.record import REQUIRED, SpecObject, key
from silcheck.spec.values import Fact, Id, Prose, Value


def _any_figure(text: str) -> float:
    """A finding's figure may be of any kind, so the unit alone says what this is."""
    readers = (
        quantities.number,
        quantities.fraction,
        quantities.duration,
        quantities.distance,
        quantities.failure_rate,
    )
    for read in readers:
        with suppress(BadValueError):
            return read(text.upper().removeprefix("SIL").lstrip(" -_") if text[:3].upper() == "SIL" else text)
    raise BadValueError(
        f"{quoted(text)} is not a figure", "write it as the finding does, like `1.8e-2`, `10%` or `4 s`"
    )


class Waiver(SpecObject):
    """Accepts one rule's failure on one subject until a date. The finding stays in the report."""

    rule: Id = key("The rule's id.", REQUIRED)
    subject: Prose = key("The finding's subject, such as `SIF-01/valves`; empty for the spec itself.", REQUIRED)
    reason: Fact = key("Why the risk is accepted.", REQUIRED)
    approved_by: Fact = key("Who accepted it.", REQUIRED)
    expires: Date = key("The last day on which it holds.", REQUIRED)
    aspect: Id | None = key("Narrows it to one of the rule's findings on that subject.")
    accepted: Annotated[float, Value("a figure", _any_figure, lambda: {"type": ["number", "string"]})] | None = key(
        "The worst figure that it covers."
    )

    def conflicts(self) -> Iterator[BadValueError]:
        for name in ("reason", "approved_by"):
            if getattr(self, name) is None:
                yield BadValueError(f"a waiver's `{name}` cannot be a placeholder", "fill it in", name)
