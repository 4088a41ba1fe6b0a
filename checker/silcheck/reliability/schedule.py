"""When channels are tested, and means over time that step from one test to the next."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from silcheck.reliability.numeric import gauss_legendre
from silcheck.reliability.voting import OutOfReachError, Regime

MAX_TESTS = 100_000
_WORTH_NUMPY = 1000
"""Instants times channels from which one pass over arrays beats a loop."""


class Age(NamedTuple):
    """Hours since the last test of any kind, since the last proof test, and since new."""

    partial: float
    proof: float
    new: float


def ages(regime: Regime, count: int, time: float) -> tuple[list[Age], Age]:
    """The ages of each of `count` channels at a time, and of their common cause."""
    proof = time % regime.interval
    age = Age(proof, proof, time)
    return [age] * count, age


def instants(regime: Regime, count: int) -> list[float]:
    """Every time at which some unavailability jumps, from 0 to the end of the mission."""
    cycles = math.ceil(regime.mission / regime.interval)
    if cycles > MAX_TESTS:
        raise OutOfReachError(f"the mission holds more than the limit of {MAX_TESTS:,} tests")
    return [*(time for cycle in range(cycles) if (time := cycle * regime.interval) < regime.mission), regime.mission]


def means(
    integrand: Callable[[float], Sequence[float]], regime: Regime, count: int, order: int, pace: float
) -> list[float]:
    """The mean of each of the integrand's values, by Gauss-Legendre between test instants.

    Between tests it is close to a polynomial of degree `order`. `pace`, the total failure rate, says how finely to
    cut a span so that it stays so.
    """
    rule = gauss_legendre(order // 2 + 3)
    spans = list(pairwise(instants(regime, count)))
    finest = max(1, 4096 // len(spans))
    times, weights = [], []
    for start, end in spans:
        pieces = min(math.ceil(2 * pace * (end - start)) or 1, finest)
        length = (end - start) / pieces
        for piece in range(pieces):
            for node, weight in rule:
                times.append(start + (piece + node) * length)
                weights.append(weight * length / regime.mission)
    totals = [value * weights[0] for value in integrand(times[0])]
    if len(times) * count >= _WORTH_NUMPY and all(isinstance(total, float) for total in totals):
        import numpy

        everywhen: Any = numpy.array(times)
        return [float(numpy.sum(numpy.multiply(values, weights))) for values in integrand(everywhen)]
    for time, weight in zip(times[1:], weights[1:], strict=True):
        totals = [total + value * weight for total, value in zip(totals, integrand(time), strict=True)]
    return totals
