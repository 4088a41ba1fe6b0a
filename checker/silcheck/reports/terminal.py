"""Colour and columns for a terminal."""

from collections.abc import Iterator, Sequence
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
    *columns, last = map(_safe, zip(header, *rows, strict=True))
    if status:
        painted = {cell: paint(cell, cell.split()[0]) for cell in set(last)}
        last = [last[0], *map(painted.__getitem__, last[1:])]
    lines = list(map(str.rstrip, map("".join, zip(*map(_padded, columns), last, strict=True))))
    return [paint(lines[0], "bold"), *lines[1:]]


def _safe(column: Sequence[str]) -> Sequence[str]:
    return column if "".join(column).isprintable() else list(map(one_line, column))


def _padded(column: Sequence[str]) -> Iterator[str]:
    """A plant's table has a hundred thousand cells, but few different ones."""
    widths = {cell: width(cell) for cell in set(column)}
    size = max(widths.values()) + 2
    return map({cell: cell + " " * (size - own) for cell, own in widths.items()}.__getitem__, column)
