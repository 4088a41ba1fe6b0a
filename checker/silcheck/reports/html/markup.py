"""What a page has tens of thousands of, which is too many for a template: cells, steps, badges and findings."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from html import escape
from itertools import compress

from markupsafe import Markup

from silcheck.engine.report.shape import Working
from silcheck.notation import counted, number
from silcheck.reports import phrases, working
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


def steps(calculation: Working) -> Markup:
    """A figure's working, with the numbers put in."""
    given = f'<p class="given">{_text(working.inputs(calculation))}</p>' if calculation["inputs"] else ""
    lines = (
        f"<tr><th>{_text(name)}<td>{'<br>= '.join(map(_text, filter(None, formulas)))}<td>{value}<td>{share or ''}"
        for name, *formulas, value, share in working.lines(calculation)
    )
    return Markup(f'{given}<table class="steps">{"".join(lines)}</table>')


def _text(text: str) -> str:
    return escape(text, quote=False)


@lru_cache(maxsize=32)
def badge(status: str) -> Markup:
    return Markup(f'<b class="badge {status}">{SIGNS[status]} {status.upper()}</b>')


@lru_cache(maxsize=256)
def badges(result: str, warnings: int, *, overdue: bool = False) -> Markup:
    notes = [counted(warnings, "warning")] * bool(warnings) + ["test overdue"] * overdue
    return Markup(badge(result) + Markup("".join(f' <b class="badge warning">{each}</b>' for each in notes)))


def finding(each: phrases.Merged, look: str, subject: str) -> Markup:
    """An open or waived one, with its remedy, source and place."""
    place, related, also = each["location"], phrases.related(each), phrases.also(each)
    said = f"{prose(each['message'])}." + (f" <i>Remedy:</i> {prose(each['remedy'])}." if each["remedy"] else "")
    said += f" <i>Waived:</i> {_text(phrases.waived(each))}." if each["waiver"] else ""
    where = f"{place['path']}:{place['line']}{related and f'; see {related}'}"
    facts = [
        each["rule"],
        phrases.sources(each["citations"]),
        where,
        each["hash"][:8],
        *[f"also on {also}"] * bool(also),
    ]
    body = f"<b>{_text(subject)}</b> {said}<small>{_text(' · '.join(facts))}</small>"
    return Markup(f'<div class="finding">{badge(look)}<div>{body}</div></div>')


@lru_cache(maxsize=1024)
def prose(text: str) -> Markup:
    """A message, with what it quotes in backticks set as code."""
    return Markup(re.sub("`([^`]+)`", r"<code>\1</code>", _text(phrases.one_line(text))))
