"""The figures of a subsystem that is a Markov model."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, get_args

import numpy

from silcheck.analysis.devices.device import Rates, analyse_device
from silcheck.analysis.subsystems.calculation import Calculation, Measure
from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.unknown import Unknown, gap
from silcheck.reliability.markov import Chain, Solution
from silcheck.reliability.numeric import ratio, rounded
from silcheck.reliability.voting import OutOfReachError, Result, Step
from silcheck.spec.model.markov import Markov, StateEffect

METHOD = "markov"


class MarkovModel:
    """Each figure is for the time in which the plant runs, so that time spent tripped earns nothing."""

    def __init__(self, design: Design, markov: Markov, measure: Measure, scale: float = 1.0) -> None:
        self.design, self.markov, self.measure = design, markov, measure
        self.names = list(dict.fromkeys([markov.initial, *markov.states]))
        index = {name: at for at, name in enumerate(self.names)}
        moves = [
            (index[each.origin], index[each.to], 1 / each.mean_time if each.mean_time else (each.rate or 0) * scale)
            for each in markov.transitions
        ]
        after_test = [index[markov.states[name].after_test or name] for name in self.names]
        assert design.stated.proof_test and design.stated.proof_test.interval
        mission = design.stated.mission_time if _wears(markov) else None
        self.solution = Solution(Chain(moves, after_test, design.stated.proof_test.interval, mission))
        self.up, self.failed, self.tripped = map(self._states, get_args(StateEffect))

    def _states(self, effect: StateEffect) -> list[int]:
        return [self.names.index(name) for name in self.markov.having(effect)]

    def _result(self, name: str, formula: str, value: float) -> Result:
        means = zip(self.names, self.solution.occupancy, strict=True)
        steps = (
            Step(f"P{at}", f"mean over time of the probability of {each}", p) for at, (each, p) in enumerate(means)
        )
        return Result({}, tuple(steps), (Step(name, formula, value),))

    def working(self) -> Result:
        solution, running = self.solution, [*self.up, *self.failed]
        if self.measure == "pfd":
            value = ratio(solution.share(self.failed), solution.share(running))
            return self._result("dangerous states", f"{_sum(self.failed)} / {_sum(running)}", value)
        value = ratio(solution.flow(self.up, self.failed), solution.share(self.up))
        return self._result("dangerous states", "frequency of entering one, per hour of working", value)

    def spurious(self) -> Result:
        """The spurious trip rate, with MTTFS among its steps."""
        running = [*self.up, *self.failed]
        rate = ratio(self.solution.flow(running, self.tripped), self.solution.share(running))
        result = self._result("safe states", "frequency of entering one, per hour of running", rate)
        return result._replace(steps=(Step("MTTFS", "hours of running for each trip", 1 / rate),) if rate else ())

    def sample(self, scales: Mapping[str, float]) -> float:
        """The model does not say which rate is which device's, so every failure takes the highest multiplier."""
        each: Any = numpy.max(numpy.broadcast_arrays(*(scales.get(d.id, 1.0) for d in self.design.devices)), axis=0)
        grid = numpy.geomspace(each.min(), each.max(), 25)
        figures = [MarkovModel(self.design, self.markov, self.measure, scale).working().total for scale in grid]
        logarithm = numpy.interp(numpy.log(each), numpy.log(grid), numpy.log(numpy.maximum(figures, 1e-300)))
        found: Any = numpy.exp(logarithm)
        return found  # type: ignore[no-any-return]

    def pfd_over(self, times: Sequence[float]) -> list[float]:
        return list(map(self.pfd_at, times))

    def pfd_at(self, time: float) -> float:
        now = self.solution.at(time)
        return ratio(sum(now[at] for at in self.failed), sum(now[at] for at in (*self.up, *self.failed)))

    def instants(self) -> list[float]:
        return [count * self.solution.chain.interval for count in range(len(self.solution.starts) + 1)]


def _sum(states: list[int]) -> str:
    return f"({' + '.join(f'P{each}' for each in states)})"


def _wears(markov: Markov) -> bool:
    return len(markov.restored()) < len(markov.states)


def _worsening(design: Design) -> float:
    """How much worse than stated any device is taken to be, as it is at its observed rate."""
    pairs = ((each.rates, analyse_device(each.id, each.stated).rates) for each in design.devices)
    return max(
        [1.0, *(now.du / was.du for now, was in pairs if isinstance(now, Rates) and isinstance(was, Rates) and was.du)]
    )


def markov_figure(design: Design, markov: Markov, measure: Measure) -> Calculation:
    """A subsystem's PFDavg or PFH by its model."""
    if (unknown := gap(_gaps(design, markov))) is not None:
        return Calculation(unknown, METHOD)
    try:
        model = MarkovModel(design, markov, measure, _worsening(design))
    except OutOfReachError as error:
        return Calculation(design.unknown(str(error), "check the rates and times", "markov"), METHOD)
    span = "whole test intervals of the mission" if _wears(markov) else "the long run"
    note = f"the Markov model's own rates, repairs and tests give the figures, averaged over {span}"
    result = model.working()
    return Calculation(rounded(result.total), METHOD, (note,), result.terms, model)


def _gaps(design: Design, markov: Markov) -> Iterator[Unknown]:
    test = design.stated.proof_test
    if not (test and test.interval):
        yield design.missing("proof_test.interval")
    if not design.listed:
        yield design.missing("channel")
    if test and test.duration:
        reason = "a Markov model cannot represent `duration`"
        yield design.unknown(reason, "add a state for it, and state `duration: 0 h`", "proof_test", "duration")
    if _wears(markov) and not design.stated.mission_time:
        yield design.missing("mission_time")
