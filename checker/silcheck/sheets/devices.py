"""Devices from the rows of a device list, a data sheet, an FMEDA or a register."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from silcheck.notation import fit, percent
from silcheck.sheets.cells import Entry, keys_of, place_of
from silcheck.sheets.columns import RATES, TABLES
from silcheck.sheets.headers import squashed
from silcheck.spec.problems import Problem, closest
from silcheck.spec.syntax.sheets import in_cell

TOTAL = re.compile(r"(?i)(?:sub|grand|sif|loop)? ?totals?\b.*|sum\W*|overall\W*|[Σ∑]")
_CLASSES = ("lambda_du", "lambda_dd", "lambda_s", "lambda_su", "lambda_sd", "lambda_d")
_SEVERAL = re.compile(r"([A-Z]{1,3})\d+(?: ?(?:[,;/&-]|\.\.) ?\1\d+)+")
_CORRECT = "correct one of them in the sheet"


def device_of(entry: Entry, problems: list[Problem]) -> dict[str, Any]:
    """A row's device, with its rates in one form. Columns that say the same thing twice must agree."""
    device, implied = keys_of(entry, TABLES["devices"], "device"), list[str]()
    if {"lambda_su", "lambda_sd", "lambda_s"} <= entry.keys():
        _agree(entry, "lambda_s", ("lambda_su", "lambda_sd"), problems)
        implied.append("lambda_s")
    if "lambda_du" in entry:
        _by_class(entry, device, problems)
        implied += ("lambda_d", "dc", "dc_safe", "lambda", "mtbf", "safe_fraction")
    elif "lambda_d" in entry:
        implied += ("lambda", "mtbf", "safe_fraction")
    elif (total := next((name for name in ("lambda", "mtbf") if name in entry), "")) and "safe_fraction" not in device:
        remedy = "pass `--set safe_fraction=VALUE` if it is the total; else `--map COLUMN=lambda_d` or `=lambda_du`"
        problems.append(Problem(f"{entry[total].place}: this could be the total rate, lambda_d or lambda_du", remedy))
    elif "lambda" in device:
        implied.append("mtbf")
    if also := [f"{name} {device.pop(name)}" for name in implied if name in device]:
        device["notes"] = " ".join(filter(None, [device.get("notes"), f"The sheet also gives {', '.join(also)}."]))
    return device


def _by_class(entry: Entry, device: dict[str, Any], problems: list[Problem]) -> None:
    du, dd = entry["lambda_du"], entry.get("lambda_dd")
    if dd:
        _agree(entry, "lambda_d", ("lambda_du", "lambda_dd"), problems)
        detected, slack = dd.value, dd.slack
    elif whole := entry.get("lambda_d"):
        detected, slack = whole.value - du.value, whole.slack + du.slack
    elif dc := entry.get("dc"):
        detected, slack = du.value * dc.value / (1 - dc.value) if dc.value < 1 else -1, 0.0
    else:
        return
    if detected < 0:
        other = "lambda_d" if "lambda_d" in entry else "DC"
        problems.append(Problem(f"{du.place}: this lambda_du does not fit the row's {other}", _CORRECT))
        return
    device.setdefault("lambda_dd", f"{detected * 1e9:.10g} FIT")
    dc, dangerous = entry.get("dc"), du.value + detected
    if (
        dc
        and dangerous
        and abs(dc.value - detected / dangerous)
        > max(0.02 * dc.value, min(dc.slack, 0.01) + (slack + du.slack) / dangerous)
    ):
        message = f"{dc.place}: dc is {dc.text}, but the row's lambda_dd / lambda_d is {percent(detected / dangerous)}"
        problems.append(Problem(message, _CORRECT))


def _agree(entry: Entry, name: str, parts: tuple[str, ...], problems: list[Problem]) -> None:
    """To within 2%, or to the digits that are shown."""
    value, slack = sum(entry[each].value for each in parts), sum(entry[each].slack for each in parts)
    if (whole := entry.get(name)) and abs(whole.value - value) > max(0.02 * value, slack + whole.slack):
        message = f"{whole.place}: {name} is {whole.text}, but the row's {' + '.join(parts)} is {fit(value)}"
        problems.append(Problem(message, _CORRECT))


