"""The one reader of CSV files and workbooks, for imports, operating records and failure logs."""

import csv
import io
import re
import unicodedata

from silcheck.spec.problems import InputError, Problem
from silcheck.spec.syntax.sheets import RISKY_STARTS, Row, Sheet, with_decimal_mark
from silcheck.spec.syntax.source import Source, encoding_of

_GUARDED = tuple(f"'{start}" for start in (*RISKY_STARTS, "'"))


def read_tables(name: str, data: bytes, encoding: str | None, notes: list[str]) -> list[Sheet]:
    """Every sheet of a file, whose kind is told by its content. Raises `InputError`."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(Problem(f"{name} is an old or encrypted Excel file", "save it as .xlsx or CSV"))
    if is_workbook(data):
        from silcheck.spec.syntax.workbook import read_workbook

        return read_workbook(name, data, notes)
    if not encoding and encoding_of(data) == "utf-8" and data.decode(errors="ignore").encode() != data:
        notes.append(f"{name} is not UTF-8, and was read as Windows-1252; if names look wrong, pass `--encoding`")
    source = decoded(name, data, encoding)
    mark = _delimiter(source.text)
    return [with_decimal_mark(Sheet(name, None, _rows(source, mark)), None if mark == ";" else ".")]


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\3\4")


def decoded(name: str, data: bytes, encoding: str | None) -> Source:
    """A CSV file's text."""
    try:
        return Source(name, data.decode(encoding).encode() if encoding else data, legacy="cp1252")
    except (LookupError, ValueError) as error:
        raise InputError(Problem(f"{name} cannot be read as {encoding}: {error}", "check the encoding")) from None


def _delimiter(text: str) -> str:
    """What a `sep=` line says, else whichever splits the most lines into the most cells alike."""
    if hint := re.match(r'"?sep=(.)', text, re.IGNORECASE):
        return hint[1]
    lines = re.sub(r'"[^"]*"', "", text[:50_000]).split("\n")[:100]

    def fit(mark: str) -> tuple[int, int]:
        counts = [count for line in lines if (count := line.count(mark))]
        return max(((counts.count(count), count) for count in counts), default=(0, 0))

    return max("\t;|,", key=lambda mark: fit(mark)[0] * min(fit(mark)[1], 3) + (mark != ",") * bool(fit(mark)[0]) / 2)


def _rows(source: Source, mark: str) -> list[Row]:
    reader = csv.reader(io.StringIO(source.text), delimiter=mark, skipinitialspace=True, strict=True)
    found, line = [], 0
    try:
        for cells in reader:
            cells = [unicodedata.normalize("NFC", cell).strip().strip("\u200b") for cell in cells]
            if any(cells):
                found.append(Row(line, [cell[1:] if cell.startswith(_GUARDED) else cell for cell in cells]))
            line = reader.line_num
    except (csv.Error, TypeError, ValueError) as error:
        raise InputError(Problem(f"this is not valid CSV: {error}", "check the quotes", source.span(line, 0))) from None
    return found
