"""An xlsx workbook's cells, as a person sees them."""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from openpyxl import load_workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock

from silcheck.spec.problems import InputError, Problem, quoted
from silcheck.spec.syntax.sheets import Doubtful, Row, Sheet, Stored, with_decimal_mark

MAX_UNPACKED = 100 * 2**20
MAX_CELLS = 2_000_000
_RAISED = str.maketrans("0123456789-\u2013\u2212+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁺")
_FORMAT_PIECE = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|((?i:general)|[0#?.,%]+(?:[eE][-+][0#]+)?|@)|(.)')


def read_workbook(name: str, data: bytes, notes: list[str]) -> list[Sheet]:
    """Raises `InputError`."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
            raise InputError(Problem(f"{name} unpacks past the limit of 100 MiB", "keep only the sheets to import"))
        stale = bool(re.search(rb'fullCalcOnLoad="(?:1|true)"', archive.read("xl/workbook.xml")))
        with warnings.catch_warnings(action="ignore"):  # of features that are no concern of ours, such as validation
            values = load_workbook(io.BytesIO(data), data_only=True, rich_text=True)
            formulas = load_workbook(io.BytesIO(data))
        return [_sheet(name, each, formulas[each.title], notes, stale=stale) for each in values.worksheets]
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever zipfile and its XML parser raise
        problem = Problem(f"{name} is not a readable xlsx workbook: {error}", "save it again as .xlsx or CSV")
        raise InputError(problem) from None


def _sheet(file: str, drawn: Any, formulas: Any, notes: list[str], *, stale: bool) -> Sheet:
    """Only the cells that exist are visited: `iter_rows` would make all those up to a far-away formatted one."""
    grid: dict[int, dict[int, str]] = defaultdict(dict)
    computed = {place for place, cell in formulas._cells.items() if cell.data_type == "f"}
    for (line, column), cell in drawn._cells.items():
        if text := _text(cell, formula=(line, column) in computed, stale=stale):
            grid[line - 1][column - 1] = text
    sheet, spans, tops = Sheet(file, drawn.title, []), {}, {}
    for line, cells in sorted(grid.items()):
        place = sheet.cell(Row(line, []), min(cells))
        if len(cells) > 1 and all(drawn.cell(line + 1, column + 1).font.strike for column in cells):
            notes.append(f"{place}: this row is struck out, and was left out")
            del grid[line]
        elif line + 1 in drawn.row_dimensions and drawn.row_dimensions[line + 1].hidden:
            notes.append(f"{place}: this row is hidden, and was read; delete it if it is out of date")
    for merged in drawn.merged_cells.ranges:
        line, column = merged.min_row - 1, merged.min_col - 1
        spans[line, column] = merged.max_col - 1
        for below in range(line + 1, merged.max_row) if column in grid.get(line, ()) else ():
            if below in grid:
                grid[below][column], spans[below, column] = grid[line][column], merged.max_col - 1
                tops[below, column] = line
    if sum(max(cells) + 1 for cells in grid.values()) > MAX_CELLS:
        raise InputError(Problem(f"{sheet.title} spans more than {MAX_CELLS:,} cells", "delete its unused columns"))
    if drawn.sheet_state != "visible" and grid:
        notes.append(f"{sheet.title} is hidden, and was read; delete it if it is out of date")
    rows = [Row(line, [cells.get(at, "") for at in range(max(cells) + 1)]) for line, cells in sorted(grid.items())]
    return with_decimal_mark(sheet._replace(rows=rows, spans=spans, tops=tops), None)


def _text(cell: Any, *, formula: bool, stale: bool) -> str:
    value = cell.value
    # A program that cannot calculate stores 0, and asks for the workbook to be calculated when it is opened.
    if formula and ((value is None and cell.data_type != "str") or (stale and value == 0)):
        return Doubtful.of(
            "=", "this formula was never calculated", "open the workbook in a spreadsheet program and save it"
        )
    if value is None:
        return ""
    if isinstance(value, CellRichText):
        text = "".join(_runs(value))
    elif isinstance(value, datetime):
        text = value.isoformat(" ").removesuffix(" 00:00:00")
    elif isinstance(value, bool) or not isinstance(value, int | float):
        text = str(value)
    else:
        text = _formatted(value, cell.number_format or "General")
    text = text if isinstance(text, Stored | Doubtful) else text.replace("\u00a0", " ").strip()
    if text and not isinstance(value, CellRichText) and cell.font.strike:
        return Doubtful.of(text, f"{quoted(text)} is struck out", "clear the cell, or type the value that holds")
    if isinstance(value, CellRichText) and not text and str(value).strip():
        return Doubtful.of(
            str(value), f"{quoted(str(value))} is struck out", "clear the cell, or type the value that holds"
        )
    return text


def _runs(value: CellRichText) -> Iterator[str]:
    for run in value:
        if not isinstance(run, TextBlock):
            yield str(run)
        elif not run.font.strike:
            raised = run.font.vertAlign == "superscript"
            yield run.text.translate(_RAISED) if raised else run.text


def _formatted(value: float, pattern: str) -> str:
    """The stored number, with any words that its format puts beside it."""
    sections = re.findall(r'(?:"[^"]*"|\\.|[^;])+', pattern) or ["General"]
    before, digits, after = "", "", ""
    for literal, escaped, number, other in _FORMAT_PIECE.findall(sections[0]):
        if digits:
            after += literal + escaped + other
        else:
            before += literal + escaped + other
        digits += number
    text = f"{value * 100:.15g}%" if "%" in digits else f"{value:.15g}"
    conditional = (
        re.search(r"\[[<>=]", pattern) and len({re.sub(r"\[.*?\]|[^a-zA-Z]|s\b", "", x) for x in sections}) > 1
    )
    if digits.endswith(",") or conditional:
        return Doubtful.of(
            text, f"the cell's format {quoted(pattern)} shows another number than it holds", "give it a plain format"
        )
    if re.fullmatch(r"0\.0+", digits) and float(shown := f"{value:.{len(digits) - 2}f}") == value:
        text = shown  # the id 1.10 is not 1.1
    text = text.zfill(len(digits)) if set(digits) == {"0"} else text
    before, after = (each if re.search(r"[^\W_]|%|[<>]", each) else "" for each in (before, after))
    return Stored(f"{before}{text}{'' if after.startswith(('%', ' ')) else ' '}{after}".strip())
