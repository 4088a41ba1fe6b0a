"""Single changes that bring a function's figure within a goal. Each is confirmed by recomputing the figure."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from silcheck.analysis.functions.goals import Goal
from silcheck.analysis.subsystems.credits import unevidenced, without
from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.subsystems.parts import Dial, Redesign
from silcheck.analysis.subsystems.subsystem import SubsystemAnalysis
from silcheck.analysis.unknown import known
from silcheck.notation import listing, per_hour, percent, scientific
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
    earned = [_earned(each.design, each, goal) or 0.0 for each in subsystems]
    changes: list[Remedy] = []
    for index in order:
        others = (sum(each[:index] + each[index + 1 :]) for each in (figures, earned))
        if subsystems[index].devices:
            changes += _changes(subsystems[index], goal, *others)
    worst = subsystems[order[0]]
    terms = worst.design.calculate(goal.measure).terms
    term = max(terms, key=lambda step: step.value).name if terms else None
    return Advice(goal, worst.id, figures[order[0]] / sum(figures), term, tuple(changes))


def _earned(design: Design, subsystem: SubsystemAnalysis, goal: Goal) -> float | None:
    """A design's figure without the credits that lack evidence."""
    return known(without(unevidenced(design, subsystem.function), design).calculate(goal.measure).value)


def _changes(subsystem: SubsystemAnalysis, goal: Goal, others: float, others_earned: float) -> Iterator[Remedy]:
    """Of each kind of change, the smallest that is enough without a credit that lacks evidence."""
    if others_earned >= goal.limit:
        return
    design = subsystem.design
    dials = (_turns(dial, subsystem) for dial in design.dials())
    redesigns = (((each, "") for each in choices) for choices in design.redesigns(goal.measure))
    for choices in chain(dials, redesigns):
        for (values, changed), proviso in choices:
            value = known(changed.calculate(goal.measure).value)
            if value is not None and goal.met_by(figure := rounded(value + others)):
                earned = _earned(changed, subsystem, goal)
                if earned is not None and goal.met_by(rounded(earned + others_earned)):
                    yield Remedy(subsystem.id, values, figure, proviso)
                    break


def _turns(dial: Dial, subsystem: SubsystemAnalysis) -> Iterator[tuple[Redesign, str]]:
    registered = dial.key.startswith("proof_test") and subsystem.units
    proviso = (
        f", and in the register for {listing(str(x.tag) for x in subsystem.units)}," if registered else dial.proviso
    )
    return ((Redesign({dial.key: dial.show(each)}, dial.turned(each)), proviso) for each in dial.choices)
