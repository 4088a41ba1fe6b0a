"""A function's PFD over time, for a plot."""

from itertools import pairwise

from silcheck.analysis.functions.function import FunctionAnalysis
from silcheck.analysis.unknown import Unknown, known

Curve = list[tuple[float, float]]
_MOST_JUMPS = 130
_POINTS = 72


def pfd_curve(function: FunctionAnalysis) -> Curve:
    """Points over the longest mission, or three of the longest test intervals; none if there is no PFD to show.

    Where tests are too many to draw, only the least frequent are shown as jumps.
    """
    if function.measure != "pfd" or isinstance(function.pfd_avg, Unknown):
        return []
    models = [(model, model.instants()) for each in function.subsystems if (model := each.calculation.model)]
    fixed = sum(known(each.pfd_avg) or 0 for each in function.subsystems if not each.calculation.model)
    if not models:
        return []
    horizon = max(instants[-1] * (3 if len(instants) == 2 else 1) for _, instants in models)
    jumps = {0.0, horizon}
    for _, instants in sorted(models, key=lambda pair: len(pair[1]) / pair[1][-1]):
        if horizon / instants[-1] * (len(instants) - 1) <= _MOST_JUMPS:
            laps = range(int(horizon / instants[-1]) + 1)
            jumps.update(
                time for lap in laps for at in instants if (time := round(lap * instants[-1] + at, 6)) < horizon
            )
    steps = max(1, _POINTS // (len(jumps) - 1))
    curve = []
    for start, end in pairwise(sorted(jumps)):
        for step in range(steps + 1):
            time = start + (end - start) * min(max((step / steps) ** 2, 1e-6), 1 - 1e-6)
            curve.append((time, min(fixed + sum(model.pfd_at(time % instants[-1]) for model, instants in models), 1.0)))
    return curve
