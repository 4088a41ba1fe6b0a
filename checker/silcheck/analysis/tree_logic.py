"""What a spec's fault tree says whatever its rates: cut sets, fault tolerance, and single points of failure."""

from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from silcheck.reliability.trees.cut_sets import CutSets
from silcheck.reliability.trees.diagram import Module, build
from silcheck.reliability.trees.graph import Gate, Gates
from silcheck.reliability.voting import OutOfReachError

if TYPE_CHECKING:
    from silcheck.spec.fault_tree import FaultTree

MAX_NODES = 200_000
"""For a spec's tree, which is solved at every instant of the average."""


class TreeLogic(NamedTuple):
    """A fixed probability is not hardware, so it adds nothing to the fault tolerance."""

    hft: int = 0
    singles: tuple[str, ...] = ()
    """The events that defeat it alone."""
    ungrouped: tuple[str, ...] = ()
    """Events that back one another up with no common cause, if there are any."""
    unsolved: str | None = None
    """Why nothing is known of it."""


def solved(gates: Gates, top: str) -> tuple[list[Module], CutSets]:
    """A tree's diagram and cut sets. Raises `OutOfReachError`."""
    return _solved(tuple(gates.items()), top)


@lru_cache(maxsize=64)
def _solved(gates: tuple[tuple[str, Gate], ...], top: str) -> tuple[list[Module], CutSets]:
    diagram = build(dict(gates), top, MAX_NODES)
    return diagram, CutSets(diagram, 10 * MAX_NODES)


def tree_logic(tree: "FaultTree") -> TreeLogic:
    """Common causes are left out of the fault tolerance, as they are for a vote."""
    gates, hardware = tree.logic(), {name for name, event in tree.events.items() if event.device}
    groups = [each.events for each in tree.common_cause]
    outermost = [each for each in groups if not any(set(each) < set(other) for other in groups)]
    as_one = {name: Gate("or", (each[0],)) for each in outermost for name in each[1:]}
    try:
        cut_sets, merged = solved(gates, tree.top)[1], solved(gates | as_one, tree.top)[1]
    except OutOfReachError as error:
        return TreeLogic(unsolved=str(error))
    if (fewest := cut_sets.extreme(min, hardware)) is None:
        return TreeLogic(unsolved="nothing can bring about its tree's top")
    apart = merged.extreme(max, hardware) or ()
    return TreeLogic(max(len(fewest), 1) - 1, tuple(sorted(cut_sets.singles())), apart if len(apart) > 1 else ())
