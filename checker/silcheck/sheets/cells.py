"""Reading one cell, in its column's unit."""

import json
import re
from typing import Any, NamedTuple

from silcheck.sheets.columns import Column
from silcheck.sheets.headers import squashed
from silcheck.sheets.units import frequency_in_words, interval_in_words, scale_of
from silcheck.spec.problems import BadValueError, quoted
from silcheck.spec.values import kinds, quantities

_SYNONYMS = {
    "role": {
        **dict.fromkeys(("sensors", "initiator", "input"), "sensor"),
        **dict.fromkeys(("logicsolver", "solver", "plc"), "logic"),
        **dict.fromkeys(("finalelement", "finalelements", "actuator", "output"), "final"),
    },
    "effect": {"s": "safe", "d": "dangerous", **dict.fromkeys(("noeffect", "nopart", "ne", "dontcare"), "none")},
    "type": {"typea": "A", "typeb": "B"},
    "mode": {"low": "low-demand", "high": "high-demand"},
    "required_sil": dict.fromkeys(("none", "nosil", "nr", "a", "sila", "notrequired"), "0"),
    "required_asil": {f"asil{level.lower()}": level for level in ("QM", "A", "B", "C", "D")},
    "systematic_capability": {f"sil{level}": level for level in "1234"},
}
_MULTIPLE = re.compile(r"(?i)^\d+ ?(?:[x\u00d7]|off) |[ (][x\u00d7] ?\d+\)?$|\(\d+ ?(?:[x\u00d7]|off)\)")
_RANGE = re.compile(r"(.*\D)(\d+) ?(?:\.{2,3}|\u2026| to | thru ) ?(?:\1)?(\d+)")
TAG = re.compile(r"[A-Z]{1,5}[- ]?\d{1,6}[A-Z]?")


class Cell(NamedTuple):
    """A value as a spec would have it, what that reads as, and where it came from."""

    text: Any
    value: Any
    place: str
    slack: float = 0.0
    """Half of its last digit, in base units."""


Entry = dict[str, Cell]
Data = dict[str, Any]
"""Part of a spec, as it will be written."""


def synonym(name: str, text: str) -> str:
    """The spec's word for one that sheets use."""
    return _SYNONYMS.get(name, {}).get(squashed(text), text)


def bare(text: str) -> float | None:
    """Its number, if it is one with no unit."""
    if not re.fullmatch(quantities.NUMBER, text):
        return None
    try:
        return quantities.number(text)
    except BadValueError:
        return 1.0  # reading the cell reports why


def read_cell(name: str, column: Column, text: str, unit: str, place: str) -> Cell:
    """Raises `BadValueError` if the text is no value of that column."""
    if name.endswith("_keys") or (name == "channels" and text.startswith("[")):
        return Cell(data := _json(text, list if column.key else dict), data, place)
    if name == "channels":
        return Cell(data := [[each.strip() for each in channel.split("+")] for channel in text.split("|")], data, place)
    if name in ("tags", "device") and _MULTIPLE.search(text):
        raise BadValueError(f"{quoted(text)} counts several units", "list each one's tag, and give their vote")
    if column.listed:
        return Cell(tags_in(text), str(text), place)
    if name == "effect" and (detected := {"du": "0%", "dd": "100%", "su": "0%", "sd": "100%"}.get(_initials(text))):
        return Cell("safe" if text[0] in "sS" else "dangerous", detected, place)
    shown, text = text, synonym(name, _with_unit(name, column, str(text), unit))
    value = column.value.read(text)
    return Cell(
        value if column.value.choices else str(value) if name == "voting" else text, value, place, _slack(shown, value)
    )


