"""Finding a sheet's tables: their header rows, and what kind each is."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from silcheck.sheets.columns import RATES
from silcheck.sheets.headers import Heading, recognise
from silcheck.spec.syntax.sheets import Row, Sheet
from silcheck.spec.values.quantities import NUMBER

Namer = Callable[[Sheet, int, Sequence[str], str], Heading]
"""Gives a column's meaning in one kind of table, from its place and its header's rows."""
_FIGURE = re.compile(rf"(?!1/|(?:1[eE]-|10[\^⁻⁰¹²³⁴⁵⁶⁷⁸⁹])\S* ?/){NUMBER}(?: ?%| ?/?[a-zA-Z]+)?")
_KINDS: dict[str, Callable[[set[str | None]], object]] = {
    # The columns that make a table of each kind, the first that fits being taken.
    "lopa": lambda names: "tolerable" in names or {"cause", "cause_frequency"} <= names,
    "risks": lambda names: names & {"severity", "hazard_title"} and names & {"likelihood", "controllability"},
    "register": lambda names: "function" in names,
    "devices": lambda names: names & RATES,
    "equipment": lambda names: "tags" in names and names & {"device", "interval", "installed", "last_tested"},
}


class FoundTable(NamedTuple):
    """A table. It has no `kind` if it has none of the columns that would give it one."""

    sheet: Sheet
    kind: str | None
    header: Row
    """The lowest of its header's rows."""
    texts: list[list[str]]
    """Each column's header, from the top."""
    headings: list[Heading]
    body: list[Row]

    @property
    def score(self) -> float:
        named = {(each.name, each.group) for each in self.headings if each.name}
        return len(named) + sum(bool(each.name and each.unit) + len(each.unit) / 100 for each in self.headings) / 10


def is_figure(text: str) -> bool:
    return bool(_FIGURE.fullmatch(text)) and "oo" not in text


def tables_of(sheet: Sheet, namer: Namer) -> list[FoundTable]:
    """Another table starts at a header that is unlike the one before."""
    found = list(_tables(sheet, namer))
    turned = _turned(sheet) if not any(each.kind and each.score > 3 for each in found) else None
    other = [each for each in _tables(turned, namer) if each.kind in ("devices", "register")] if turned else []
    return other if other and other[0].score > max((each.score for each in found if each.kind), default=0) else found


def _tables(sheet: Sheet, namer: Namer) -> Iterator[FoundTable]:
    rows, current, start, at = sheet.rows, None, 0, 0
    while at < len(rows):
        stacks = (
            rows[first:last] for first in range(at, at + (1 if current else 30)) for last in range(first + 1, first + 4)
        )
        options = [(_layout(sheet, each, namer), each) for each in stacks if _may_be_a_header(each)]
        # Of those that understand as much, the one with the fewest rows; and the first table before a better one below.
        early = next((stack[-1].line + 2 for layout, stack in options if _is_clear(layout)), rows[-1].line)
        options = [each for each in options if each[1][0].line <= early]
        best, stack = max(
            options, key=lambda pair: (bool(pair[0].kind), pair[0].score, -len(pair[1])), default=(None, [])
        )
        if best and (_is_clear(best) or (not current and best.score >= 2)):
            if current and (body := rows[start:at]):
                yield current._replace(body=body)
            current, start = best, rows.index(stack[-1], at) + 1
            at = start
        else:
            at += 1 if current else 30
    if current:
        yield current._replace(body=rows[start:])


def _is_clear(layout: FoundTable) -> bool:
    return bool(layout.kind) and layout.score >= max(3, sum(map(bool, layout.texts)) / 2)


def _may_be_a_header(stack: Sequence[Row]) -> bool:
    together = bool(stack) and stack[-1].line - stack[0].line == len(stack) - 1
    return together and not any(is_figure(text) for row in stack for text in row.cells)


def _layout(sheet: Sheet, stack: Sequence[Row], namer: Namer) -> FoundTable:
    texts = _stacked(sheet, stack)
    named = {kind: [namer(sheet, at, each, kind) for at, each in enumerate(texts)] for kind in _KINDS}
    names = {kind: {each.name for each in headings} for kind, headings in named.items()}
    kind = next((kind for kind, fits in _KINDS.items() if fits(names[kind]) and len(names[kind] - {None}) > 1), None)
    if (
        kind != "register"
        and names["register"] & {"voting", "target_sil", "claimed_total"}
        and kind not in ("lopa", "risks")
    ):
        kind = None  # a register that lacks its function column
    return FoundTable(sheet, kind, stack[-1], texts, named[kind or "register"], [])


def _stacked(sheet: Sheet, stack: Sequence[Row]) -> list[list[str]]:
    """An upper cell stands over its merged range. Without merged cells, it stands over the blanks to its right."""
    columns: list[list[str]] = [[] for _ in range(max(len(row.cells) for row in stack))]
    for depth, row in enumerate(stack):
        merged = {
            first: last for (line, first), last in (sheet.spans or {}).items() if line == row.line and last > first
        }
        text, end = "", -1
        for at, texts in enumerate(columns):
            below = any(each.at(at) for each in stack[depth + 1 :])
            if row.at(at):
                text, end = row.at(at), merged.get(at, at if merged or not below else len(columns))
            elif not below:
                end = -1
            if at <= end and text not in texts[-1:]:
                texts.append(text)
    return columns


def _turned(sheet: Sheet) -> Sheet | None:
    """A data sheet with an attribute to a row, as a table with one to a column."""
    for first in range(3):
        rows = [row for row in sheet.rows[:200] if row.at(first) and any(row.cells[first + 1 :])]
        named = [at for at, row in enumerate(rows) if recognise(row.at(first)).name]
        if len(named) < 2:
            continue
        titles = [each.lower() for each in rows[0].cells] if named[0] else []
        units = next((at for at, title in enumerate(titles) if title in ("unit", "units")), None)
        asides = {
            at
            for at, title in enumerate(titles)
            if title in ("notes", "note", "remarks", "comment", "symbol", "source")
        }
        header = [
            f"{row.at(first)} ({row.at(units)})" if units and row.at(units).strip("-") else row.at(first)
            for row in rows
        ]
        if titles and not any(recognise(each).name in ("device", "model", "function") for each in header):
            header[0] = "Device" if titles[first + 1 :].count("value") == 0 else "Remarks"
        elif titles and not is_figure(rows[0].at(first + 1)):
            header[0] = "Remarks"
        values = (
            at for at in range(first + 1, max(len(row.cells) for row in rows)) if at != units and at not in asides
        )
        body = [Row(at, cells) for at in values if any(cells := [row.at(at) for row in rows])]
        return sheet._replace(rows=[Row(first, header), *body], lines=tuple(row.line for row in rows), spans=None)
    return None
