"""From a sheet to records: finding the header, choosing the mapping, and reading each cell in its column's unit."""

import json
import re
import shlex
from collections.abc import Iterator, Mapping
from itertools import pairwise, zip_longest
from typing import Any, NamedTuple

from silcheck.sheets.columns import COLUMNS, recognise, scale_of, squashed
from silcheck.sheets.reading import NO_VALUE, Sheet, in_cell, letters
from silcheck.spec.problems import BadValueError, Problem, quoted
from silcheck.spec.syntax.csv_rows import Row
from silcheck.spec.values import quantities
from silcheck.spec.values.kinds import SHARE

_BLANK = frozenset({"", "-", "–", "—", "--", "n/a", "na", "ng"})
_DITTO = frozenset({'"', "''", "\u3003", "\u201d", "ditto", "idem", "as above"})
_LIKE_A_RATE = re.compile(r"(?i)λ|lamb?da|\b(?:rate|fit|mtbf|pfd\w*|pfh\w*)\b|[^\x00-\x7f]d[ud]\b")
_SYNONYMS = {
    "role": {
        "sensors": "sensor",
        "initiator": "sensor",
        "input": "sensor",
        "logicsolver": "logic",
        "solver": "logic",
        "plc": "logic",
        "finalelement": "final",
        "finalelements": "final",
        "actuator": "final",
        "output": "final",
    },
    "effect": {"s": "safe", "d": "dangerous", "noeffect": "none", "nopart": "none", "ne": "none"},
    "type": {"typea": "A", "typeb": "B"},
    "mode": {"low": "low-demand", "high": "high-demand"},
}


class Choices(NamedTuple):
    """What the user has settled on the command line."""

    mapping: Mapping[str, str] = {}
    """By header or column letter: a column's name, or `ignore`."""
    units: Mapping[str, str] = {}
    defaults: Mapping[str, str] = {}
    replacements: Mapping[str, str] = {}
    """By a cell's text, or `column:text`."""


class Cell(NamedTuple):
    """A value as a spec would have it, what that reads as, and where it came from."""

    text: Any
    value: Any
    place: str


Entry = dict[str, Cell]


def synonym(name: str, text: str) -> str:
    """The spec's word for one that sheets use."""
    return _SYNONYMS.get(name, {}).get(squashed(text), text)


def split(sheet: Sheet) -> list[Sheet]:
    """A sheet for each of its tables: another starts at a header that is unlike the one before."""
    starts, header, line = [0], None, -2
    for index, row in enumerate(sheet.rows):
        if any(_bare(text) is not None for text in row.cells):
            continue
        if len({recognise(text)[0] for text in row.cells} - {None}) >= max(3, sum(map(bool, row.cells)) / 2):
            if header not in (None, row.cells) and index > line + 1:
                starts.append(index)
            header, line = row.cells if index > line + 1 else header, index
    return [sheet._replace(rows=sheet.rows[start:end]) for start, end in pairwise([*starts, len(sheet.rows)])]


