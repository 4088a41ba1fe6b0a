"""A plain heap-based event loop: the simulation's peer for speed, and its independent cross-check."""

import heapq
import math
import random
from collections import Counter
from itertools import count
from typing import Any, NamedTuple

from silcheck.simulation.system import System


class History(NamedTuple):
    real: float
    observed: float
    first_failure: float
    trips: int
    events: list[int]
    """How many causes reached 1 to N copies of a module."""


class Loop:
    def __init__(self, system: System, seed: int) -> None:
        self.system, self.random, self.modules = system, random.Random(seed), system.all_modules()
        self.order = system.votes_in_order()
        # A source is a rate, the modules that it reaches, rho, self-test coverage, and whether it is safe.
        self.sources: list[tuple[float, list[int], float, float, bool]] = []
        for index, module in enumerate(self.modules):
            kind = system.modules[module.kind]
            self.sources += [(kind.rate, [index], 1, system.self_test_coverage, False)]
            self.sources += [(kind.spurious_rate, [index], 1, 1, True)]
        for shock in system.shocks:
            coverage = system.self_test_coverage if shock.self_test_coverage is None else shock.self_test_coverage
            safe = shock.effect == "safe"
            self.sources.append((shock.rate, system.reached(shock), shock.rho, 1 if safe else coverage, safe))

    def top(self, down: set[int], *, trips: bool) -> bool:
        if not down:
            return False
        units = Counter(unit for unit, _ in {(self.modules[at].unit, self.modules[at].division) for at in down})
        state: dict[str, bool] = {}
        for name in self.order:
            vote = self.system.votes[name]
            number = units[vote.across] if vote.across else sum(state[each] for each in vote.of)
            needed = 1 if not vote.voting else vote.voting.m if trips else vote.voting.n - vote.voting.m + 1
            state[name] = number >= needed
        return state[self.system.top]

    def next_test(self, module: int, now: float) -> float:
        interval = self.system.test_interval
        first = self.modules[module].division * interval / self.system.divisions if self.system.staggered else 0.0
        return first + interval * math.ceil((now - first) / interval)

    def history(self) -> History:
        system, draw, tick = self.system, self.random, count()
        queue: list[tuple[float, int, str, Any]] = [(system.mission_time, -1, "end", None)]
        queue += ((draw.expovariate(each[0]), next(tick), "cause", each) for each in self.sources if each[0])
        heapq.heapify(queue)
        down, known, tripping = set[int](), set[int](), set[int]()
        failed = seen = tripped = False
        before, real, observed, first, trips, events = 0.0, 0.0, 0.0, system.mission_time, 0, [0] * system.divisions
        while True:
            now, _, kind, what = heapq.heappop(queue)
            real, observed, before = real + failed * (now - before), observed + seen * (now - before), now
            if kind == "end":
                return History(real, observed, first, trips, events)
            safe = kind == "cleared"
            if kind == "cause":
                rate, reached, rho, coverage, safe = what
                heapq.heappush(queue, (now + draw.expovariate(rate), next(tick), kind, what))
                hit, at_once = [each for each in reached if draw.random() < rho], draw.random() < coverage
                for number in () if safe else Counter(self.modules[each].group for each in hit).values():
                    events[number - 1] += 1
                for each in set(hit) - (tripping if safe else down):
                    (tripping if safe else down).add(each)
                    when = now + system.repair_time if safe else now if at_once else self.next_test(each, now)
                    heapq.heappush(queue, (when, next(tick), "cleared" if safe else "found", each))
            elif kind == "found":
                known.add(what)
                heapq.heappush(queue, (now + system.repair_time, next(tick), "repaired", what))
            else:
                for state in (tripping,) if safe else (down, known):
                    state.discard(what)
            if safe:
                was, tripped = tripped, self.top(tripping, trips=True)
                trips += tripped and not was
                continue
            failed = failed if kind == "found" else self.top(down, trips=False)
            seen = seen if kind == "cause" else self.top(known, trips=False)
            first = min(first, now) if failed else first
