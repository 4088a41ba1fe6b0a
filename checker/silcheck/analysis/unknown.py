"""A figure that cannot be calculated, and why."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from silcheck.reliability.numeric import rounded
from silcheck.spec.problems import KeyPath

T = TypeVar("T")
N = TypeVar("N", int, float)


@dataclass(frozen=True, slots=True, eq=False)
class Unknown:
    """Stands in for a figure. It has no truth value and no order, so a rule cannot pass on it by mistake.

    Asking whether it equals a value ends the rule with an `unknown` finding, as `need` does.
    """

    reason: str
    remedy: str
    at: KeyPath = ()

    def __bool__(self) -> bool:
        raise TypeError(f"a figure is unknown ({self.reason}); take it through `need` or a comparison")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Unknown):
            raise NotKnownError(self)
        return (self.reason, self.remedy, self.at) == (other.reason, other.remedy, other.at)

    def __hash__(self) -> int:
        return hash((self.reason, self.remedy, self.at))


class NotKnownError(Exception):
    """Ends a rule with an `unknown` finding."""

    def __init__(self, figure: Unknown) -> None:
        self.figure = figure


Figure: TypeAlias = float | Unknown
Level: TypeAlias = int | Unknown


def missing(owner: str, path: KeyPath, key: str) -> Unknown:
    """The object at `path`, called `owner`, lacks a key. The key may be dotted."""
    return Unknown(f"{owner} states no `{key}`", f"add `{key}` to {owner}", (*path, *key.split(".")))


def gap(values: Iterable[object]) -> Unknown | None:
    """Every unknown among the values as one, so that all that is missing is named at once."""
    unknowns = [value for value in values if isinstance(value, Unknown)]
    if len(unknowns) < 2:
        return unknowns[0] if unknowns else None
    reasons = dict.fromkeys(part for each in unknowns for part in each.reason.split("; "))
    remedies = dict.fromkeys(part for each in unknowns for part in each.remedy.split("; "))
    return Unknown("; ".join(reasons), "; ".join(remedies), unknowns[0].at)


def across(combine: Callable[[list[N]], N], values: Iterable[N | Unknown]) -> N | Unknown:
    """Combine the values, unless any is unknown."""
    values = list(values)
    unknown = gap(values)
    return combine([value for value in values if not isinstance(value, Unknown)]) if unknown is None else unknown


def total(figures: Iterable[Figure], ceiling: float = float("inf")) -> Figure:
    """The sum, unless any part is unknown."""
    return across(lambda parts: min(rounded(sum(parts)), ceiling), figures)


def known(value: T | Unknown) -> T | None:
    """The value as a report gives it."""
    return None if isinstance(value, Unknown) else value
