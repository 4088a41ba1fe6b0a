"""CSV and xlsx files as sheets of text."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from silcheck.spec.problems import InputError, Problem
from silcheck.spec.syntax import csv_rows
from silcheck.spec.syntax.csv_rows import Row
from silcheck.spec.syntax.source import Source, encoding_of, read_bytes

MAX_UNPACKED = 100 * 2**20
MAX_CELLS = 2_000_000
NO_VALUE = "#FORMULA-WITHOUT-A-STORED-VALUE"
RISKY_STARTS = tuple("=+-@\t\r")
"""A spreadsheet takes text that starts so for a formula, unless an apostrophe comes first."""


class Sheet(NamedTuple):
    """Rows of trimmed text. A percent-formatted number reads `5%`, and a merged cell fills its range."""

    file: str
    name: str | None
    rows: list[Row]

    def cell(self, row: Row, column: int) -> str:
        """A cell's address: `plant.xlsx Loops!C7`."""
        return f"{self.file} {f'{self.name}!' if self.name else ''}{letters(column)}{row.line + 1}"


def letters(column: int) -> str:
    """`A` for column 0."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def read_sheets(path: Path, encoding: str | None, notes: list[str]) -> list[Sheet]:
    """Every sheet of a file, which is told by its content."""
    data = read_bytes(path, path.name)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(Problem(f"{path.name} is an old or encrypted Excel file", "save it as .xlsx or CSV"))
    if data.startswith(b"PK"):
        return _workbook(path.name, data, notes)
    try:
        data = data.decode(encoding).encode() if encoding else data
    except (LookupError, ValueError) as error:
        raise InputError(Problem(f"{path.name} cannot be read as {encoding}: {error}", "check `--encoding`")) from None
    if encoding_of(data) == "utf-8" and data.decode(errors="ignore").encode() != data:
        notes.append(f"{path.name} is not UTF-8, and was read as Windows-1252; if names look wrong, pass `--encoding`")
    rows = csv_rows.rows(Source(path.name, data, legacy="cp1252"))
    guarded = tuple(f"'{start}" for start in (*RISKY_STARTS, "'"))
    return [
        Sheet(
            path.name, None, [Row(line, [c[1:] if c.startswith(guarded) else c for c in cells]) for line, cells in rows]
        )
    ]


def _workbook(name: str, data: bytes, notes: list[str]) -> list[Sheet]:
    from openpyxl import load_workbook

    try:
        if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MAX_UNPACKED:
            raise InputError(Problem(f"{name} unpacks past the limit of 100 MiB", "keep only the sheets to import"))
        with warnings.catch_warnings(action="ignore"):  # of features that are no concern of ours, such as validation
            values, formulas = (load_workbook(io.BytesIO(data), data_only=stored) for stored in (True, False))
        sheets = [Sheet(name, each.title, list(_rows(name, each, formulas[each.title]))) for each in values.worksheets]
        for sheet, drawn in zip(sheets, values.worksheets, strict=True):
            notes.extend(_out_of_sight(sheet, drawn))
        return sheets
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever zipfile and its XML parser raise
        raise InputError(
            Problem(f"{name} is not a readable xlsx workbook: {error}", "save it again as .xlsx or CSV")
        ) from None


def _out_of_sight(sheet: Sheet, drawn: Any) -> Iterator[str]:
    """What is hidden may be filtered out or given up. Leaving it out could lose a function, so it is read."""
    if drawn.sheet_state != "visible":
        yield f"{sheet.file} {sheet.name} is hidden, and was read; delete it if it is out of date"
    struck = {cell.row for row in drawn.iter_rows() for cell in row if cell.value is not None and cell.font.strike}
    for row in sheet.rows:
        if drawn.row_dimensions[row.line + 1].hidden or row.line + 1 in struck:
            yield f"{sheet.cell(row, 0)}: this row is hidden or struck out, and was read; delete it if it is outdated"


def _rows(name: str, sheet: Any, formulas: Any) -> Iterator[Row]:
    if sheet.max_row * sheet.max_column > MAX_CELLS:
        raise InputError(
            Problem(f"{name} {sheet.title} spans more than {MAX_CELLS:,} cells", "delete its unused rows and columns")
        )
    grid = [
        [_text(cell, formulas.cell(cell.row, cell.column)) for cell in row]
        for row in sheet.iter_rows(min_row=1, min_col=1)
    ]
    for merged in sheet.merged_cells.ranges:
        for row in grid[merged.min_row : merged.max_row]:
            row[merged.min_col - 1] = grid[merged.min_row - 1][merged.min_col - 1]
    return (Row(line, cells) for line, cells in enumerate(grid) if any(cells))


def _text(cell: Any, formula: Any) -> str:
    value, pattern = cell.value, cell.number_format or ""
    if value is None:
        return NO_VALUE if formula.data_type == "f" and cell.data_type != "str" else ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).replace("\u00a0", " ").strip()
    if "%" in pattern:
        literal = '"%' in pattern or "\\%" in pattern  # the sign is then only a label
        return f"{value if literal else value * 100:.15g}%"
    text = f"{value:.15g}"
    if re.fullmatch(r"0\.0+", pattern) and float(shown := f"{value:.{len(pattern) - 2}f}") == value:
        text = shown  # the id 1.10 is not 1.1
    if "." in text and "e" not in text and len(text.partition(".")[2]) == 3 and value >= 1:
        text += "0"  # a stored 8.765 is no grouped 8765
    if label := re.fullmatch(r'[#0.,E+]+\\? ?" ?([a-zA-Z/ ]+)"', pattern):
        return f"{text} {label[1]}"  # the unit that people see
    return text.zfill(len(pattern)) if set(pattern) == {"0"} else text


def in_cell(place: str, cause: str, remedy: str | None) -> Problem:
    """A problem of a cell or a row. Those with one cause and remedy are reported once."""
    return Problem(f"{place}: {cause}", remedy, key=cause)
