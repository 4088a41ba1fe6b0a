"""`silcheck plan`"""

import math
from pathlib import Path

import click

from silcheck.cli import options
from silcheck.cli.console import deliver, emit_together, or_stop, say
from silcheck.engine.pipeline.request import Request
from silcheck.engine.pipeline.run import run
from silcheck.engine.report.stored import json_text
from silcheck.spec.values import quantities
from silcheck.studies import telling
from silcheck.studies.draft import Draft
from silcheck.studies.planning import Planner


@click.command("plan")
@options.paths
@click.option(
    "--intervals",
    default="6mo,1y,2y,4y",
    show_default=True,
    metavar="LIST",
    callback=options.reader(lambda text: [quantities.interval(each.strip()) for each in text.split(",")]),
    help="The intervals to choose from.",
)
@click.option("--margin", type=click.FloatRange(1, 1e6), default=1.0, help="The least margin to keep.  [default: 1]")
@click.option("--write", is_flag=True, help="Put the intervals into the specs, if the plan passes.")
@options.formats("text", "markdown", "json")
@options.output
@options.request(baseline=False)
def command(
    request: Request, intervals: list[float], margin: float, write: bool, form: str, output: Path | None
) -> None:
    """Pick each registered unit's proof-test interval, so that the plant passes with the fewest tests or least cost.

    Exit status: 0 if a full check of the plan passes, 1 if not, 2 if the plant could not be checked.
    """
    if math.isnan(margin):
        raise click.BadParameter("it is not a number", param_hint="--margin")
    results = run(request)
    planned = Planner(Draft.of(request, results), or_stop(results.report), intervals, margin).plan()
    data = telling.plan_data(planned)
    text = json_text(data) if form == "json" else telling.written(telling.plan(planned), form)
    deliver(text, output, coloured=form == "text")
    if write:
        files = planned.draft.contents() if data["verdict"] == "pass" else {}
        emit_together(files.items())
        say("".join(f"wrote {file}\n" for file in files) or "no file was changed\n", err=True)
    raise click.exceptions.Exit(int(data["verdict"] != "pass"))