class SheetTable:
    """A sheet under its mapping. One with no header that could be recognised has no `columns`."""

    def __init__(self, sheet: Sheet, choices: Choices, problems: list[Problem]) -> None:
        self.sheet, self.choices, self.problems = sheet, choices, problems
        self.columns: dict[str, int] = {}
        self.units: dict[str, str] = {}
        self.body: list[Row] = []
        self.header = max(
            sheet.rows[:30], key=lambda row: len({name for name, _ in self._named(row)} - {None}), default=Row(0, [])
        )
        named = list(self._named(self.header))
        if len({name for name, _ in named} - {None}) < 2:
            return
        self.body = [row for row in sheet.rows if row.line > self.header.line and row.cells != self.header.cells]
        for index, (name, unit) in enumerate(named):
            if name in self.columns:
                message = (
                    f"{quoted(self.header.cells[index])} and column {letters(self.columns[name])} both read as {name}"
                )
                self._report(
                    self.header, index, message, f"pass `--map {letters(index)}=ignore`, or map it to something else"
                )
            elif name:
                self.columns[name], self.units[name] = index, unit
        for at, row in enumerate(self.body[1:], 1):
            cells = zip_longest(row.cells, self.body[at - 1].cells, fillvalue="")
            self.body[at] = Row(row.line, [before if text.lower() in _DITTO else text for text, before in cells])
        self._take_units()

    def _named(self, row: Row) -> Iterator[tuple[str | None, str]]:
        mapping = self.choices.mapping
        for index, header in enumerate(row.cells):
            name, unit = recognise(header)
            chosen = next(
                (to for key, to in mapping.items() if key.casefold() == header.casefold()), mapping.get(letters(index))
            )
            yield (name if chosen is None else None if chosen == "ignore" else chosen), unit

    def _take_units(self) -> None:
        """A row of nothing but units may stand under the header. A flag overrides both."""
        below = {name: self._raw(self.body[0], name).strip("()[] ") for name in self.columns} if self.body else {}
        given = {
            name: text
            for name, text in below.items()
            if text not in _BLANK and text != self.header.cells[self.columns[name]]
        }
        if given and all(
            text == "%"
            or (COLUMNS[name].value.unit and not re.match(r"[\d.]+( |$|e)", text) and scale_of(COLUMNS[name], text))
            for name, text in given.items()
        ):
            self.units |= given
            del self.body[0]
        self.units |= {name: unit for name, unit in self.choices.units.items() if name in self.columns}

    def _raw(self, row: Row, name: str) -> str:
        index = self.columns[name]
        text = row.cells[index] if index < len(row.cells) else ""
        if not (replacements := self.choices.replacements):
            return text
        return replacements.get(f"{name}:{text}", replacements.get(text, text) if _bare(text) is None else text)

    def _report(self, row: Row, index: int, message: str, remedy: str | None) -> None:
        self.problems.append(in_cell(self.sheet.cell(row, index), message, remedy))

    def unused(self) -> dict[int, str]:
        """The header of each column that holds something and is not read."""
        filled = {index for row in self.body for index, text in enumerate(row.cells) if text}
        headers = dict(enumerate(self.header.cells))
        return {index: headers.get(index, "") for index in sorted(filled - set(self.columns.values()))}

    def refuse_unread_figures(self) -> None:
        """Without its rates a register would be taken at its word, so a column that may hold them must be settled."""
        for index, header in self.unused().items():
            settled = any(key.casefold() in (header.casefold(), letters(index).lower()) for key in self.choices.mapping)
            if _LIKE_A_RATE.search(header) and not settled:
                remedy = f"pass `--map {letters(index)}=lambda_du` or `=ignore`; each subsystem needs a row"
                self._report(self.header, index, f"{quoted(header)} may hold figures, and is not understood", remedy)

    def entries(self) -> Iterator[Entry]:
        """Each row's cells that are not blank, by column."""
        settled = {name for name in self.columns if self._has_unit(name)}
        for row in self.body:
            entry, before = {}, len(self.problems)
            for name in (
                name for name in self.columns if name in settled and self._raw(row, name).lower() not in _BLANK
            ):
                try:
                    entry[name] = read_cell(
                        name, self._raw(row, name), self.units[name], self.sheet.cell(row, self.columns[name])
                    )
                except BadValueError as error:
                    flag = shlex.quote(f"{name}:{self._raw(row, name)[:40]}=VALUE")
                    way_out = f"correct the cell, or pass `--replace {flag}`"
                    self._report(
                        row,
                        self.columns[name],
                        f"{name}: {error.message}",
                        f"{error.remedy}; {way_out}" if error.remedy else way_out,
                    )
            if entry and len(self.problems) == before:
                yield entry

    def _has_unit(self, name: str) -> bool:
        """Whether a column's bare numbers can be read without a guess. If not, that is reported once."""
        column, unit = COLUMNS[name], self.units[name]
        bare = [(row, number) for row in self.body if (number := _bare(self._raw(row, name))) is not None]
        flag = None
        if column.value.unit and bare and not scale_of(column, unit):
            flag = "FIT, /h or /y" if column.value.unit == "/h" else "h, mo or y"
        elif column.value.quantity is SHARE and bare and name not in self.choices.units:
            highest = max(number for _, number in bare)
            # A column headed % whose numbers are all below 1 may hold fractions; one above 1 with no % holds none.
            flag = "% or fraction" if (0 < highest < 1 if unit == "%" else highest > 1) else None
            bare = [pair for pair in bare if pair[1] == highest]
        if flag:
            row = bare[0][0]
            header = self.header.cells[self.columns[name]]
            message = f"the unit of {quoted(self._raw(row, name))} under {quoted(header)} is not clear"
            if unit == "%":
                message += ": every number in the column is below 1"
            self._report(row, self.columns[name], message, f"pass `--unit {name}=UNIT`, with {flag}")
        return not flag


def _bare(text: str) -> float | None:
    if not re.fullmatch(quantities.NUMBER, text):
        return None
    try:
        return quantities.number(text)
    except BadValueError:
        return 1.0  # reading the cell reports why


def read_cell(name: str, text: str, unit: str, place: str) -> Cell:
    """Raises `BadValueError` if the text is no value of that column."""
    column = COLUMNS[name]
    if text == NO_VALUE:
        raise BadValueError(
            "this formula has no stored value", "open the workbook in a spreadsheet program and save it"
        )
    if not column.key or (name == "channels" and text.startswith("[")):
        return Cell(data := _json(text, list if column.key else dict), data, place)
    if name == "channels":
        return Cell(data := [[each.strip() for each in channel.split("+")] for channel in text.split("|")], data, place)
    if _bare(text) is not None and column.value.unit and (scale := scale_of(column, unit)):
        plain = re.fullmatch("[a-zA-Z]+|1?/[a-z]+", unit) and unit.lower() != "fpmh"
        text = (
            f"{text} {unit.removeprefix('1')}"
            if plain
            else f"{quantities.number(text) * scale:.12g} {column.value.unit}"
        )
    elif _bare(text) is not None and column.value.quantity is SHARE and unit == "%":
        text += "%"
    if name == "effect" and (detected := {"du": "0%", "dd": "100%", "su": "0%", "sd": "100%"}.get(_initials(text))):
        return Cell("safe" if text[0] in "sS" else "dangerous", detected, place)
    if name.endswith("_sil") and (number := _bare(text)) is not None:
        text = f"{number:g}"
    text = synonym(name, text)
    value = column.value.read(text)
    return Cell(value if column.value.choices else str(value) if name == "voting" else text, value, place)


def _initials(text: str) -> str:
    words = re.findall("[a-z]+", text.lower())
    return (
        "".join(word[0] for word in words)
        if len(words) == 2 and words[0] in ("safe", "dangerous") and words[1].endswith("detected")
        else text.lower()
    )


def _json(text: str, shape: type) -> Any:
    try:
        data = json.loads(text)
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, shape):
        raise BadValueError(f"{quoted(text)} is not the JSON that `export` writes")
    return data
