"""A what-if or a plan, for people and as JSON."""

from collections.abc import Mapping, Sequence
from typing import Any

from silcheck.notation import duration, listing, number, per_hour, per_year, percent, scientific
from silcheck.reports import diff, phrases
from silcheck.reports.markdown import escape
from silcheck.reports.phrases import one_line
from silcheck.reports.terminal import table
from silcheck.reports.text import inert
from silcheck.studies.planning import Planned
from silcheck.studies.what_if import Scenario, Standing

Block = str | tuple[Sequence[str], Sequence[Sequence[str]]]
"""A line, or a table's header and rows."""


def written(blocks: Sequence[Block], form: str) -> str:
    """As `text` or `markdown`."""
    parts = []
    for block in blocks:
        if isinstance(block, str):
            parts.append("\n".join(map(one_line if form == "text" else _markdown_line, block.split("\n"))))
        elif form == "text":
            parts.append("\n".join(table(*block)))
        else:
            rows = (map(escape, block[0]), ["---"] * len(block[0]), *(map(escape, row) for row in block[1]))
            parts.append("\n".join(f"| {' | '.join(row)} |" for row in rows))
    return inert("\n\n".join(parts) + "\n")


def _markdown_line(line: str) -> str:
    return f"- {escape(line.strip())}" if line.startswith("  ") else escape(line)


def what_if(scenarios: Sequence[Scenario]) -> list[Block]:
    """A column for each scenario. One alone also has the findings that move."""
    first = scenarios[0]
    varied = [key for key, value in first["set"].items() if any(each["set"][key] != value for each in scenarios)]
    said = [f"{key} {'varies' if key in varied else 'is ' + value}" for key, value in first["set"].items()]
    said += (f"{tag} is out of service" for tag in first["out_of_service"])
    labels = [", ".join(each["set"][key] for key in varied) or "Then" for each in scenarios]
    blocks: list[Block] = [one_line(f"If {listing(said)}:")]
    for kind in ("function", "hazard"):
        moves = [{(x["spec"], x["id"]): x for x in each["moves"] if x["kind"] == kind} for each in scenarios]
        before = {key: move["before"] for own in moves for key, move in own.items()}
        rows = [
            [*key, *(_cell(x, kind) for x in (old, *(own[key]["after"] if key in own else old for own in moves)))]
            for key, old in before.items()
        ]
        if rows:
            blocks.append((("Spec", kind.capitalize(), "Now", *labels), rows))
    if not blocks[1:]:
        blocks.append("No function or hazard moves.")
    if not scenarios[1:]:
        only_findings = diff.sections({**first["diff"], "specs": [], "equipment": []})
        blocks += ("\n  ".join(map(one_line, [heading, *lines])) for heading, lines in only_findings)
    verdicts = (f"{label}: {each['verdict'].upper()}" for label, each in zip(labels, scenarios, strict=True))
    return [*blocks, one_line("; ".join([f"Now: {first['diff']['verdicts'][0].upper()}", *verdicts]))]


def _cell(standing: Standing | None, kind: str) -> str:
    if standing is None:
        return "-"
    pfd, pfh, frequency = standing["pfd_avg"], standing["pfh"], standing["frequency"]
    figure = scientific(pfd) if pfd is not None else per_hour(pfh) if pfh is not None else "unknown"
    if kind == "function":
        return f"{figure}, {phrases.level(standing['sil'])}, {standing['result']}"
    return f"{f'PFD {figure}' if frequency is None else per_year(frequency)}, {standing['result']}"


def plan_data(planned: Planned) -> dict[str, Any]:
    """A plan as JSON. Intervals are in hours."""
    present = {each.name: each.present for each in planned.units}

    def yearly(intervals: Mapping[str, float | None], *, priced: bool) -> float | None:
        tests = ((x.cost if priced else 1) * 8760 / hours for x in planned.units if (hours := intervals.get(x.name)))
        return round(sum(tests), 6) if intervals else None

    both = {"before": present, "after": planned.intervals}
    return {
        "format": 1,
        "verdict": "fail" if planned.obstacles else planned.report["verdict"],
        "intervals": planned.intervals,
        "before": present,
        "bound_by": planned.binding,
        "tests_a_year": {name: yearly(each, priced=False) for name, each in both.items()},
        "cost_a_year": {name: yearly(each, priced=True) for name, each in both.items()},
        "gap": planned.gap,
        "cannot_be_saved": planned.obstacles,
    }


def plan(planned: Planned) -> list[Block]:
    """A row for each unit, and the totals."""
    if planned.obstacles:
        lines = (one_line(f"{name}: {reason}") for name, reason in planned.obstacles.items())
        return ["\n  ".join(["No plan passes. Testing at these intervals cannot save:", *lines])]
    data = plan_data(planned)
    rows = [
        (
            x.name,
            duration(x.present) if x.present else "-",
            duration(planned.intervals[x.name]),
            planned.binding.get(x.name, "-"),
        )
        for x in planned.units
    ]
    totals = {"Tests": data["tests_a_year"]}
    if any(each.cost != 1 for each in planned.units):
        totals["Cost"] = data["cost_a_year"]
    said = [f"{name} a year: {number(each['before'])} -> {number(each['after'])}." for name, each in totals.items()]
    if planned.gap:
        said.append(f"The search ran out of time; the best plan is at most {percent(planned.gap)} cheaper.")
    errors = (x for x in phrases.open_findings(planned.report) if phrases.counts(x, planned.report))
    left = [one_line(f"[{each['rule']}] {phrases.subjects(each)}: {each['message']}") for each in errors]
    verdict = f"A full check of the plan gives {planned.report['verdict'].upper()}{':' if left else '.'}"
    return [(("Unit", "Now", "Plan", "Bound by"), rows), " ".join(said), "\n  ".join([verdict, *left])]
