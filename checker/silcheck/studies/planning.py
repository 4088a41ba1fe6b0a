"""The proof-test intervals with which a plant passes at the least cost.

The plant is checked with all its units at each interval in turn, which gives each subsystem's figure at each. A solver
picks the intervals, and a full check confirms them. What that check objects to is ruled out, and the solver runs again.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from silcheck.engine.report.shape import OPEN, EquipmentReport, Finding, Report
from silcheck.notation import duration
from silcheck.reports import phrases
from silcheck.spec.problems import InputError, Problem
from silcheck.spec.values.tags import Tag
from silcheck.studies.draft import Address, Draft
from silcheck.studies.solving import FunctionName, Intervals, PartName, Programme, TestedUnit

MOST_ROUNDS = 40


class Planned(NamedTuple):
    """The answer. With any `obstacles`, there is no plan."""

    units: list[TestedUnit]
    intervals: Intervals
    binding: Mapping[str, str]
    """What keeps each unit from its next longer interval."""
    obstacles: Mapping[str, str]
    gap: float
    draft: Draft
    report: Report


class Planner:
    """Plans the registered units that only the checked functions use."""

    def __init__(self, draft: Draft, report: Report, intervals: Sequence[float], margin: float) -> None:
        self.draft, self.before = draft, report
        self.addresses: dict[str, Address] = {}
        self.programme = Programme(list(self._units(intervals)), margin)
        if not self.addresses:
            raise InputError(Problem("there is no unit to plan", "register the tags under `equipment`"))
        self.unmoved = {"core/claims", *(each["id"] for each in report["rules"] if each["dated"])}
        """A stated result and the calendar are for people to bring up to date."""
        self.relying: dict[FunctionName, list[FunctionName]] = defaultdict(list)
        for spec in report["specs"]:
            for link in spec.get("relied_on", ()):
                self.relying[link["spec"], link["hazard"]].append((spec["id"], link["function"]))

    def _units(self, intervals: Sequence[float]) -> Iterable[TestedUnit]:
        checked, units = {each["id"]: each for each in self.before["specs"]}, self.before.get("equipment", [])
        tags, places = [Tag(each["tag"]) for each in units], dict[str, dict[Tag, Address]]()
        repeated = len(set(tags)) < len(tags)
        for unit in units:
            if not (unit["registered"] and unit["used_by"] and all(x["spec"] in checked for x in unit["used_by"])):
                continue
            if (file := unit["location"]["path"]) not in places:
                places[file] = {Tag(name): at for name, at in self.draft.stated(file, "equipment")}
            name = f"{unit['site']}:{unit['tag']}" if repeated and tags.count(Tag(unit["tag"])) > 1 else unit["tag"]
            self.addresses[name] = places[file][Tag(unit["tag"])].at("proof_test", "interval")
            stated = checked[unit["used_by"][0]["spec"]]["inputs"].get("equipment", {}).get(unit["tag"], {})
            own = stated.get("proof_test", {})
            yield _tested(name, unit, own.get("intervals") or intervals, own.get("cost", 1.0))

    def _with(self, intervals: Intervals) -> tuple[Draft, Report]:
        units = (each for each in self.programme.units if intervals[each.name] != each.present)
        draft = self.draft.changed({self.addresses[x.name]: duration(intervals[x.name], 12) for x in units})
        report = draft.check(brief=True)
        if report["verdict"] == "error":
            causes = [each["message"] for each in (*report["errors"], *phrases.open_findings(report))]
            raise InputError(Problem(f"one of these intervals is not valid: {causes[0]}", "leave it out"))
        return draft, report

    def _objections(self, report: Report) -> dict[str, Finding]:
        found = (x for x in report["findings"] if x["status"] in OPEN and x["severity"] != "note")
        return {each["fingerprint"]: each for each in found if each["rule"] not in self.unmoved}

    def plan(self) -> Planned:
        """Raises `InputError` if there is nothing to plan."""
        programme, trials = self.programme, []
        for hours in sorted({hours for each in programme.units for hours in each.choices}):
            intervals = {
                x.name: max((y for y in x.choices if y <= hours), default=x.choices[0]) for x in programme.units
            }
            _, report = self._with(intervals)
            programme.learn(intervals, report)
            trials.append((intervals, self._objections(report)))
        fixed = {key: each for key, each in trials[0][1].items() if all(key in found for _, found in trials)}
        obstacles = {_name(x): x["message"] for x in reversed(fixed.values()) if phrases.counts(x, self.before)}
        obstacles = programme.out_of_reach() | obstacles
        for intervals, found in trials:
            self._rule_out(intervals, (x for key, x in found.items() if key not in fixed), trials[0][1])
        for _ in range(0 if obstacles else MOST_ROUNDS):
            if not (solved := programme.solve()):
                break
            intervals, gap = solved
            draft, report = self._with(intervals)
            left = [each for key, each in self._objections(report).items() if key not in fixed]
            short = programme.short_of_margin(report)
            if not (left or short):
                return Planned(programme.units, intervals, programme.binding(intervals), {}, gap, draft, report)
            self._rule_out(intervals, left, trials[0][1])
            for function in short:
                programme.rule_out(intervals, programme.parts_of[function], " ".join(function), longer=True)
        obstacles = obstacles or {"the plant": "no choice of these intervals was found to meet every rule at once"}
        return Planned(programme.units, {}, {}, obstacles, 0.0, self.draft, self.before)

    def _rule_out(self, intervals: Intervals, findings: Iterable[Finding], at_shortest: Mapping[str, Finding]) -> None:
        """Testing less often is taken to be no cure, unless the finding also follows from testing the most often."""
        programme = self.programme
        for each in findings:
            spec, parts = each["spec"] or "", list[PartName]()
            if each["function"] and each["subject"] != each["function"]:
                parts = [(spec, each["function"], each["subject"][len(each["function"]) + 1 :])]
            for function in () if parts else ((spec, each["subject"]), *self.relying[spec, each["subject"]]):
                parts += programme.parts_of.get(function, ())
            parts = parts or [x for unit in programme.units if unit.name == each["subject"] for x in unit.parts]
            reason = f"{_name(each)} ({each['rule']})"
            programme.rule_out(intervals, parts, reason, longer=each["fingerprint"] not in at_shortest)


def _tested(name: str, unit: EquipmentReport, intervals: Sequence[float], cost: float) -> TestedUnit:
    choices = sorted({each for each in intervals if each > unit["tests"].get("partial_test.interval", 0)})
    if not choices:
        raise InputError(Problem(f"no interval is longer than the partial test's of {name}", "add one"))
    parts = [(each["spec"], each["function"], each["subsystem"]) for each in unit["used_by"]]
    return TestedUnit(name, unit["tests"].get("proof_test.interval"), choices, cost, parts)


def _name(finding: Finding) -> str:
    return " ".join(filter(None, [finding["spec"], finding["function"] or finding["subject"]]))
