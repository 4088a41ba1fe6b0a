"""What a spec's fault tree says whatever its rates: cut sets, fault tolerance, and single points of failure."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from silcheck.reliability.trees.cut_sets import CutSets, Names
from silcheck.reliability.trees.diagram import Subdiagram, build, probability
from silcheck.reliability.trees.graph import Gate, Gates
from silcheck.reliability.voting import OutOfReachError

if TYPE_CHECKING:
    from silcheck.spec.model.fault_tree import FaultTree

MAX_NODES = 200_000
"""For a spec's tree, which is solved at every instant of the average."""


class TreeLogic(NamedTuple):
    """A fixed probability is not hardware, so it adds nothing to the fault tolerance."""

    hft: int = 0
    singles: tuple[str, ...] = ()
    """The events that defeat it alone."""
    ungrouped: tuple[str, ...] = ()
    """Devices that have a backup, and no common cause that defeats it too."""
    channels: tuple[tuple[Names, ...], ...] = ()
    """Each group's events that have a backup in it, as channels: those of one channel share no cut set."""
    unsolved: str | None = None
    """Why nothing is known of it."""
    tolerances: Mapping[str, int] = {}
    """For each event that is a device, one less than the fewest devices in a cut set with it, or a bound on that."""
    apart: tuple[Names, ...] = ()
    """The `ungrouped` events and their backups, as channels."""
    reliefs: tuple[str, ...] = ()
    """The fixed probabilities that must come about too before some device's failure counts."""

    def spare(self, channels: Sequence[Sequence[str]]) -> int:
        """How many of some channels may fail, at least."""
        least = min((self.tolerances.get(name, 0) for each in channels for name in each), default=1)
        return max(min(least, len(channels) - 1), 1)


def solved(gates: Gates, top: str) -> tuple[list[Subdiagram], CutSets]:
    """A tree's diagram and cut sets. Raises `OutOfReachError`."""
    return _solved(tuple(gates.items()), top)


@lru_cache(maxsize=64)
def _solved(gates: tuple[tuple[str, Gate], ...], top: str) -> tuple[list[Subdiagram], CutSets]:
    diagram = build(dict(gates), top, MAX_NODES)
    return diagram, CutSets(diagram, 10 * MAX_NODES)


def tree_logic(tree: "FaultTree") -> TreeLogic:
    """Common causes are left out of the fault tolerance, as they are for a vote."""
    hardware = tuple(name for name, event in tree.events.items() if event.device)
    groups = tuple(tuple(each.events) for each in tree.common_cause)
    try:
        return _logic(tuple(tree.logic().items()), tree.top, tuple(tree.events), hardware, groups)
    except OutOfReachError as error:
        return TreeLogic(unsolved=str(error))


@lru_cache(maxsize=64)
def _logic(
    gates: tuple[tuple[str, Gate], ...], top: str, events: Names, hardware: Names, groups: tuple[Names, ...]
) -> TreeLogic:
    diagram, cut_sets = _solved(gates, top)
    if (fewest := cut_sets.fewest(set(hardware))) is None:
        return TreeLogic(unsolved="nothing can bring about its tree's top")
    backups = cut_sets.partners(hardware)

    def defeats(group: Names) -> bool:
        states = (dict.fromkeys(events, fixed) | dict.fromkeys(hardware, 0.0) for fixed in (0.0, 1.0))
        return any(probability(diagram, state | dict.fromkeys(group, 1.0)) for state in states)

    covered = {name for group in filter(defeats, groups) for name in group if backups[name].intersection(group)}
    ungrouped = tuple(name for name in hardware if backups[name] and name not in covered)
    channels = tuple(_channels(group, backups) for group in groups)
    tolerances = {name: size - 1 for name, size in cut_sets.fewest_with(hardware, max(fewest, 2)).items()}
    apart = _channels(tuple(x for x in hardware if x in ungrouped or backups[x].intersection(ungrouped)), backups)
    fixed = [name for name in events if name not in hardware]
    partners = cut_sets.partners(events) if fixed else {}
    reliefs = tuple(name for name in fixed if partners[name].intersection(hardware))
    singles = tuple(sorted(cut_sets.singles()))
    return TreeLogic(max(fewest, 1) - 1, singles, ungrouped, channels, None, tolerances, apart, reliefs)


def _channels(group: Names, backups: Mapping[str, frozenset[str]]) -> tuple[Names, ...]:
    channels: list[list[str]] = []
    for name in (name for name in group if backups[name].intersection(group)):
        if (own := next((each for each in channels if backups[name].isdisjoint(each)), None)) is None:
            channels.append(own := [])
        own.append(name)
    return tuple(map(tuple, channels))
