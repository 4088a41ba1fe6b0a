"""A Markov chain with periodic tests, solved by matrix exponentials."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy
from scipy.linalg import expm

from silcheck.reliability.schedule import MAX_TESTS
from silcheck.reliability.voting import OutOfReachError


class Chain(NamedTuple):
    """States are numbered, and 0 is the initial one."""

    moves: Sequence[tuple[int, int, float]]
    """From, to, and the rate."""
    after_test: Sequence[int]
    interval: float
    mission: float | None
    """What to average over, in whole intervals. None for the long run."""


class Solution:
    """`occupancy` is the mean probability of each state."""

    def __init__(self, chain: Chain) -> None:
        size = len(chain.after_test)
        self.chain, self.generator = chain, numpy.zeros((size, size))
        for origin, to, rate in chain.moves:
            self.generator[origin, to] += rate
            self.generator[origin, origin] -= rate
        # The exponential of [[Q T, I], [0, 0]] holds exp(Q T) and the mean of exp(Q t) over the interval.
        block = numpy.zeros((2 * size, 2 * size))
        block[:size, :size], block[:size, size:] = self.generator * chain.interval, numpy.eye(size)
        both = numpy.maximum(expm(block), 0)
        if not numpy.allclose(both[:size].sum(axis=1), 2, atol=1e-6):
            raise OutOfReachError("the model's rates are too far apart to solve")
        self.starts = _starts(both[:size, :size] @ numpy.eye(size)[list(chain.after_test)], chain)
        self.occupancy: list[float] = (numpy.mean(self.starts, axis=0) @ both[:size, size:]).tolist()

    def at(self, time: float) -> list[float]:
        """Each state's probability at one time."""
        cycle = min(int(time // self.chain.interval), len(self.starts) - 1)
        found = self.starts[cycle] @ expm(self.generator * (time - cycle * self.chain.interval))
        return list(numpy.maximum(found, 0).tolist())

    def share(self, states: Sequence[int]) -> float:
        """The mean probability of being in any of these."""
        return sum(self.occupancy[each] for each in states)

    def flow(self, origins: Sequence[int], ends: Sequence[int]) -> float:
        """The mean frequency of moves from some states to others."""
        moves = self.chain.moves
        return sum(self.occupancy[origin] * rate for origin, to, rate in moves if origin in origins and to in ends)


def _starts(cycle: Any, chain: Chain) -> list[Any]:
    """The states' probabilities after each test."""
    if chain.mission is None:
        cycle = (cycle + numpy.eye(len(cycle))) / 2  # has the same limit, and reaches it even if tests swap states
        for _ in range(60):
            cycle = cycle @ cycle
            cycle /= cycle.sum(axis=1, keepdims=True)
        return [cycle[0]]
    if (count := math.ceil(chain.mission / chain.interval - 1e-9)) > MAX_TESTS:
        raise OutOfReachError(f"the mission holds more than the limit of {MAX_TESTS:,} tests")
    starts = [numpy.eye(len(cycle))[0]]
    for _ in range(count - 1):
        starts.append(starts[-1] @ cycle)
    return starts
