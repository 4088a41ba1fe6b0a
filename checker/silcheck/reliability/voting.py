"""What the PFD and PFH methods take and give: a vote of channels, how it is tested, and a figure with its working."""

from collections.abc import Mapping
from typing import NamedTuple


class Channel(NamedTuple):
    """Devices in series. The dangerous undetected rate is split by the test that finds it."""

    by_partial: float
    by_proof: float
    never: float
    dd: float = 0.0
    sd: float = 0.0
    groups: tuple["Vote", ...] = ()
    """Voted groups in series with those devices."""

    @property
    def du(self) -> float:
        return self.by_partial + self.by_proof + self.never

    def times(self, undetected: float, detected: float) -> "Channel":
        """A share of its own dangerous rates."""
        return Channel(
            undetected * self.by_partial, undetected * self.by_proof, undetected * self.never, detected * self.dd
        )


class Vote(NamedTuple):
    """M of the channels must work. Beta applies only where the vote tolerates a fault."""

    m: int
    channels: tuple[Channel, ...]
    beta: float = 0.0
    beta_d: float = 0.0
    switchover: float | None = None
    """Set for 1oo2D alone."""
    factor: float = 1.0
    """The MooN factor, which multiplies the common-cause term alone."""
    weights: tuple[float, ...] = ()
    """In place of beta: the shares of a channel's rate that come in causes which fail 1, 2 and up to N channels."""

    @property
    def n(self) -> int:
        return len(self.channels)

    @property
    def r(self) -> int:
        """How many failed channels defeat the vote."""
        return len(self.channels) - self.m + 1


class Regime(NamedTuple):
    """Testing and repair."""

    interval: float
    mission: float
    """What figures are averaged over: the mission time if some failures are never found, else the interval."""
    mttr: float = 0.0
    mrt: float = 0.0
    runs_on: bool = True
    """Whether the plant runs on when detected faults have defeated the vote."""
    partial_interval: float | None = None
    staggered: bool = False
    test_all: bool = False
    """Whether a failure found in one channel has every channel tested."""
    duration: float = 0.0
    """How long each channel is out of service for its proof test."""
    sparse: bool = False
    """Whether to average over a few evenly spread instants, in place of every span between tests."""


class Step(NamedTuple):
    """One line of working. The formula is written in the result's inputs and the names of earlier steps."""

    name: str
    formula: str
    value: float


class Result(NamedTuple):
    """A figure, as the sum of its terms."""

    inputs: Mapping[str, float]
    steps: tuple[Step, ...]
    terms: tuple[Step, ...]

    @property
    def total(self) -> float:
        return sum(term.value for term in self.terms)


INDEPENDENT = "independent failures"
COMMON = "common cause"
COMMON_DETECTED = "detected common cause"
SWITCHOVER = "failed switchover"
TESTING = "time out of service for testing"


def common_term(name: str, formula: str, value: float, vote: Vote) -> Step:
    """A common-cause term, with the vote's MooN factor if it has one."""
    return Step(name, formula if vote.factor == 1 else f"CMooN * {formula}", vote.factor * value)


class OutOfReachError(Exception):
    """A method cannot give this figure; the message says why."""


class TooManyNodesError(OutOfReachError):
    """A decision diagram outgrew its room."""


class TooManyStepsError(OutOfReachError):
    """The cut sets took too long to find."""
