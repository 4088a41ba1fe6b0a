"""What a rule yields: a judgement of one aspect of its subject."""

import math
import operator
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias, TypedDict, TypeVar, Unpack

from silcheck.analysis.unknown import NotKnownError, Unknown
from silcheck.engine.report.shape import Scalar, Status
from silcheck.notation import Notation, apart, number
from silcheck.reliability.numeric import rounded
from silcheck.spec.problems import KeyPath, Location
from silcheck.spec.values.kinds import BY_NOTATION, Quantity

T = TypeVar("T")
Where: TypeAlias = str | KeyPath | Location
"""A dotted key of the subject, or a place elsewhere such as `device.at("type")`."""


class Outcome(NamedTuple):
    """Made by `holds`, `unknown` or a comparison such as `below`."""

    status: Status
    message: str
    actual: Scalar = None
    limit: Scalar = None
    remedy: str | None = None
    at: Where = ""
    aspect: str | None = None
    warning: bool = False
    related: Sequence[Where] = ()
    quantity: Quantity | None = None
    """The kind of its figure, which a waiver's `accepted` must be of."""
    unmeasured: bool = False
    """Whether it rests on figures that `actual` does not give, so that only its inputs tell if it has got worse."""


class Details(TypedDict, total=False):
    """What any outcome may carry."""

    at: Where
    aspect: str | None
    """Tells apart the outcomes of one rule on one subject."""
    remedy: str | Callable[[], str]
    """What to do about a failure. A function is called only if it is needed."""
    warning: bool
    """Whether this outcome is at most a warning, even in a rule of severity `error`."""
    related: Sequence[Where]
    """Other places to show, such as the other side of a contradiction."""


def need(value: T | Unknown) -> T:
    """The value. If it is unknown, the rule ends there with an `unknown` finding that names the key to add."""
    if isinstance(value, Unknown):
        raise NotKnownError(value)
    return value


def holds(
    condition: bool,
    message: str,
    actual: Scalar = None,
    limit: Scalar = None,
    *,
    show: Notation | None = None,
    **details: Unpack[Details],
) -> Outcome:
    """A pass or a failure. The message says what was found, and `show` what kind of figure `actual` is."""
    if not isinstance(condition, bool):
        raise TypeError(f"a rule's condition must be True or False, not {condition!r}")
    remedy = None if condition else details.get("remedy")
    return Outcome(
        "pass" if condition else "fail",
        message,
        actual,
        limit,
        remedy() if callable(remedy) else remedy,
        details.get("at", ""),
        details.get("aspect"),
        details.get("warning", False),
        details.get("related", ()),
        BY_NOTATION.get(show) if show else None,
    )


def unknown(figure: Unknown, name: str = "", limit: Scalar = None, **details: Unpack[Details]) -> Outcome:
    """No judgement can be made, which counts as a failure does."""
    message = f"{name} is unknown: {figure.reason}" if name else figure.reason
    at = figure.at or details.get("at", "")
    return Outcome(
        "unknown", message, None, limit, figure.remedy, at, details.get("aspect"), details.get("warning", False)
    )


def not_applicable(reason: str, **details: Unpack[Details]) -> Outcome:
    """The rule does not apply, for a reason worth recording. Yielding nothing says the same without a finding."""
    return Outcome("not-applicable", reason, at=details.get("at", ""), aspect=details.get("aspect"))


class Comparison(NamedTuple):
    """Holds a figure against a limit, both rounded to 12 significant digits."""

    test: Callable[[float, float], bool]
    met: str
    missed: str

    def __call__(
        self,
        actual: float | Unknown | None,
        limit: float | Unknown,
        *,
        name: str = "the figure",
        show: Notation = number,
        bound: str = "the {} limit",
        **details: Unpack[Details],
    ) -> Outcome:
        """The message reads `name`, the figure, the verdict, then `bound` with the limit in place of its `{}`."""
        if isinstance(limit, Unknown):
            return unknown(limit, f"the limit for {name}", **details)
        if actual is None:
            actual = Unknown("it is not stated", "state it")
        if isinstance(actual, Unknown):
            return unknown(actual, name, limit, **details)
        if not ((math.isfinite(actual) or actual > 0) and math.isfinite(limit)):
            raise ValueError(f"cannot compare {actual} with {limit}")
        actual = actual if isinstance(actual, int) else rounded(actual)
        limit = limit if isinstance(limit, int) else rounded(limit)
        met = self.test(actual, limit)
        figure, edge = apart(actual, limit, show)
        message = f"{name} {figure} {self.met if met else self.missed} {bound.replace('{}', edge, 1)}"
        return holds(met, message, actual, limit, show=None if show is number else show, **details)


below = Comparison(operator.lt, "is below", "is not below")
at_most = Comparison(operator.le, "is within", "is above")
at_least = Comparison(operator.ge, "meets", "is below")
above = Comparison(operator.gt, "is above", "is not above")
