"""Output formats. Each is a module with a `render` that is a pure function of the report."""

from importlib import import_module

from silcheck.engine.report import Report
from silcheck.engine.results import Results

FORMATS = ("text", "json", "sarif", "junit", "gitlab", "github", "markdown", "html")
REPOSITORY_FORMATS = ("sarif", "junit", "gitlab", "github")
"""Those whose readers want paths from the repository's root."""


def render(name: str, results: Results, prefix: str = "") -> str:
    """A run in one format. `prefix` is the project's folder within its repository."""
    module = import_module(f"{__name__}.{name}")
    report = _moved(results.report, prefix) if prefix and name in REPOSITORY_FORMATS else results.report
    text: str = module.render(report, results.curves) if name == "html" else module.render(report)
    return text


def _moved(report: Report, prefix: str) -> Report:
    from posixpath import normpath

    moved = report.copy()
    moved["findings"] = [each.copy() for each in report["findings"]]
    for finding in moved["findings"]:
        finding["location"] = {**finding["location"], "path": normpath(f"{prefix}/{finding['location']['path']}")}
    return moved
