"""Event trees."""

from collections.abc import Iterator
from math import prod
from typing import NamedTuple

from silcheck.analysis.hazards.requirement import Demand, Requirement, Study
from silcheck.notation import per_year, scientific
from silcheck.reliability.risk import required_pfd, required_sil
from silcheck.spec.model.lopa import EventTree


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
    demand = Demand(tree.frequency * tree.branches[0].protection_fails, tree.frequency)
    return Requirement("event_tree", tuple(lines), None if pfd is None else required_sil(pfd), pfd, demand=demand)
