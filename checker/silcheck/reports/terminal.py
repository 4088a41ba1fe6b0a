"""Colour and columns for a terminal."""

from collections.abc import Sequence
from unicodedata import combining, east_asian_width

from silcheck.reports.phrases import one_line

_CODES = {
    "error": "1;31",
    "fail": "1;31",
    "warning": "1;33",
    "unknown": "1;33",
    "waived": "1;33",
    "pass": "1;32",
    "bold": "1",
}


def paint(text: str, style: str) -> str:
    """Text in the colour of a status or severity. Whoever prints it strips the colour if need be."""
    return f"\x1b[{_CODES.get(style, '1;34')}m{text}\x1b[0m"


def width(text: str) -> int:
    """How many columns text takes."""
    return len(text) if text.isascii() else sum(2 if east_asian_width(c) in "WF" else not combining(c) for c in text)


def table(header: Sequence[str], rows: Sequence[Sequence[str]], *, status: bool = False) -> list[str]:
    """Aligned lines. With `status`, the last cell is coloured by its first word."""
    cells = [header, *([one_line(cell) for cell in row] for row in rows)]
    widths = [max(map(width, column)) for column in zip(*cells, strict=True)]
    lines: list[str] = []
    for row in cells:
        start = "".join(cell + " " * (size + 2 - width(cell)) for cell, size in zip(row[:-1], widths, strict=False))
        last = paint(row[-1], row[-1].split()[0]) if status and lines else row[-1]
        lines.append((start + last).rstrip() if lines else paint(start + last, "bold"))
    return lines
