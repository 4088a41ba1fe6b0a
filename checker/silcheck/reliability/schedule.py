"""When channels are tested, and means over time that step from one test to the next."""

import math
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import pairwise
from operator import add
from typing import Any, NamedTuple

from silcheck.reliability.numeric import gauss_legendre, least
from silcheck.reliability.voting import OutOfReachError, Regime

MAX_TESTS = 100_000
SPARSE_INSTANTS = 987
_GOLDEN = (math.sqrt(5) - 1) / 2
_WORTH_NUMPY = 1000
"""Instants times channels from which one pass over arrays beats a loop."""


class Age(NamedTuple):
    """Hours since the last test of any kind, since the last proof test, and since new."""

    partial: float
    proof: float
    new: float


def ages(regime: Regime, count: int, time: float) -> tuple[list[Age], Age]:
    """The ages of each of `count` channels at a time, and of their common cause."""
    if not (regime.staggered or regime.duration):
        shared = age(regime, time, 0.0)
        return [shared] * count, shared
    each = [age(regime, time, offset) for offset in offsets(regime, count)]
    if not regime.test_all:
        return each, each[0]
    return each, Age(reduce(least, (one.partial for one in each)), reduce(least, (one.proof for one in each)), time)


def age(regime: Regime, time: float, offset: float) -> Age:
    """The age of what is proof-tested `offset` hours into each interval."""
    proof = (time - offset) % regime.interval
    return Age(proof % regime.partial_interval if regime.partial_interval else proof, proof, time)


def offsets(regime: Regime, count: int) -> list[float]:
    """When in the interval each channel's proof test starts: evenly spread, or each as the one before ends."""
    step = regime.interval / count if regime.staggered else regime.duration
    return [index * step for index in range(count)]


def instants(regime: Regime, count: int) -> list[float]:
    """Every time at which some unavailability jumps, from 0 to the end of the mission."""
    interval, cycles = regime.interval, math.ceil(regime.mission / regime.interval)
    starts, partial = set(offsets(regime, count)), regime.partial_interval or interval
    tests = math.ceil(interval / partial)
    if cycles * len(starts) * tests > MAX_TESTS:
        raise OutOfReachError(f"the mission holds more than the limit of {MAX_TESTS:,} tests")
    after_a_test = [*(index * partial for index in range(tests)), regime.duration]
    phases = sorted({round((start + later) % interval, 7) for start in starts for later in after_a_test})
    times = (cycle * interval + phase for cycle in range(cycles) for phase in phases if phase < interval)
    return [*(time for time in times if time < regime.mission), regime.mission]


def means(
    integrand: Callable[[float], Sequence[float]], regime: Regime, count: int, order: int, pace: float
) -> list[float]:
    """The mean of each of the integrand's values over the mission of `count` channels."""
    if regime.sparse:
        spread = (integrand(regime.mission * (index * _GOLDEN % 1)) for index in range(1, SPARSE_INSTANTS + 1))
        return [total / SPARSE_INSTANTS for total in reduce(lambda sums, values: list(map(add, sums, values)), spread)]
    return means_between(integrand, instants(regime, count), count, order, pace)


def means_between(
    integrand: Callable[[float], Sequence[float]], jumps: Sequence[float], cost: int, order: int, pace: float
) -> list[float]:
    """Means from time 0 to the last jump, by Gauss-Legendre between jumps.

    There the integrand is close to a polynomial of degree `order`. `pace`, the total failure rate, says how finely to
    cut a span so that it stays so. `cost` is the work of one call, in channels.
    """
    rule = gauss_legendre(min(order // 2 + 3, 24))
    spans = list(pairwise(jumps))
    finest = max(1, 4096 // len(spans))
    times, weights = [], []
    for start, end in spans:
        pieces = min(math.ceil(2 * pace * (end - start)) or 1, finest)
        length = (end - start) / pieces
        for piece in range(pieces):
            for node, weight in rule:
                times.append(start + (piece + node) * length)
                weights.append(weight * length / jumps[-1])
    totals = [value * weights[0] for value in integrand(times[0])]
    if len(times) * cost >= _WORTH_NUMPY and all(isinstance(total, float) for total in totals):
        import numpy

        everywhen: Any = numpy.array(times)
        return [float(numpy.sum(numpy.multiply(values, weights))) for values in integrand(everywhen)]
    for time, weight in zip(times[1:], weights[1:], strict=True):
        totals = [total + value * weight for total, value in zip(totals, integrand(time), strict=True)]
    return totals
