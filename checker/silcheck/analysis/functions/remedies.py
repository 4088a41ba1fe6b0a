"""Single changes that bring a function's figure within a goal. Each is confirmed by recomputing the figure."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from silcheck.analysis.functions.goals import Goal
from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.subsystems.parts import Dial
from silcheck.analysis.subsystems.subsystem import SubsystemAnalysis
from silcheck.analysis.unknown import Unknown, known
from silcheck.notation import per_hour, percent, scientific
from silcheck.reliability.numeric import rounded


class Remedy(NamedTuple):
    """New values, as they would be typed, for a subsystem's keys, and the function's figure with them."""

    subsystem: str
    values: dict[str, str]
    figure: float
    proviso: str = ""


class Advice(NamedTuple):
    """What dominates a figure, and each single change that meets the goal."""

    goal: Goal
    subsystem: str
    share: float
    term: str | None
    changes: tuple[Remedy, ...]
    aim: str = ""
    """What sets the goal, where that is stricter than the one that was missed."""

    def text(self) -> str:
        show = scientific if self.goal.measure == "pfd" else per_hour
        cause = (
            f"{self.subsystem} gives {percent(self.share, 2)} of it{f', mostly by {self.term}' if self.term else ''}"
        )
        if self.aim:
            cause += f". The strictest limit is {show(self.goal.limit, 3)}, from {self.aim}"
        if not self.changes:
            return f"{cause}. No single change of test interval, beta or voting is enough"
        options = []
        for subsystem, values, figure, proviso in self.changes:
            settings = " and ".join(f"`{key}: {value}`" for key, value in values.items())
            options.append(f"{settings} in {subsystem}{proviso} gives {show(figure, 4)}")
        return f"{cause}. {'Any one of these meets it' if options[1:] else 'This meets it'}: {'; '.join(options)}"


def advise(subsystems: Sequence[SubsystemAnalysis], goal: Goal) -> Advice:
    """For a function whose figure is known and misses the goal."""
    figures = [known(each.pfd_avg if goal.measure == "pfd" else each.pfh) or 0.0 for each in subsystems]
    order = sorted(range(len(figures)), key=lambda index: -figures[index])
    changes: list[Remedy] = []
    for index in order:
        others = sum(figure for at, figure in enumerate(figures) if at != index)
        if others < goal.limit and subsystems[index].devices:
            changes += _Solver(subsystems[index], others, goal).changes()
    worst = subsystems[order[0]]
    terms = worst.design.calculate(goal.measure).terms
    term = max(terms, key=lambda step: step.value).name if terms else None
    return Advice(goal, worst.id, figures[order[0]] / sum(figures), term, tuple(changes))


class _Solver:
    def __init__(self, subsystem: SubsystemAnalysis, others: float, goal: Goal) -> None:
        self.design, self.others, self.goal = subsystem.design, others, goal

    def figure(self, design: Design) -> float | None:
        """The function's figure with this design, if that passes."""
        value = design.calculate(self.goal.measure).value
        if isinstance(value, Unknown):
            return None
        return figure if self.goal.met_by(figure := rounded(value + self.others)) else None

    def changes(self) -> Iterator[Remedy]:
        name = self.design.stated.id
        for dial in self.design.dials():
            if found := self.highest(dial):
                yield Remedy(name, {dial.key: dial.show(found[0])}, found[1], dial.proviso)
        for choices in self.design.redesigns(self.goal.measure):
            for values, design in choices:
                if figure := self.figure(design):
                    yield Remedy(name, values, figure)
                    break

    def highest(self, dial: Dial) -> tuple[float, float] | None:
        """The highest value of three digits that passes, and its figure.

        It steps down before it bisects, since testing too often can also fail where a test takes a channel out.
        """

        def attempt(value: float) -> float | None:
            return self.figure(dial.turned(value))

        high = low = dial.now
        figure = None
        while figure is None:
            if low <= dial.floor:
                return None
            high, low = low, max(_three_digits(low / 2), dial.floor)
            figure = attempt(low)
        while True:
            middle = max(_three_digits((low + high) / 2), _three_digits(low, 1))
            if middle >= high:
                return low, figure
            if (passing := attempt(middle)) is None:
                high = middle
            else:
                low, figure = middle, passing


def _three_digits(value: float, steps_up: int = 0) -> float:
    unit = 10.0 ** (math.floor(math.log10(value)) - 2)
    return rounded((math.floor(rounded(value / unit)) + steps_up) * unit)
