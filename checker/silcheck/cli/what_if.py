"""`silcheck what-if`"""

from pathlib import Path

import click

from silcheck.cli import options
from silcheck.cli.console import deliver, or_stop
from silcheck.engine.pipeline.request import Request
from silcheck.engine.pipeline.run import run
from silcheck.engine.report.shape import EXIT_CODES
from silcheck.engine.report.stored import json_text
from silcheck.studies import telling
from silcheck.studies.draft import Draft
from silcheck.studies.what_if import scenario, tried


@click.command("what-if")
@options.paths
@click.option("--set", "settings", metavar="NAME.KEY=VALUE", multiple=True, help="A change. `1 y,2 y` tries each.")
@click.option("--out-of-service", "bypassed", metavar="TAG", multiple=True, help="A unit that never votes to trip.")
@options.formats("text", "markdown", "json")
@options.output
@options.request()
def command(
    request: Request, settings: tuple[str, ...], bypassed: tuple[str, ...], form: str, output: Path | None
) -> None:
    """Show every function and hazard that a change would move. No file is changed.

    NAME is a tag, a device, a shared subsystem, a function, FUNCTION/SUBSYSTEM or a hazard. It exits as `check`
    would on the changed plant; with several values, as on the worst.
    """
    if not (settings or bypassed):
        raise click.UsageError("pass --set or --out-of-service")
    results = run(request)
    before, scenarios = or_stop(results.report), []
    for each in tried(Draft.of(request, results), before, settings, bypassed):
        or_stop(each.report)
        scenarios.append(scenario(before, each, bypassed))
    data = {"format": 1, "scenarios": scenarios}
    text = json_text(data) if form == "json" else telling.written(telling.what_if(scenarios), form)
    deliver(text, output, coloured=form == "text")
    raise click.exceptions.Exit(max(EXIT_CODES[each["verdict"]] for each in scenarios))
