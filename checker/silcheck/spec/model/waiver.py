"""A signed-off, expiring acceptance of a finding."""

from collections.abc import Iterator

from silcheck.spec.model.record import REQUIRED, SpecObject, key
from silcheck.spec.problems import BadValueError
from silcheck.spec.values.dates import Date
from silcheck.spec.values.scalars import AnyFigure, Fact, Id, Prose


class Waiver(SpecObject):
    """Accepts one rule's failure on one subject until a date. The finding stays in the report."""

    rule: Id = key("The rule's id.", REQUIRED)
    subject: Prose = key("The finding's subject, such as `SIF-01/valves`; empty for the spec itself.", REQUIRED)
    reason: Fact = key("Why the risk is accepted.", REQUIRED)
    approved_by: Fact = key("Who accepted it.", REQUIRED)
    expires: Date = key("The last day on which it holds.", REQUIRED)
    aspect: Id | None = key("Narrows it to one of the rule's findings on that subject.")
    accepted: AnyFigure | None = key("The worst figure that it covers, with the finding's unit.")

    def value_problems(self) -> Iterator[BadValueError]:
        for name in ("reason", "approved_by"):
            if getattr(self, name) is None:
                yield BadValueError(f"a waiver's `{name}` cannot be a placeholder", "fill it in", name)
