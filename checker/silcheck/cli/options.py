"""Options that several commands share."""

from datetime import date
from pathlib import Path

import click

FILE = click.Path(dir_okay=False, path_type=Path)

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
