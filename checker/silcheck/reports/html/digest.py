"""What a plant manager's summary says."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from silcheck.engine.report.shape import Finding, Report
from silcheck.notation import abridged, counted, listing
from silcheck.reports import phrases
from silcheck.reports.inventory import DueTest


class DueDate(NamedTuple):
    date: str
    what: str


class Due(NamedTuple):
    """What a finding says is due."""

    date: str
    what: str
    subject: str


def verdict(report: Report, results: Mapping[tuple[str | None, str], str]) -> str:
    """The verdict in a sentence or two."""
    if report["verdict"] == "error":
        return f"This report verifies nothing. {phrases.INCOMPLETE}"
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


def dues(findings: Iterable[Finding]) -> Iterator[Due]:
    """Whatever a rule has found a due date for, proof tests apart."""
    for each in findings:
        if isinstance(each["limit"], str) and each["rule"] != "lifecycle/proof-test-due":
            dated = re.match(r"(.+) (?:is|was) due on (\d{4}-\d\d-\d\d)", each["message"])
            if dated and each["limit"] == dated[2]:
                yield Due(dated[2], dated[1], phrases.subject(each))


def due_dates(tests: Iterable[DueTest], others: Iterable[Due]) -> list[DueDate]:
    """The soonest first."""
    tested: dict[str, list[str]] = defaultdict(list)
    for test in tests:
        if test.due:
            tested[test.due].append(test.name)
    found = [DueDate(day, f"proof test of {abridged(names, 5)}") for day, names in tested.items()]
    named: dict[tuple[str, str], list[str]] = defaultdict(list)
    for day, what, subject in others:
        named[day, what].append(subject)
    return sorted([*found, *(DueDate(day, f"{what}: {abridged(names, 3)}") for (day, what), names in named.items())])
