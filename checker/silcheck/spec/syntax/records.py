"""CSV files as people and spreadsheets save them."""

import csv
import io
import re
import unicodedata
from collections.abc import Collection, Iterator
from typing import NamedTuple

from silcheck.spec.problems import InputError, Problem
from silcheck.spec.syntax.nodes import Map, Seq
from silcheck.spec.syntax.source import Source


class Row(NamedTuple):
    """The trimmed cells of one record, and the line on which it starts, from 0."""

    line: int
    cells: list[str]


class Position(NamedTuple):
    line: int
    column: int


def delimiter(text: str) -> str:
    """What a `sep=` line says, else whichever splits the most lines into the most cells alike."""
    if hint := re.match(r'"?sep=(.)', text, re.IGNORECASE):
        return hint[1]
    lines = re.sub(r'"[^"]*"', "", text[:50_000]).split("\n")[:100]

    def fit(mark: str) -> tuple[int, int]:
        counts = [count for line in lines if (count := line.count(mark))]
        return max(((counts.count(count), count) for count in counts), default=(0, 0))

    return max("\t;|,", key=lambda mark: fit(mark)[0] * min(fit(mark)[1], 3) + (mark != ",") * bool(fit(mark)[0]) / 2)


def rows(source: Source) -> list[Row]:
    """Every row that is not empty."""
    reader = csv.reader(io.StringIO(source.text), delimiter=delimiter(source.text), skipinitialspace=True, strict=True)
    found, line = [], 0
    try:
        for cells in reader:
            cells = [unicodedata.normalize("NFC", cell).strip().strip("\u200b") for cell in cells]
            if any(cells):
                found.append(Row(line, cells))
            line = reader.line_num
    except (csv.Error, TypeError, ValueError) as error:
        raise InputError(Problem(f"this is not valid CSV: {error}", "check the quotes", source.span(line, 0))) from None
    return found


def records(source: Source, known: Collection[str]) -> Seq:
    """The rows as mappings, under the first row that has two of the known keys as headers. Empty cells are left out."""
    table = iter(rows(source))
    for header in table:
        names = [re.sub(r"[\s-]+", "_", cell.lower()) for cell in header.cells]
        if len(set(names).intersection(known)) >= 2:
            break
    else:
        message = "no header row was found"
        raise InputError(Problem(message, f"name the columns from {', '.join(known)}", source.span(0, 0)))
    if repeated := [name for name in names if name and names.count(name) > 1]:
        raise InputError(Problem(f"the column `{repeated[0]}` is repeated", "keep one", source.span(header.line, 0)))
    items = Seq()
    for row in table:
        if row.cells != header.cells:
            items.append(entry := Map(source))
            for name, cell, column in _cells(source, names, row):
                entry[name] = cell
                entry.spans[name] = (Position(row.line, column), Position(row.line, column + len(cell)))
            items.spans.append(next(iter(entry.spans.values())))
    return items


def _cells(source: Source, names: list[str], row: Row) -> Iterator[tuple[str, str, int]]:
    text, column = source.span(row.line, 0).excerpt, 0
    for index, cell in enumerate(row.cells):
        if cell:
            column = max(text.find(cell, column), column)
            yield (names[index] if index < len(names) else "") or f"column {index + 1}, with no header", cell, column
            column += len(cell)
