"""From observed failures to impact vectors and alpha factors (Deleuze et al. IV.B), over arrays of failures."""

from typing import Any, Literal, NamedTuple

import numpy

SimultaneityRule = Literal["A", "B"]
SELF_TEST_WINDOW = 8 * 24.0
"""Rule B's T for failures that a self-test finds."""


class Failures(NamedTuple):
    """One element of each array for each failure. Only those of one `group` can be merged."""

    group: Any
    component: Any
    """From 0, within the group."""
    time: Any
    """When it was found."""
    self_test: Any
    degradation: Any
    shared_cause: Any


class Sets(NamedTuple):
    """A row for each set of two or more failures."""

    members: Any
    """For each component, the index of its failure, or -1."""
    weight: Any
    """Fs times Fc."""


def merge(failures: Failures, size: int, interval: float, rule: SimultaneityRule) -> Sets:
    """The largest set within T is taken first; of equals, the one with the least spread, and then the earliest.

    Under rule B, failures that a self-test found are merged among themselves, and so are the others.
    """
    quick = failures.self_test & (rule == "B")
    window, kind = numpy.where(quick, SELF_TEST_WINDOW, interval), failures.group * 2 + quick
    left = numpy.lexsort((failures.component, failures.time, kind))
    left = left[(failures.shared_cause[left] > 0) & (failures.degradation[left] > 0)]
    members, weights = [numpy.zeros((0, size), int)], [numpy.zeros(0)]
    while len(left) > 1:
        # A run is failures with no gap above T. Each pass takes the best set of every run at once.
        apart = (numpy.diff(kind[left]) != 0) | (numpy.diff(failures.time[left]) > window[left[1:]])
        joined = ~(numpy.r_[True, apart] & numpy.r_[apart, True])
        left, run = left[joined], numpy.cumsum(numpy.r_[0, apart])[joined]
        if not len(left):
            break
        sets, spread = _from_each(failures.component[left], failures.time[left], run, window[left], size)
        count = (sets >= 0).sum(axis=1)
        ranked = numpy.lexsort((spread, -count, run))
        best = ranked[numpy.r_[True, numpy.diff(run[ranked]) != 0] & (count[ranked] > 1)]
        members.append(chosen := numpy.where(sets[best] >= 0, left[sets[best]], -1))
        shared = numpy.where(chosen >= 0, failures.shared_cause[chosen], 1).min(axis=1)
        share = spread[best] / window[left[best]]
        weights.append(numpy.select([share <= 0.25 + 1e-9, share <= 0.5 + 1e-9], [1, 0.5], 0.1) * shared)
        stays = numpy.isin(run, run[best])
        stays[sets[best][sets[best] >= 0]] = False
        left = left[stays]
    return Sets(numpy.concatenate(members), numpy.concatenate(weights))


def _from_each(component: Any, time: Any, run: Any, window: Any, size: int) -> tuple[Any, Any]:
    """The set that starts at each failure, with each component's next failure within T; and its spread."""
    count = len(time)
    sets, spread = numpy.full((count, size), -1), numpy.zeros(count)
    for each in range(size):
        following = numpy.minimum.accumulate(numpy.where(component == each, numpy.arange(count), count)[::-1])[::-1]
        at = numpy.minimum(following, count - 1)
        near = (following < count) & (run[at] == run) & (time[at] - time <= window)
        sets[near, each] = at[near]
        spread = numpy.maximum(spread, numpy.where(near, time[at] - time, 0))
    return sets, spread


def impact_vectors(degradations: Any, weight: Any) -> Any:
    """For each set, the expected numbers of events that fail 1 to N components.

    With probability `weight` it is one event; otherwise each failure is an event of its own.
    """
    together = numpy.zeros((len(degradations), degradations.shape[1] + 1))
    together[:, 0] = 1
    for each in degradations.T[:, :, None]:
        together = together * (1 - each) + numpy.roll(together, 1, axis=1) * each
    vectors = together[:, 1:] * weight[:, None]
    vectors[:, 0] += (1 - weight) * degradations.sum(axis=1)
    return vectors


def event_counts(failures: Failures, sets: Sets, owner: Any, owners: int) -> Any:
    """The sum of the impact vectors of each owner, such as a history. `owner` holds each failure's."""
    merged = sets.members >= 0
    vectors = impact_vectors(numpy.where(merged, failures.degradation[sets.members], 0.0), sets.weight)
    counts = numpy.zeros((owners, sets.members.shape[1]))
    numpy.add.at(counts, owner[sets.members.max(axis=1, initial=0)], vectors)
    alone = numpy.ones(len(owner), bool)
    alone[sets.members[merged]] = False
    counts[:, 0] += numpy.bincount(owner[alone], failures.degradation[alone], owners)
    return counts
