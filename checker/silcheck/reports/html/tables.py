"""The page's long tables. They have a cell for each tag or check of a plant, which is too many for a template."""

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from html import escape
from itertools import compress

from markupsafe import Markup

from silcheck.notation import number
from silcheck.reports.inventory import Listing, Shown

SIGNS = {
    "pass": "✓",
    "fail": "✗",
    "error": "✗",
    "unknown": "?",
    "incomplete": "?",
    "waived": "≈",
    "warning": "!",
    "note": "i",
    "not-applicable": "–",
}
Ticks = Mapping[str, tuple[str, str]]
"""By rule: the worst look of its findings on one subject, and the first digits of their hashes."""


def trimmed(table: Listing) -> Listing:
    """Without the columns that are empty throughout, nor the site if there is only one."""
    columns = zip(table.header, zip(*table.rows, strict=True), strict=True)
    shown = [len(set(cells)) > 1 if name == "Site" else not {None, ""}.issuperset(cells) for name, cells in columns]
    return Listing(list(compress(table.header, shown)), [list(compress(row, shown)) for row in table.rows])


def rows(table: Listing) -> Iterator[Markup]:
    """A thousand at a time."""
    for at in range(0, len(table.rows), 1000):
        yield Markup("".join(["<tr>" + "".join(map(_cell, row)) for row in table.rows[at : at + 1000]]))


@lru_cache(maxsize=4096, typed=True)
def _cell(value: Shown) -> str:
    return "<td>" + ("" if value is None else number(value, 4) if isinstance(value, float) else escape(str(value)))


def marks(ticks: Ticks, rules: Iterable[str]) -> Markup:
    """One subject's cells in the matrix of checks."""
    return Markup("".join([_mark(*ticks[rule]) if rule in ticks else "<td>" for rule in rules]))


def _mark(look: str, hashes: str) -> str:
    style = "" if look == "pass" else f' class="{look}"'
    return f'<td title="{hashes}"{style}>{SIGNS[look]}'


@lru_cache(maxsize=32)
def badge(status: str) -> Markup:
    return Markup(f'<b class="badge {status}">{SIGNS[status]} {status.upper()}</b>')
