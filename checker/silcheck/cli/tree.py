"""`silcheck tree`"""

import gc
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from silcheck.cli import options
from silcheck.cli.console import deliver
from silcheck.engine.report.stored import json_text
from silcheck.notation import counted, listing, number, percent, scientific
from silcheck.openpsa.model import OpenPsaModel
from silcheck.openpsa.solving import solve
from silcheck.reliability.trees.diagram import MAX_NODES
from silcheck.reports.phrases import one_line
from silcheck.reports.terminal import paint, table
from silcheck.spec.problems import InputError, Problem
from silcheck.spec.values import quantities


@click.command("tree")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=options.FILE)
@click.option(
    "--mission-time",
    metavar="T",
    default="8760 h",
    show_default=True,
    callback=options.reader(quantities.duration, bare="h"),
    help="The model's mission time. A bare number is in hours.",
)
@click.option(
    "--top", "tops", metavar="GATE", multiple=True, help="Solve this gate. [default: each that no other uses]"
)
@click.option("--cut-sets", is_flag=True, help="Count the minimal cut sets at any cost; list them and importances.")
@click.option(
    "--list",
    "listed",
    type=click.IntRange(1, 10_000),
    metavar="N",
    default=20,
    show_default=True,
    help="How many to list.",
)
@click.option(
    "--max-nodes",
    type=click.IntRange(100, 2**31),
    metavar="N",
    default=MAX_NODES,
    help=f"The most nodes that a decision diagram may have.  [default: {MAX_NODES:,}]",
)
@options.formats("text", "json")
@options.output
def command(
    files: tuple[Path, ...],
    mission_time: float,
    tops: tuple[str, ...],
    cut_sets: bool,
    listed: int,
    max_nodes: int,
    form: str,
    output: Path | None,
) -> None:
    """Give the exact probability of each top gate of an Open-PSA model. The files together are one model."""
    trees, unsolved, problems = [], [], list[Problem]()
    gc.disable()  # millions of nodes, and no cycles among them
    try:
        model = OpenPsaModel(files, mission_time)
        for top in [*map(model.gate, tops)] or model.tops:
            try:
                trees.append(solve(model, top, max_nodes, listed if cut_sets else None))
            except InputError as error:
                unsolved.append({"id": top, "reason": str(error)})
                problems += error.problems
    finally:
        gc.enable()
    lines = [line for each in trees for line in _lines(each)]
    lines += (f"{one_line(each['id'])}: not solved\n" for each in unsolved)
    if model.left:
        left = listing(counted(count, kind.replace("-", " ")) for kind, count in model.left.items())
        lines.append(f"Only fault trees are solved. Left out: {left}.\n")
    text = (
        json_text({"trees": trees, "unsolved": unsolved, "left_out": model.left})
        if form == "json"
        else "\n".join(lines)
    )
    if trees:
        deliver(text, output, coloured=form == "text")
    if problems:
        raise InputError(*dict.fromkeys(problems))


def _lines(tree: dict[str, Any]) -> Iterator[str]:
    count = tree["minimal_cut_sets"]
    sets = "`--cut-sets` counts its cut sets" if count is None else counted(count, "minimal cut set")
    yield f"{paint(one_line(tree['id']), 'bold')}: probability {scientific(tree['probability'], 6)}; {sets}"
    if tree.get("cut_sets"):
        rows = [
            (scientific(each["probability"]), ", ".join(each["events"]) or "no failure") for each in tree["cut_sets"]
        ]
        yield from ["", *table(["Probability", "Cut set"], rows)]
    if tree.get("importance"):
        figures = [
            (
                each["event"],
                scientific(each["probability"]),
                percent(each["criticality"]),
                scientific(each["birnbaum"]),
                number(each["raw"]),
                "infinite" if each["rrw"] is None else number(each["rrw"]),
            )
            for each in tree["importance"]
        ]
        yield from ["", *table(["Event", "Probability", "Criticality", "Birnbaum", "RAW", "RRW"], figures)]
    yield ""
