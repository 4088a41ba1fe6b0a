"""A simulation's results as an SVG picture."""

import math
from collections.abc import Callable, Iterator
from html import escape
from typing import Any

from silcheck.notation import duration, number, scientific

_TOP, _BASE, _REAL, _OBSERVED = 58, 300, "#1f5fa8", "#c2571a"
_STYLE = "text{font:12px sans-serif;fill:#333}.title{font-weight:700;font-size:13px}.grid{stroke:#ddd}path{fill:none}"


def plot(found: dict[str, Any]) -> str:
    """The PFD over the mission on the left, and the alpha factors on the right."""
    title = escape(f"{found['id']}: {found['histories']:,} histories, seed {found['seed']}")
    return "\n".join(
        [
            '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 900 370" width="900" role="img">',
            f'<title>{title}</title><style>{_STYLE}</style><rect width="900" height="370" fill="#fff"/>',
            _text(12, 20, title, "start", ' class="title"'),
            *_pfd(found, 64, 500),
            *_alphas(found, 590, 880),
            "</svg>\n",
        ]
    )


def _text(x: float, y: float, words: str, anchor: str = "middle", more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{more}>{words}</text>'


def _axis(values: list[float], left: int, right: int) -> tuple[Callable[[float], float], list[str]]:
    """A logarithmic one that holds the values."""
    top = math.ceil(math.log10(max(values, default=1) or 1))
    bottom = max(min(math.floor(math.log10(min(filter(None, values), default=1))), top - 1), top - 8)

    def y(value: float) -> float:
        return round(_TOP + (top - math.log10(max(value, 10.0**bottom))) / (top - bottom) * (_BASE - _TOP), 1)

    ticks = (10.0**power for power in range(bottom, top + 1))
    grid = (
        f'<path class="grid" d="M{left} {y(v)}H{right}"/>' + _text(left - 6, y(v) + 4, scientific(v), "end")
        for v in ticks
    )
    return y, list(grid)


def _pfd(found: dict[str, Any], left: int, right: int) -> Iterator[str]:
    curve, means = found["pfd_over_time"], [("real", _REAL, left), ("observed", _OBSERVED, left + 220)]
    y, grid = _axis([*curve, *(found[f"{name}_pfd"]["value"] for name, _, _ in means)], left, right)
    yield from [_text(left, 46, "Real PFD over the mission, and the means with 95% intervals", "start"), *grid]
    for name, colour, x in means:
        mean = found[f"{name}_pfd"]
        if mean["upper"]:
            high, low = y(mean["upper"]), y(mean["lower"])
            yield f'<path d="M{left} {high}H{right}V{low}H{left}Z" style="fill:{colour}" opacity=".2"/>'
            yield f'<path d="M{left} {y(mean["value"])}H{right}" stroke="{colour}" stroke-dasharray="6 4"/>'
        yield f'<path d="M{x} 352h24" stroke="{colour}" stroke-width="2" stroke-dasharray="6 4"/>'
        yield _text(x + 30, 356, f"{name} mean {scientific(mean['value']) if mean['value'] else 'not seen'}", "start")
    points = (f"{left + (at + 0.5) / len(curve) * (right - left):.1f} {y(value)}" for at, value in enumerate(curve))
    yield f'<path d="M{"L".join(points)}" stroke="{_REAL}" stroke-width="1.5"/>'
    for fifth in range(6):
        yield _text(
            left + fifth / 5 * (right - left), _BASE + 18, duration(found["mission_time"] * fifth / 5) if fifth else "0"
        )


def _alphas(found: dict[str, Any], left: int, right: int) -> Iterator[str]:
    series = [("real", _REAL, -1, "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0"), ("observed", _OBSERVED, 1, "M-4 -4h8v8h-8z")]
    y, grid = _axis(
        [each["lower"] or each["value"] or 0 for name, *_ in series for each in found[f"{name}_alpha"]] + [1],
        left,
        right,
    )
    yield from [_text(left, 46, "Alpha factors, with 95% intervals", "start"), *grid]
    step = (right - left) / len(found["real_alpha"])
    for name, colour, side, mark in series:
        places = [(left + 80 * (side + 1), 352.0)]
        for k, each in enumerate(found[f"{name}_alpha"]):
            x = left + (k + 0.5 + side * 0.12) * step
            if each["upper"]:
                yield f'<path d="M{x:.1f} {y(each["lower"])}V{y(min(each["upper"], 1))}" stroke="{colour}"/>'
                places.append((round(x), y(each["value"])))
            if side < 0 and (step > 18 or k % 2):
                yield _text(left + (k + 0.5) * step, _BASE + 18, number(k + 1))
        yield from (f'<path transform="translate({a} {b})" d="{mark}" style="fill:{colour}"/>' for a, b in places)
        yield _text(places[0][0] + 10, 356, name if side < 0 else f"observed, rule {found['rule']}", "start")
    yield _text((left + right) / 2, _BASE + 34, "components failed by one event")
