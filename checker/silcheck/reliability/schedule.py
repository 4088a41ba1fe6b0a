"""When channels are tested, and means over time that step from one test to the next."""

import math
import sys
from collections.abc import Callable, Sequence
from functools import lru_cache, reduce
from itertools import pairwise
from operator import add, mul
from typing import Any, NamedTuple

from silcheck.reliability.numeric import SHORT_ARRAY, gauss_legendre, nth_least
from silcheck.reliability.voting import OutOfReachError, Regime

MAX_TESTS = 100_000
SPARSE_INSTANTS = 987
_GOLDEN = (math.sqrt(5) - 1) / 2
_WORTH_AN_IMPORT = 8000
"""Instants times channels that take a loop about as long as it takes to import numpy."""
_WORTH_AN_ARRAY, _LONGEST_ARRAY = 24, 4096
_WORTH_KEEPING = 200
"""A plant has few test schedules. The nodes of those with fewer tests than this are kept."""
_looped = 0


class Age(NamedTuple):
    """Hours since the last test of any kind, since the last proof test, and since new."""

    partial: float
    proof: float
    new: float


def ages(regime: Regime, count: int, time: float) -> list[Age]:
    """The ages of each of `count` channels at a time."""
    if not (regime.staggered or regime.duration):
        return [age(regime, time, 0.0)] * count
    return [age(regime, time, offset) for offset in offsets(regime, count)]


def common_age(each: Sequence[Age], needed: int, regime: Regime) -> Age:
    """The age of a cause that fails all these channels: they work again once `needed` of them have been tested."""
    if all(one is each[0] for one in each):
        return each[0]
    place = 1 if regime.test_all else needed
    return Age(nth_least([x.partial for x in each], place), nth_least([x.proof for x in each], place), each[0].new)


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


def lattice(regime: Regime) -> list[float]:
    """A few instants that cover the mission evenly, and the test interval too: Fibonacci's lattice of 55 points."""
    cycles = math.ceil(regime.mission / regime.interval)
    times = ((int((index * 34 % 55 + 0.5) / 55 * cycles) + (index + 0.5) / 55) * regime.interval for index in range(55))
    return [time for time in times if time < regime.mission]


def means(
    integrand: Callable[[float], Sequence[float]], regime: Regime, count: int, order: int, pace: float
) -> list[float]:
    """The mean of each of the integrand's values over the mission of `count` channels."""
    if regime.sparse:
        found = (integrand(regime.mission * (index * _GOLDEN % 1)) for index in range(1, SPARSE_INSTANTS + 1))
        return [total / SPARSE_INSTANTS for total in reduce(lambda sums, values: list(map(add, sums, values)), found)]
    return means_between(integrand, instants(regime, count), count, order, pace)


def means_between(
    integrand: Callable[[float], Sequence[float]], jumps: Sequence[float], cost: int, order: int, pace: float
) -> list[float]:
    """Means from time 0 to the last jump, by Gauss-Legendre between jumps.

    There the integrand is close to a polynomial of degree `order`. `pace`, the total failure rate, says how finely to
    cut a span so that it stays so. `cost` is the work of one call, in channels.
    """
    finest = max(1, 4096 // (len(jumps) - 1))
    pieces = tuple([min(math.ceil(2 * pace * (end - start)) or 1, finest) for start, end in pairwise(jumps)])
    nodes = _recent_nodes if len(jumps) < _WORTH_KEEPING else _nodes
    times, weights = nodes(tuple(jumps), pieces, min(order // 2 + 3, 24))
    first = integrand(times[0])
    if not all(isinstance(value, float) for value in first):  # the rates are arrays of samples
        totals = [value * weights[0] for value in first]
        for time, weight in zip(times[1:], weights[1:], strict=True):
            totals = [total + value * weight for total, value in zip(totals, integrand(time), strict=True)]
        return totals
    if not _by_arrays(len(times), cost):
        return [math.fsum(map(mul, values, weights)) for values in zip(first, *map(integrand, times[1:]), strict=True)]
    import numpy

    sums = []
    for at in range(0, len(times), _LONGEST_ARRAY):
        some: Any = numpy.array(times[at : at + _LONGEST_ARRAY])
        share = weights[at : at + _LONGEST_ARRAY]
        sums.append([math.fsum(numpy.multiply(values, share).tolist()) for values in integrand(some)])
    return list(map(math.fsum, zip(*sums, strict=True)))


def _nodes(jumps: Sequence[float], pieces: Sequence[int], points: int) -> tuple[list[float], list[float]]:
    """The times and weights of Gauss-Legendre's rule, with each span between jumps cut into so many pieces."""
    rule, times, weights = gauss_legendre(points), list[float](), list[float]()
    for (start, end), count in zip(pairwise(jumps), pieces, strict=True):
        length = (end - start) / count
        times += [start + (piece + node) * length for piece in range(count) for node, _ in rule]
        weights += [weight * length / jumps[-1] for _, weight in rule] * count
    return times, weights


_recent_nodes = lru_cache(maxsize=128)(_nodes)


def values_at(function: Callable[[Any], Any], times: Sequence[float], cost: int) -> list[float]:
    """A function's value at each time."""
    if len(times) >= SHORT_ARRAY or not _by_arrays(len(times), cost):
        return list(map(function, times))
    import numpy

    values: list[float] = function(numpy.array(times)).tolist()
    return values


def _by_arrays(count: int, cost: int) -> bool:
    """A small run does without numpy, and a large one soon turns to it. The result is the same to the last bit."""
    global _looped
    _looped += count * cost
    ready = "numpy" in sys.modules or _looped >= _WORTH_AN_IMPORT
    return count >= SHORT_ARRAY or (ready and count * cost >= _WORTH_AN_ARRAY)
