"""`silcheck rules`"""

import json

import click

from silcheck.cli import options
from silcheck.cli.console import emit, say
from silcheck.engine.request import project_policy
from silcheck.reports.rule_pages import listing


@click.command("rules")
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text", show_default=True)
@options.config
def command(form: str, config: str | None) -> None:
    """List every rule, with the severity that this project gives it."""
    policy = project_policy(config)
    if form == "json":
        emit(json.dumps([active.describe() for active in policy.rules.values()], indent=1) + "\n")
    else:
        say(listing(policy))
