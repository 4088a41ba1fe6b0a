"""Specs from the rows of a register. A row is a subsystem, a whole function, or says more about a function."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import pairwise

from silcheck.sheets.cells import Cell, Data, Entry, keys_of, place_of, tags_in
from silcheck.sheets.columns import RATES
from silcheck.sheets.devices import TOTAL, SheetLibrary
from silcheck.sheets.headers import squashed
from silcheck.sheets.plant import add_units, register_units, share_subsystems, too_many_tags
from silcheck.sheets.subsystems import COLUMNS, SubsystemMaker
from silcheck.sheets.table import ReadRow
from silcheck.spec.problems import Problem, did_you_mean, quoted
from silcheck.spec.syntax.sheets import in_cell
from silcheck.spec.values.tags import tag_key

_FIGURES = {*RATES, "voting", "channels", "claimed_pfd", "claimed_pfh", "subsystem_keys", "device_keys", "rated_pfd"}
_OF_THE_WHOLE = {"claimed_pfd": "claimed_total", "claimed_pfh": "claimed_total_pfh", "notes": "function_notes"}
_OF_A_WHOLE_ROW = _OF_THE_WHOLE | {"response_time": "required_response_time"}


class SheetRegister:
    """Collects rows, from any number of sheets, into specs."""

    def __init__(self, library: SheetLibrary, defaults: Entry, problems: list[Problem], notes: list[str]) -> None:
        self.library, self.problems, self.notes = library, problems, notes
        self.defaults = {name: cell for name, cell in defaults.items() if name in COLUMNS}
        self.specs: dict[str, Data] = {}
        self.facts: dict[tuple[str, str], Entry] = {}
        self.places: dict[tuple[str, str], str] = {}
        self.rows: dict[tuple[str, str], list[Entry]] = {}
        self.exact: set[tuple[str, str]] = set()
        """The functions whose rows are from `export`."""

    def add(self, lines: list[ReadRow], *, exact: bool) -> None:
        """A table's rows. A blank spec or function repeats the one above."""
        known = list(dict.fromkeys(own["function"].text for own, _ in lines if "function" in own))
        spec, functions, wide = "", list[str](), any(groups for _, groups in lines)
        if not wide and _differs_by_row(lines, "claimed_sil"):
            self.notes.append("the SIL column differs within a function, so it was read as each subsystem's")
            lines = [
                ReadRow(_renamed(own, {"claimed_sil": "rated_sil"}), {}) if not _is_total(own) else ReadRow(own, {})
                for own, _ in lines
            ]
        for line in lines:
            entry = line.own
            spec = entry["spec"].text if "spec" in entry else spec
            functions = _expanded(entry["function"].text, known) if "function" in entry else functions
            if any(COLUMNS[name].owner in ("spec", "hazard") and name != "spec" for name in entry):
                own = self.specs.setdefault(spec, {})
                own.update(keys_of(entry, COLUMNS, "spec"))
                own.setdefault("hazards", []).extend(
                    [keys_of(entry, COLUMNS, "hazard")] if "hazard_keys" in entry else []
                )
            if not line.groups and all(COLUMNS[name].owner in ("spec", "hazard") for name in entry):
                continue
            if "function" in entry and TOTAL.fullmatch(entry["function"].text):
                self.notes.append(f"{entry['function'].place}: a row of totals was left out")
                functions = []
                continue
            if not functions and not self.problems:
                place = place_of(entry or next(iter(line.groups.values())))
                self.problems.append(in_cell(place, "this row has no function", "fill in its function's id"))
            for row in self._subsystem_rows(line) if wide else [entry]:
                for function in functions:
                    self._row(key := self._key(spec, function), row)
                    self.exact.update([key] if exact else [])

    def _subsystem_rows(self, line: ReadRow) -> Iterator[Entry]:
        """A row with a group of columns for each subsystem, as a row for each."""
        own = _renamed(line.own, _OF_A_WHOLE_ROW)
        for name in own.keys() & {*RATES, "device", "model", "voting", "quantity"}:
            remedy = f"say whose it is, as with `--map COLUMN=final.{name}`"
            self.problems.append(in_cell(own[name].place, f"this {name} belongs to no subsystem's columns", remedy))
        own = {name: cell for name, cell in own.items() if name not in ("tags", "subsystem", "role")}
        yield {name: cell for name, cell in own.items() if COLUMNS[name].owner == "function"}
        for group, cells in line.groups.items():
            place, role = place_of(cells), group.partition(" ")[0]
            yield {**own, "subsystem": Cell(group, group, place), "role": Cell(role, role, place), **cells}

    def named(self, spec: str, cell: Cell) -> list[str]:
        """The functions that a hazard's cell names. With no register beside it, they are taken as they stand."""
        known = [function for _, function in self.rows]
        whole = self._key(spec, cell.text)[1]
        found = (
            [whole]
            if whole in known
            else [self._key(spec, each)[1] for each in re.split(r" *, *", cell.text)]
            if spec
            else [self._key(spec, each)[1] for each in tags_in(cell.text)]
        )
        for name in (name for name in found if known and name not in known and not spec):
            self.problems.append(
                in_cell(cell.place, f"no function is called {quoted(name)}", did_you_mean(name, known))
            )
        return found

    def _key(self, spec: str, function: str) -> tuple[str, str]:
        """`SIF-001` on one sheet is `001` on another, and a sheet with no spec column joins one that has it."""
        if (spec, function) in self.facts or spec:
            return spec, function
        same = [key for key in self.facts if _short(key[1]) == _short(function)]
        return same[0] if len(same) == 1 else (spec, function)

    def _row(self, key: tuple[str, str], entry: Entry) -> None:
        facts = self.facts.setdefault(key, {})
        if not entry:
            return
        self.places.setdefault(key, next(iter(entry.values())).place)
        if _is_total(entry):
            entry = {name: x for name, x in _renamed(entry, _OF_THE_WHOLE).items() if COLUMNS[name].owner == "function"}
        for name, cell in entry.items():
            if (
                COLUMNS[name].owner == "function"
                and name != "function"
                and facts.setdefault(name, cell).value != cell.value
            ):
                first = facts[name]
                message = f"{cell.place}: {name} of {key[1]} is {cell.text} here, but {first.text} at {first.place}"
                self.problems.append(Problem(message, "correct one, or map the column to what it is of a subsystem"))
        if entry.keys() & {*_FIGURES, "subsystem", "device", "role", "tags", "model"}:
            self.rows.setdefault(key, []).append(entry)
        else:  # a row about the function alone: what it says of subsystems holds for each
            facts.update({name: cell for name, cell in entry.items() if COLUMNS[name].owner in ("subsystem", "device")})

    def documents(self, units: list[Entry]) -> dict[str, Data]:
        """Each spec's data by its id, which is empty for rows that name none. `units` are an equipment list's rows."""
        self._tell_totals_from_parts()
        made: dict[str, list[tuple[Data, Entry]]] = {}
        for key, facts in self.facts.items():
            spec, function = key
            if key in self.rows:
                own = self.specs.setdefault(spec, {})
                parts = list(self._subsystems(own, key, {**self.defaults, **facts}))
                whole = {"id": function, **self._function(key, {**self.defaults, **facts})}
                own.setdefault("functions", []).append(whole | {"subsystems": [part for part, _ in parts]})
                made.setdefault(spec, []).extend(() if key in self.exact else parts)
            elif facts or _shape(function) in {_shape(other) for _, other in self.rows}:
                message = f"{self.places[key]}: the function {function} has no subsystems"
                self.problems.append(Problem(message, "give it rows, or delete it"))
            else:
                self.notes.append(f"{self.places[key]}: {quoted(function)} was taken for a heading, and left out")
        for entry in (each for each in units if "tags" in each):
            for spec in [entry["spec"].text] if "spec" in entry else [*self.specs] or [""]:
                add_units(self.specs.setdefault(spec, {}), entry, self.library, self.problems)
        for spec, parts in made.items() if not self.problems else ():
            self._state_once(self.specs[spec], parts)
        return self.specs

    def _state_once(self, spec: Data, parts: list[tuple[Data, Entry]]) -> None:
        for part, row in (pair for pair in parts if too_many_tags(pair[0])):
            message = f"these {len(part['tags'])} tags are more than a vote of {part.get('voting', '1oo1')} counts"
            remedy = (
                "give the vote over all of them, such as `2oo2` where both must work; or name a device for each, "
                "as `a + b`"
            )
            self.problems.append(in_cell(row["tags"].place, message, remedy))
        register_units(spec, [part for part, _ in parts], self.library)
        places = Counter(place_of(row) for _, row in parts)
        share_subsystems(spec, {id(part) for part, row in parts if "tags" in row or places[place_of(row)] > 1})

    def _tell_totals_from_parts(self) -> None:
        """A PFD column with one value for each function of several rows holds the functions' totals."""
        several = [rows for rows in self.rows.values() if len(rows) > 1]
        once = all(len({row["claimed_pfd"].value for row in rows if "claimed_pfd" in row}) == 1 for rows in several)
        rated = any(
            "claimed_pfd" in row and not row.keys() & {*RATES, "device", "model"} for rows in several for row in rows
        )
        if (
            several
            and once
            and not rated
            and not self.exact
            and not any("claimed_total" in facts or "function_keys" in facts for facts in self.facts.values())
        ):
            self.notes.append("the PFD column has one value for each function, so it was read as the function's total")
            for key, rows in self.rows.items():
                for row in (row for row in rows if "claimed_pfd" in row):
                    self.facts[key]["claimed_total"] = row.pop("claimed_pfd")

    def _function(self, key: tuple[str, str], facts: Entry) -> Data:
        if "target_sil" not in facts and "claimed_sil" in facts:
            facts["target_sil"] = facts["claimed_sil"]
            self.notes.append("there is no target SIL, so each function's claimed SIL is its target too")
        if "target_sil" not in facts:
            remedy = "add a column, or pass `--set target_sil=N`"
            self.problems.append(in_cell(self.places[key], "a function has no target SIL", remedy))
        return keys_of(facts, COLUMNS, "function")

    def _subsystems(self, spec: Data, key: tuple[str, str], facts: Entry) -> Iterator[tuple[Data, Entry]]:
        maker, laid_out, taken = SubsystemMaker(spec, self.library, self.problems, self.notes), None, list[str]()
        for above, below in pairwise(self.rows[key]):
            self._compare(above, below)
        for own in self.rows[key]:
            row = {**facts, **own}
            if (
                laid_out
                and "channels" not in own
                and "device" in own
                and own.get("subsystem", laid_out).text == laid_out.text
            ):
                maker.device(row, own["device"].text, exact=True)  # a further device of the subsystem above
                continue
            part = maker.make(row, taken, exact=key in self.exact)
            taken.append(part["id"])
            laid_out = own.get("subsystem") if "channels" in own else None
            yield part, own

    def _compare(self, above: Entry, row: Entry) -> None:
        """Two rows of one redundant subsystem could be two votes, or two devices in each channel, which is worse."""
        if "subsystem" not in row or "subsystem" not in above or row["subsystem"].text != above["subsystem"].text:
            return
        if "channels" in above or not above.keys() & {"voting", "role"}:
            return  # the further devices of a channel layout
        place, name = row["subsystem"].place, row["subsystem"].text
        votes = {entry["voting"].value for entry in (above, row) if "voting" in entry}
        if len(votes) == 1 and any(vote.m < vote.n for vote in votes):
            remedy = (
                "if each row is a channel, use one row with both tags, as `LT-1A/B`; if they are in series in each "
                "channel, one row whose device is `a + b` from a device list; if each has its own vote, name them apart"
            )
            self.problems.append(in_cell(place, f"the redundant subsystem {name} has two rows", remedy))
        else:
            self.notes.append(f"{place}: {name} has two rows, which were read as subsystems in series")


