"""Options that several commands share."""

from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any

import click

FILE = click.Path(dir_okay=False, path_type=Path)

paths = click.argument("paths", metavar="[PATH]...", nargs=-1)
output = click.option(
    "--output",
    type=FILE,
    callback=lambda _context, _option, file: file and refuse_inputs(file),
    help="Write to this file.",
)
config = click.option("--config", metavar="FILE", help="The configuration to use, in place of the nearest one.")
rulesets = click.option("--ruleset", "rulesets", metavar="NAME", multiple=True, help="Run this rule set too.")
as_of = click.option(
    "--as-of",
    type=click.DateTime(["%Y-%m-%d"]),
    metavar="DATE",
    callback=lambda _context, _option, moment: moment.date() if moment else date.today(),
    help="The date to judge by, as 2026-12-20.  [default: today]",
)
strict = click.option("--strict", is_flag=True, help="Let warnings fail the check.")
jobs = click.option("--jobs", type=click.IntRange(1), metavar="N", help="Processes to use.  [default: as many as pay]")


def formats(*names: str) -> Callable[[Any], Any]:
    """`--format`, whose default is the first."""
    return click.option(
        "--format", "form", type=click.Choice(names, case_sensitive=False), default=names[0], show_default=True
    )


def refuse_inputs(file: Path) -> Path:
    """A slip on the command line must not put a report in a spec's place."""
    if file.suffix.lower() in (".yaml", ".yml", ".toml"):
        raise click.UsageError(f"output is not written to {file.name}, which may be a spec or a configuration")
    return file
