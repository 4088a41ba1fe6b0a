"""Devices from the rows of a device list, an FMEDA or a register."""

from collections.abc import Iterable
from typing import Any

from silcheck.sheets.columns import COLUMNS
from silcheck.sheets.reading import in_cell
from silcheck.sheets.table import Entry
from silcheck.spec.problems import Problem

RATES = ("lambda_du", "lambda_d", "lambda", "mtbf")


def keys_of(entry: Entry, owner: str) -> dict[str, Any]:
    """A row's keys for one kind of object, nested as a spec has them, without the id."""
    data: dict[str, Any] = dict(entry[f"{owner}_keys"].text) if f"{owner}_keys" in entry else {}
    for name, column in COLUMNS.items():
        if name in entry and column.owner == owner and column.key not in ("", "id"):
            parent, _, key = column.key.rpartition(".")
            if parent:
                inner = data.get(parent)
                data[parent] = {**(inner if isinstance(inner, dict) else {}), key: entry[name].text}
            else:
                data[key] = entry[name].text
    return {key: data[key] for key in sorted(data, key=lambda key: key != "title")}


def device_of(entry: Entry, problems: list[Problem]) -> dict[str, Any]:
    """A row's device, with its rates in one form. Columns that say the same thing twice must agree."""
    device = keys_of(entry, "device")
    value = {name: cell.value for name, cell in entry.items()}
    if "lambda_su" in device and "lambda_sd" in device and "lambda_s" in device:
        _agree(entry, "lambda_s", value["lambda_su"] + value["lambda_sd"], "lambda_su + lambda_sd", problems)
        del device["lambda_s"]
    if "lambda_du" in entry:
        _by_class(entry, device, problems)
    elif "lambda_d" in entry:
        for total in ("lambda", "mtbf", "safe_fraction"):
            device.pop(total, None)
    elif (total := next((name for name in ("lambda", "mtbf") if name in entry), "")) and "safe_fraction" not in device:
        message = f"{entry[total].place}: this could be the total rate, lambda_d or lambda_du"
        problems.append(
            Problem(message, "pass `--map COLUMN=lambda_du` or `=lambda_d`, or `--set safe_fraction=VALUE`")
        )
    elif "lambda" in device:
        device.pop("mtbf", None)
    return device


def _by_class(entry: Entry, device: dict[str, Any], problems: list[Problem]) -> None:
    du, dd = entry["lambda_du"].value, entry["lambda_dd"].value if "lambda_dd" in entry else None
    if dd is None and "lambda_d" in entry:
        dd = entry["lambda_d"].value - du
    elif dd is None and "dc" in entry:
        dd = du * entry["dc"].value / (1 - entry["dc"].value) if entry["dc"].value < 1 else -1
    if dd is not None and dd < 0:
        other = "lambda_d" if "lambda_d" in entry else "DC"
        message = f"{entry['lambda_du'].place}: this lambda_du does not fit the row's {other}"
        problems.append(Problem(message, "correct one, or pass `--map COLUMN=ignore` for the wrong one"))
    elif dd is not None:
        device.setdefault("lambda_dd", f"{dd * 1e9:.10g} FIT")
        _agree(entry, "lambda_d", du + dd, "lambda_du + lambda_dd", problems)
        if "dc" in entry and du + dd:
            _agree(entry, "dc", dd / (du + dd), "lambda_dd / lambda_d", problems)
    for implied in ("lambda_d", "dc", "dc_safe", "lambda", "mtbf", "safe_fraction"):
        device.pop(implied, None)


def _agree(entry: Entry, name: str, value: float, formula: str, problems: list[Problem]) -> None:
    if name in entry and abs(entry[name].value - value) > 0.02 * max(value, entry[name].value):
        message = f"{entry[name].place}: {name} is {entry[name].text}, but the row's {formula} is {value:.3g}"
        problems.append(Problem(message, "correct one, or pass `--map COLUMN=ignore` for the wrong one"))


def library_of(
    entries: Iterable[Entry], unnamed: str, library: dict[str, dict[str, Any]], problems: list[Problem]
) -> None:
    """Add a device list's or an FMEDA's rows to a library. A blank name repeats the one above."""
    name = unnamed
    for entry in entries:
        name = (
            entry["device"].text
            if "device" in entry
            else entry["model"].text
            if "model" in entry and "effect" not in entry
            else name
        )
        place, device = next(iter(entry.values())).place, library.setdefault(name, {})
        if "effect" in entry or "failure_mode" in entry:
            if "effect" not in entry or "lambda" not in entry:
                problems.append(
                    in_cell(place, "a failure mode needs a rate and an effect", "map them to `lambda` and `effect`")
                )
                continue
            classed = entry["effect"].value if entry["effect"].value.endswith("%") else None
            if classed and "dc" in entry and (classed == "0%") != (entry["dc"].value == 0):
                message = f"{entry['dc'].place}: this DC does not fit the row's effect"
                problems.append(Problem(message, "correct one, or write the effect as `dangerous` or `safe`"))
            dc = entry["dc"].text if "dc" in entry and classed != "0%" else classed
            mode = {**keys_of(entry, "mode"), "rate": entry["lambda"].text, **({"dc": dc} if dc else {})}
            device.setdefault("failure_modes", []).append(mode)
            found = {key: value for key, value in keys_of(entry, "device").items() if key not in ("lambda", "dc")}
        else:
            found = device_of(entry, problems)
        if clash := next((key for key in found if device.get(key, found[key]) != found[key]), None):
            problems.append(in_cell(place, f"the device {name} already has another `{clash}`", "name the two apart"))
        device.update(found)