def _renamed(entry: Entry, names: dict[str, str]) -> Entry:
    return {name if names.get(name, name) in entry else names[name]: cell for name, cell in entry.items()}


def _is_total(entry: Entry) -> bool:
    return (
        any(TOTAL.fullmatch(entry[name].text) for name in ("subsystem", "device") if name in entry)
        and not entry.keys() & RATES
    )


def _differs_by_row(lines: list[ReadRow], name: str) -> bool:
    """Whether one function's subsystems have different values in a column."""
    seen: dict[object, object] = {}
    function = None
    for own, _ in lines:
        function = (
            (own["spec"].text if "spec" in own else None, own["function"].text) if "function" in own else function
        )
        if name in own and not _is_total(own) and seen.setdefault(function, own[name].value) != own[name].value:
            return "target_sil" in own or any("target_sil" in each for each, _ in lines)
    return False


@cache
def _short(name: str) -> str:
    return tag_key(re.sub("(?i)^sif[-_ ]*", "", name))


def _shape(name: str) -> str:
    return re.sub(r"\d+", "0", name)


def _expanded(text: str, known: list[str]) -> list[str]:
    """`all`, or `001-005, 007 & 009`, stands for those functions, if each id in it has rows of its own."""
    if not re.search(r"(?i)[,;&+/]| and | to |\.\.|\d *[-\u2013]|all|common|shared", text):
        return [text]
    singles = [each for each in known if each != text]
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
