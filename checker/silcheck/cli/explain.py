"""`silcheck explain`"""

from collections.abc import Iterable
from pathlib import Path
from typing import NoReturn

import click

from silcheck.cli import options
from silcheck.cli.console import deliver, or_stop
from silcheck.engine.pipeline.request import Request
from silcheck.engine.pipeline.run import run
from silcheck.engine.report.shape import Report, SpecReport
from silcheck.reports import equipment, text, working
from silcheck.reports.rule_pages import explanation, table_page
from silcheck.spec.problems import InputError, Problem, did_you_mean, quoted
from silcheck.spec.values.tags import Tag


@click.command("explain")
@click.argument("subject", metavar="NAME|SPEC")
@click.argument("function", metavar="[NAME]", required=False)
@options.output
@options.request(strict=False, baseline=False, cache=True)
def command(request: Request, subject: str, function: str | None, output: Path | None) -> None:
    """Explain a rule, a unit, a function, a hazard or a table, by its name.

    \b
    silcheck explain RULE       what it requires, its source, and this project's settings
    silcheck explain TAG        a unit's data and tests, and each function and hazard that relies on it
    silcheck explain FUNCTION   each formula with its numbers put in
    silcheck explain HAZARD     how its requirement was reached
    silcheck explain TABLE      a calibration table, such as risk_matrix, as it would be configured
    silcheck explain FILE NAME  the same, for what one spec's file has
    """
    deliver(_explained(request, subject, function), output, coloured=True)


def _explained(request: Request, subject: str, function: str | None) -> str:
    if function is not None or subject.lower().endswith((".yaml", ".yml")):
        report = or_stop(run(request._replace(paths=(subject,))).report)
        return text.inert("\n".join(_pages(report, function) or _refuse(report, function or "", ())))
    policy = request.policy()
    rules = [active for name, active in policy.rules.items() if subject.lower() in (name, name.partition("/")[2])]
    if subject in policy.tables:
        return table_page(subject, policy.tables.data[subject])
    if rules:
        return "\n".join(map(explanation, rules))
    report = run(request._replace(about=subject)).report
    if not (pages := _pages(report, subject)):
        whole = run(request).report  # to suggest a name, or to show why its file could not be read
        is_rule = subject.partition("/")[0] in policy.registry.rulesets or not whole["findings"]
        _refuse(whole if is_rule else or_stop(whole), subject, policy.rules)
    or_stop(report)
    return text.inert("\n".join(pages))


def _pages(report: Report, name: str | None) -> list[str]:
    def named(spec: SpecReport, own: str) -> bool:
        return name is None or Tag(name) in (own, f"{spec['id']}/{own}")

    specs = report["specs"]
    pages = [working.render(spec, each) for spec in specs for each in spec["functions"] if named(spec, each["id"])]
    pages += [
        working.render_hazard(spec, each) for spec in specs for each in spec["hazards"] if named(spec, each["id"])
    ]
    if name is None:
        return pages
    pages += [equipment.render(report, each) for each in report.get("equipment", ()) if Tag(name) == each["tag"]]
    pages += equipment.render_shared(report, name)
    return pages or list(filter(None, [equipment.render_mention(report, name)]))


def _refuse(report: Report, name: str, rules: Iterable[str]) -> NoReturn:
    known = [*(each["id"] for spec in report["specs"] for each in (*spec["functions"], *spec["hazards"]))]
    known += [*(each["tag"] for each in report.get("equipment", ())), *rules]
    kinds = "rule, function, hazard or tag" if rules else "function, hazard or tag"
    raise InputError(Problem(f"unknown {kinds} {quoted(name)}", did_you_mean(name, known)))
