"""The value of an Open-PSA expression, in hours. A random deviate stands for its mean."""

import math
import operator
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

from silcheck.openpsa import laws
from silcheck.openpsa.xml import Element


class Measured(NamedTuple):
    value: float
    power: int = 0
    """Of time in its unit: 1 for a time and -1 for a rate. 0 if it has none, or none is stated."""
    in_years: bool = False
    """Whether it was converted from years, so that a number with no unit beside it could be in either."""


UNITS = {
    **dict.fromkeys(("bool", "int", "float", "demands"), Measured(1)),
    "hours": Measured(1, 1),
    "hours-1": Measured(1, -1),
    "fit": Measured(1e-9, -1),
    "years": Measured(8760, 1, True),
    "years-1": Measured(1 / 8760, -1, True),
}
LAWS: dict[tuple[str, int], tuple[str, Callable[..., float]]] = {
    # By name and count of arguments. In the pattern, `t` is an argument that is a time or a rate.
    ("exponential", 2): ("tt", laws.exponential),
    ("GLM", 4): ("-ttt", laws.glm),
    ("Weibull", 4): ("t-tt", laws.weibull),
    ("periodic-test", 4): ("tttt", laws.instantly_tested),
    ("periodic-test", 5): ("ttttt", laws.tested_and_repaired),
    ("periodic-test", 11): ("ttttt-t---t", laws.periodically_tested),
}
_ONE, _TWO, _MANY = range(1, 2), range(2, 3), range(1, 9999)
_OF_ONE = "acos asin atan cos cosh exp log log10 sin sinh tan tanh sqrt ceil floor"
_COMPARISONS = {"eq": "eq", "df": "ne", "lt": "lt", "gt": "gt", "leq": "le", "geq": "ge"}
FUNCTIONS: dict[str, tuple[range, Callable[..., float]]] = {
    "lognormal-deviate": (range(2, 4), lambda a, b, level=None: math.exp(a + b * b / 2) if level is None else a),
    "normal-deviate": (_TWO, lambda mean, _: mean),
    "uniform-deviate": (_TWO, lambda low, high: (low + high) / 2),
    "gamma-deviate": (_TWO, lambda shape, scale: shape * scale),
    "beta-deviate": (_TWO, lambda alpha, beta: alpha / (alpha + beta)),
    "pi": (range(1), lambda: math.pi),
    "neg": (_ONE, operator.neg),
    "abs": (_ONE, abs),
    "add": (_MANY, lambda *values: sum(values)),
    "sub": (_MANY[1:], lambda *values: reduce(operator.sub, values)),
    "mul": (_MANY, lambda *values: math.prod(values)),
    "div": (_MANY[1:], lambda *values: reduce(operator.truediv, values)),
    "mod": (_TWO, math.fmod),
    "pow": (_TWO, math.pow),
    "min": (_MANY, lambda *values: min(values)),
    "max": (_MANY, lambda *values: max(values)),
    "mean": (_MANY, lambda *values: sum(values) / len(values)),
    "not": (_ONE, operator.not_),
    "and": (_MANY, lambda *values: all(values)),
    "or": (_MANY, lambda *values: any(values)),
    **{name: (_ONE, getattr(math, name)) for name in _OF_ONE.split()},
    **{name: (_TWO, getattr(operator, own)) for name, own in _COMPARISONS.items()},
}
Resolver = Callable[[Element], Measured]


def with_unit(element: Element, found: Measured) -> Measured:
    """A parameter's value, in the unit that the element states unless it has one already."""
    if (name := element.attributes.get("unit")) is None:
        return found
    if (unit := UNITS.get(name)) is None:
        raise element.problem(f"the unit `{name}` is not one of the format's", f"use one of {', '.join(UNITS)}")
    if found.power and (found.power, found.in_years) != unit[1:]:
        raise element.problem(f"`{name}` is not the unit of this value's own parts", "make them agree")
    return found if found.power else unit._replace(value=found.value * unit.value)


def evaluate(element: Element, mission_time: float, parameter: Resolver) -> Measured:
    """Raises `InputError`, naming whatever is not supported."""
    tag, parts = element.tag, element.children

    def inner(each: Element) -> Measured:
        return evaluate(each, mission_time, parameter)

    if tag == "parameter":
        return with_unit(element, parameter(element))
    if tag in ("system-mission-time", "mission-time"):
        return with_unit(element, Measured(mission_time, 1, element.attributes.get("unit") == "years"))
    if tag in ("bool", "constant") and element.attribute("value") in ("true", "false"):
        return Measured(element.attribute("value") == "true")
    if tag in ("float", "int") and not parts:
        return Measured(_finite(element, lambda: float(element.attribute("value"))))
    if tag == "ite" and len(parts) == 3:
        return inner(parts[1] if inner(parts[0]).value else parts[2])
    if tag == "switch" and _are_pairs(parts[:-1], "case") and parts:
        return inner(next((x.children[1] for x in parts[:-1] if inner(x.children[0]).value), parts[-1]))
    if tag == "histogram" and _are_pairs(parts[1:], "bin") and parts[1:]:
        edges = [inner(each).value for each in (parts[0], *(x.children[0] for x in parts[1:]))]
        weights = [inner(each.children[1]).value for each in parts[1:]]
        moment = sum(weight * (low + high) / 2 for weight, (low, high) in zip(weights, pairwise(edges), strict=True))
        return Measured(_finite(element, lambda: moment / sum(weights)))
    if tag not in FUNCTIONS and tag not in dict(LAWS.keys()):
        raise element.problem(f"this `<{tag}>` is not supported in an expression", "give the value as a `<float>`")
    return _applied(element, [inner(each) for each in parts])


def _are_pairs(parts: Sequence[Element], tag: str) -> bool:
    return all(each.tag == tag and len(each.children) == 2 for each in parts)


def _applied(element: Element, arguments: Sequence[Measured]) -> Measured:
    tag, values, in_years = element.tag, [x.value for x in arguments], any(x.in_years for x in arguments)
    pattern, law = LAWS.get((tag, len(values)), ("", None))
    if law is None and (tag not in FUNCTIONS or len(values) not in FUNCTIONS[tag][0]):
        raise element.problem(f"`<{tag}>` with {len(values)} arguments is not supported", "check them")
    if law and min(values) < 0:
        raise element.problem(f"this `<{tag}>` has a negative argument", "check its numbers")
    powers = [each.power for each in arguments]
    if law:
        bare = any(kind == "t" and x.value and not x.power for kind, x in zip(pattern, arguments, strict=True))
        power = 0
    elif tag in ("mul", "div"):
        bare, power = False, sum(powers) if tag == "mul" else powers[0] - sum(powers[1:])
    elif tag == "lognormal-deviate":
        bare, power = False, powers[0]
    else:
        alike = tag in ("add", "sub", "min", "max", "mean", "neg", "abs", "normal-deviate", "uniform-deviate")
        bare, power = len(set(powers)) > 1 or (any(powers) and not alike), max(powers, key=abs) if alike else 0
    if in_years and bare:
        raise element.problem(f"this `<{tag}>` mixes years with a number that has no unit", "give that a `unit` too")
    function = law or FUNCTIONS[tag][1]
    return Measured(_finite(element, lambda: function(*values)), power, in_years and bool(power))


def _finite(element: Element, compute: Callable[[], float]) -> float:
    try:
        if math.isfinite(value := compute()):
            return float(value)
    except (ValueError, ArithmeticError):
        pass
    raise element.problem(f"this `<{element.tag}>` has no finite value", "check its numbers")
