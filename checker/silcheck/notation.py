"""How figures and lists are written for people. Plain ASCII, so that any console can show it."""

from collections.abc import Callable, Iterable, Sequence

Notation = Callable[[float, int], str]
"""Writes a value to so many significant digits."""


def scientific(value: float, digits: int = 3) -> str:
    """`1.8e-2`"""
    if not value:
        return "0"
    if value == float("inf"):
        return "unbounded"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    if "." in mantissa:
        mantissa = mantissa.rstrip("0").rstrip(".")
    return mantissa if int(exponent) == 0 else f"{mantissa}e{int(exponent)}"


def number(value: float, digits: int = 3) -> str:
    """`244` or `0.05`, and scientific where that is shorter."""
    if value and not 0.001 <= abs(value) < 1e7:
        return scientific(value, digits)
    return f"{value:.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value:.{digits}g}"


def percent(value: float, digits: int = 3) -> str:
    """`5%`"""
    return f"{number(value * 100, digits)}%"


def per_hour(value: float, digits: int = 3) -> str:
    """`1e-7 /h`"""
    return f"{scientific(value, digits)} /h"


def fit(value: float, digits: int = 3) -> str:
    """A rate per hour, as `500 FIT`."""
    return f"{number(value * 1e9, digits)} FIT"


def per_year(value: float, digits: int = 3) -> str:
    """A rate per hour, as `0.1 /y`."""
    return f"{number(value * 8760, digits)} /y"


def duration(hours: float, digits: int = 3) -> str:
    """Hours, in the unit that an engineer would choose: `500 ms`, `8 h`, `6 mo`, `2 y`."""
    if hours == float("inf"):
        return "unbounded"
    if 0 < hours < 1 / 3600:
        return f"{number(hours * 3.6e6, digits)} ms"
    if 0 < hours < 1:
        return f"{number(hours * 3600, digits)} s" if hours < 1 / 30 else f"{number(hours * 60, digits)} min"
    if hours >= 730 and hours % 730 == 0 and hours % 8760 and hours < 87600:
        return f"{hours / 730:.0f} mo"
    if hours >= 87600 or (hours and hours % 8760 == 0):
        return f"{number(hours / 8760, digits)} y"
    return f"{number(hours, digits)} h"


def metres(value: float, digits: int = 3) -> str:
    """`0.3 m`"""
    return f"{number(value, digits)} m"


def sil(level: float, _digits: int = 3) -> str:
    """`SIL 2`"""
    return f"SIL {level:.0f}" if level else "no SIL"


def apart(first: float, second: float, notation: Notation) -> tuple[str, str]:
    """Two values, with as many digits as it takes to tell them apart."""
    for digits in (3, 4, 6, 9, 12):
        texts = notation(first, digits), notation(second, digits)
        if first == second or texts[0] != texts[1]:
            break
    return texts


def listing(items: Iterable[str], joint: str = "and") -> str:
    """`a, b and c`"""
    *rest, last = [*items] or [""]
    return f"{', '.join(rest)} {joint} {last}" if rest else last


def abridged(names: Sequence[str], most: int) -> str:
    """`a, b and 4 more`"""
    return listing([*names[:most], f"{len(names) - most:,} more"] if names[most + 1 :] else names)


def keys(names: Iterable[str], joint: str = "and") -> str:
    """A listing of names that the user types."""
    return listing((f"`{name}`" for name in names), joint)


def counted(count: int, noun: str) -> str:
    """`1 spec`, `2 specs`"""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
