"""Numbers with units, as engineers write them, to base units: hours, per hour, metres and fractions."""

import math
import re
from collections.abc import Mapping
from contextlib import suppress

from silcheck.notation import number as written
from silcheck.spec.problems import BadValueError, did_you_mean, quoted


def _units(*groups: tuple[float, str]) -> dict[str, float]:
    return {name: factor for factor, names in groups for name in names.split()}


HOURS = _units(
    (1 / 3.6e6, "ms msec millisecond milliseconds"),
    (1 / 3600, "s sec secs second seconds"),
    (1 / 60, "min mins minute minutes"),
    (1, "h hr hrs hour hours"),
    (24, "d day days"),
    (168, "wk wks week weeks"),
    (730, "mo mos month months"),
    (8760, "y yr yrs year years"),
)
METRES = _units(
    (0.001, "mm millimetre millimetres millimeter millimeters"),
    (0.01, "cm centimetre centimetres centimeter centimeters"),
    (1, "m metre metres meter meters"),
    (0.0254, "in inch inches"),
    (0.3048, "ft foot feet"),
)
PER_HOUR = {f"/{name}": 1 / hours for name, hours in HOURS.items()}
FAILURE_RATES = {"fit": 1e-9, "fits": 1e-9, **PER_HOUR}

# These patterns go into the JSON Schema too, so they keep to what ECMAScript also understands.
_DIGITS = "[0-9]+(?:[ ,][0-9]{3}(?![0-9]))*(?:[.,][0-9]*)?|[.,][0-9]+"
_POWER = "10 *(?:(?:\\^|\\*\\*) *[-+−–]?[0-9]+|⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
NUMBER = f"[-+−]?(?:{_POWER}|(?:{_DIGITS})(?:[eE][-+−–]?[0-9]+| *[xX×*·] *{_POWER})?)"
PER = "(?:1?/|[pP][eE][rR] ) *"

_QUANTITY = re.compile(f"({NUMBER}) *(.*)", re.DOTALL)
_PLAIN = str.maketrans("−–⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789")
_TIMES_TEN = re.compile(r"(?:^|[xX×*·])10(?:\^|\*\*|(?=[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]))")
_PER = re.compile(f"^{PER}")


def _tidy(value: float) -> float:
    """Without the noise of a unit's conversion, yet with digits to spare for sums that are then rounded to 12."""
    return float(f"{value:.14e}")


def _split(text: str, example: str) -> tuple[float, str]:
    """A non-negative, finite number and its unit."""
    match = _QUANTITY.fullmatch(text) if len(text) < 100 else None
    if not match:
        raise BadValueError(f"{quoted(text)} is not a finite number", f"write it like `{example}`")
    digits, unit = match.groups()
    digits = _TIMES_TEN.sub("e", digits.replace(" ", "")).replace("⁻", "-").translate(_PLAIN)
    if re.fullmatch(r"\+?[1-9]\d{0,2},\d{3}", digits):
        raise _ambiguous(text, digits, unit)
    if unit.lower() in ("", "fit", "fits") and re.fullmatch(r"[1-9]\d{0,2}\.\d\d0", digits) and example != "5%":
        raise _ambiguous(text, digits, unit)  # `2.500 FIT`, where a dot may group thousands
    if re.match(r"\+?[1-9]\d{0,2}(,\d{3})+(\.|,\d{3}$)", digits):
        digits = digits.replace(",", "")
    try:
        value = float(("1" + digits if digits.startswith("e") else digits).replace(",", "."))
    except ValueError:
        raise BadValueError(f"{quoted(text)} is not a number", f"write it like `{example}`") from None
    if value < 0:
        raise BadValueError(f"{quoted(text)} is negative", f"write a value of zero or more, like `{example}`")
    if not math.isfinite(value) or value > 1e15 or (value < 1e-30 and re.match(r"[^eE]*[1-9]", digits)):
        raise BadValueError(f"{quoted(text)} is out of range", f"check the exponent; a usual value is `{example}`")
    return abs(value), _PER.sub("/", unit).lower()


