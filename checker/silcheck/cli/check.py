"""`silcheck check`"""

from datetime import date
from pathlib import Path

import click

from silcheck.cli import options
from silcheck.cli.console import emit, say
from silcheck.engine.report import EXIT_CODES
from silcheck.engine.request import Request
from silcheck.engine.run import run
from silcheck.reports import FORMATS, renderer
from silcheck.reports.text import brief


@click.command("check")
@click.argument("paths", metavar="[PATH]...", nargs=-1)
@click.option("--format", "form", type=click.Choice(FORMATS, case_sensitive=False), default="text", show_default=True)
@click.option("--output", type=options.FILE, help="Write the report to this file.")
@options.rulesets
@options.as_of
@options.strict
@options.jobs
@click.option("--no-cache", is_flag=True, help="Compute everything afresh.")
@options.config
def command(
    paths: tuple[str, ...],
    form: str,
    output: Path | None,
    rulesets: tuple[str, ...],
    as_of: date,
    strict: bool,
    jobs: int | None,
    no_cache: bool,
    config: str | None,
) -> None:
    """Recompute the specs in each PATH and judge them by the rules.

    A folder is searched for YAML files. With no PATH, the configuration's `paths` are checked, else the working
    directory. Exit status: 0 pass, 1 fail, 2 something could not be checked.
    """
    if output and output.suffix.lower() in (".yaml", ".yml", ".toml"):
        raise click.BadParameter("a report is not written over a spec or a configuration", param_hint="--output")
    report = run(Request(paths, as_of, rulesets, strict, config, jobs, not no_cache, brief=form == "text"))
    text = renderer(form)(report)
    if form == "text" and not output:
        say(text)
    else:
        emit(click.unstyle(text) if form == "text" else text, output)
    if output or (form != "text" and report["errors"]):
        say(brief(report), err=True)
    raise click.exceptions.Exit(EXIT_CODES[report["verdict"]])
