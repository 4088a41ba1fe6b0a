"""Event trees."""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from math import prod
from typing import NamedTuple

from silcheck.analysis.hazards.requirement import Demand, Requirement, Study
from silcheck.notation import per_year, scientific
from silcheck.reliability.risk import required_pfd, required_sil
from silcheck.spec.model.lopa import Branch, EventTree


class EndingFrequency(NamedTuple):
    """An event tree's outcome, and its frequency if the protection always fails or always works."""

    id: str
    if_it_fails: float
    if_it_works: float
    tolerable: float | None


def outcomes(tree: EventTree) -> Iterator[EndingFrequency]:
    """Each outcome's frequency is the initiating one times the sum over its paths of the answers' probabilities."""
    for ending in tree.outcomes:
        both = []
        for pfd in (1.0, 0.0):
            yes = {branch.id: pfd if branch.probability is None else branch.probability for branch in tree.branches}
            chance = sum(
                prod(yes[name] if answer else 1 - yes[name] for name, answer in path.items()) for path in ending.paths
            )
            both.append(tree.frequency * chance)
        yield EndingFrequency(ending.id, both[0], both[1], ending.tolerable_frequency)


def by_event_tree(study: Study) -> Requirement:
    """The highest PFD that keeps every outcome tolerable."""
    tree, lines, limits = study.hazard.event_tree, [], []
    assert tree
    for name, fails, works, tolerable in outcomes(tree):
        line = f"{name}: {per_year(fails)}" + (
            f" if the protection fails, else {per_year(works)}" if fails != works else ""
        )
        if tolerable is not None:
            limits.append(required_pfd(tolerable, fails, works))
            line += f"; {per_year(tolerable)} is tolerable, so the required PFD is {scientific(limits[-1])}"
        lines.append(line)
    pfd = min(limits, default=None)
    demand = Demand(tree.frequency * _reaching(tree, tree.branches), tree.frequency)
    found = Requirement("event_tree", tuple(lines), None if pfd is None else required_sil(pfd), pfd, demand=demand)
    return found.as_rate(pfd * exercised(tree)) if study.by_rate and pfd is not None else found


def exercised(tree: EventTree) -> float:
    """How often the protection is called on. A branch before it thins the demands, which does not lower a PFH."""
    earlier = list(takewhile(lambda each: not each.protection_fails, tree.branches))
    return tree.frequency * (min(_reaching(tree, earlier), 1.0) or 1.0)


def _reaching(tree: EventTree, branches: Sequence[Branch]) -> float:
    """The probability, by these branches alone, of the ways on which the protection is asked about."""
    given = {each.id: each.probability for each in branches if each.probability is not None}
    asked = [each.id for each in tree.branches if each.protection_fails]
    paths = (path for ending in tree.outcomes for path in ending.paths if any(map(path.get, asked)))
    ways = {frozenset((name, yes) for name, yes in path.items() if name in given) for path in paths}
    return sum(prod(given[name] if yes else 1 - given[name] for name, yes in sorted(way)) for way in ways)


def branch_credits(tree: EventTree) -> Iterator[tuple[Branch, float]]:
    """Each branch, and the probability of its answer that leads to the least tolerable outcome."""
    judged = [each for each in tree.outcomes if each.tolerable_frequency is not None]
    worst = min(judged, key=lambda each: each.tolerable_frequency or 0).paths if judged else []
    for branch in tree.branches:
        yes = 1.0 if branch.probability is None else branch.probability
        answers = {path[branch.id] for path in worst if branch.id in path} or {True, False}
        yield branch, min(yes if answer else 1 - yes for answer in answers) if branch.probability else 1.0
