"""The geometry of the page's pictures. The templates turn it into SVG."""

import math
from typing import NamedTuple

from silcheck.engine.report.shape import FunctionReport, HazardReport
from silcheck.notation import number, per_year, scientific

WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM = 560, 230, 46, 46, 8, 34


class Band(NamedTuple):
    y: float
    height: float
    label: str
    edge: str
    """The figure at its top."""


class Plot(NamedTuple):
    """A figure over the SIL bands, on a logarithmic axis."""

    bands: list[Band]
    ticks: list[tuple[float, str]]
    unit: str
    points: str
    average: float
    limit: float


def plot(function: FunctionReport, curve: list[tuple[float, float]]) -> Plot | None:
    """PFD(t) if there is a curve, else just the average; None if the figure is unknown or zero."""
    low_demand = function["mode"] == "low-demand"
    figure = function["pfd_avg"] if low_demand else function["pfh"]
    if not figure or not function["limit"]:
        return None
    values = [figure, function["limit"], *(value for _, value in curve)]
    top = math.floor(math.log10(max(values) * 1.2)) + 1
    bottom = min(math.floor(math.log10(min(figure, function["limit"]))) - 1, top - 3)

    def y(value: float) -> float:
        place = (top - math.log10(max(value, 10.0**bottom))) / (top - bottom)
        return round(TOP + place * (HEIGHT - TOP - BOTTOM), 1)

    bands = []
    for power in range(top, bottom, -1):
        level = -power - (0 if low_demand else 4)
        label = f"SIL {min(level, 4)}" if level > 0 else "none"
        bands.append(
            Band(y(10.0**power), round(y(10.0 ** (power - 1)) - y(10.0**power), 1), label, scientific(10.0**power))
        )
    horizon = curve[-1][0] if curve else 1.0
    unit, hours = ("years", 8760) if horizon > 17000 else ("months", 730) if horizon > 1400 else ("hours", 1)

    def x(time: float) -> float:
        return round(LEFT + time / horizon * (WIDTH - LEFT - RIGHT), 1)

    rough = horizon / hours / 8
    step = next(each for factor in (1, 2, 5, 10) if (each := factor * 10 ** math.floor(math.log10(rough))) >= rough)
    ticks = (
        [(x(n * step * hours), number(n * step)) for n in range(int(horizon / hours / step + 1e-3) + 1)]
        if curve
        else []
    )
    points = " ".join(f"{x(time):g},{y(value):g}" for time, value in curve)
    return Plot(bands, ticks, unit, points, y(figure), y(function["limit"]))


def shares(function: FunctionReport) -> list[float | None]:
    """Each subsystem's share of the function's figure."""
    low_demand = function["mode"] == "low-demand"
    figures = [each["pfd_avg"] if low_demand else each["pfh"] for each in function["subsystems"]]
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
