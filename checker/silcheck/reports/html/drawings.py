"""The geometry of the page's pictures. The templates turn it into SVG."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from silcheck.analysis.functions.curve import Curve, Plotted
from silcheck.engine.report.reading import judged_figure
from silcheck.engine.report.shape import FunctionReport, HazardReport
from silcheck.notation import duration, number, per_year, scientific

WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM = 420, 200, 40, 40, 8, 32


class Band(NamedTuple):
    y: int
    height: int
    label: str
    edge: str
    """The figure at its top."""


class Trace(NamedTuple):
    name: str
    points: str
    dot: tuple[int, int] | None = None
    """Where the design stands on it."""


class Plot(NamedTuple):
    """Figures over the SIL bands, on a logarithmic axis."""

    bands: tuple[Band, ...]
    ticks: tuple[tuple[int, str], ...]
    unit: str
    traces: list[Trace]
    average: int | None
    limit: int


def plots(function: FunctionReport, plotted: Plotted | None) -> list[Plot]:
    """PFD(t), else just the average; and the figure against each test interval. None if it is unknown or zero."""
    figure = judged_figure(function)
    if not figure or not function["limit"]:
        return []
    curve, sweeps = plotted or Plotted([], [])
    bands, y = _axis(function, figure, [value for _, value in curve])
    found = [_over_time(curve, bands, y)._replace(average=y(figure), limit=y(function["limit"]))]
    if sweeps := [each for each in sweeps if each.points[1:]]:
        bands, y = _axis(function, figure, [value for each in sweeps for _, value in each.points])
        times = sorted({hours for each in sweeps for hours, _ in each.points})

        def x(hours: float) -> int:
            return round(LEFT + 12 + math.log(hours / times[0], times[-1] / times[0]) * (WIDTH - LEFT - RIGHT - 24))

        traces = [Trace(each.subsystem, _points(each.points, x, y), (x(each.stated), y(figure))) for each in sweeps]
        ticks: list[tuple[int, str]] = []
        for hours in times:
            if not ticks or x(hours) - ticks[-1][0] > 28:
                ticks.append((x(hours), duration(hours)))
        found.append(Plot(bands, tuple(ticks), "proof-test interval", traces, None, y(function["limit"])))
    return found


def _axis(
    function: FunctionReport, figure: float, values: Sequence[float]
) -> tuple[tuple[Band, ...], Callable[[float], int]]:
    top = math.floor(math.log10(max(figure, function["limit"], *values) * 1.2)) + 1
    bottom = min(math.floor(math.log10(min(figure, function["limit"]))) - 1, top - 3)

    floor = 10.0**bottom

    def y(value: float) -> int:
        place = (top - math.log10(value if value > floor else floor)) / (top - bottom)
        return round(TOP + place * (HEIGHT - TOP - BOTTOM))

    bands = []
    for power in range(top, bottom, -1):
        level = -power - (0 if function["mode"] == "low-demand" else 4)
        label, edge = f"SIL {min(level, 4)}" if level > 0 else "none", 10.0**power
        bands.append(Band(y(edge), y(edge / 10) - y(edge), label, scientific(edge)))
    return tuple(bands), y


def _over_time(curve: Curve, bands: tuple[Band, ...], y: Callable[[float], int]) -> Plot:
    if not curve:
        return Plot(bands, (), "", [], None, 0)
    horizon = curve[-1][0]
    unit, hours = ("years", 8760) if horizon > 17000 else ("months", 730) if horizon > 1400 else ("hours", 1)

    def x(time: float) -> int:
        return round(LEFT + time / horizon * (WIDTH - LEFT - RIGHT))

    rough = horizon / hours / 5
    step = next(each for factor in (1, 2, 5, 10) if (each := factor * 10 ** math.floor(math.log10(rough))) >= rough)
    ticks = [(x(n * step * hours), number(n * step)) for n in range(int(horizon / hours / step + 1e-3) + 1)]
    return Plot(bands, tuple(ticks), unit, [Trace("PFD(t)", _points(curve, x, y))], None, 0)


def _points(curve: Curve, x: Callable[[float], int], y: Callable[[float], int]) -> str:
    """A path of relative steps, which is short."""
    at = [(x(time), y(value)) for time, value in curve]
    steps = " ".join(f"{c - a} {d - b}" for (a, b), (c, d) in pairwise(at) if (a, b) != (c, d))
    return f"M{at[0][0]} {at[0][1]}l{steps.replace(' -', '-')}"


def shares(function: FunctionReport) -> list[float | None]:
    """Each subsystem's share of the function's figure."""
    figures = [judged_figure(function, each) for each in function["subsystems"]]
    whole = 0 if None in figures else sum(figure or 0 for figure in figures)
    return [(figure or 0) / whole if whole else None for figure in figures]


def runs(channel: list[str]) -> list[str]:
    """A channel's devices, with repeats counted: `3 x tx`."""
    return [name if channel.count(name) == 1 else f"{channel.count(name)} × {name}" for name in dict.fromkeys(channel)]


class Bar(NamedTuple):
    y: int
    length: float
    kind: str
    label: str
    value: str


class Cascade(NamedTuple):
    """A LOPA: a bar for the frequency after each step, on a logarithmic axis."""

    width: int
    height: int
    left: int
    bars: list[Bar]
    ticks: list[tuple[float, str]]
    limit: float


def lopa(hazard: HazardReport, tolerable: float) -> Cascade:
    """Each cause's steps, then their sum, then what the functions leave of that."""
    rows = [
        ("cause", each["id"], each["frequency"])
        if each["kind"] == "cause"
        else ("step", f"{each['id']} × {number(each['factor'])}", each["frequency"])
        for chain in hazard["lopa"]
        for each in chain
    ]
    whole = sum(chain[-1]["frequency"] for chain in hazard["lopa"])
    if len(hazard["lopa"]) > 1:
        rows.append(("cause", "all causes", whole))
    if (pfd := hazard["pfd_avg"]) is not None:
        rows.append(("function", f"{', '.join(hazard['functions'])} × {scientific(pfd)}", whole * pfd))
    powers = [math.log10(max(frequency, 1e-30) * 8760) for frequency in (tolerable, *(row[2] for row in rows))]
    low, high, left, span = math.floor(min(powers) - 0.3), math.ceil(max(powers) + 1e-9), 250, 420

    def x(power: float) -> float:
        return round((power - low) / (high - low) * span, 1)

    bars = [
        Bar(24 + 20 * index, x(power), kind, label if len(label) <= 38 else f"…{label[-37:]}", per_year(frequency))
        for index, ((kind, label, frequency), power) in enumerate(zip(rows, powers[1:], strict=True))
    ]
    ticks = [(left + x(power), scientific(10.0**power)) for power in range(low, high + 1, 1 + (high - low) // 10)]
    return Cascade(760, 26 + 20 * len(rows), left, bars, ticks, left + x(powers[0]))
