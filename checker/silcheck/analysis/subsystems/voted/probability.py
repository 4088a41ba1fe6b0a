"""Choosing a method that can represent a subsystem, and calculating its PFDavg or PFH."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from operator import attrgetter
from typing import Any

from silcheck.analysis.subsystems.calculation import Calculation, Measure
from silcheck.analysis.subsystems.voted.inputs import VoteInputs
from silcheck.analysis.unknown import gap
from silcheck.notation import listing
from silcheck.reliability import annex_b, schedule, simplified, time_dependent
from silcheck.reliability.numeric import rounded
from silcheck.reliability.voting import OutOfReachError, Regime, Result, Vote
from silcheck.reliability.worked_example import with_example

FORMULAS: dict[tuple[str, Measure], Callable[[Vote, Regime], Result]] = {
    ("simplified", "pfd"): simplified.pfd_avg,
    ("iec61508", "pfd"): annex_b.pfd_avg,
    ("iec61508", "pfh"): annex_b.pfh,
    ("time-dependent", "pfd"): time_dependent.pfd_avg,
    ("time-dependent", "pfh"): time_dependent.pfh,
}
LINEAR_RANGE = 0.1
"""The highest failure rate times test interval for which Annex B's first-order formulas hold."""


@lru_cache(maxsize=1024)
def _worked(formula: Callable[[Vote, Regime], Result], vote: Vote, regime: Regime) -> Result:
    """A shared subsystem is met in every function that lists it."""
    return formula(vote, regime)


class _VotedModel:
    """Voted channels under a beta model and one method."""

    def __init__(self, inputs: VoteInputs, method: str) -> None:
        self.inputs, self.formula = inputs, self._formula(method, inputs.measure)
        self.integrated = method == "time-dependent" and not inputs.timeless
        self.result = _worked(self.formula, inputs.vote, inputs.regime)
        if not math.isfinite(self.result.total):
            raise OverflowError

    def _formula(self, method: str, measure: Measure) -> Callable[[Vote, Regime], Result]:
        return FORMULAS[method, measure]

    def working(self) -> Result:
        return with_example(self.result, self.inputs.vote, self.inputs.regime) if self.integrated else self.result

    def sample(self, scales: Mapping[str, float]) -> float:
        vote, regime = self.inputs.scaled(scales), self.inputs.regime
        if not self.integrated or len(self.instants()) * 4 < schedule.SPARSE_INSTANTS:
            return self.formula(vote, regime).total
        # Thousands of tests times thousands of samples is too much, so each exact term is scaled as a rough one is.
        rough = (self.formula(each, regime._replace(sparse=True)).terms for each in (vote, self.inputs.vote))
        terms = zip(self.result.terms, *rough, strict=True)
        return sum(exact.value * (new.value / old.value if old.value else 1.0) for exact, new, old in terms)

    def pfd_over(self, times: Sequence[float]) -> list[float]:
        parts, regime = time_dependent.split(self.inputs.vote), self.inputs.regime
        return schedule.values_at(lambda time: sum(time_dependent.shares(parts, regime, time)), times, len(parts.own))

    def instants(self) -> list[float]:
        return schedule.instants(self.inputs.regime, self.inputs.vote.n)


class _ShockModel(_VotedModel):
    """Voted channels in which every set of channels has a cause of its own. It needs numpy."""

    def _formula(self, method: str, measure: Measure) -> Callable[[Vote, Regime], Result]:
        from silcheck.reliability import shocks

        return shocks.pfd_avg if measure == "pfd" else shocks.pfh

    def working(self) -> Result:
        return self.result

    def sample(self, scales: Mapping[str, Any]) -> Any:
        from silcheck.reliability import shocks

        def exact(at: int) -> float:
            one = self.inputs.scaled({name: float(each[at]) for name, each in scales.items()})
            return self.formula(one, self.inputs.regime).total

        figure = shocks.pfd_at if self.inputs.measure == "pfd" else shocks.pfh_at
        return shocks.sampled(self.inputs.scaled(scales), self.inputs.regime, figure, exact)

    def pfd_over(self, times: Sequence[float]) -> list[float]:
        from silcheck.reliability import shocks

        return [float(shocks.pfd_at(self.inputs.vote, self.inputs.regime, time)) for time in times]


