"""`silcheck explain`"""

import click

from silcheck.cli import options
from silcheck.cli.console import or_stop, say
from silcheck.engine.pipeline.request import project_policy
from silcheck.engine.pipeline.run import check
from silcheck.reports import text, working
from silcheck.reports.rule_pages import explanation, table_page
from silcheck.spec.problems import InputError, Problem, did_you_mean, quoted


@click.command("explain")
@click.argument("subject", metavar="RULE|TABLE|SPEC")
@click.argument("function", required=False)
@options.config
def command(subject: str, function: str | None, config: str | None) -> None:
    """Explain a rule, or show a function's working.

    \b
    silcheck explain RULE           what it requires, its source, and this project's settings
    silcheck explain SPEC FUNCTION  each formula with its numbers put in; SPEC is a file
    silcheck explain SPEC HAZARD    how its requirement was reached
    silcheck explain TABLE          a calibration table, such as risk_matrix, as it would be configured
    """
    if function is None and not subject.lower().endswith((".yaml", ".yml")):
        _rule(subject, config)
    else:
        _working(subject, function, config)


def _rule(rule: str, config: str | None) -> None:
    policy = project_policy(config)
    if rule in policy.tables:
        say(table_page(rule, policy.tables.data[rule]))
        return
    matches = [active for name, active in policy.rules.items() if rule.lower() in (name, name.partition("/")[2])]
    if not matches:
        raise InputError(Problem(f"unknown rule {quoted(rule)}", did_you_mean(rule, policy.rules)))
    say("\n".join(map(explanation, matches)))


def _working(path: str, name: str | None, config: str | None) -> None:
    report = or_stop(check(path, config=config, baseline=False))
    pages = [(each["id"], working.render(spec, each)) for spec in report["specs"] for each in spec["functions"]]
    pages += [(each["id"], working.render_hazard(spec, each)) for spec in report["specs"] for each in spec["hazards"]]
    if not (chosen := [page for subject, page in pages if name in (None, subject)]):
        raise InputError(
            Problem(f"unknown function or hazard {quoted(name or '')}", did_you_mean(name or "", dict(pages)))
        )
    say(text.inert("\n".join(chosen)))
