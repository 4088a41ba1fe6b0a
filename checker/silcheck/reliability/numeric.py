"""Arithmetic that takes a float or a numpy array alike.

The formulas are written once, for floats. The same code runs over arrays of instants or of sampled rates, and numpy
is imported only then.
"""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

SHORT_ARRAY = 1000
"""Below this length, an array gives the same bits as a loop over its elements would. numpy's own expm1 may not."""


def rounded(value: float) -> float:
    """To 12 significant digits, as every figure is before it meets a limit or a hash: `4e-4 + 96e-4` is 0.01."""
    return float(f"{value:.11e}")


def _plain(*values: Any) -> bool:
    return all(isinstance(value, (float, int)) for value in values)


def _numpy() -> Any:
    import numpy

    return numpy


def failure_probability(exposure: float) -> float:
    """1 - exp(-exposure), exact for small exposures and never quite 1, so that it can be conditioned on."""
    if isinstance(exposure, float):
        return -math.expm1(-exposure if exposure < 20 else -20)
    numpy = _numpy()
    negated = -numpy.minimum(exposure, 20.0)
    if negated.ndim == 1 and len(negated) < SHORT_ARRAY:
        return -numpy.fromiter(map(math.expm1, negated.tolist()), float)
    return -numpy.expm1(negated)


def least(first: float, second: float) -> float:
    """The smaller of two."""
    smaller: float = min(first, second) if _plain(first, second) else _numpy().minimum(first, second)
    return smaller


def nth_least(values: Sequence[float], place: int) -> float:
    """The least for a `place` of 1, and so on."""
    ordered = sorted(values) if _plain(*values) else _numpy().sort(_numpy().broadcast_arrays(*values), axis=0)
    found: float = ordered[place - 1]
    return found


def peak(value: float) -> float:
    """The largest element."""
    return value if _plain(value) else float(_numpy().max(value))


def ratio(part: float, whole: float) -> float:
    """part / whole, where both may be zero."""
    return part / (whole + 1e-300)


def geometric_mean_of_highest(values: Sequence[float], count: int) -> float:
    """The geometric mean of the `count` highest values."""
    ordered = sorted(values) if _plain(*values) else _numpy().sort(_numpy().broadcast_arrays(*values), axis=0)
    mean: float = math.prod(value ** (1 / count) for value in ordered[-count:])
    return mean


@cache
def gauss_legendre(order: int) -> tuple[tuple[float, float], ...]:
    """Nodes and weights on (0, 1), by Newton's method: importing numpy for them would double a small run's time."""
    rule = []
    for index in range(order):
        x = math.cos(math.pi * (index + 0.75) / (order + 0.5))
        for _ in range(8):
            previous, value = 1.0, x
            for degree in range(2, order + 1):
                previous, value = value, ((2 * degree - 1) * x * value - (degree - 1) * previous) / degree
            slope = order * (x * value - previous) / (x * x - 1)
            x -= value / slope
        rule.append(((1 - x) / 2, 1 / ((1 - x * x) * slope * slope)))
    return tuple(rule)
