"""Tables as CSV files and workbooks, in which text stays text."""

import csv
import io
from collections.abc import Mapping
from typing import Any

from silcheck.reports import phrases
from silcheck.spec.problems import InputError, Problem
from silcheck.spec.syntax.sheets import RISKY_STARTS

Rows = list[list[Any]]
_LONGEST_CELL = 32767


def as_csv(rows: Rows) -> bytes:
    """UTF-8 with a byte-order mark, by which Excel knows it."""
    stream = io.StringIO()
    for row in rows:
        csv.writer(stream).writerow(_csv_cell(cell) for cell in row)
    return stream.getvalue().encode("utf-8-sig")


def _csv_cell(cell: Any) -> Any:
    if isinstance(cell, float):
        return f"{cell:.15g}0" if cell >= 1 and len(f"{cell:.15g}".partition(".")[2]) == 3 else f"{cell:.15g}"
    text = phrases.one_line(cell) if isinstance(cell, str) else cell
    return f"'{text}" if isinstance(text, str) and text.lstrip().startswith((*RISKY_STARTS, "'")) else text


def as_xlsx(sheets: Mapping[str, Rows]) -> bytes:
    """A workbook in which text is never a formula."""
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    book.remove(book.worksheets[0])
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for line, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                if isinstance(value, str) and len(value) > _LONGEST_CELL:
                    raise InputError(Problem(f"{title} row {line} holds more text than a cell can", "export to CSV"))
                cell = sheet.cell(line, column, phrases.one_line(value) if isinstance(value, str) else value)
                if isinstance(value, str):
                    cell.data_type = "s"
                elif isinstance(value, float) and 0 < value < 0.01:
                    cell.number_format = "0.00E+00"
        for column, cell in enumerate(sheet[1], 1):
            cell.font = Font(bold=True)
            values = (row[column - 1] for row in rows[:200] if len(row) >= column)
            widest = max((len(each) if isinstance(each, str) else 9 for each in values), default=9)
            sheet.column_dimensions[get_column_letter(column)].width = min(widest + 4, 50)
        sheet.freeze_panes, sheet.auto_filter.ref = "C2", sheet.dimensions
    book.save(stream := io.BytesIO())
    return stream.getvalue()
