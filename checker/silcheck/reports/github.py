"""GitHub Actions workflow commands, which annotate the lines of open findings."""

from silcheck.engine.report.shape import Place, Report
from silcheck.reports import phrases
from silcheck.reports.text import inert

_COMMANDS = {"error": "error", "warning": "warning", "note": "notice"}


def render(report: Report) -> str:
    """One command a line, then the verdict."""
    lines = [
        _command("error", "silcheck", error["location"], phrases.error_sentence(error)) for error in report["errors"]
    ]
    lines += (
        _command(_COMMANDS[finding["severity"]], finding["rule"], finding["location"], phrases.sentence(finding))
        for finding in phrases.open_findings(report)
    )
    return "\n".join([*lines, f"{report['verdict'].upper()}: {phrases.totals(report)}"]) + "\n"


def _command(name: str, title: str, place: Place | None, message: str) -> str:
    properties: dict[str, object] = {"title": title}
    if place:
        properties |= {
            "file": place["path"],
            "line": place["line"],
            "col": place["column"],
            "endColumn": place["end_column"],
        }
    listed = ",".join(
        f"{key}={_data(str(value)).replace(':', '%3A').replace(',', '%2C')}" for key, value in properties.items()
    )
    return f"::{name} {listed}::{_data(message)}"


def _data(text: str) -> str:
    return inert(phrases.one_line(text)).replace("%", "%25")
