"""The SIL verification report: one offline HTML file that prints on A4, or an index and a page for each spec."""

import base64
import hashlib
import re
from collections.abc import Iterator, Sequence
from functools import cache
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from markupsafe import Markup, escape

from silcheck import notation
from silcheck.engine.changes.compare import Diff
from silcheck.engine.pipeline.results import Curves
from silcheck.engine.report.shape import Report, SpecReport
from silcheck.reports import diff, inventory, phrases, working
from silcheck.reports.html import digest, drawings, trees
from silcheck.reports.html.contents import INDEX, Contents

MOST_UNFOLDED = 40
"""With more functions and hazards than this, each starts folded, so that the page opens quickly."""
MARK = '<meta name="generator" content="silcheck">'


def render(report: Report, curves: Curves, changes: Diff | None = None, *, print_working: bool = False) -> str:
    """One file. `changes` adds what has changed since an earlier dossier."""
    return _page(Contents(report, curves, split=False), report["specs"], changes, print_working)


def pages(report: Report, curves: Curves, *, print_working: bool = False) -> Iterator[tuple[str, str]]:
    """The name and the text of each file of a folder."""
    contents = Contents(report, curves, split=True)
    yield INDEX, _page(contents, [], None, print_working)
    for spec, name in zip(report["specs"], contents.files, strict=True):
        yield name, _page(contents, [spec], None, print_working)


def _page(contents: Contents, specs: Sequence[SpecReport], changes: Diff | None, print_working: bool) -> str:
    cover = contents.report.get("cover", {})
    footer = ", revision ".join(filter(None, [cover.get("document"), cover.get("revision")]))
    text = _template().render(
        report=contents.report,
        doc=contents,
        specs=specs,
        front=not (contents.split and specs),
        changes=changes,
        print_working=print_working,
        unfolded=sum(len(each["functions"]) + len(each["hazards"]) for each in specs) <= MOST_UNFOLDED,
        footer="".join(f"\\{ord(letter):06x}" for letter in phrases.one_line(footer)),
    )
    # These end tags are optional, and a tenth of the page.
    return re.sub("</(?:td|th|tr|li)>", "", text).replace("\n<tr", "<tr")


@cache
def _template() -> Template:
    environment = Environment(
        loader=PackageLoader(__name__, "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_printable,
    )
    style, script = ((files(__name__) / name).read_text("utf-8") for name in ("page.css", "page.js"))
    environment.globals.update(
        show=notation,
        phrases=phrases,
        working=working,
        draw=drawings,
        trees=trees,
        diff=diff,
        digest=digest,
        inventory=inventory,
        mark=Markup(MARK),
        style=Markup(re.sub(r"(?<=[{;:,]) | (?=[{}])|\n *", "", style)),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    environment.filters.update(prose=_prose)
    return environment.get_template("page.html")


def _prose(text: str) -> Markup:
    """A message, with what it quotes in backticks set as code."""
    return Markup(re.sub("`([^`]+)`", r"<code>\1</code>", str(escape(phrases.one_line(text)))))


def _printable(value: Any) -> Any:
    return "" if value is None else phrases.one_line(value) if type(value) is str else value
