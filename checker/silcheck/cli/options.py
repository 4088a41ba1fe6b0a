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


def refuse_inputs(file: Path, *, allowed: str = "") -> Path:
    """A slip on the command line must not put output in the place of a spec, a key, a baseline or a dossier's file."""
    suffix, kind = file.suffix.lower(), None
    if suffix in (".yaml", ".yml", ".toml"):
        kind = "a spec or a configuration"
    elif any(
        (folder / "dossier.sha256").exists() and (folder / "inputs").exists() for folder in file.resolve().parents
    ):
        kind = "part of a dossier"
    elif file.is_file():
        with file.open("rb") as stream:
            start = stream.read(64)
        marks = {
            "a baseline": b'"silcheck_baseline"' in start,
            "a key": start.startswith(b"-----BEGIN"),
            "a table": suffix in (".csv", ".xlsx"),
        }
        kind = next((name for name, found in marks.items() if found and name != allowed), None)
    if kind:
        raise click.UsageError(f"output is not written to {file.name}, which may be {kind}")
    return file
