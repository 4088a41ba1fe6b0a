"""Specs from the rows of a register, where each row is a subsystem or says more about a function."""

import re
from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Any

from silcheck.sheets.columns import COLUMNS, squashed
from silcheck.sheets.devices import RATES, device_of, keys_of
from silcheck.sheets.reading import in_cell
from silcheck.sheets.table import Entry, synonym
from silcheck.spec.problems import Problem

_FIGURES = {*RATES, "voting", "channels", "claimed_pfd", "claimed_pfh", "subsystem_keys", "device_keys"}
_TOTALS = ("total", "sum", "overall", "siftotal", "looptotal")


class SheetRegister:
    """Collects rows, from any number of sheets, into specs."""

    def __init__(
        self, name: str, library: Mapping[str, Any], defaults: Entry, problems: list[Problem], notes: list[str]
    ) -> None:
        self.name, self.library, self.defaults, self.problems, self.notes = name, library, defaults, problems, notes
        self.specs: dict[str, dict[str, Any]] = {}
        self.facts: dict[tuple[str, str], Entry] = {}
        self.places: dict[tuple[str, str], str] = {}
        self.rows: dict[tuple[str, str], list[Entry]] = {}

    def add(self, entries: Iterable[Entry]) -> None:
        """A sheet's rows. A blank spec or function repeats the one above."""
        entries = list(entries)
        known = [entry["function"].text for entry in entries if "function" in entry]
        spec, functions = "", list[str]()
        for entry in entries:
            spec = entry["spec"].text if "spec" in entry else spec
            functions = _expanded(entry["function"].text, known) if "function" in entry else functions
            if "spec_keys" in entry or "hazard_keys" in entry:
                own = self.specs.setdefault(spec, {})
                own.update(keys_of(entry, "spec"))
                own.setdefault("hazards", []).extend([keys_of(entry, "hazard")] if "hazard_keys" in entry else [])
            if not entry.keys() - {"spec", "spec_keys", "hazard_keys"}:
                continue
            if "function" in entry and squashed(entry["function"].text) in _TOTALS:
                self.notes.append(f"{entry['function'].place}: a row of totals was left out")
                functions = []
                continue
            if not functions and not self.problems:
                self.problems.append(in_cell(_place(entry), "this row has no function", "fill in its function's id"))
            for function in functions:
                self._row(self._key(spec, function), entry)

    def _key(self, spec: str, function: str) -> tuple[str, str]:
        """`SIF-001` on one sheet is `001` on another, and a sheet with no spec column joins one that has it."""
        if (spec, function) in self.facts:
            return spec, function
        short = re.sub("(?i)^sif[-_ ]*", "", function)
        same = [
            key for key in self.facts if re.sub("(?i)^sif[-_ ]*", "", key[1]) == short and (spec == key[0] or not spec)
        ]
        return same[0] if len(same) == 1 else (spec, function)

    def _row(self, key: tuple[str, str], entry: Entry) -> None:
        facts = self.facts.setdefault(key, {})
        self.places.setdefault(key, next(iter(entry.values())).place)
        label = next((entry[name].text for name in ("subsystem", "device") if name in entry), "")
        if squashed(label) in _TOTALS and not entry.keys() & set(RATES):
            entry = {
                ("claimed_total" if name == "claimed_pfd" else name): cell
                for name, cell in entry.items()
                if name == "claimed_pfd" or COLUMNS[name].owner == "function"
            }
        for name, cell in entry.items():
            if (
                COLUMNS[name].owner == "function"
                and name != "function"
                and facts.setdefault(name, cell).value != cell.value
            ):
                first = facts[name]
                message = f"{cell.place}: {name} of {key[1]} is {cell.text} here, but {first.text} at {first.place}"
                self.problems.append(
                    Problem(message, "correct one, or pass `--map COLUMN=ignore` if it is not the function's")
                )
        if entry.keys() & {*_FIGURES, "subsystem", "device", "role"}:
            self.rows.setdefault(key, []).append(entry)
        else:  # a row about the function alone: what it says of subsystems holds for each
            facts.update({name: cell for name, cell in entry.items() if COLUMNS[name].owner in ("subsystem", "device")})

    def documents(self) -> dict[str, dict[str, Any]]:
        """Each spec's data, by its id."""
        self._tell_totals_from_parts()
        for (spec, function), facts in self.facts.items():
            if (spec, function) in self.rows:
                own = self.specs.setdefault(spec, {})
                own.setdefault("functions", []).append(self._function(own, function, facts, self.rows[spec, function]))
            elif facts or _shape(function) in {_shape(other) for _, other in self.rows}:
                message = f"{self.places[spec, function]}: the function {function} has no subsystems"
                self.problems.append(Problem(message, "give it rows, or delete it"))
            else:
                self.notes.append(f"{self.places[spec, function]}: `{function}` was taken for a heading, and left out")
        return {
            name or self.name: {
                "silcheck": 1,
                "id": name or self.name,
                **{key: own[key] for key in sorted(own, key=_order) if own[key] != []},
            }
            for name, own in self.specs.items()
        }

    def _tell_totals_from_parts(self) -> None:
        """A PFD column with one value for each function of several rows holds the functions' totals."""
        several = [rows for rows in self.rows.values() if len(rows) > 1]
        once = all(len({row["claimed_pfd"].value for row in rows if "claimed_pfd" in row}) == 1 for rows in several)
        rated = any("claimed_pfd" in row and not row.keys() & {*RATES, "device"} for rows in several for row in rows)
        if (
            several
            and once
            and not rated
            and not any("claimed_total" in facts or "function_keys" in facts for facts in self.facts.values())
        ):
            self.notes.append("the PFD column has one value for each function, so it was read as the function's total")
            for key, rows in self.rows.items():
                for row in (row for row in rows if "claimed_pfd" in row):
                    self.facts[key]["claimed_total"] = row.pop("claimed_pfd")

    def _function(self, spec: dict[str, Any], name: str, facts: Entry, rows: list[Entry]) -> dict[str, Any]:
        facts = {**self.defaults, **facts}
        if "target_sil" not in facts and "claimed_sil" in facts:
            facts["target_sil"] = facts["claimed_sil"]
            self.notes.append("there is no target SIL, so each function's claimed SIL is its target too")
        if "target_sil" not in facts:
            self.problems.append(
                Problem(
                    f"{next(iter(rows[0].values())).place}: a function has no target SIL",
                    "add a column, or pass `--set target_sil=N`",
                )
            )
        for above, below in pairwise(rows):
            self._compare(above, below)
        subsystems: list[dict[str, Any]] = []
        laid_out = None
        for own in rows:
            row = {**facts, **own}
            if (
                laid_out
                and "channels" not in own
                and "device" in own
                and own.get("subsystem", laid_out).text == laid_out.text
            ):
                self._device(spec, row, own["device"].text, exact=True)  # a further device of the subsystem above
                continue
            subsystems.append(self._subsystem(spec, row, [each["id"] for each in subsystems]))
            laid_out = own.get("subsystem") if "channels" in own else None
        return {"id": name, **keys_of(facts, "function"), "subsystems": subsystems}

    def _compare(self, above: Entry, row: Entry) -> None:
        """Two rows of one redundant subsystem could be two votes, or two devices in each channel, which is worse."""
        if "subsystem" not in row or "subsystem" not in above or row["subsystem"].text != above["subsystem"].text:
            return
        if "channels" in above or not above.keys() & {"voting", "role"}:
            return  # the further devices of a channel layout
        place, name = row["subsystem"].place, row["subsystem"].text
        votes = {entry["voting"].value for entry in (above, row) if "voting" in entry}
        if len(votes) == 1 and any(vote.m < vote.n for vote in votes):
            remedy = "name the two apart if each has its own vote; else give the first a `Channel layout` of `a + b`"
            self.problems.append(in_cell(place, f"the redundant subsystem {name} has two rows", remedy))
        else:
            self.notes.append(f"{place}: {name} has two rows, which were read as subsystems in series")

    def _subsystem(self, spec: dict[str, Any], row: Entry, taken: list[str]) -> dict[str, Any]:
        label = next((row[name].text for name in ("subsystem", "role", "device") if name in row), "subsystem")
        part = {"id": _unique(label, taken), **keys_of(row, "subsystem")}
        if (
            "role" not in part
            and "subsystem_keys" not in row
            and (role := synonym("role", label).lower()) in ("sensor", "logic", "final")
        ):
            part = {"id": part["id"], "role": role, **part}
        device = row["device"].text if "device" in row else label
        if row.keys() & set(RATES) and "subsystem_keys" not in row:
            if "+" in device:
                self.notes.append(f"{_place(row)}: the rates of `{device}` were taken as the whole's, and count once")
            absent = (name for name in ("mttr", "type") if name not in row)
            self.notes.extend(f"a row has no {name}; `--set {name}=VALUE` gives one" for name in absent)
        if "channels" in row:
            self._device(spec, row, device, exact=True)
            if len(part["channels"]) == 1:
                part["channel"] = part.pop("channels")[0]
        elif row.keys() & {*RATES, "device_keys"} or device in self.library:
            part["channel"] = [self._device(spec, row, device)]
        elif "claims" in part and not part.keys() & {"rated", "fault_tree", "markov"}:
            part["rated"] = part.pop("claims")
            part.pop("voting", None)
            self.notes.append(f"{_place(row)}: with a PFD and no failure rates, {label} is `rated`; add its `sil`")
        return part

    def _device(self, spec: dict[str, Any], row: Entry, name: str, *, exact: bool = False) -> str:
        """The name under which the row's device is defined. Other data under a taken name gets a name of its own."""
        device, own = device_of(row, self.problems), spec.setdefault("devices", {})
        if name in own and not device:
            return name
        if name in self.library:
            spec["include"] = ["devices.yaml"]
            if not row.keys() & set(RATES):
                return name
        taken = [*self.library, *(each for each in own if own[each] != device)]
        if exact and name in taken:
            self.problems.append(
                in_cell(_place(row), f"the device {name} has other data on another row", "make them agree")
            )
        elif name in taken and "device" in row:
            self.notes.append(f"{row['device'].place}: {name} has other data on another row, so this is named apart")
        own[name := _unique(name, taken)] = device
        return name


