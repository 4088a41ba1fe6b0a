"""`silcheck explain`"""

import click

from silcheck.cli import options
from silcheck.cli.console import say
from silcheck.engine.request import project_policy
from silcheck.reports.rule_pages import explanation
from silcheck.spec.problems import InputError, Problem, did_you_mean, quoted


@click.command("explain")
@click.argument("rule")
@options.config
def command(rule: str, config: str | None) -> None:
    """Say what RULE requires, where that comes from, and how this project has set it."""
    policy = project_policy(config)
    matches = [active for name, active in policy.rules.items() if rule.lower() in (name, name.partition("/")[2])]
    if not matches:
        raise InputError(Problem(f"unknown rule {quoted(rule)}", did_you_mean(rule, policy.rules)))
    say("\n".join(map(explanation, matches)))
