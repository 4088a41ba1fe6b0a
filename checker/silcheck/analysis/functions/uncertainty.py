"""How far a function's figure may stray, given its devices' error factors."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from silcheck.analysis.functions.goals import Goal
from silcheck.analysis.subsystems.subsystem import SubsystemAnalysis, measure_of
from silcheck.analysis.unknown import known
from silcheck.reliability.numeric import rounded


class Uncertainty(NamedTuple):
    """Statistics of the sampled PFDavg or PFH, and the probability that it meets every goal."""

    samples: int
    mean: float
    p5: float
    p50: float
    p95: float
    probability: float


def uncertainty(subsystems: Sequence[SubsystemAnalysis], goals: Iterable[Goal]) -> Uncertainty | None:
    """None if no device has an error factor. A device has one draw wherever it is used: its rate is one unknown."""
    devices = [device for each in subsystems for device in each.devices if device.stated.error_factor]
    if not devices:
        return None
    import numpy

    from silcheck.reliability.sampling import SAMPLES, lognormal_scales

    scales = {device.id: lognormal_scales(device.data_key, device.stated.error_factor) for device in devices}
    measure = measure_of(subsystems[0].function)
    figures: Any = numpy.zeros(SAMPLES)
    with numpy.errstate(all="ignore"):
        for each in subsystems:
            model, varies = each.calculation.model, any(device.id in scales for device in each.devices)
            figures = figures + (model.sample(scales) if model and varies else known(each.calculation.value))
    figures = numpy.fmin(figures, 1.0)  # a sample too large to calculate counts as certain failure
    met = numpy.all([goal.met_by(figures) for goal in goals if goal.measure == measure], axis=0)
    spread = (float(f"{value:.3e}") for value in (figures.mean(), *numpy.quantile(figures, [0.05, 0.5, 0.95])))
    return Uncertainty(SAMPLES, *spread, rounded(float(met.mean())))  # type: ignore[call-arg]
