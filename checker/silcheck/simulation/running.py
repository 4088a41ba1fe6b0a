"""Many histories, on every core, and what they come to."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypedDict

import numpy

from silcheck.reliability.numeric import rounded
from silcheck.simulation.histories import BINS, Simulator, Tally
from silcheck.simulation.impact import SimultaneityRule
from silcheck.simulation.system import System

_HITS_IN_A_BATCH = 150_000
_Z = 1.959963984540054


class Estimate(TypedDict):
    """A figure and its 95% confidence interval, which is rough unless some tens of histories bear on it."""

    value: float | None
    lower: float | None
    upper: float | None
    histories: int
    """How many bear on it."""


def batch_sizes(system: System, histories: int) -> list[int]:
    """They depend on the system alone, so that the result does not depend on the cores."""
    size = max(1, min(int(_HITS_IN_A_BATCH / (system.expected_hits() + 1)), 20_000))
    return [min(size, histories - done) for done in range(0, histories, size)]


def run(
    system: System, histories: int, seed: int, rule: SimultaneityRule, jobs: int, progress: Callable[[int], None]
) -> Tally:
    """`progress` is told how many histories are done. numpy frees the interpreter, so threads use the cores."""
    simulator, sizes, tallies = Simulator(system), batch_sizes(system, histories), []
    pool = ThreadPoolExecutor(jobs)
    try:
        for tally in pool.map(lambda number: simulator.batch(seed, number, sizes[number], rule), range(len(sizes))):
            tallies.append(tally)
            progress(sum(sizes[: len(tallies)]))
    finally:
        pool.shutdown(cancel_futures=True)
    *columns, downtime = zip(*tallies, strict=True)
    return Tally(*[*map(numpy.concatenate, columns), sum(downtime)])


def summary(system: System, tally: Tally) -> dict[str, Any]:
    """Rates are per hour, and times in hours."""
    count = len(tally.real)
    mission, failed = numpy.full(count, system.mission_time), tally.first_failure < system.mission_time
    rate = ratio_estimate(failed, tally.first_failure)
    value, lower, upper = (
        rounded(1 / each) if each else None for each in (rate["value"], rate["upper"], rate["lower"])
    )
    return {
        "real_pfd": ratio_estimate(tally.real, mission),
        "observed_pfd": ratio_estimate(tally.observed, mission),
        "failure_probability": ratio_estimate(failed, numpy.ones(count)),
        "time_to_first_failure": Estimate(value=value, lower=lower, upper=upper, histories=rate["histories"]),
        "spurious_trip_rate": ratio_estimate(tally.trips, mission),
        "real_alpha": [ratio_estimate(each, tally.real_events.sum(axis=1)) for each in tally.real_events.T],
        "observed_alpha": [ratio_estimate(each, tally.observed_events.sum(axis=1)) for each in tally.observed_events.T],
        "pfd_over_time": [float(f"{max(each, 0):.6g}") for each in tally.downtime.round(6) * BINS / mission.sum()],
    }


def ratio_estimate(tops: Any, bottoms: Any) -> Estimate:
    """The ratio of two sums. Its spread is that between histories, since events within one are not independent."""
    bearing, whole = int(numpy.count_nonzero(tops)), float(bottoms.sum())
    value = float(tops.sum()) / whole if whole else None
    if value is None or not bearing or len(tops) < 2:
        return Estimate(value=value, lower=None, upper=None, histories=bearing)
    margin = _Z * math.sqrt(float(((tops - value * bottoms) ** 2).sum()) * len(tops) / (len(tops) - 1)) / whole
    return Estimate(
        value=rounded(value), lower=rounded(max(value - margin, 0)), upper=rounded(value + margin), histories=bearing
    )
