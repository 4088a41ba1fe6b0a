"""A GitLab Code Quality report of the open findings."""

from silcheck.engine.report.provenance import digest
from silcheck.engine.report.shape import Report
from silcheck.engine.report.stored import json_text
from silcheck.reports import phrases

_SEVERITIES = {"error": "critical", "warning": "minor", "note": "info"}


def render(report: Report) -> str:
    """An error that stopped the run is listed too, so that an empty report never looks like a clean one."""
    items = [
        (phrases.error_sentence(error), "silcheck/run", digest(error["message"]), "blocker", error["location"])
        for error in report["errors"]
    ]
    items += (
        (phrases.sentence(each), each["rule"], each["fingerprint"], _SEVERITIES[each["severity"]], each["location"])
        for each in phrases.open_findings(report)
    )
    issues = [
        {
            "description": phrases.one_line(description),
            "check_name": check,
            "fingerprint": fingerprint,
            "severity": severity,
            "location": {"path": place["path"] if place else ".", "lines": {"begin": place["line"] if place else 1}},
        }
        for description, check, fingerprint, severity, place in items
    ]
    return json_text(issues)
