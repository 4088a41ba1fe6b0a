"""A batch of histories at once. They lie end to end on one time line, and each state is a set of spans on it."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy

from silcheck.simulation.impact import Failures, SimultaneityRule, event_counts, merge
from silcheck.simulation.system import System, SystemEffect

BINS = 120


class Hits(NamedTuple):
    """One element of each array for each time that a cause reaches a module, in order of module and time."""

    history: Any
    module: Any
    cause: Any
    time: Any
    self_test: Any

    def only(self, chosen: Any) -> "Hits":
        return Hits(*(each[chosen] for each in self))


class Tally(NamedTuple):
    """A row for each history, but for `downtime`."""

    real: Any
    """Hours for which the system could not act."""
    observed: Any
    """Hours for which that was known."""
    first_failure: Any
    """The mission time, if there was none."""
    trips: Any
    real_events: Any
    observed_events: Any
    downtime: Any
    """All histories' real hours, in each of `BINS` parts of the mission."""


class Simulator:
    """The same seed and batch give the same histories."""

    def __init__(self, system: System) -> None:
        self.system, modules = system, system.all_modules()
        self.units, self.groups = list(system.units), list(dict.fromkeys(each.group for each in modules))
        self.division = numpy.array([each.division for each in modules])
        self.unit = numpy.array([self.units.index(each.unit) for each in modules])
        numbers = {name: index for index, name in enumerate(self.groups)}
        self.group = numpy.array([numbers[each.group] for each in modules])
        kinds = [system.modules[each.kind] for each in modules]
        self.rates = {"dangerous": [each.rate for each in kinds], "safe": [each.spurious_rate for each in kinds]}
        self.shocks = [(shock, numpy.array(system.reached(shock))) for shock in system.shocks]
        self.stride = 2 * system.mission_time

    def batch(self, seed: int, number: int, count: int, rule: SimultaneityRule) -> Tally:
        """What `count` histories come to."""
        random, mission = numpy.random.default_rng([seed, number]), self.system.mission_time
        hits = self._hits(random, count, "dangerous")
        failures, found, restored = self._failures(hits)
        real = self._system(failures, failures.time, restored, trips=False)
        observed = self._system(failures, found, restored, trips=False)
        spurious, _, cleared = self._failures(self._hits(random, count, "safe"))
        trips = self._system(spurious, spurious.time, cleared, trips=True)
        history, first = self._history(real[0]), numpy.full(count, mission)
        start, end = (each - history * self.stride for each in real)
        numpy.minimum.at(first, history, start)
        edges = numpy.linspace(0, mission, BINS + 1)
        log = self._log(failures, found)
        seen = self._as_found(log)
        sets = merge(seen, self.system.divisions, self.system.test_interval, rule)
        return Tally(
            numpy.bincount(history, end - start, count),
            numpy.bincount(self._history(observed[0]), observed[1] - observed[0], count),
            first,
            numpy.bincount(self._history(trips[0]), minlength=count),
            self._real_events(hits, count),
            event_counts(seen, sets, log.history, count),
            numpy.diff(_time_after(start, edges) - _time_after(end, edges)),
        )

    def log(self, seed: int, count: int) -> Iterator[tuple[str, str, float, bool]]:
        """What was found in the first history of the first batch, of `count`, in order of time."""
        failures, found, _ = self._failures(self._hits(numpy.random.default_rng([seed, 0]), count, "dangerous"))
        log = self._log(failures, found)
        log = log.only(log.history == 0)
        for _, module, _, time, self_test in zip(*log.only(numpy.argsort(log.time, kind="stable")), strict=True):
            yield self.groups[self.group[module]], f"division {self.division[module] + 1}", time, self_test

    def _history(self, times: Any) -> Any:
        return ((times + self.stride / 4) // self.stride).astype(int)

    def _hits(self, random: Any, count: int, effect: SystemEffect) -> Hits:
        """An independent failure is a cause that reaches one module. Safe failures show at once."""
        mission, usual = self.system.mission_time, self.system.self_test_coverage
        numbers = random.poisson(numpy.multiply(self.rates[effect], mission * count))
        modules, causes = [numpy.repeat(numpy.arange(len(numbers)), numbers)], [numpy.arange(total := numbers.sum())]
        coverages = [numpy.full(total, usual)]
        for shock, reached in (each for each in self.shocks if each[0].effect == effect):
            number = random.poisson(shock.rate * mission * count)
            cause, at = numpy.nonzero(random.random((number, len(reached))) < shock.rho)
            modules.append(reached[at])
            causes.append(cause + total)
            coverages.append(
                numpy.full(number, usual if shock.self_test_coverage is None else shock.self_test_coverage)
            )
            total += number
        module, cause = numpy.concatenate(modules), numpy.concatenate(causes)
        history, time = random.integers(count, size=total)[cause], (random.random(total) * mission)[cause]
        self_test = ((random.random(total) < numpy.concatenate(coverages)) | (effect == "safe"))[cause]
        order = numpy.argsort((module * count + history) + time / self.stride, kind="stable")
        return Hits(history, module, cause, time, self_test).only(order)

    def _failures(self, hits: Hits) -> tuple[Hits, Any, Any]:
        """The hits that meet a working module, and when each is found and is repaired."""
        system = self.system
        offset = self.division[hits.module] * (system.test_interval / system.divisions * system.staggered)
        tested = offset + numpy.ceil((hits.time - offset) / system.test_interval) * system.test_interval
        found = numpy.where(hits.self_test, hits.time, tested)
        restored, kept = found + system.repair_time, numpy.arange(len(found))
        owner = hits.history * len(self.division) + hits.module
        while (early := (owner[kept[1:]] == owner[kept[:-1]]) & (hits.time[kept[1:]] < restored[kept[:-1]])).any():
            # The first such hit of a module is surely void. A later one may only seem so, because of a void one.
            suspects = numpy.flatnonzero(early) + 1
            kept = numpy.delete(kept, suspects[numpy.r_[True, numpy.diff(owner[kept[suspects]]) != 0]])
        return hits.only(kept), found[kept], restored[kept]

    def _system(self, failures: Hits, start: Any, end: Any, *, trips: bool) -> tuple[Any, Any]:
        """The spans in which the top vote has failed, or trips, given those of the modules."""
        system, end = self.system, numpy.minimum(end, self.system.mission_time)
        lasting = end > start
        module, base = failures.module[lasting], failures.history[lasting] * self.stride
        start, end, unit, division = (
            base + start[lasting],
            base + end[lasting],
            self.unit[module],
            self.division[module],
        )
        spans: dict[str, tuple[Any, Any]] = {}
        for name in system.votes_in_order():
            vote = system.votes[name]
            inputs = [spans[each] for each in vote.of]
            if vote.across:
                own = numpy.flatnonzero(unit == self.units.index(vote.across))
                copies = (own[division[own] == each] for each in range(system.divisions))
                inputs = [_at_least(1, [(start[each], end[each])]) for each in copies]
            m, n = vote.voting[:2] if vote.voting else (1, 1)
            spans[name] = _at_least(m if trips else n - m + 1, inputs)
        return spans[system.top]

    def _once(self, hits: Hits) -> Hits:
        """Where a component is a unit, its modules that fail, or are found failed, together are one failure."""
        if self.system.group_by == "module":
            return hits
        keys = [hits.history, self.group[hits.module], self.division[hits.module], hits.time]
        return hits.only(numpy.unique(keys, axis=1, return_index=True)[1])

    def _real_events(self, hits: Hits, count: int) -> Any:
        hits, size = self._once(hits), self.system.divisions
        event = (hits.cause * len(self.groups) + self.group[hits.module]) * count + hits.history
        events, failed = numpy.unique(event, return_counts=True)
        return numpy.bincount(events % count * size + failed - 1, minlength=count * size).reshape(count, size)

    def _log(self, failures: Hits, found: Any) -> Hits:
        return self._once(failures._replace(time=found).only(found <= self.system.mission_time))

    def _as_found(self, log: Hits) -> Failures:
        group, ones = log.history * len(self.groups) + self.group[log.module], numpy.ones(len(log.time))
        return Failures(group, self.division[log.module], log.time, log.self_test, ones, ones)


def _at_least(count: int, inputs: list[tuple[Any, Any]]) -> tuple[Any, Any]:
    """The spans that `count` or more of these cover."""
    starts, ends = (numpy.sort(numpy.concatenate(each)) for each in zip(*inputs, strict=True))
    # In order, the i-th start comes when i minus those that have ended are under way; likewise each end.
    places = numpy.arange(len(starts))
    rises = places + 1 - numpy.searchsorted(ends, starts, side="right") == count
    falls = numpy.searchsorted(starts, ends, side="left") - places == count
    return starts[rises], ends[falls]


def _time_after(times: Any, edges: Any) -> Any:
    """For each edge, the total time from each of `times` before it up to it."""
    times = numpy.sort(times)
    before = numpy.searchsorted(times, edges)
    return before * edges - numpy.r_[0, numpy.cumsum(times)][before]
