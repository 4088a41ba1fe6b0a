"""A fault tree as a graph, and the rewriting that keeps its decision diagram small."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import combinations, count
from typing import Literal, NamedTuple

Operator = Literal["and", "or", "atleast", "not", "xor"]
MAX_MEMBERS = 10
"""Of a common-cause group in which every set of members is an event."""


class Gate(NamedTuple):
    """An input that names no gate is a basic event. With no inputs, `and` is true and `or` is false."""

    operator: Operator
    inputs: tuple[str, ...]
    least: int = 0


Gates = Mapping[str, Gate]


class CycleError(ValueError):
    """A gate, given as the argument, is among its own inputs."""


def bottom_up(gates: Gates, *tops: str) -> Iterator[str]:
    """Each gate and event under the tops once, depth first, and every gate after its inputs."""
    done: dict[str, bool] = {}
    stack = [("", iter(tops))]
    while stack:
        for name in stack[-1][1]:
            if name not in done:
                done[name] = False
                stack.append((name, iter(gates[name].inputs if name in gates else ())))
                break
            if not done[name]:
                raise CycleError(name)
        else:
            name = stack.pop()[0]
            if stack:
                done[name] = True
                yield name


def with_common_cause(
    group: str, members: list[str], sizes: list[int]
) -> tuple[dict[str, Gate], dict[str, tuple[str, ...]]]:
    """Each member as the `or` of the events that fail it, one for each set of these sizes; and each event's set."""
    sets = {f"[{group}: {' '.join(each)}]": each for size in sizes for each in combinations(members, size)}
    return {
        member: Gate("or", tuple(name for name, each in sets.items() if member in each)) for member in members
    }, sets


def simplified(gates: Gates, top: str) -> dict[str, Gate]:
    """The same logic, with like gates merged, and inputs that always come together under a gate of their own."""
    order = [name for name in bottom_up(gates, top) if name in gates]
    uses: dict[str, int] = defaultdict(int)
    for name in order:
        for each in gates[name].inputs:
            uses[each] += 1
    merged: dict[str, Gate] = {}
    for name in order:
        gate = gates[name]
        if gate.operator in ("and", "or"):
            alike = (
                each
                for each in gate.inputs
                if each in merged and uses[each] == 1 and merged[each].operator == gate.operator
            )
            inlined = {each: merged.pop(each).inputs for each in list(alike)}
            gate = Gate(
                gate.operator, tuple(dict.fromkeys(x for each in gate.inputs for x in inlined.get(each, (each,))))
            )
        merged[name] = gate
    return _grouped(merged)


def _grouped(gates: dict[str, Gate]) -> dict[str, Gate]:
    parents: dict[str, list[str]] = defaultdict(list)
    for name, gate in gates.items():
        for each in gate.inputs:
            parents[each].append(name)
    families: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for name, own in parents.items():
        if name not in gates and {gates[each].operator for each in own} in ({"and"}, {"or"}):
            families[tuple(own)].append(name)
    numbers = count()
    for family, members in families.items():
        if len(members) > 1:
            joint, gone = f"\0{next(numbers)}", set(members)
            gates[joint] = Gate(gates[family[0]].operator, tuple(members))
            for name in family:
                inputs = dict.fromkeys(joint if each in gone else each for each in gates[name].inputs)
                gates[name] = gates[name]._replace(inputs=tuple(inputs))
    return gates


def modules(gates: Gates, top: str) -> set[str]:
    """The gates whose subtrees share nothing with the rest, by Dutuit and Rauzy's dates of first and last visit."""
    clock, first, last, left = count(), dict[str, int](), dict[str, int](), dict[str, int]()
    stack = [("", iter([top]))]
    while stack:
        for name in stack[-1][1]:
            last[name] = next(clock)
            if name not in first:
                first[name] = last[name]
                if name in gates:
                    stack.append((name, iter(gates[name].inputs)))
                    break
        else:
            left[stack.pop()[0]] = next(clock)
    del left[""]
    found = set()
    for name, end in left.items():
        inputs = gates[name].inputs
        earliest, latest = (
            min((first[each] for each in inputs), default=end),
            max((last[each] for each in inputs), default=0),
        )
        if first[name] < earliest and latest < end:
            found.add(name)
        first[name], last[name] = min(first[name], earliest), max(last[name], latest)
    return found
