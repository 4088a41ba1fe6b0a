"""What a plant manager's summary says."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from silcheck.engine.report.shape import Report
from silcheck.notation import abridged, counted, listing
from silcheck.reports import phrases
from silcheck.reports.inventory import DueTest


class DueDate(NamedTuple):
    date: str
    what: str


def verdict(report: Report) -> str:
    """The verdict in a sentence or two."""
    if report["verdict"] == "error":
        return f"This report verifies nothing. {phrases.INCOMPLETE}"
    results = phrases.results(report)
    functions = [(spec["id"], each) for spec in report["specs"] for each in spec["functions"]]
    states = [results.get((spec, each["id"]), "pass") for spec, each in functions]
    words = {"pass": "passed", "waived": "passed only by a waiver or baseline", "fail": "failed"}
    words["unknown"] = "could not be shown to pass"
    counts = listing(f"{states.count(state):,} {text}" for state, text in words.items() if state in states)
    said = [f"Of {counted(len(states), 'safety function')}, {counts}." if states else "No function was checked."]
    if report["verdict"] == "fail" and not {"fail", "unknown"}.intersection(states):
        said.append("The verdict is a fail because of the findings below.")
    if partial := sum(each["scope"] == "partial" for _, each in functions):
        said.append(f"For {partial:,} of them, only part of the loop is described.")
    if warnings := report["summary"]["warnings"]:
        weight = "counted as errors" if report["strict"] else "which the verdict does not count"
        said.append(f"There {'is' if warnings == 1 else 'are'} {counted(warnings, 'warning')}, {weight}.")
    return " ".join(said)


def due_dates(report: Report, tests: Iterable[DueTest]) -> list[DueDate]:
    """Proof tests, and whatever else a rule has found a due date for, the soonest first."""
    tested: dict[str, list[str]] = defaultdict(list)
    for test in tests:
        if test.due:
            tested[test.due].append(test.name)
    found = [DueDate(day, f"proof test of {abridged(names, 5)}") for day, names in tested.items()]
    others: dict[tuple[str, str], list[str]] = defaultdict(list)
    for each in report["findings"]:
        dated = re.match(r"(.+) (?:is|was) due on (\d{4}-\d\d-\d\d)", each["message"])
        if dated and each["limit"] == dated[2] and each["rule"] != "lifecycle/proof-test-due":
            others[dated[2], dated[1]].append(phrases.subject(each))
    return sorted([*found, *(DueDate(day, f"{what}: {abridged(names, 3)}") for (day, what), names in others.items())])
