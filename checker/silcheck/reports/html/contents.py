"""What each part of the document holds, and where it is."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from hashlib import sha256
from html import escape
from itertools import chain

from markupsafe import Markup

from silcheck.engine.pipeline.shares import Share
from silcheck.engine.report.shape import (
    OPEN,
    EquipmentReport,
    Finding,
    FunctionReport,
    Report,
    SpecReport,
)
from silcheck.reports import inventory, phrases
from silcheck.reports.html import digest
from silcheck.reports.html.fragments import Fragments
from silcheck.reports.html.markup import Ticks, badges

INDEX = "index.html"
Owner = tuple[str | None, str | None]
"""A spec's id, and that of one of its functions or hazards; None for the spec itself."""
_LOOKS = ("fail", "unknown", "incomplete", "warning", "note", "waived", "pass", "not-applicable")


def look(finding: Finding) -> str:
    """Its status, but a warning or a note is shown as that and not as a failure."""
    return finding["severity"] if finding["status"] in OPEN and finding["severity"] != "error" else finding["status"]


class Contents:
    """A report, indexed once for all its pages. If `split`, each spec has a file of its own."""

    look = staticmethod(look)

    def __init__(self, report: Report, shares: Sequence[Share], *, split: bool) -> None:
        self.report, self.split = report, split
        self._fragments = {id(spec): Fragments(each) for spec, each in zip(report["specs"], shares, strict=True)}
        self._stocks = {key: each.stock() for key, each in self._fragments.items()}
        self.results, self.files = phrases.results(report), _file_names(report["specs"])
        self.rules = {each["id"]: number for number, each in enumerate(report["rules"], 1)}
        self.anchors: dict[Owner, str] = {}
        self.links: dict[Owner, str] = {}
        self.protectors: dict[Owner, list[tuple[str, FunctionReport]]] = defaultdict(list)
        self.relied_on: dict[Owner, list[Owner]] = defaultdict(list)
        for number, (spec, file) in enumerate(zip(report["specs"], self.files, strict=True), 1):
            self._place(spec, f"s{number}", file if split else "")
        self.hazards = {(spec["id"], each["id"]): each for spec in report["specs"] for each in spec["hazards"]}
        self.findings: dict[Owner, list[Finding]] = defaultdict(list)
        for each in report["findings"]:
            self.findings[self.owner(each)].append(each)
        self.listed: dict[Owner, list[phrases.Merged]] = defaultdict(list)
        self.elsewhere: dict[Owner, dict[Owner, int]] = defaultdict(dict)
        notable = (each for each in report["findings"] if each["status"] in (*OPEN, "waived"))
        for merged in phrases.merged(sorted(notable, key=lambda each: _LOOKS.index(look(each)))):
            self.listed[home := self.owner(merged)].append(merged)
            for other in {self.owner(each) for each in merged["also"]} - {home}:
                self.elsewhere[other][home] = self.elsewhere[other].get(home, 0) + 1
        for spec, file in zip(report["specs"], self.files, strict=True):
            if (own := (spec["id"], None)) not in self.listed:  # it has no section of its own
                self.links[own] = f"{file if split else ''}#provenance-part"
        self.tests = inventory.proof_tests(self._stocks.values(), report.get("equipment", ()))
        self.overdue: dict[Owner, list[inventory.DueTest]] = defaultdict(list)
        for test in (each for each in self.tests if each.overdue(report["as_of"])):
            for holder in dict.fromkeys(test.holders):
                self.overdue[holder].append(test)
        self._worked: dict[object, Owner] = {}
        self._units: dict[str, list[EquipmentReport]] = defaultdict(list)
        for unit in report.get("equipment", ()):
            for name in {each["spec"] for each in unit["used_by"]}:
                self._units[name].append(unit)

    def _place(self, spec: SpecReport, anchor: str, file: str) -> None:
        """Element ids are numbered, so that none holds a user's text."""
        own: dict[Owner, str] = {(spec["id"], None): anchor}
        own |= {(spec["id"], each["id"]): f"{anchor}f{at}" for at, each in enumerate(spec["functions"], 1)}
        own |= {(spec["id"], each["id"]): f"{anchor}h{at}" for at, each in enumerate(spec["hazards"], 1)}
        self.anchors |= own
        self.links |= {owner: f"{file}#{name}" for owner, name in own.items()}
        functions = {each["id"]: each for each in spec["functions"]}
        for link in spec.get("relied_on", ()):
            self.protectors[link["spec"], link["hazard"]].append((spec["id"], functions[link["function"]]))
            self.relied_on[spec["id"], link["function"]].append((link["spec"], link["hazard"]))

    def owner(self, finding: Finding) -> Owner:
        """Where a finding is listed: (None, None) if its spec is invalid, or was not asked for."""
        if (owner := (finding["spec"], finding["function"] or finding["subject"])) in self.anchors:
            return owner
        return (owner[0], None) if (owner[0], None) in self.anchors else (None, None)

    def result(self, spec: str, name: str) -> str:
        """Nothing is shown as a pass if part of the plant could not be checked."""
        found = self.results.get((spec, name), "pass")
        return "incomplete" if found in ("pass", "waived") and self.report["verdict"] == "error" else found

    def outcome(self, spec: str, name: str) -> Markup:
        """The badges of a function or a hazard."""
        return badges(
            self.result(spec, name), self.count([(spec, name)], "warning"), overdue=(spec, name) in self.overdue
        )

    def link(self, owner: Owner, text: str) -> Markup:
        return Markup(f'<a href="{self.links[owner]}">{escape(text)}</a>' if owner in self.links else escape(text))

    def spec_result(self, spec: SpecReport) -> str:
        """The worst of its own, its equipment's, its functions' and its hazards'."""
        names = {name or "" for _, name in self.owners([spec])}
        names.update(each["subject"] for each in self.findings.get((spec["id"], None), ()))
        return min((self.result(spec["id"], name) for name in names), key=_LOOKS.index)

    def count(self, owners: Iterable[Owner], *looks: str) -> int:
        """How many of their findings look so."""
        return sum(look(each) in looks for owner in owners for each in self.findings.get(owner, ()))

    def owners(self, specs: Iterable[SpecReport], kind: str | None = None) -> list[Owner]:
        """The `functions`, the `hazards` or the `specs` themselves; else all."""
        found: list[Owner] = []
        for spec in specs:
            names: dict[str, Sequence[str | None]] = {
                "specs": [None],
                "functions": [each["id"] for each in spec["functions"]],
                "hazards": [each["id"] for each in spec["hazards"]],
            }
            found += ((spec["id"], name) for key, own in names.items() if kind in (None, key) for name in own)
        return found

    def worked_at(self, owner: Owner, working: str) -> Owner:
        """The first function that was asked about with this working, which stands once on a page."""
        return self._worked.setdefault((self.split and owner[0], sha256(working.encode()).digest()), owner)

    def fragments(self, spec: SpecReport) -> Fragments:
        return self._fragments[id(spec)]

    def stocks(self, specs: Iterable[SpecReport]) -> list[inventory.Stock]:
        return [self._stocks[id(each)] for each in specs]

    def listings(self, specs: Sequence[SpecReport]) -> dict[str, inventory.Listing]:
        """The plant's tables on a page."""
        stocks, units, tests = self.stocks(specs), self.report.get("equipment", []), self.tests
        if self.split:
            units = [unit for spec in specs for unit in self._units[spec["id"]]]
            tests = inventory.proof_tests(stocks, units)
        return {
            "equipment": inventory.equipment(units),
            "devices": inventory.devices(stocks),
            "certificates": inventory.certificates(stocks),
            "schedule": inventory.schedule(tests, self.report["as_of"]),
        }

    def due_dates(self) -> list[digest.DueDate]:
        passing = chain.from_iterable(each.dues() for each in self._fragments.values())
        return digest.due_dates(self.tests, chain(digest.dues(self.report["findings"]), passing))

    def judging(self, specs: Sequence[SpecReport], kind: str) -> list[str]:
        """The rules that judged any subject of a kind."""
        rules = {rule for spec in specs for rule in self.fragments(spec).rules(kind)}
        rules.update(each["rule"] for owner in self.owners(specs, kind) for each in self.findings.get(owner, ()))
        return sorted(rules, key=lambda rule: (self.rules.get(rule, 0), rule))

    def ticks(self, specs: Sequence[SpecReport], kind: str) -> Iterator[tuple[Owner, Ticks]]:
        """The worst of each rule's findings on each subject of a kind."""
        for spec in specs:
            for owner, passes in zip(self.owners([spec], kind), self.fragments(spec).passes(kind), strict=True):
                yield owner, _ticks(passes, self.findings.get(owner, ()))


def _ticks(passes: Mapping[str, str], findings: Iterable[Finding]) -> Ticks:
    ticks = {rule: ("pass", hashes) for rule, hashes in passes.items()}
    for each in findings:
        worst, hashes = ticks.get(each["rule"], (_LOOKS[-1], ""))
        ticks[each["rule"]] = min(worst, look(each), key=_LOOKS.index), f"{hashes} {each['hash'][:8]}".lstrip()
    return ticks


def _file_names(specs: Sequence[SpecReport]) -> list[str]:
    """Names that are safe in a link, and differ on any file system."""
    names: dict[str, None] = {}
    for number, spec in enumerate(specs, 1):
        name = f"spec-{re.sub('[^a-z0-9]+', '-', spec['id'].lower())[:60]}"
        names[f"{name}_{number}.html" if f"{name}.html" in names else f"{name}.html"] = None
    return list(names)