class SheetLibrary:
    """The devices of every device list and FMEDA."""

    def __init__(self, problems: list[Problem]) -> None:
        self.problems = problems
        self.devices: dict[str, dict[str, Any]] = {}
        self.upkeep: dict[str, Entry] = defaultdict(dict)
        """What a device's row says of the subsystems that hold it, such as their test interval."""
        self._parts: dict[str, dict[str, Any]] = {}

    def find(self, name: str) -> str | None:
        """The device that a name stands for, whatever its case and spaces. An FMEDA's component may be one."""
        for known in (self.devices, self._parts):
            alike = [name] if name in known else [each for each in known if squashed(each) == squashed(name)]
            if len(alike) == 1:
                self.devices.setdefault(alike[0], known[alike[0]])
                return alike[0]
        return None

    def nearest(self, name: str) -> str | None:
        return closest(name, [*self.devices, *self._parts])

    def add(self, entries: list[Entry], unnamed: str) -> None:
        """A table's rows. A blank name repeats the one above."""
        modes = any(entry.keys() & {"effect", "failure_mode", "distribution"} for entry in entries)
        parts = modes or any(
            "component" in entry and (_is_total(entry) or entry.keys() & {"quantity", "device"}) for entry in entries
        )
        naming = ("device", "model", "tags") if parts else ("device", "component", "model", "tags", "device_title")
        column = next((name for name in naming if any(name in entry and not _is_total(entry) for entry in entries)), "")
        rows, names = defaultdict(list), [unnamed]
        for entry in entries:
            if column in entry and not _is_total(entry):
                names = entry[column].text if column == "tags" else [entry[column].text]
            for name in names if entry.keys() - {column} or not parts else ():
                rows[name].append(entry)
        for name, own in rows.items():
            if parts:
                self._analysis(name, own)
            for entry in (each for each in own if not _is_total(each)):
                self._facts(name, entry, listed=not parts)

    def _facts(self, name: str, entry: Entry, *, listed: bool) -> None:
        if listed and not entry.keys() & RATES and len(entry) < 2:
            return  # a heading, or a note under the table
        if listed and "quantity" in entry and entry["quantity"].value != 1:
            remedy = "name the device as often in the register, as `a + a`; if it only counts stock, map it to `ignore`"
            self.problems.append(
                in_cell(entry["quantity"].place, "a device list cannot say how many a function has", remedy)
            )
        own = (
            entry
            if listed
            else {
                key: x
                for key, x in entry.items()
                if key not in (*_CLASSES, "lambda", "dc", "device_title", "device_notes")
            }
        )
        found, device = device_of(own, self.problems), self.devices.setdefault(name, {})
        if "coverage" in entry:
            found["proof_test_coverage"] = entry["coverage"].text
        if clash := next((key for key in found if device.get(key, found[key]) != found[key]), None):
            self.problems.append(
                in_cell(place_of(entry), f"the device {name} already has another `{clash}`", "name the two apart")
            )
        device.update(found)
        self.upkeep[name] |= {
            x: cell
            for x, cell in entry.items()
            if TABLES["devices"][x].owner == "subsystem" and x not in ("tags", "quantity", "coverage")
        }

    def _analysis(self, name: str, entries: list[Entry]) -> None:
        """An FMEDA's rows, each with its share of its part's rate, times how many such parts there are."""
        part: Entry = {}
        shares: list[list[Entry]] = []
        modes, total = [], None
        for entry in entries:
            if _is_total(entry):
                total = entry
                continue
            same = "distribution" in entry and all(
                entry[x].value == part[x].value for x in ("component", "lambda") if x in entry and x in part
            )
            if not (same and shares) or (
                "component" not in entry and sum(x["distribution"].value for x in shares[-1]) > 0.995
            ):
                part = {} if entry.keys() & {"component", "lambda"} and not same else part
                shares.append([])
            part = {**part, **{key: entry[key] for key in ("component", "lambda", "quantity") if key in entry}}
            shares[-1] += [entry] * ("distribution" in entry)
            own = list(self._modes({**part, **entry} if "distribution" in entry else entry))
            modes += own
            if "component" in part:
                self._parts.setdefault(part["component"].text, {"failure_modes": []})["failure_modes"] += [
                    x for x, _ in own
                ]
        for each in filter(None, shares):
            if abs((whole := sum(x["distribution"].value for x in each)) - 1) > 0.015:
                message = f"this part's failure distribution adds up to {percent(whole)}, not 100%"
                self.problems.append(in_cell(each[0]["distribution"].place, message, "list each of its modes"))
        self.devices.setdefault(name, {}).setdefault("failure_modes", []).extend(mode for mode, _ in modes)
        stated = [total[key].value for key in ("lambda", *_CLASSES) if key in total] if total else []
        if (
            total
            and stated
            and max(stated) > 1.02 * (whole := sum(rate for _, rate in modes))
            and not any(
                x.keys() & {"distribution"} or ("effect" not in x and "lambda" in x and x is not total) for x in entries
            )
        ):
            self.problems.append(
                in_cell(place_of(total), f"this total is above the {fit(whole)} of the rows", "list every row")
            )

    def _modes(self, entry: Entry) -> Iterable[tuple[dict[str, Any], float]]:
        label = " ".join(entry[key].text for key in ("component", "failure_mode") if key in entry)
        named, count = {"mode": label} if label else {}, entry["quantity"].value if "quantity" in entry else 1
        if "component" in entry and "quantity" not in entry and _SEVERAL.fullmatch(entry["component"].text):
            remedy = "add a quantity column: how many there are, or 1 if the rate is of them all"
            self.problems.append(in_cell(entry["component"].place, "this rate could be of one part or of all", remedy))
        if "effect" not in entry and entry.keys() & set(_CLASSES[:5]):
            return self._by_columns(entry, named, count)
        if "effect" not in entry or "lambda" not in entry:
            if entry.keys() & {"effect", "failure_mode", "distribution", *RATES}:
                self.problems.append(
                    in_cell(place_of(entry), "a failure mode needs a rate and an effect", "fill both in")
                )
            return []
        classed = entry["effect"].value if entry["effect"].value.endswith("%") else None
        if classed and "dc" in entry and (classed == "0%") != (entry["dc"].value == 0):
            remedy = "correct one, or write the effect as `dangerous` or `safe`"
            self.problems.append(Problem(f"{entry['dc'].place}: this DC does not fit the row's effect", remedy))
        dc = entry["dc"].text if "dc" in entry and classed != "0%" else classed
        rate = entry["lambda"].value * count * (entry["distribution"].value if "distribution" in entry else 1)
        own = [entry[key].value for key in _CLASSES[:5] if key in entry]
        if own and abs(sum(own) - rate) > 0.05 * rate and entry["effect"].text != "none":
            self.problems.append(
                in_cell(place_of(entry), f"the row's rates by class do not add up to its {fit(rate)}", _CORRECT)
            )
        return [({**named, "rate": _in_fit(rate), "effect": entry["effect"].text, **({"dc": dc} if dc else {})}, rate)]

    def _by_columns(self, entry: Entry, named: dict[str, str], count: float) -> Iterable[tuple[dict[str, Any], float]]:
        """A row with a column for each class of failure."""
        if count != 1 or "distribution" in entry:
            share = entry["distribution"].value if "distribution" in entry else 1
            classed = sum(entry[key].value for key in _CLASSES[:5] if key in entry)
            if "lambda" in entry and classed > 0.95 * entry["lambda"].value * count * share:
                count = 1  # the classes are of all such parts already
            elif count != 1 and ("lambda" not in entry or share != 1):
                message, remedy = (
                    "these rates could be of one part or of all",
                    "add a column with one part's total rate",
                )
                self.problems.append(in_cell(entry["quantity"].place, message, remedy))
        safe = ("lambda_su", "lambda_sd") if entry.keys() & {"lambda_su", "lambda_sd"} else ("lambda_s",)
        for key in (key for key in ("lambda_du", "lambda_dd", *safe) if key in entry):
            mode = {
                **named,
                "rate": _in_fit(rate := entry[key].value * count),
                "effect": "safe" if key in safe else "dangerous",
            }
            yield mode | ({"dc": "100%"} if key.endswith("d") else {}), rate


def _in_fit(rate: float) -> str:
    return f"{rate * 1e9:.10g} FIT"


def _is_total(entry: Entry) -> bool:
    return (
        any(TOTAL.fullmatch(entry[name].text) for name in ("device", "component", "failure_mode") if name in entry)
        and "effect" not in entry
    )
