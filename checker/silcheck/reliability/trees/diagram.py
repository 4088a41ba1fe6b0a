"""A fault tree's binary decision diagram, built by oxidd, and the probabilities that it gives."""

import os
import sys
from collections.abc import Callable, Iterator, Mapping
from functools import cache, reduce
from operator import and_, or_, xor
from typing import Any, NamedTuple

from silcheck.reliability.numeric import rounded
from silcheck.reliability.trees.graph import Gate, Gates, bottom_up, modules, simplified
from silcheck.reliability.voting import OutOfReachError, TooManyNodesError

MAX_NODES = 50_000_000
_FIRST_TRY = 2**21
_STACK = 2**25
"""For each of oxidd's threads, which would otherwise reserve a gibibyte."""
_BYTES_A_NODE = 160
"""With oxidd's tables, and room for a manager that it has yet to release."""


class Subdiagram(NamedTuple):
    """An independent part of a tree. Nodes 0 and 1 are false and true, and each other follows its two children.

    Its variables are events and earlier modules. Each module but the top is false while all its variables are.
    """

    name: str
    variables: list[str]
    """In the diagram's order."""
    nodes: list[tuple[int, int, int]]
    """A variable's index, and the nodes for its being true and false."""
    root: int


def build(gates: Gates, top: str, max_nodes: int = MAX_NODES) -> list[Subdiagram]:
    """The tree's modules, with the top last. Raises `OutOfReachError` past the node limit."""
    try:
        from oxidd.util import DDMemoryError
    except ImportError:
        raise OutOfReachError("fault trees need oxidd, which the extra `silcheck[trees]` installs") from None

    os.environ.setdefault("OXIDD_STACK_SIZE", str(_STACK))
    gates, max_nodes = simplified(gates, top), min(max_nodes, _affordable())
    # No one order of variables suits every tree, and a bad one shows quickly: try each with little room first.
    attempts = [(order, min(_FIRST_TRY, max_nodes)) for order in _ORDERS]
    for order, room in [*attempts, *([(_ORDERS[0], max_nodes)] if max_nodes > _FIRST_TRY else [])]:
        try:
            return _build(order(gates, top), top, room)
        except DDMemoryError:
            continue
    raise TooManyNodesError(f"the tree's decision diagram is past the limit of {max_nodes:,} nodes")