def _place(entry: Entry) -> str:
    return next((cell.place for cell in reversed(entry.values()) if not cell.place.startswith("--")), "--set")


def _shape(name: str) -> str:
    return re.sub(r"\d+", "0", name)


def _unique(name: str, taken: list[str]) -> str:
    return next(
        each for count in range(1, len(taken) + 2) if (each := name if count == 1 else f"{name}-{count}") not in taken
    )


def _order(key: str) -> int:
    return {"devices": 1, "functions": 2, "hazards": 3, "lifecycle": 4, "waivers": 5}.get(key, 0)


def _expanded(text: str, known: list[str]) -> list[str]:
    """`all`, or `001-005, 007 & 009`, stands for those functions, if each id in it has rows of its own."""
    singles = list(dict.fromkeys(each for each in known if each != text))
    if singles and squashed(text) in ("all", "allsifs", "allfunctions", "allloops", "common", "shared"):
        return [each for each in singles if _expanded(each, singles) == [each]]
    found = []
    for piece in re.split(r"\s*(?:[,;&+/]| and )\s*", text):
        spans = (
            (piece[: mark.start()], piece[mark.end() :]) for mark in re.finditer(r"\s*(?:[-–]|\.\.| to )\s*", piece)
        )
        ends = (piece, piece) if piece in singles else next((pair for pair in spans if set(pair) <= set(singles)), None)
        if not ends or singles.index(ends[0]) > singles.index(ends[1]):
            return [text]
        found += singles[singles.index(ends[0]) : singles.index(ends[1]) + 1]
    return found
