"""A function's PFD over time, and against its test intervals, for plots."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from silcheck.analysis.functions.function import FunctionAnalysis
from silcheck.analysis.unknown import Unknown, known

Curve = list[tuple[float, float]]
_MOST_JUMPS = 130
_POINTS = 72
_MONTHS = (3, 6, 12, 24, 36, 60, 120)


class Sweep(NamedTuple):
    """A function's PFDavg or PFH as one subsystem's proof-test interval changes."""

    subsystem: str
    stated: float
    points: Curve


class Plotted(NamedTuple):
    over_time: Curve
    by_interval: list[Sweep]


def plotted(functions: Iterable[FunctionAnalysis]) -> dict[str, Plotted]:
    """All that is plotted of a spec's functions."""
    swept: dict[object, Curve] = {}
    return {each.id: Plotted(pfd_curve(each), list(_sweeps(each, swept))) for each in functions}


def _sweeps(function: FunctionAnalysis, swept: dict[object, Curve]) -> Iterator[Sweep]:
    """A certificate's figure holds only for its own test, so it has none. A shared subsystem is swept once."""
    figures = [known(each.calculation.value) for each in function.subsystems]
    for part, own in zip(function.subsystems, figures, strict=True):
        stated, test = part.stated, part.stated.proof_test
        if None in figures or stated.rated or not (test and test.interval):
            continue
        if (key := (part.id if part.shared else part.path, function.measure)) not in swept:
            partial = (stated.partial_test and stated.partial_test.interval) or 0
            shortest = max(partial, 2 * (test.duration or 0) * stated.voting.n)
            usual = (730.0 * months for months in _MONTHS)
            hours = sorted({test.interval, *(x for x in usual if shortest < x <= (stated.mission_time or x))})
            found = zip(hours, part.design.by_interval(function.measure, hours), strict=True)
            swept[key] = [(each, figure) for each, figure in found if not isinstance(figure, Unknown)]
        rest = sum(filter(None, figures)) - (own or 0)
        yield Sweep(part.id, test.interval, [(each, min(rest + figure, 1.0)) for each, figure in swept[key]])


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
    shares = [min(max((step / steps) ** 2, 1e-6), 1 - 1e-6) for step in range(steps + 1)]
    times = [start + (end - start) * share for start, end in pairwise(sorted(jumps)) for share in shares]
    own = (model.pfd_over([time % instants[-1] for time in times]) for model, instants in models)
    return [
        (time, min(fixed + total, 1.0)) for time, total in zip(times, map(sum, zip(*own, strict=True)), strict=True)
    ]
