"""Minimal cut sets, as zero-suppressed decision diagrams (Rauzy, 1993).

Where a tree has negations, a cut set is a smallest set of failures that brings about the top while all else works.
"""

import sys
from collections.abc import Callable, Container, Mapping, Sequence
from heapq import nlargest
from typing import TypeVar

from silcheck.reliability.trees.diagram import Subdiagram
from silcheck.reliability.voting import TooManyStepsError

T = TypeVar("T")
Names = tuple[str, ...]
Ranked = list[tuple[float, Names]]
_Orders = tuple[int, tuple[int, ...]]
MAX_STEPS = 20_000_000
_BOTTOM = sys.maxsize


class CutSets:
    """Raises `OutOfReachError` if finding them takes more than `max_steps`."""

    def __init__(self, tree: list[Subdiagram], max_steps: int = MAX_STEPS) -> None:
        limit = sys.getrecursionlimit()
        sys.setrecursionlimit(limit + 2 * len(tree[-1].variables))
        try:
            self.modules = [_minimal(module, max_steps) for module in tree]
        finally:
            sys.setrecursionlimit(limit)

    def _fold(self, none: T, empty: T, event: Callable[[str], T], join: Callable[[T, T, T], T]) -> T:
        """A value for the whole family, from `join(variable, sets with it, sets without it)`."""
        done: dict[str, T] = {}
        for module in self.modules:
            values = [none, empty]
            for variable, high, low in module.nodes[2:]:
                if (name := module.variables[variable]) not in done:
                    done[name] = event(name)
                values.append(join(done[name], values[high], values[low]))
            done[module.name] = values[module.root]
        return done[self.modules[-1].name]

    def count(self) -> int:
        return self._fold(0, 1, lambda _: 1, lambda own, high, low: own * high + low)

    def fewest(self, counted: Container[str]) -> int | None:
        """The fewest counted events that one has; None if there is no cut set."""
        order = self._fold(_BOTTOM, 0, lambda name: int(name in counted), lambda own, high, low: min(own + high, low))
        return None if order == _BOTTOM else order

    def fewest_with(self, counted: Sequence[str], most: int) -> dict[str, int]:
        """For each counted event, the fewest of them in a cut set that holds it; `most` + 1 if that is more."""
        bits = {name: 1 << index for index, name in enumerate(counted)}
        # A family is its least order, and for each k the events, as bits, that are in a set of order k or less.
        blank = (0,) * (most + 1)

        def event(name: str) -> _Orders:
            return (1, (0, *[bits[name]] * most)) if name in bits else (0, blank)

        def join(own: _Orders, high: _Orders, low: _Orders) -> _Orders:
            masks = tuple(
                mask | (own[1][k - high[0]] if k >= high[0] else 0) | (high[1][k - own[0]] if k >= own[0] else 0)
                for k, mask in enumerate(low[1])
            )
            return min(own[0] + high[0], low[0]), masks

        _, masks = self._fold((_BOTTOM, blank), (0, blank), event, join)
        return {name: next((k for k, mask in enumerate(masks) if mask & bit), most + 1) for name, bit in bits.items()}

    def singles(self) -> set[str]:
        """The events that are a cut set alone. The empty name marks the empty set on the way."""
        return self._fold(
            set[str](), {""}, lambda name: {name}, lambda own, high, low: own | low if "" in high else low
        ) - {""}

    def partners(self, events: Sequence[str]) -> dict[str, frozenset[str]]:
        """For each of these events, the others of them with which it shares a cut set."""
        bits = {name: 1 << index for index, name in enumerate(events)}
        pairs: set[tuple[int, int]] = set()

        def join(own: int, high: int, low: int) -> int:
            """A family's events, as bits. Each of a variable's meets each of those in the sets that hold it."""
            pairs.add((own, high))
            return own | high | low

        used = self._fold(0, 0, lambda name: bits.get(name, 0), join)
        masks = dict.fromkeys(events, 0)
        for one, other in (each for pair in pairs if pair[0] & used and pair[1] for each in (pair, pair[::-1])):
            while one:
                masks[events[index := one.bit_length() - 1]] |= other
                one ^= 1 << index
        return {name: frozenset(each for each in events if mask & bits[each]) for name, mask in masks.items()}

    def likeliest(self, events: Mapping[str, float], most: int) -> Ranked:
        """The most probable ones, with their probabilities."""

        def join(own: Ranked, high: Ranked, low: Ranked) -> Ranked:
            both = [(p * q, a + b) for rank, (p, a) in enumerate(own, 1) for q, b in high[: most // rank]]
            return nlargest(most, both + low, key=lambda each: each[0])

        return self._fold([], [(1.0, ())], lambda name: [(events[name], (name,))], join)


def _minimal(module: Subdiagram, max_steps: int) -> Subdiagram:
    nodes = [(_BOTTOM, 0, 0), (_BOTTOM, 1, 1)]
    unique: dict[tuple[int, int, int], int] = {}
    memo: dict[int, int] = {}

    def node(variable: int, high: int, low: int) -> int:
        if not high:
            return low
        key = (variable, high, low)
        if (index := unique.get(key)) is None:
            index = unique[key] = len(nodes)
            nodes.append(key)
        return index

    def without(ours: int, theirs: int) -> int:
        """Our sets that hold none of theirs. Theirs are minimal, so only the family 1 holds the empty set."""
        if ours == theirs or theirs == 1 or not ours:
            return 0
        if ours == 1:
            return 1
        variable, high, low = nodes[ours]
        while nodes[theirs][0] < variable:
            theirs = nodes[theirs][2]
        if not theirs or ours == theirs:
            return 0 if theirs else ours
        if (result := memo.get(key := ours << 32 | theirs)) is None:
            other, their_high, their_low = nodes[theirs]
            if variable < other:
                result = node(variable, without(high, theirs), without(low, theirs))
            else:
                result = node(variable, without(without(high, their_high), their_low), without(low, their_low))
            memo[key] = result
            if len(memo) > max_steps:
                raise TooManyStepsError(
                    f"finding the minimal cut sets takes more than the limit of {max_steps:,} steps"
                )
        return result

    if len(module.nodes) > max_steps // 4:
        raise TooManyStepsError(f"finding the minimal cut sets takes more than the limit of {max_steps:,} steps")
    families = [0, 1]
    for variable, high, low in module.nodes[2:]:
        families.append(node(variable, without(families[high], families[low]), families[low]))
    return _reachable(module._replace(nodes=nodes, root=families[module.root]))


def _reachable(module: Subdiagram) -> Subdiagram:
    used = {0, 1, module.root}
    for index in range(module.root, 1, -1):
        if index in used:
            used.update(module.nodes[index][1:])
    new = {old: index for index, old in enumerate(sorted(used))}
    nodes = [(variable, new[high], new[low]) for variable, high, low in map(module.nodes.__getitem__, new)]
    return module._replace(nodes=nodes, root=new[module.root])
