"""The value of an Open-PSA expression. A random deviate stands for its mean."""

import math
from collections.abc import Callable
from functools import reduce
from operator import sub, truediv

from silcheck.openpsa.xml import Element


def _glm(on_demand: float, rate: float, repair: float, time: float) -> float:
    """A repairable component that may also fail on demand."""
    return (rate - (rate - on_demand * (rate + repair)) * math.exp(-(rate + repair) * time)) / (rate + repair)


def _periodic_test(rate: float, interval: float, first: float, time: float) -> float:
    """With instant tests and repairs. At the instant of a test, it is the value just before."""
    age = time if time <= first else (time - first) % interval or interval
    return -math.expm1(-rate * age)


UNITS = ("float", "int", "hours", "hours-1", "demands")
FUNCTIONS: dict[str, tuple[range, Callable[..., float]]] = {
    "exponential": (range(2, 3), lambda rate, time: -math.expm1(-rate * time)),
    "GLM": (range(4, 5), _glm),
    "Weibull": (
        range(4, 5),
        lambda scale, shape, start, time: -math.expm1(-math.pow(max(time - start, 0) / scale, shape)),
    ),
    "periodic-test": (range(4, 5), _periodic_test),
    "lognormal-deviate": (range(2, 4), lambda a, b, level=None: math.exp(a + b * b / 2) if level is None else a),
    "normal-deviate": (range(2, 3), lambda mean, _: mean),
    "uniform-deviate": (range(2, 3), lambda low, high: (low + high) / 2),
    "gamma-deviate": (range(2, 3), lambda shape, scale: shape * scale),
    "beta-deviate": (range(2, 3), lambda alpha, beta: alpha / (alpha + beta)),
    "neg": (range(1, 2), lambda value: -value),
    "add": (range(1, 999), lambda *values: sum(values)),
    "sub": (range(2, 999), lambda *values: reduce(sub, values)),
    "mul": (range(1, 999), lambda *values: math.prod(values)),
    "div": (range(2, 999), lambda *values: reduce(truediv, values)),
}


def evaluate(element: Element, mission_time: float, parameter: Callable[[Element], float]) -> float:
    """Raises `InputError`, naming whatever is not supported."""
    if element.tag == "parameter":
        if (unit := element.attributes.get("unit", "float")) not in UNITS:
            raise element.problem(f"the unit `{unit}` is not supported", "give it in hours or per hour")
        return parameter(element)
    if element.tag == "system-mission-time":
        if element.attributes.get("unit", "hours") != "hours":
            raise element.problem("the mission time is only supported in hours")
        return mission_time
    if element.tag not in ("float", "int", *FUNCTIONS):
        raise element.problem(
            f"`<{element.tag}>` is not supported in an expression",
            f"use `<float>`, `<parameter>` or one of {', '.join(FUNCTIONS)}",
        )
    arguments = [evaluate(each, mission_time, parameter) for each in element.children]
    counts, function = FUNCTIONS.get(element.tag, (range(1), lambda: float(element.attribute("value"))))
    if len(arguments) not in counts:
        raise element.problem(
            f"`<{element.tag}>` with {len(arguments)} arguments is not supported", f"give it {counts[0]}"
        )
    if element.tag in ("exponential", "GLM", "Weibull", "periodic-test") and min(arguments) < 0:
        raise element.problem(f"this `<{element.tag}>` has a negative argument", "check its numbers")
    try:
        if math.isfinite(value := function(*arguments)):
            return value
    except (ValueError, ArithmeticError):
        pass
    raise element.problem(f"this `<{element.tag}>` has no finite value", "check its numbers")