def _ambiguous(text: str, digits: str, unit: str) -> BadValueError:
    whole, decimal = re.sub("[.,]", "", digits), digits.replace(",", ".").rstrip("0").rstrip(".")
    readings = [f"`{f'{reading} {unit}'.strip()}`" for reading in (whole, decimal)]
    return BadValueError(f"{quoted(text)} is ambiguous: {' or '.join(readings)}", "write the one that you mean")


def _measure(text: str, units: Mapping[str, float], example: str, usual: str) -> float:
    value, unit = _split(text, example)
    if not unit:
        raise BadValueError(f"{quoted(text)} needs a unit", f"add one of {usual}, as in `{example}`")
    if unit not in units:
        hint = did_you_mean(unit, units)
        remedy = hint if hint.startswith("did") and len(unit) > 2 else f"use one of {usual}"
        raise BadValueError(f"{quoted(text)} has the unknown unit {quoted(unit)}", remedy)
    return _tidy(value * units[unit])


def duration(text: str) -> float:
    """Hours, zero or more."""
    return _measure(text, HOURS, "8 h", "ms, s, min, h, d, wk, mo, y")


def interval(text: str) -> float:
    """Hours, above zero. `8.760 h` is refused: where a dot groups thousands, it is a thousand times longer."""
    hours = duration(text)
    if match := re.fullmatch(r"([1-9]\d{0,2}\.\d{3}) *(h\w*)", text, re.IGNORECASE):
        raise _ambiguous(text, *match.groups())
    if not hours:
        raise BadValueError(f"{quoted(text)} is not above zero", "write an interval, like `1 y`")
    return hours


def distance(text: str) -> float:
    """Metres."""
    return _measure(text, METRES, "0.5 m", "mm, cm, m, in, ft")


def frequency(text: str) -> float:
    """Events per hour."""
    return _measure(text, PER_HOUR, "0.1 /y", "/h, /y, per year")


def failure_rate(text: str) -> float:
    """Failures per hour, which is also the unit of a bare number."""
    value, unit = _split(text, "500 FIT")
    if unit:
        return _measure(text, FAILURE_RATES, "500 FIT", "FIT, /h, /y")
    if value >= 1e-3:
        likely = f"{text} FIT" if value >= 1 else f"{text} /y"
        message = f"{quoted(text)} without a unit would be per hour, which is too high to be a failure rate"
        raise BadValueError(message, f"did you mean `{likely}`? Add the unit: FIT, /y or /h")
    return _tidy(value)


def fraction(text: str) -> float:
    """From 0 to 1, written so or as a percentage."""
    value, unit = _split(text, "5%")
    if unit not in ("", "%"):
        raise BadValueError(f"{quoted(text)} is not a fraction", "write it like `0.05` or `5%`")
    if not unit and 1 < value <= 100:
        raise BadValueError(f"{quoted(text)} is above 1", f"did you mean `{written(value, 12)}%`?")
    if value > 100:
        raise BadValueError(f"{quoted(text)} is above 100%", "write a fraction from 0 to 1, or 0% to 100%")
    return _tidy(value / 100 if unit else value)


def number(text: str) -> float:
    """A number of zero or more, with no unit."""
    value, unit = _split(text, "100")
    if unit:
        raise BadValueError(f"{quoted(text)} is not a plain number", "leave out the unit")
    return _tidy(value)


def any_figure(text: str) -> float:
    """A figure of any kind, where the unit alone says what it is."""
    for read in (number, fraction, duration, distance, failure_rate):
        with suppress(BadValueError):
            return read(re.sub("(?i)^sil[-_ ]*", "", text))
    raise BadValueError(f"{quoted(text)} is not a figure", "write it like `1.8e-2`, `10%` or `4 s`")
