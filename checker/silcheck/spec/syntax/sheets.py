"""A table's cells as a person sees them, whatever file holds them."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from silcheck.spec.problems import BadValueError, Problem, quoted

RISKY_STARTS = tuple("=+-@\t\r")
"""A spreadsheet takes text that starts so for a formula, unless an apostrophe comes first."""
_ERROR = re.compile(r"#(?:[A-Z/0]+[!?]|N/A|#{2,})|Err:\d+")
_ONE_MARK = re.compile(r"([1-9]\d{0,2})([.,])(\d{3})(?![\d.,]|[eE][-+\d]| *[x\u00d7*])(.*)", re.DOTALL)
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:\.\d{3})+,\d+(?!\S*\d)|[1-9]\d{0,2}(?:\.\d{3}){2,}(?![\d.])")
_DECIMAL = re.compile(r"(?:0([.,])\d+|\d+([.,])(?:\d\d?|\d{4,})|\d([.,])\d+[eE][-+]?\d+)(?: ?%| \D+)?")


class Doubtful(str):
    """A cell that cannot be read for certain. That matters only if its column is read."""

    __slots__ = ("reason", "remedy")
    reason: str
    remedy: str

    @classmethod
    def of(cls, text: str, reason: str, remedy: str) -> "Doubtful":
        made = cls(text)
        made.reason, made.remedy = reason, remedy
        return made


class Stored(str):
    """A number that a workbook stores as one, so that its dot is a decimal point."""

    __slots__ = ()


class Row(NamedTuple):
    """The trimmed cells of one record, and the line on which it starts, from 0."""

    line: int
    cells: list[str]

    def at(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


class Sheet(NamedTuple):
    """Rows of text. A percentage reads `5%`, and a merged cell fills the rows of its range."""

    file: str
    name: str | None
    rows: list[Row]
    decimal: str | None = "."
    """The decimal mark of the numbers that are typed as text; None if the file does not show it."""
    proven: bool = False
    """Whether other numbers show that mark, so that the other one must group thousands."""
    spans: Mapping[tuple[int, int], int] | None = None
    """In a workbook, for the line and first column of each merged range, its last column."""
    tops: Mapping[tuple[int, int], int] = {}
    """For a cell below the top of a merged range, the line of that top."""
    lines: tuple[int, ...] = ()
    """If it was turned on its side, the line that each column was. A row's `line` is then the column that it was."""

    @property
    def title(self) -> str:
        return " ".join(filter(None, [self.file, self.name]))

    def cell(self, row: Row, column: int) -> str:
        """A cell's address: `plant.xlsx Loops!C7`."""
        line, column = (
            (self.lines[column], row.line) if self.lines else (self.tops.get((row.line, column), row.line), column)
        )
        return f"{self.file} {f'{self.name}!' if self.name else ''}{letters(column)}{line + 1}"

    def number(self, text: str) -> str:
        """A quantity without its grouping marks, so that it has one reading. Raises `BadValueError`."""
        if not isinstance(text, Stored) and (grouped := _GROUPED.match(text)):
            text = Stored(grouped[0].replace(".", "").replace(",", ".") + text[grouped.end() :])
        if not (match := _ONE_MARK.fullmatch(text)):
            return text
        whole, mark, rest, unit = match.groups()
        usual = mark == self.decimal and (self.proven or not rest.endswith("0"))  # nobody writes 400 as `400.000`
        if isinstance(text, Stored) or usual or unit.strip() == "%":
            return f"{whole}.{rest}0{unit}"
        if self.decimal is None or not self.proven:
            raise BadValueError(
                f"{quoted(text)} is ambiguous: {whole}{rest}, or a little over {whole}",
                "write it without the mark, or with a fourth decimal",
            )
        return f"{whole}{rest}{unit}"


def letters(column: int) -> str:
    """`A` for column 0."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def certain(text: str) -> str:
    """The text, unless it is an error or is otherwise in doubt. Raises `BadValueError`."""
    if isinstance(text, Doubtful):
        raise BadValueError(text.reason, text.remedy)
    if _ERROR.fullmatch(text):
        raise BadValueError(f"the cell shows the error {quoted(text)}", "repair its formula")
    return text


def with_decimal_mark(sheet: Sheet, usual: str | None) -> Sheet:
    """The sheet with the mark that its numbers show, else the `usual` one."""
    typed: Iterable[str] = (text for row in sheet.rows for text in row.cells if not isinstance(text, Stored))
    marks = {mark for text in typed if (match := _DECIMAL.fullmatch(text)) for mark in match.groups() if mark}
    # A file with no usual mark may be from where dots group thousands. A pasted `1.3e-4` does not show otherwise.
    proven = marks == {","} or (marks == {"."} and usual == ".")
    return sheet._replace(decimal=min(marks) if len(marks) == 1 else None if marks else usual, proven=proven)


def overlong(header: Row, body: list[Row]) -> list[Row]:
    """The rows of a CSV file that have more cells than their header, as an unquoted `3,425` gives."""
    width, padded = len(header.cells), len(body) > 1 and len({len(row.cells) for row in body}) == 1

    def split(row: Row) -> bool:
        return not padded and any(a.isdigit() and b.isdigit() for a, b in zip(row.cells, row.cells[1:], strict=False))

    return [row for row in body if any(row.cells[width:]) or (len(row.cells) > width and split(row))]


def in_cell(place: str, cause: str, remedy: str | None) -> Problem:
    """A problem of a cell or a row. Those with one cause and remedy are reported once."""
    return Problem(f"{place}: {cause}", remedy, key=cause)