def voted_figure(inputs: VoteInputs) -> Calculation:
    """A vote's PFDavg or PFH by its stated method, else by the simplest that can represent it."""
    design, measure, named = inputs.design, inputs.measure, inputs.design.named_method
    if (unknown := gap(inputs.gaps)) is not None:
        return Calculation(unknown, named)
    if named:
        method = named
    elif _is_linear(inputs) and not _beyond(inputs, "iec61508") and not _hidden_then_detected(inputs):
        method = "iec61508"
    else:
        method = "time-dependent"
    if inputs.vote.weights:
        if design.groups or inputs.regime.duration or inputs.vote.switchover is not None:
            reason = "a shock model cannot represent groups within a channel, 1oo2D or time out of service for testing"
            return Calculation(design.unknown(reason, "state a `beta`, or use a fault tree", "ccf"), method)
        if len(set(inputs.vote.channels)) > 1:
            inputs.assumptions.append("in the shock model, every channel takes the highest of the channels' rates")
    if named and (beyond := _beyond(inputs, method)):
        reason = f"the {method} method cannot represent {listing(beyond, 'or')}"
        return Calculation(design.unknown(reason, "use `method: auto`", "method"), method)
    if method == "simplified":
        left_out = "detected failures, switchover" if inputs.vote.switchover is not None else "detected failures"
        inputs.assumptions.append(f"the simplified method leaves out {left_out} and repair time")
    try:
        model = _not_below_a_perfect_test((_ShockModel if inputs.vote.weights else _VotedModel)(inputs, method))
    except OutOfReachError as error:
        return Calculation(design.unknown(str(error), "check the test intervals and `mission_time`"), method)
    except (OverflowError, ZeroDivisionError):
        return Calculation(design.unknown("its figure is too large to calculate", "check the rates' units"), method)
    value = rounded(model.result.total)
    assumptions = tuple(dict.fromkeys(inputs.assumptions))
    return Calculation(min(value, 1.0) if measure == "pfd" else value, method, assumptions, model.result.terms, model)


def _not_below_a_perfect_test(model: _VotedModel) -> _VotedModel:
    """A mission that ends part-way through an interval pulls the mean down. That must not reward a poorer test."""
    inputs, regime = model.inputs, model.inputs.regime
    if not (model.integrated and inputs.imperfect and (regime.mission % regime.interval or regime.staggered)):
        return model
    ideal = VoteInputs(inputs.design, inputs.measure, perfect_test=True).tested_every(regime.interval)
    perfect = type(model)(ideal, "time-dependent")
    if perfect.result.total <= model.result.total:
        return model
    inputs.assumptions.append(
        "the mean over this mission is below that of a perfect proof test, which is given instead"
    )
    return perfect


def _is_linear(inputs: VoteInputs) -> bool:
    channel, regime = inputs.vote.channels[0], inputs.regime
    return rounded((channel.du - channel.never) * regime.interval + channel.never * regime.mission) <= LINEAR_RANGE


def _hidden_then_detected(inputs: VoteInputs) -> bool:
    """Whether a detected failure may follow a hidden one, which Annex B's PFH of a MooN vote leaves out."""
    return inputs.measure == "pfh" and inputs.detected and inputs.vote.r > 1 and inputs.vote.switchover is None


def _beyond(inputs: VoteInputs, method: str) -> list[str]:
    """What the design holds that the method has no term for."""
    if method == "time-dependent":
        return []
    vote, regime, simple = inputs.vote, inputs.regime, method == "simplified"
    features = {
        "channels with different failure rates": not _alike(vote, method),
        "a shock model": vote.weights,
        "groups within a channel": inputs.design.groups,
        "a partial test": regime.partial_interval,
        "staggered tests": regime.staggered,
        "time out of service for testing": regime.duration,
        "a PFH": simple and inputs.measure == "pfh",
        "proof-test coverage below 100%": simple and inputs.imperfect,
        "the PFH of a plant that runs on after detected faults (see `on_detected_fault`)": (
            not simple and inputs.measure == "pfh" and regime.runs_on and inputs.detected
        ),
    }
    return [feature for feature, present in features.items() if present]


def _alike(vote: Vote, method: str) -> bool:
    """Whether the channels have the same rates, of those that the method uses."""
    if len(set(vote.channels)) == 1:
        return True
    used = ["by_partial", "by_proof", "never"]
    if method != "simplified":
        used.append("dd")
        if vote.switchover is not None:
            used.append("sd")
    return len({tuple(map(rounded, each)) for each in map(attrgetter(*used), vote.channels)}) == 1
