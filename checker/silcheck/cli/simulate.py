"""`silcheck simulate`"""

import shlex
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from silcheck.cli import options
from silcheck.cli.console import deliver, emit, progress, say
from silcheck.engine.pipeline.cores import available_cores
from silcheck.engine.report.stored import json_text
from silcheck.notation import Notation, counted, duration, number, per_year, percent, scientific
from silcheck.reports.phrases import one_line
from silcheck.reports.terminal import paint, table
from silcheck.simulation.histories import Simulator
from silcheck.simulation.impact import SimultaneityRule
from silcheck.simulation.log import log_text
from silcheck.simulation.plot import plot
from silcheck.simulation.running import Estimate, batch_sizes, run, summary
from silcheck.simulation.system import load_system

_FEW = 30
_FIGURES: dict[str, tuple[str, Notation]] = {
    "real_pfd": ("Real PFD", scientific),
    "observed_pfd": ("Observed PFD", scientific),
    "failure_probability": ("Fails within the mission", percent),
    "time_to_first_failure": ("Time to first failure", duration),
    "spurious_trip_rate": ("Spurious trips", per_year),
}


@click.command("simulate")
@click.argument("file", metavar="SYSTEM", type=options.FILE)
@click.option("--histories", type=click.IntRange(1, 1_000_000), metavar="N", default=10_000, show_default=True)
@click.option("--seed", type=click.IntRange(0), metavar="N", default=0, show_default=True)
@options.simultaneity("B")
@click.option("--plot", "picture", type=options.FILE, help="Draw the results in this SVG file.")
@click.option("--log", type=options.FILE, help="Write the first history to this new CSV file, for `estimate`.")
@options.jobs
@options.formats("text", "json")
@options.output
def command(
    file: Path,
    histories: int,
    seed: int,
    rule: SimultaneityRule,
    picture: Path | None,
    log: Path | None,
    jobs: int | None,
    form: str,
    output: Path | None,
) -> None:
    """Simulate a system of divisions under independent failures, shocks, tests and repairs."""
    system = load_system(file)
    for each in filter(None, (picture, log)):
        options.refuse_inputs(each)
    with progress("histories", histories) as report:
        tally = run(system, histories, seed, rule, jobs or available_cores(), report)
    found = {"id": system.id, "histories": histories, "seed": seed, "rule": rule, "mission_time": system.mission_time}
    found |= summary(system, tally)
    deliver(json_text(found) if form == "json" else "\n".join(_lines(found)), output, coloured=form == "text")
    if picture:
        emit(plot(found), picture)
    if log:
        emit(log_text(Simulator(system).log(seed, batch_sizes(system, histories)[0])), log)
        flags = f"--size {system.divisions} --test-interval {system.test_interval:.10g}h --rule {rule}"
        say(f"Next: silcheck estimate {shlex.quote(str(log))} {flags}\n", err=True)


def _cells(estimate: Estimate, show: Notation) -> list[str]:
    value, lower, upper = estimate["value"], estimate["lower"], estimate["upper"]
    if not value:
        return ["none seen", ""]
    span = "unknown" if lower is None else f"{show(lower, 3)} to {show(upper, 3) if upper else 'no limit'}"
    return [
        show(value, 4),
        span + (f", rough: seen in only {estimate['histories']}" if estimate["histories"] < _FEW else ""),
    ]


def _lines(found: dict[str, Any]) -> Iterator[str]:
    runs = counted(found["histories"], "history").replace("ys", "ies")
    yield f"{paint(one_line(found['id']), 'bold')}: {runs} of {duration(found['mission_time'])}, seed {found['seed']}\n"
    rows = [[name, *_cells(found[key], show)] for key, (name, show) in _FIGURES.items()]
    yield from [*table(["Figure", "Estimate", "95% interval"], rows), ""]
    pairs = enumerate(zip(found["real_alpha"], found["observed_alpha"], strict=True), 1)
    rows = [[str(k), *_cells(real, number), *_cells(observed, number)] for k, (real, observed) in pairs]
    yield from [
        *table(["Failed", "Real alpha", "95% interval", f"Observed, rule {found['rule']}", "95% interval"], rows),
        "",
    ]
