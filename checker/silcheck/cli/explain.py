"""`silcheck explain`"""

import click

from silcheck.cli import options
from silcheck.cli.console import or_stop, say
from silcheck.engine.request import project_policy
from silcheck.engine.run import check
from silcheck.reports import text, working
from silcheck.reports.rule_pages import explanation
from silcheck.spec.problems import InputError, Problem, did_you_mean, quoted


@click.command("explain")
@click.argument("subject", metavar="RULE | SPEC")
@click.argument("function", required=False)
@options.config
def command(subject: str, function: str | None, config: str | None) -> None:
    """Explain a rule, or show a function's working.

    \b
    silcheck explain RULE           what it requires, its source, and this project's settings
    silcheck explain SPEC FUNCTION  each formula with its numbers put in; SPEC is a file
    """
    if function is None and not subject.lower().endswith((".yaml", ".yml")):
        _rule(subject, config)
    else:
        _working(subject, function, config)


def _rule(rule: str, config: str | None) -> None:
    policy = project_policy(config)
    matches = [active for name, active in policy.rules.items() if rule.lower() in (name, name.partition("/")[2])]
    if not matches:
        raise InputError(Problem(f"unknown rule {quoted(rule)}", did_you_mean(rule, policy.rules)))
    say("\n".join(map(explanation, matches)))


def _working(path: str, name: str | None, config: str | None) -> None:
    report = or_stop(check(path, config=config, baseline=False))
    functions = [(spec, function) for spec in report["specs"] for function in spec["functions"]]
    chosen = [(spec, function) for spec, function in functions if name in (None, function["id"])]
    if name is not None and not chosen:
        raise InputError(
            Problem(f"unknown function {quoted(name)}", did_you_mean(name, (f["id"] for _, f in functions)))
        )
    say(text.inert("\n".join(working.render(*pair) for pair in chosen)))
