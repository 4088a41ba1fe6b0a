"""The units that headers give, and intervals and frequencies in words."""

import re
from contextlib import suppress

from silcheck.sheets.columns import Column
from silcheck.spec.values import kinds, quantities

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺\u2212\u2013", "0123456789-+--")
_POWER = r"(?:10\^|1?e)([-+]?\d{1,2})"
_LARGE = {"thousand": "1e3", "million": "1e6", "billion": "1e9", "1000": "1e3", "1,000,000": "1e6", "100": "1e2"}
_COUNTS = {
    word: count
    for count, word in enumerate(["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"], 1)
}
_PERIODS = {
    "1 y": "annual annually yearly onceayear onceperyear",
    "6 mo": "semiannual semiannually halfyearly twiceayear twiceperyear",
    "3 mo": "quarterly",
    "1 mo": "monthly",
    "1 wk": "weekly",
    "1 d": "daily",
    "2 y": "biennial biennially",
    "3 y": "triennial triennially",
}


def plain_powers(text: str) -> str:
    """`10⁻⁶` as `10^-6`."""
    return re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda raised: f"^{raised[0]}", text).translate(_RAISED)


def scale_of(column: Column, unit: str) -> float | None:
    """What 1 of a unit such as `months`, `1e-6/h` or `per 10⁶ hour` is in base units; None if it is not this
    column's."""
    unit = re.sub(r"^(?:in )?(?:(?:failures?|events?|demands?|f) ?(?=/|per))?", "", plain_powers(unit).lower().strip())
    unit = re.sub(r"\b(h|hr|y|yr|year|hour)s? ?\^?-1$", r"/\1", unit.replace("fpmh", "/1e6 h").replace("annum", "y"))
    unit = re.sub(r"(?<![\w.])1 ?/", "/", unit).replace("per ", "/")
    factor = 1.0
    if per := re.fullmatch(rf"/ ?(?:{_POWER}|({'|'.join(_LARGE)})) ?([a-z]+)", unit):
        factor, unit = 1 / float(_LARGE.get(per[2]) or f"1e{per[1]}"), f"/{per[3]}"
        if factor > 1:
            return None
    elif power := re.search(rf"([x\u00d7*] ?)?(?<![a-z]){_POWER}(?!\d)", re.sub(r"(?<=x)(?=1|e)", " ", unit)):
        # `x 10^6` over a column may mean that its numbers are to be multiplied, or that they have been.
        if int(power[2]) > 0 and (power[1] or column.value.quantity is not kinds.TIME):
            return None
        factor, unit = 10.0 ** int(power[2]), (power.string[: power.start()] + power.string[power.end() :]).strip()
    if not column.value.unit:
        shares = {"%": 0.01, "percent": 0.01, "fraction": 1.0} if column.value.quantity is kinds.SHARE else {}
        return factor * shares[unit] if unit in shares else factor if not unit and factor != 1 else None
    with suppress(ValueError):
        if re.fullmatch(r"/? ?[a-z]+", unit) and isinstance(scale := column.value.read(f"1 {unit}"), float):
            return factor * scale
    return None


def interval_in_words(text: str) -> str:
    """`Annual` or `every 4 years` as a duration. `Biannual` has two meanings, and is left as it is."""
    letters = re.sub(r"[\W_]", "", text.lower())
    if found := next((period for period, words in _PERIODS.items() if letters in words.split()), None):
        return found
    if (often := re.fullmatch(r"(\d+(?:\.\d+)?) ?(?:/|per |times a ) ?(?:y|yr|year)", text.lower())) and float(
        often[1]
    ):
        return f"{12 / float(often[1]):.12g} mo"
    match = re.fullmatch(
        r"(?:(?:once )?every )?([\d.]+|[a-z]+(?=[- ]))?[- ]?(year|month|week|day|yr|mth)(s|ly)?", text.lower()
    )
    count = _COUNTS.get(match[1], match[1] or 1) if match else None
    return f"{count} {match[2].replace('mth', 'mo')}" if match and not str(count).isalpha() else text


def frequency_in_words(text: str) -> str:
    """`1 in 10 years` as a frequency."""
    match = re.fullmatch(r"(?:1|once) ?(?:in|per|every|/) ?([\d,. ]+?) ?([a-z]+)", text.lower())
    return f"{1 / count:.12g} /{match[2]}" if match and (count := quantities.number(match[1])) else text
