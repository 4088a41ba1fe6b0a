"""A subsystem's PFDavg or PFH, with how it was reached."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple, Protocol

from silcheck.analysis.unknown import Figure
from silcheck.reliability.voting import Result, Step

Facts = tuple[str | float | None, ...]
"""What tells one kind of equipment from another. None is not stated, and so differs from nothing."""
Measure = Literal["pfd", "pfh"]


class Model(Protocol):
    """What a figure was calculated from, for the questions that few runs ask."""

    def working(self) -> Result:
        """The figure with every step that an assessor needs to follow it."""

    def sample(self, scales: Mapping[str, float]) -> float:
        """The figure with each named device's dangerous rates multiplied, by a number or an array of them."""

    def pfd_over(self, times: Sequence[float]) -> list[float]:
        """The probability of failure on a demand at each time."""

    def instants(self) -> list[float]:
        """The times at which that probability jumps, from 0 to the end of the span that it is averaged over."""


class Calculation(NamedTuple):
    """A figure, the method that gave it, each default that it took, and the terms that add up to it."""

    value: Figure
    method: str | None = None
    assumptions: tuple[str, ...] = ()
    terms: tuple[Step, ...] = ()
    model: Model | None = None


class SpuriousTrips(NamedTuple):
    """Trips per hour with no real demand, and how that was reached."""

    rate: Figure
    method: str
    assumptions: tuple[str, ...] = ()
    result: Result | None = None
