"""Choosing a method that can represent a subsystem, and calculating its PFDavg or PFH."""

import math
from collections.abc import Callable

from silcheck.analysis.calculation import Calculation, Measure
from silcheck.analysis.design import Design
from silcheck.analysis.inputs import Inputs
from silcheck.analysis.rated import rated_figure
from silcheck.analysis.unknown import gap
from silcheck.notation import listing
from silcheck.reliability import annex_b, simplified, time_dependent
from silcheck.reliability.numeric import rounded
from silcheck.reliability.voting import OutOfReachError, Regime, Result, Vote

FORMULAS: dict[tuple[str, Measure], Callable[[Vote, Regime], Result]] = {
    ("simplified", "pfd"): simplified.pfd_avg,
    ("iec61508", "pfd"): annex_b.pfd_avg,
    ("iec61508", "pfh"): annex_b.pfh,
    ("time-dependent", "pfd"): time_dependent.pfd_avg,
    ("time-dependent", "pfh"): time_dependent.pfh,
}
LINEAR_RANGE = 0.1
"""The highest failure rate times test interval for which Annex B's first-order formulas hold."""


def calculate(design: Design, measure: Measure) -> Calculation:
    """A subsystem's PFDavg or PFH by its stated method."""
    if design.stated.rated:
        return rated_figure(design, design.stated.rated, measure)
    inputs = Inputs(design, measure)
    method: str = design.stated.method
    if (unknown := gap(inputs.gaps)) is not None:
        return Calculation(unknown, None if method == "auto" else method)
    if method == "auto":
        method = "iec61508" if _is_linear(inputs) and not _beyond(inputs, "iec61508") else "time-dependent"
    elif beyond := _beyond(inputs, method):
        reason = f"the {method} method cannot represent {listing(beyond, 'or')}"
        return Calculation(design.unknown(reason, "use `method: auto`", "method"), method)
    if method == "simplified":
        left_out = "detected failures, switchover" if inputs.vote.switchover is not None else "detected failures"
        inputs.assumptions.append(f"the simplified method leaves out {left_out} and repair time")
    try:
        result = FORMULAS[method, measure](inputs.vote, inputs.regime)
        if not math.isfinite(result.total):
            raise OverflowError
    except OutOfReachError as error:
        return Calculation(design.unknown(str(error), "check the test intervals and `mission_time`"), method)
    except OverflowError:
        return Calculation(design.unknown("its figure is too large to calculate", "check the rates' units"), method)
    if method == "time-dependent" and inputs.regime.mission % inputs.regime.interval:
        result = _not_below_a_perfect_test(design, measure, result, inputs)
    value = rounded(result.total)
    return Calculation(min(value, 1.0) if measure == "pfd" else value, method, tuple(inputs.assumptions), result)


def _not_below_a_perfect_test(design: Design, measure: Measure, result: Result, inputs: Inputs) -> Result:
    """A mission that ends part-way through an interval pulls the mean down. That must not reward a poorer test."""
    perfect = Inputs(design, measure, perfect_test=True)
    floor = FORMULAS["time-dependent", measure](perfect.vote, perfect.regime)
    if floor.total <= result.total:
        return result
    inputs.assumptions.append(
        "the mean over this mission is below that of a perfect proof test, which is given instead"
    )
    return floor


def _is_linear(inputs: Inputs) -> bool:
    channel, regime = inputs.vote.channels[0], inputs.regime
    return rounded((channel.du - channel.never) * regime.interval + channel.never * regime.mission) <= LINEAR_RANGE


def _beyond(inputs: Inputs, method: str) -> list[str]:
    """What the design holds that the method has no term for."""
    if method == "time-dependent":
        return []
    vote, found = inputs.vote, []
    compared = 3 if method == "simplified" else 4 if vote.switchover is None else 5
    if len({tuple(map(rounded, channel[:compared])) for channel in set(vote.channels)}) > 1:
        found.append("channels with different failure rates")
    if method == "simplified":
        if inputs.measure == "pfh":
            found.append("a PFH")
        if any(channel.never for channel in vote.channels):
            found.append("proof-test coverage below 100%")
    elif inputs.measure == "pfh" and inputs.regime.runs_on and any(channel.dd for channel in vote.channels):
        found.append("the PFH of a plant that runs on after detected faults (see `on_detected_fault`)")
    return found
