"""A summary in Markdown, for a CI job's page or a merge request."""

import re
from collections.abc import Sequence

from silcheck.engine.pipeline.results import Cells
from silcheck.engine.report.shape import Report
from silcheck.reports import phrases
from silcheck.reports.text import FUNCTION_HEADER, HAZARD_HEADER, function_rows, hazard_rows

MOST_ROWS = 300
"""In each table, to keep well within the 1 MiB that GitHub shows of a job's summary."""


def escape(text: str) -> str:
    """A user's text as text: no markup, link, mention or table cell can start in it."""
    return re.sub(r"([\\`*_{}\[\]<>|~&#!$@:]|(?<=www)\.)", r"\\\1", phrases.one_line(text))


def render(report: Report, tabulated: Sequence[Sequence[Cells]] | None = None) -> str:
    """The verdict, the open and waived findings, then the functions with failing ones first."""
    findings = [
        (
            f"{each['severity']}: {each['status']}",
            each["rule"],
            phrases.subjects(each),
            each["message"],
            each["remedy"] or "",
            f"{each['location']['path']}:{each['location']['line']}"
            + (f", {places}" if (places := phrases.related(each)) else ""),
            phrases.sources(each["citations"]),
        )
        for each in phrases.open_findings(report)
    ]
    waived = [
        (each["rule"], phrases.subjects(each), each["message"], phrases.waived(each))
        for each in phrases.merged(each for each in report["findings"] if each["waiver"])
    ]
    blocks = [
        f"## silcheck: {report['verdict'].upper()}",
        f"{phrases.totals(report)}. As of {report['as_of']}.",
        _table("Could not be checked", ("Error",), [(phrases.error_sentence(error),) for error in report["errors"]]),
        _table("Open findings", ("Status", "Rule", "Subject", "Finding", "Remedy", "Place", "Source"), findings),
        _table("Waived findings", ("Rule", "Subject", "Finding", "Waiver"), waived),
        _table(
            "Functions",
            FUNCTION_HEADER,
            sorted(function_rows(report, tabulated), key=lambda row: row[-1].startswith("pass")),
        ),
        _table("Hazards", HAZARD_HEADER, sorted(hazard_rows(report), key=lambda row: row[-1] == "pass")),
        _table("Overrides", ("Setting",), [(phrases.override(each),) for each in report["overrides"]]),
        f"Report `{seal}`" if (seal := report["provenance"]["report_sha256"]) else "",
    ]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _table(heading: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [f"### {heading}", "", f"| {' | '.join(header)} |", "|" + "---|" * len(header)]
    lines += (f"| {' | '.join(map(escape, row))} |" for row in rows[:MOST_ROWS])
    if len(rows) > MOST_ROWS:
        lines += ["", f"{len(rows) - MOST_ROWS:,} more are in the JSON and HTML reports."]
    return "\n".join(lines) if rows else ""
