"""Single changes that bring a function's figure within a goal. Each is confirmed by recomputing the figure."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from silcheck.analysis.functions.goals import Goal
from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.subsystems.subsystem import SubsystemAnalysis
from silcheck.analysis.subsystems.voted.probability import calculate
from silcheck.analysis.unknown import Unknown, known
from silcheck.notation import number, per_hour, percent, scientific
from silcheck.reliability.numeric import rounded
from silcheck.spec.model.ccf import Ccf
from silcheck.spec.values.scalars import MAX_CHANNELS, Voting

SHORTEST_INTERVAL = 24.0
LOWEST_BETA = 0.005
ASSUMED_BETA = 0.1
"""For a new redundant channel where no beta is stated: Annex D's worst."""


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

    def text(self) -> str:
        show = scientific if self.goal.measure == "pfd" else per_hour
        cause = (
            f"{self.subsystem} gives {percent(self.share, 2)} of it{f', mostly by {self.term}' if self.term else ''}"
        )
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
    terms = calculate(worst.design, goal.measure).terms
    term = max(terms, key=lambda step: step.value).name if terms else None
    return Advice(goal, worst.id, figures[order[0]] / sum(figures), term, tuple(changes))


class _Solver:
    def __init__(self, subsystem: SubsystemAnalysis, others: float, goal: Goal) -> None:
        self.design, self.stated, self.beta = subsystem.design, subsystem.stated, known(subsystem.beta)
        self.others, self.goal = others, goal

    def figure(self, design: Design) -> float | None:
        """The function's figure with this design, if that passes."""
        value = calculate(design, self.goal.measure).value
        if isinstance(value, Unknown):
            return None
        return figure if self.goal.met_by(figure := rounded(value + self.others)) else None

    def changes(self) -> Iterator[Remedy]:
        stated, test, ccf = self.stated, self.stated.proof_test, self.stated.ccf
        scored = ccf and (ccf.scores or ccf.score is not None or ccf.annex_d)
        if test and test.interval:
            own = (each.interval or 0 for each in stated.fault_tree.events.values()) if stated.fault_tree else ()
            shortest = max(SHORTEST_INTERVAL, 2 * (test.duration or 0) * stated.voting.n, *own)
            if found := self.highest(
                test.interval, shortest, lambda hours: {"proof_test": test.model_copy(update={"interval": hours})}
            ):
                yield Remedy(stated.id, {"proof_test.interval": f"{number(found[0])} h"}, found[1])
        if stated.fault_tree or stated.markov or (ccf and ccf.has_shocks):
            return  # such a model has no one beta or vote to change
        if (
            stated.ccf
            and self.beta
            and self.design.hft
            and (found := self.highest(self.beta, LOWEST_BETA, self.with_beta))
        ):
            yield Remedy(
                stated.id, {"ccf.beta": percent(found[0])}, found[1], ", if better defences score it," if scored else ""
            )
        if ccf and ccf.beta_d and self.design.hft:
            found = self.highest(
                ccf.beta_d, LOWEST_BETA, lambda value: {"ccf": ccf.model_copy(update={"beta_d": value})}
            )
            yield from [Remedy(stated.id, {"ccf.beta_d": percent(found[0])}, found[1])] if found else []
        for values, design in self.votings():
            if (figure := self.figure(design)) is not None:
                yield Remedy(stated.id, values, figure)
                break
        if self.goal.measure == "pfh" and (
            figure := self.figure(self.design.changed(on_detected_fault="trip-if-lost"))
        ):
            yield Remedy(stated.id, {"on_detected_fault": "trip-if-lost"}, figure)

    def with_beta(self, beta: float) -> dict[str, object]:
        return {"ccf": (self.stated.ccf or Ccf.model_construct()).model_copy(update={"beta": beta})}

    def highest(
        self, now: float, floor: float, change: Callable[[float], dict[str, object]]
    ) -> tuple[float, float] | None:
        """The highest value of three digits that passes, and its figure.

        It steps down before it bisects, since testing too often can also fail where a test takes a channel out.
        """

        def attempt(value: float) -> float | None:
            return self.figure(self.design.changed(**change(value)))

        high = low = now
        figure = None
        while figure is None:
            if low <= floor:
                return None
            high, low = low, max(_three_digits(low / 2), floor)
            figure = attempt(low)
        while True:
            middle = max(_three_digits((low + high) / 2), _three_digits(low, 1))
            if middle >= high:
                return low, figure
            if (passing := attempt(middle)) is None:
                high = middle
            else:
                low, figure = middle, passing

    def votings(self) -> Iterator[tuple[dict[str, str], Design]]:
        """One more fault tolerated: by one more channel like the last, or by needing one fewer."""
        m, n, _ = self.stated.voting
        beta = self.with_beta(ASSUMED_BETA) if self.beta is None else {}
        for voting in (Voting(m, n + 1), Voting(m - 1, n)):
            if voting.m and voting.n <= MAX_CHANNELS:
                values, channels = {"voting": str(voting)}, self.stated.channels
                if channels and voting.n > n:
                    channels = [*channels, channels[-1]]
                    values["channels"] = "the last one twice"
                    if not self.design.groups:
                        values["channels"] = f"[{', '.join(f'[{_names(each)}]' for each in channels)}]"
                if beta:
                    values["ccf.beta"] = percent(ASSUMED_BETA)
                yield values, self.design.changed(voting=voting, channels=channels, **beta)


def _names(series: Sequence[object]) -> str:
    return ", ".join(map(str, series))


def _three_digits(value: float, steps_up: int = 0) -> float:
    unit = 10.0 ** (math.floor(math.log10(value)) - 2)
    return rounded((math.floor(rounded(value / unit)) + steps_up) * unit)