def _with_unit(name: str, column: Column, text: str, unit: str) -> str:
    quantity, number = column.value.quantity, bare(text)
    if number is None:
        return (
            interval_in_words(text)
            if quantity is kinds.TIME
            else frequency_in_words(text)
            if quantity is kinds.FREQUENCY
            else text
        )
    if name.endswith(("_sil", "capability", "_hft")):
        return f"{number:g}"
    if not quantity or not (scale := scale_of(column, unit)) or unit == "fraction":
        return text
    if re.fullmatch("%|[a-zA-Z]+|1?/[a-z]+", unit) and unit.lower() not in ("fpmh", "percent", "/annum"):
        return f"{text}{' ' * (unit != '%')}{unit.removeprefix('1')}"
    return f"{quantities.number(text) * scale:.12g} {column.value.unit}".strip()


def _slack(shown: str, value: object) -> float:
    match = re.match(r"(\d+)(?:[.,](\d+))?", shown)
    mantissa = float(f"{match[1]}.{match[2] or 0}") if match else 0
    return (
        value * 0.5 * 10.0 ** -len(match[2] or "") / mantissa
        if match and mantissa and isinstance(value, float)
        else 0.0
    )


def tags_in(text: str) -> list[str]:
    """`PT-201A/B/C`, `PT-201A-C`, `XV-201/202` and lists, as each tag."""
    found: list[str] = []
    for piece in filter(None, re.split(r"\s*(?:[,;&+|\n]|\band\b)\s*", text.strip())):
        if span := re.fullmatch(r"(.*\d[- ]?)([A-Z]) ?(?:-|\u2013|\.\.|to) ?([A-Z])", piece):
            found += (span[1] + chr(letter) for letter in range(ord(span[2]), ord(span[3]) + 1))
            continue
        if (span := _RANGE.fullmatch(piece)) and 0 < int(
            last := _completed(span[1] + span[2], span[3])[len(span[1]) :]
        ) - int(span[2]) < 64:
            found += (f"{span[1]}{number:0{len(span[2])}}" for number in range(int(span[2]), int(last) + 1))
            continue
        for part in re.split(r"\s*/\s*", piece):
            found.append(_completed(found[-1], part) if found else part)
    return found


def _completed(before: str, part: str) -> str:
    """A tag of which only the end is given: `B` after `PT-1A`, or `202` or `2` after `XV-201`."""
    if re.fullmatch("[A-Za-z]", part) and re.search(r"[\d\W][A-Za-z]$", before):
        return before[:-1] + part
    number, whole = re.fullmatch(r"(\d+)[A-Za-z]?", part), re.fullmatch(r"(.*\D)(\d+)[A-Za-z]?", before)
    return whole[1] + whole[2][: -len(number[1])] + part if number and whole else part


def _initials(text: str) -> str:
    words = re.findall("[a-z]+", text.lower())
    classed = len(words) == 2 and words[0] in ("safe", "dangerous") and words[1].endswith("detected")
    return "".join(word[0] for word in words) if classed else text.lower()


def _json(text: str, shape: type) -> Any:
    try:
        data = json.loads(text)
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, shape):
        raise BadValueError(f"{quoted(text)} is not the JSON that `export` writes")
    return data


def keys_of(entry: Entry, columns: dict[str, Column], owner: str) -> dict[str, Any]:
    """A row's keys for one kind of object, nested as a spec has them, without the id."""
    data: dict[str, Any] = json.loads(json.dumps(entry[f"{owner}_keys"].text)) if f"{owner}_keys" in entry else {}
    for name, column in columns.items():
        if name in entry and column.owner == owner and column.key not in ("", "id"):
            *parents, key = column.key.split(".")
            holder = data
            for parent in parents:
                if not isinstance(holder.get(parent), dict):
                    holder[parent] = {}
                holder = holder[parent]
            holder[key] = entry[name].text
    return {key: data[key] for key in sorted(data, key=lambda key: key != "title")}


def place_of(entry: Entry) -> str:
    """Somewhere in a row."""
    return next((cell.place for cell in reversed(entry.values()) if not cell.place.startswith("--")), "--set")


def unique(name: str, taken: Any) -> str:
    """The name, numbered if it is taken."""
    return next(
        each for count in range(1, len(taken) + 2) if (each := name if count == 1 else f"{name}-{count}") not in taken
    )
