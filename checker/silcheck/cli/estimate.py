"""`silcheck estimate`"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from silcheck.cli import options
from silcheck.cli.console import deliver
from silcheck.engine.report.stored import json_text
from silcheck.notation import counted, number, percent
from silcheck.reports.terminal import table
from silcheck.simulation.estimate import estimate
from silcheck.simulation.impact import SimultaneityRule
from silcheck.spec.values import quantities
from silcheck.spec.values.scalars import MAX_CHANNELS

JEFFREYS = 0.5
_MOST_SETS = 20


@click.command("estimate")
@click.argument("log", type=options.FILE)
@click.option("--size", required=True, type=click.IntRange(2, MAX_CHANNELS), metavar="N", help="Components in a group.")
@click.option(
    "--test-interval",
    required=True,
    metavar="T",
    callback=options.reader(quantities.interval),
    help="The time between a component's periodic tests, as `18 mo`.",
)
@options.simultaneity("A")
@click.option(
    "--prior",
    metavar="A1,A2,...",
    callback=options.reader(lambda text: [quantities.number(each.strip()) for each in text.split(",")]),
    help="The Dirichlet prior, as events that fail 1 to N components.  [default: 0.5 each]",
)
@options.encoding
@options.formats("text", "json")
@options.output
def command(
    log: Path,
    size: int,
    test_interval: float,
    rule: SimultaneityRule,
    prior: list[float] | None,
    encoding: str | None,
    form: str,
    output: Path | None,
) -> None:
    """Estimate alpha factors from a failure log in CSV, xlsx or YAML.

    Its columns are component, time and detection (self-test or periodic-test), and if need be degradation,
    shared_cause and group.
    """
    if prior and (len(prior) != size or min(prior) <= 0):
        raise click.BadParameter(f"give {size} numbers above zero", param_hint="--prior")
    found = estimate(log, test_interval, rule, prior or [JEFFREYS] * size, encoding)
    deliver(json_text(found) if form == "json" else "\n".join(_lines(found)), output, coloured=form == "text")


def _lines(found: dict[str, Any]) -> Iterator[str]:
    sets = found["sets"]
    yield f"{counted(found['failures'], 'failure')}; rule {found['rule']} finds {counted(len(sets), 'set')} among them."
    if sets:
        merged = [
            (
                ", ".join(map(str, x["failures"])),
                number(x["weight"]),
                f"{x['group']} {', '.join(x['components'])}".strip(),
            )
            for x in sets[:_MOST_SETS]
        ]
        yield from ["", *table(["Failures", "Weight", "Components"], merged)]
        yield from [f"and {len(sets) - _MOST_SETS} more, which `--format json` lists"] * (len(sets) > _MOST_SETS)
    columns = zip(
        *(found[name] for name in ("events", "observed", "prior", "alpha", "lower_90", "upper_90")), strict=True
    )
    rows = [
        (str(k), *(number(each, 4) for each in values), f"{number(low)} to {number(high)}")
        for k, (*values, low, high) in enumerate(columns, 1)
    ]
    yield from ["", *table(["Failed", "Events", "Observed", "Prior", "Alpha", "90% interval"], rows), ""]
    yield f"For a spec, where it equals a beta of {percent(found['beta'])} unless tests are staggered:"
    yield f"  ccf: {{alpha: [{', '.join(number(each, 4) for each in found['alpha'])}]}}\n"
