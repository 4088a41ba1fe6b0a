"""A test plan as a mixed-integer programme. A subsystem is tested as seldom as the least tested of its units."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from math import inf
from typing import NamedTuple

from silcheck.engine.report.reading import judged_figure
from silcheck.engine.report.shape import Report
from silcheck.notation import number

FunctionName = tuple[str, str]
PartName = tuple[str, str, str]
Intervals = Mapping[str, float]
SECONDS = 60
"""After this, the best plan so far is taken, with its gap to the optimum."""


class TestedUnit(NamedTuple):
    name: str
    present: float | None
    choices: list[float]
    cost: float
    parts: list[PartName]


class Exclusion(NamedTuple):
    """Subsystems may not all be at one of these intervals at once."""

    levels: Mapping[PartName, list[float]]
    reason: str


class Programme:
    """Each function's figure is a sum over its subsystems, and must be within its limit over the margin."""

    def __init__(self, units: list[TestedUnit], margin: float) -> None:
        self.units, self.margin = units, margin
        self.units_of: dict[PartName, list[TestedUnit]] = defaultdict(list)
        for unit in units:
            for part in unit.parts:
                self.units_of[part].append(unit)
        self.figures: dict[PartName, dict[float, float]] = defaultdict(dict)
        """By interval, which is 0 for a subsystem with no planned unit. One that is unknown is infinite."""
        self.parts_of: dict[FunctionName, list[PartName]] = {}
        self.limits: dict[FunctionName, float] = {}
        self.exclusions: list[Exclusion] = []

    def level(self, part: PartName, intervals: Intervals) -> float:
        return max((intervals[each.name] for each in self.units_of.get(part, ())), default=0.0)

    def learn(self, intervals: Intervals, report: Report) -> None:
        """Note the figures of a check. A limit that depends on other functions is taken at its loosest."""
        for spec in report["specs"]:
            for function in spec["functions"]:
                name = (spec["id"], function["id"])
                self.limits[name] = max(self.limits.get(name, 0), function["limit"] / self.margin)
                self.parts_of[name] = [(*name, each["id"]) for each in function["subsystems"]]
                for part, each in zip(self.parts_of[name], function["subsystems"], strict=True):
                    figure = judged_figure(function, each)
                    self.figures[part][self.level(part, intervals)] = inf if figure is None else figure

    def out_of_reach(self) -> dict[str, str]:
        """The functions that miss their limits at any of the intervals."""
        best = {name: sum(min(self.figures[x].values()) for x in parts) for name, parts in self.parts_of.items()}
        return {
            " ".join(name): f"at best its figure is {number(figure)}, against {number(self.limits[name])}"
            for name, figure in best.items()
            if figure > self.limits[name]
        }

    def short_of_margin(self, report: Report) -> list[FunctionName]:
        functions = ((spec["id"], each) for spec in report["specs"] for each in spec["functions"])
        return [(spec, x["id"]) for spec, x in functions if x["margin"] is not None and x["margin"] < self.margin]

    def rule_out(self, intervals: Intervals, parts: Iterable[PartName], reason: str, *, longer: bool) -> None:
        """Forbid these subsystems to be all at these intervals, or also all at `longer` ones."""
        now = {part: self.level(part, intervals) for part in parts}
        levels = {x: [y for y in self.figures[x] if y == at or (longer and y > at)] for x, at in now.items()}
        if levels:
            self.exclusions.append(Exclusion(levels, reason))

    def _constraints(self) -> Iterator[tuple[dict[object, float], float, float]]:
        """Each row's coefficients and bounds. A variable is a unit or a subsystem, with an interval."""
        for unit in self.units:
            yield {(unit.name, hours): 1 for hours in unit.choices}, 1, 1
        for part, figures in self.figures.items():
            yield {(part, hours): 1 for hours in figures}, 1, 1
            units = self.units_of.get(part, [])
            for hours in figures if units else ():
                reached: dict[object, float] = {(x.name, hours): -1 for x in units if hours in x.choices}
                yield {(part, hours): 1, **reached}, -inf, 0
                for unit in units:
                    beyond: dict[object, float] = {(unit.name, x): 1 for x in unit.choices if x >= hours}
                    yield beyond | {(part, x): -1 for x in figures if x >= hours}, -inf, 0
        for name, parts in self.parts_of.items():
            limit = self.limits[name] or 1e-300
            yield {(x, hours): min(y / limit, 2) for x in parts for hours, y in self.figures[x].items()}, 0, 1
        for levels, _ in self.exclusions:
            yield {(part, hours): 1 for part, own in levels.items() for hours in own}, 0, len(levels) - 1

    def solve(self) -> tuple[dict[str, float], float] | None:
        """The cheapest intervals, and how far above the optimum they may be. None if there are none."""
        from scipy.optimize import LinearConstraint, milp
        from scipy.sparse import csr_matrix

        rows, index = list(self._constraints()), dict[object, int]()
        cells = [
            (y, at, index.setdefault(x, len(index))) for at, (row, _, _) in enumerate(rows) for x, y in row.items()
        ]
        values, lines, columns = zip(*cells, strict=True)
        costs = [0.0] * len(index)
        for unit in self.units:
            for hours in unit.choices:  # of equal plans, the one with the fewest tests, then changes
                costs[index[unit.name, hours]] = (unit.cost or 1e-3) * 8760 / hours + 1e-5 * (hours != unit.present)
        limits = LinearConstraint(csr_matrix((values, (lines, columns))), [x[1] for x in rows], [x[2] for x in rows])
        options = {"time_limit": SECONDS, "mip_rel_gap": 0}
        found = milp(costs, constraints=limits, integrality=[1] * len(costs), bounds=(0, 1), options=options)
        if found.x is None:
            return None
        chosen = {x.name: hours for x in self.units for hours in x.choices if found.x[index[x.name, hours]] > 0.5}
        return chosen, 0.0 if found.success else float(found.mip_gap)

    def binding(self, intervals: Intervals) -> dict[str, str]:
        """For each unit, the function or the finding that its next longer interval would run into."""
        found, trial = {}, dict(intervals)
        excluding: dict[PartName, list[Exclusion]] = defaultdict(list)
        for each in self.exclusions:
            for part in each.levels:
                excluding[part].append(each)
        for unit in self.units:
            if not (longer := [each for each in unit.choices if each > intervals[unit.name]]):
                continue
            trial[unit.name] = longer[0]
            load, name = max((self._load(part[:2], trial), part[:2]) for part in unit.parts)
            barring = (x for part in unit.parts for x in excluding[part])
            reasons = (x.reason for x in barring if all(self.level(y, trial) in own for y, own in x.levels.items()))
            found[unit.name] = " ".join(name) if load > 1 else next(reasons, " ".join(name))
            trial[unit.name] = intervals[unit.name]
        return found

    def _load(self, function: FunctionName, intervals: Intervals) -> float:
        whole = sum(self.figures[part][self.level(part, intervals)] for part in self.parts_of[function])
        return whole / (self.limits[function] or 1e-300)