def _affordable() -> int:
    """How many nodes fit under a cap on the address space. oxidd would abort the process if it met the cap."""
    if sys.platform == "win32":
        return sys.maxsize
    import resource

    cap = resource.getrlimit(resource.RLIMIT_AS)[0]
    return sys.maxsize if cap == resource.RLIM_INFINITY else max((cap - 2**30) // _BYTES_A_NODE, 2**18)


def _sorted_by(sign: int) -> Callable[[Gates, str], Gates]:
    def order(gates: Gates, top: str) -> Gates:
        size: dict[str, int] = {}
        for name in bottom_up(gates, top):
            size[name] = sum(size[each] for each in gates[name].inputs) if name in gates else 1
        return {
            name: gate._replace(inputs=tuple(sorted(gate.inputs, key=lambda each: sign * size[each])))
            for name, gate in gates.items()
            if name in size
        }

    return order


_ORDERS = [_sorted_by(-1), _sorted_by(0), _sorted_by(1)]


@cache
def _kept_manager(room: int, entries: int, _process: int) -> Any:
    """oxidd is slow to end a manager's threads, and aborts when too many pile up. A forked process has none of them."""
    from oxidd.bcdd import BCDDManager

    return BCDDManager(room, entries, 1)


def _build(gates: Gates, top: str, room: int) -> list[Subdiagram]:
    order, separate = list(bottom_up(gates, top)), modules(gates, top)
    names = [name for name in order if name not in gates or name in separate]
    make = _kept_manager if room <= _FIRST_TRY else _kept_manager.__wrapped__
    manager = make(room, min(room // 8 if len(order) > 200 else 4096, 2**22) + 16, os.getpid())
    manager.gc()
    manager.add_vars(max(len(names) - manager.num_vars(), 0))
    level = {name: index for index, name in enumerate(names)}
    last_use = {each: name for name in order if name in gates for each in gates[name].inputs}
    functions: dict[str, Any] = {}
    found = []
    for name in order:
        if name not in gates:
            functions[name] = manager.var(level[name])
            continue
        function = _apply(manager, gates[name], [functions[each] for each in gates[name].inputs])
        for each in {each for each in gates[name].inputs if last_use[each] == name}:
            del functions[each]  # so that its nodes can be collected
        if name == top:
            found.append(_extract(manager, name, function, names))
        elif name in separate and function.node_var() is not None:
            negated = _true_at_rest(function)
            found.append(_extract(manager, name, ~function if negated else function, names))
            function = ~manager.var(level[name]) if negated else manager.var(level[name])
        functions[name] = function
    return found


def _true_at_rest(function: Any) -> bool:
    while function.node_var() is not None:
        function = function.cofactor_false()
    return bool(function.valid())


def _apply(manager: Any, gate: Gate, inputs: list[Any]) -> Any:
    inputs.sort(key=lambda each: -(each.node_level() or 0))  # from the bottom up, each step adds little
    match gate.operator:
        case "not":
            return ~inputs[0]
        case "atleast":
            enough = [manager.true(), *[manager.false()] * gate.least]
            for each in inputs:
                enough[1:] = [each.ite(enough[k], enough[k + 1]) for k in range(gate.least)]
            return enough[-1]
        case "and":
            return reduce(and_, inputs, manager.true())
        case _:
            return reduce(or_ if gate.operator == "or" else xor, inputs, manager.false())


def _extract(manager: Any, name: str, function: Any, names: list[str]) -> Subdiagram:
    index = {manager.false(): 0, manager.true(): 1}
    nodes, stack = [(-1, 0, 0), (-1, 1, 1)], [function]
    while stack:
        if (node := stack[-1]) in index:
            stack.pop()
            continue
        high, low = node.cofactors()
        if (yes := index.get(high)) is None:
            stack.append(high)
        if (no := index.get(low)) is None:
            stack.append(low)
        if yes is not None and no is not None:
            index[stack.pop()] = len(nodes)
            nodes.append((node.node_var(), yes, no))
    return Subdiagram(name, names, nodes, index[function])


def _values(module: Subdiagram, chances: Mapping[str, float]) -> list[float]:
    values, variables = [0.0, 1.0], module.variables
    for variable, high, low in module.nodes[2:]:
        chance = chances[variables[variable]]
        values.append(chance * values[high] + (1 - chance) * values[low])
    return values


def probability(tree: list[Subdiagram], events: Mapping[str, float]) -> float:
    """The top event's exact probability. The events' may be numpy arrays."""
    chances = dict(events)
    for module in tree:
        chances[module.name] = _values(module, chances)[module.root]
    return chances[tree[-1].name]


def birnbaum(tree: list[Subdiagram], events: Mapping[str, float]) -> tuple[float, dict[str, float]]:
    """The top's probability, and how much likelier it is with each event than without, from one pass back."""
    chances, forward = dict(events), []
    for module in tree:
        forward.append(_values(module, chances))
        chances[module.name] = forward[-1][module.root]
    slopes = dict.fromkeys(chances, 0.0) | {tree[-1].name: 1.0}
    for module, values in zip(reversed(tree), reversed(forward), strict=True):
        reach = [0.0] * len(values)
        reach[module.root] = slopes[module.name]
        for node in range(len(values) - 1, 1, -1):
            variable, high, low = module.nodes[node]
            name, weight = module.variables[variable], reach[node]
            slopes[name] = slopes[name] + weight * (values[high] - values[low])
            reach[high] = reach[high] + weight * chances[name]
            reach[low] = reach[low] + weight * (1 - chances[name])
    return chances[tree[-1].name], {name: slopes[name] for name in events}


class Importance(NamedTuple):
    """How much an event matters to the top."""

    event: str
    probability: float
    birnbaum: float
    criticality: float
    """The share of the top's probability that would go if the event never happened (Fussell-Vesely)."""
    raw: float
    """Risk achievement worth: the top's probability if it had happened, over the present one."""
    rrw: float | None
    """Risk reduction worth: the present one over that without it. None if nothing would be left."""

    def reported(self) -> dict[str, Any]:
        """Its fields, rounded as every reported figure is."""
        return {name: rounded(value) if isinstance(value, float) else value for name, value in self._asdict().items()}


def importances(tree: list[Subdiagram], events: Mapping[str, float]) -> Iterator[Importance]:
    """Each event that bears on a top which can happen, the most critical first."""
    top, slopes = birnbaum(tree, events)
    for name in sorted(
        (name for name in events if slopes[name] and top), key=lambda name: -slopes[name] * events[name]
    ):
        share = slopes[name] * events[name] / top
        raw = 1 + slopes[name] * (1 - events[name]) / top
        yield Importance(name, events[name], slopes[name], share, raw, 1 / (1 - share) if share < 1 - 1e-12 else None)
