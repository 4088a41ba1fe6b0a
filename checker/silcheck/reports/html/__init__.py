"""The report as one offline HTML file, which also prints well."""

import base64
import hashlib
import re
from collections import defaultdict
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from silcheck import notation
from silcheck.engine.changes.compare import Diff
from silcheck.engine.pipeline.results import Curves
from silcheck.engine.report.shape import Finding, FunctionReport, Report
from silcheck.reports import diff, phrases, working
from silcheck.reports.html import drawings, trees

MOST_UNFOLDED = 40
"""With more functions and hazards than this, each starts folded, so that the page opens quickly."""


def render(report: Report, curves: Curves, changes: Diff | None = None) -> str:
    """The page. `changes` adds what has changed since an earlier dossier."""
    environment = Environment(
        loader=PackageLoader(__name__, "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_printable,
    )
    environment.globals.update(show=notation, phrases=phrases, working=working, draw=drawings, trees=trees, diff=diff)
    environment.filters.update(prose=_prose, groupby_owner=_by_owner)
    by_function: dict[tuple[str | None, str | None], list[Finding]] = defaultdict(list)
    repeated: dict[tuple[str | None, str | None], list[Finding]] = defaultdict(list)
    for finding in phrases.merged(
        sorted(report["findings"], key=lambda each: each["status"] in ("pass", "not-applicable"))
    ):
        by_function[_owner(finding)].append(finding)
        for other in finding["also"]:
            repeated[_owner(other)].append(finding)
    style, script = ((files(__name__) / name).read_text("utf-8") for name in ("page.css", "page.js"))
    return environment.get_template("page.html").render(
        report=report,
        curves=curves,
        changes=changes,
        findings=by_function,
        repeated=repeated,
        protectors=_protectors(report),
        results=phrases.results(report),
        anchors=_anchors(report),
        unfolded=report["summary"]["functions"] + report["summary"]["hazards"] <= MOST_UNFOLDED,
        style=Markup(style),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _owner(finding: Finding) -> tuple[str | None, str | None]:
    return finding["spec"], finding["function"] or finding["subject"] or None


def _by_owner(findings: list[Finding]) -> list[tuple[tuple[str | None, str | None], list[Finding]]]:
    found = defaultdict(list)
    for each in findings:
        found[_owner(each)].append(each)
    return list(found.items())


def _protectors(report: Report) -> dict[tuple[str, str], list[tuple[str, FunctionReport]]]:
    """For each hazard, the functions that it relies on, each with its spec's id."""
    found = defaultdict(list)
    for spec in report["specs"]:
        functions = {each["id"]: each for each in spec["functions"]}
        for link in spec.get("relied_on", ()):
            found[link["spec"], link["hazard"]].append((spec["id"], functions[link["function"]]))
    return found


def _anchors(report: Report) -> dict[tuple[str | None, str | None], str]:
    """Element ids are numbered, so that none holds a user's text."""
    anchors: dict[tuple[str | None, str | None], str] = {}
    for number, spec in enumerate(report["specs"], 1):
        anchors[spec["id"], None] = f"s{number}"
        anchors |= {(spec["id"], each["id"]): f"s{number}f{at}" for at, each in enumerate(spec["functions"], 1)}
        anchors |= {(spec["id"], each["id"]): f"s{number}h{at}" for at, each in enumerate(spec["hazards"], 1)}
    return anchors


def _prose(text: str) -> Markup:
    """A message, with what it quotes in backticks set as code."""
    return Markup(re.sub("`([^`]+)`", r"<code>\1</code>", str(escape(phrases.one_line(text)))))


def _printable(value: Any) -> Any:
    return "" if value is None else phrases.one_line(value) if type(value) is str else value
