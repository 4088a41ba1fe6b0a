"""`silcheck rules`"""

import click

from silcheck.cli import options
from silcheck.cli.console import emit, say
from silcheck.engine.request import project_policy
from silcheck.engine.stored import json_text
from silcheck.reports.rule_pages import listing


@click.command("rules")
@options.formats("text", "json")
@options.config
def command(form: str, config: str | None) -> None:
    """List every rule, with the severity that this project gives it."""
    policy = project_policy(config)
    if form == "json":
        emit(json_text([active.describe() for active in policy.rules.values()]))
    else:
        say(listing(policy))
