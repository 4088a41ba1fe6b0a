"""A table's rows as mappings, for operating records and failure logs."""

import csv
import hashlib
import io
import re
from collections.abc import Collection
from typing import NamedTuple

from silcheck.spec.problems import BadValueError, InputError, Problem
from silcheck.spec.syntax.nodes import Map, Seq
from silcheck.spec.syntax.sheets import Row, Sheet, certain, overlong
from silcheck.spec.syntax.source import Source
from silcheck.spec.syntax.tables import decoded, is_workbook, read_tables


class Position(NamedTuple):
    line: int
    column: int


def records(
    name: str, data: bytes, encoding: str | None, known: Collection[str], numeric: Collection[str]
) -> tuple[Source, Seq]:
    """The rows under the first one that has two of the known keys as headers. Empty cells are left out."""
    sheets = read_tables(name, data, encoding, [])
    found = [(sheet, header) for sheet in sheets if (header := next((x for x in sheet.rows if _heads(x, known)), None))]
    source = _as_text(found[0][0] if found else sheets[0]) if is_workbook(data) else decoded(name, data, encoding)
    source.sha256 = hashlib.sha256(data).hexdigest()
    if len(found) != 1:
        message = "several sheets have these headers" if found else "no header row was found"
        raise InputError(Problem(message, f"give one table the columns {', '.join(known)}", source.span(0, 0)))
    (sheet, header), items = found[0], Seq()
    names = _names(header)
    if repeated := [name for name in names if name and names.count(name) > 1]:
        raise InputError(Problem(f"the column `{repeated[0]}` is repeated", "keep one", source.span(header.line, 0)))
    body = [row for row in sheet.rows if row.line > header.line and row.cells != header.cells]
    for row in () if is_workbook(data) else overlong(header, body):
        remedy = "quote a number that holds a comma, or name the column"
        raise InputError(Problem("this row has cells with no header", remedy, source.span(row.line, 0)))
    for row in body:
        items.append(entry := _entry(source, sheet, row, names, numeric))
        items.spans.append(next(iter(entry.spans.values())))
    return source, items


def _names(row: Row) -> list[str]:
    return [re.sub(r"[\s-]+", "_", cell.lower()) for cell in row.cells]


def _heads(row: Row, known: Collection[str]) -> bool:
    return len(set(_names(row)).intersection(known)) >= 2


def _as_text(sheet: Sheet) -> Source:
    """A sheet with a line for each row, so that a finding can show it."""
    rows = {row.line: [" ".join(cell.split()) for cell in row.cells] for row in sheet.rows}
    csv.writer(stream := io.StringIO()).writerows(rows.get(line, []) for line in range(max(rows, default=0) + 1))
    return Source(sheet.file, stream.getvalue().encode())


def _entry(source: Source, sheet: Sheet, row: Row, names: list[str], numeric: Collection[str]) -> Map:
    entry, text, column = Map(source), source.span(row.line, 0).excerpt, 0
    for index, cell in ((index, cell) for index, cell in enumerate(row.cells) if cell):
        name = (names[index] if index < len(names) else "") or f"column {index + 1}, with no header"
        column = max(text.find(cell, column), column)
        try:
            entry[name] = str(sheet.number(certain(cell)) if name in numeric else certain(cell))
        except BadValueError as error:
            raise InputError(
                Problem(error.message, error.remedy, source.span(row.line, column, column + len(cell)))
            ) from None
        entry.spans[name] = (Position(row.line, column), Position(row.line, column := column + len(cell)))
    return entry
