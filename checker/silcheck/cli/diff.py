"""`silcheck diff`"""

from collections.abc import Callable
from pathlib import Path

import click

from silcheck.audit.versions import report_of
from silcheck.cli import options
from silcheck.cli.console import deliver, or_stop
from silcheck.engine.changes.compare import Diff, compare, regressed
from silcheck.engine.pipeline.request import Request
from silcheck.engine.report.stored import json_text
from silcheck.reports.diff import as_markdown, as_text


@click.command("diff")
@click.argument("old")
@click.argument("new", default=".")
@options.formats("text", "markdown", "json")
@options.output
@options.request()
def command(request: Request, old: str, new: str, form: str, output: Path | None) -> None:
    """Show what changed from OLD to NEW: inputs, figures and findings, and what caused it.

    Each is a spec, a folder, a JSON report, a dossier or a git revision. NEW is the working directory's project
    unless given. Exit status: 0, or 1 if an error is new or worse, or 2 if either could not be checked.
    """
    diff = compare(*(or_stop(report_of(name, other, request)) for name, other in ((old, new), (new, old))))
    writers: dict[str, Callable[[Diff], str]] = {"text": as_text, "markdown": as_markdown, "json": json_text}
    deliver(writers[form](diff), output, coloured=form == "text")
    raise click.exceptions.Exit(int(regressed(diff, strict=request.strict)))
