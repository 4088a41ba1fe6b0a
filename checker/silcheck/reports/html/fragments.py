"""A spec's share of the page: all that can be written of it without knowing the rest of the report."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from pydantic_core import from_json, to_json

from silcheck.analysis.functions.curve import Plotted
from silcheck.engine.pipeline.shares import Share, WholeSpec
from silcheck.engine.report.shape import Finding, FunctionReport, SpecReport
from silcheck.reports import inventory
from silcheck.reports.html import digest
from silcheck.reports.html.templates import macros_of
from silcheck.reports.inventory import Member, Stock

KINDS = ("functions", "hazards", "specs")
"""What has a row in the matrix of checks."""
_STOCK, _DUES, _FUNCTIONS, _HAZARDS, _RULES, _PASSES = range(6)
Passes = Mapping[str, Sequence[Mapping[str, str]]]
"""By kind, for each subject in order, the first digits of the hashes of each rule's passes."""


class FunctionText(NamedTuple):
    """The HTML of a function's section, between the parts that depend on other specs."""

    facts: str
    diagram: str
    figures: str
    assumptions: str
    workings: Sequence[tuple[str, str]]
    """By subsystem."""


def share(spec: WholeSpec) -> list[bytes]:
    report, curves, passes = spec.report, spec.curves(), _passes(spec.report, spec.findings)
    stated, hazard_body, worked = report["inputs"], macros_of("hazards.html").hazard_body, dict[str, str]()
    functions = zip(report["functions"], stated.get("functions", ()), strict=True)
    hazards = zip(report["hazards"], stated.get("hazards", ()), strict=False)
    sections = [
        inventory.stock_of(report),
        list(digest.dues(each for each in spec.findings if each["status"] == "pass")),
        [_function(report, each, own, curves.get(each["id"]), worked) for each, own in functions],
        [(own.get("risk_matrix"), hazard_body(each, own)) for each, own in hazards],
        {kind: sorted({rule for row in passes[kind] for rule in row}) for kind in KINDS},
        passes,
    ]
    return [to_json(each) for each in sections]


def _function(
    spec: SpecReport, function: FunctionReport, stated: object, curves: Plotted | None, worked: dict[str, str]
) -> FunctionText:
    macros = macros_of("function.html")
    workings = []
    for part in function["subsystems"]:
        if part["unknown"] or part["working"] or part["spurious"]["working"]:
            # A shared subsystem's is the same in each function.
            key = repr((part["id"], part["method"], part["working"], part["spurious"], part["unknown"]))
            worked[key] = worked.get(key) or macros.part_working(part)
            workings.append((part["id"], worked[key]))
    return FunctionText(
        macros.function_facts(spec, function, stated),
        macros.blocks(function),
        macros.function_figures(function, stated, curves),
        macros.assumptions(function),
        workings,
    )


def _passes(spec: SpecReport, findings: Iterable[Finding]) -> Passes:
    own: dict[str, list[dict[str, str]]] = defaultdict(list)
    rows: dict[str, dict[str, str]] = {}
    for kind, parts in (("functions", spec["functions"]), ("hazards", spec["hazards"])):
        own[kind] = [rows.setdefault(each["id"], {}) for each in parts]
    own["specs"] = [rest := dict[str, str]()]
    for each in findings:
        if each["status"] == "pass":
            row, rule = rows.get(each["function"] or each["subject"], rest), each["rule"]
            row[rule] = f"{row[rule]} {each['hash'][:8]}" if rule in row else each["hash"][:8]
    return own


class Fragments(NamedTuple):
    """Reads a share, a section at a time."""

    share: Share

    def stock(self) -> Stock:
        spec, members, devices = from_json(self.share(_STOCK))
        return Stock(spec, list(map(Member._make, members)), devices)

    def dues(self) -> list[digest.Due]:
        return list(map(digest.Due._make, from_json(self.share(_DUES))))

    def functions(self) -> list[FunctionText]:
        return list(map(FunctionText._make, from_json(self.share(_FUNCTIONS))))

    def hazards(self) -> list[tuple[Mapping[str, str] | None, str]]:
        """Each one's cell of the risk matrix, and its HTML."""
        return [(cell, text) for cell, text in from_json(self.share(_HAZARDS))]

    def rules(self, kind: str) -> list[str]:
        """Those that have passed any subject of a kind."""
        found: list[str] = from_json(self.share(_RULES))[kind]
        return found

    def passes(self, kind: str) -> Sequence[Mapping[str, str]]:
        found: Passes = from_json(self.share(_PASSES))
        return found[kind]
