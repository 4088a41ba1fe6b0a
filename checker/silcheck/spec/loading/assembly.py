"""Assembling a document before validation: its subsystems, the shared ones in place of their names, and their units."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from silcheck.spec.loading.fitting import Fitting, fitted
from silcheck.spec.loading.layout import Layout
from silcheck.spec.loading.register import Register
from silcheck.spec.problems import Problem, quoted
from silcheck.spec.syntax.nodes import Map, Seq, place

Fittings = Mapping[tuple[int, int], Fitting]
"""By the places of the function and the subsystem in their lists."""


class Shared(NamedTuple):
    """A shared subsystem's key, and the document that states it, whose defaults it takes."""

    name: str
    root: Map


def shared_of(root: Map) -> Iterator[Shared]:
    """A document's shared subsystems."""
    holder = root.get("subsystems")
    return (Shared(name, root) for name in (holder if isinstance(holder, Map) else ()))


class Assembly:
    """`root` is a copy of the document, ready to be validated."""

    def __init__(self, written: Map, libraries: Sequence[Map], register: Register, *, lenient: bool = False) -> None:
        self.root, self.register, self.lenient = written.clone(), register, lenient
        self.problems: list[Problem] = []
        self.fittings: dict[tuple[int, int], Fitting] = {}
        self.shared: dict[str, Shared] = {}
        self._made: dict[str, tuple[Map, Fitting]] = {}
        for each in (each for root in (*libraries, written) for each in shared_of(root)):
            if (first := self.shared.setdefault(each.name.strip(), each)) is not each:
                message = f"the subsystem {quoted(each.name)} is also stated in {first.root.source.name}"
                self.problems.append(
                    Problem(message, "rename one", place(each.root.source, each.root["subsystems"].spans[each.name]))
                )
        self.defaults = written.get("defaults")
        if isinstance(self.defaults, Map) and (register or lenient):
            self.root["defaults"] = self.defaults.clone()
            Layout(self.root["defaults"], register, lenient=lenient)
        if isinstance(own := written.get("subsystems"), Map):
            self.root["subsystems"] = own.clone()
            for name in (name for name, raw in own.items() if isinstance(raw, Map)):
                self.root["subsystems"][name] = self._shared(Shared(name, written))[0]
        if isinstance(functions := written.get("functions"), Seq):
            self.root["functions"] = functions.holding([self._function(*each) for each in enumerate(functions)])

    def _shared(self, shared: Shared) -> tuple[Map, Fitting]:
        name, root = shared
        if name not in self._made:
            raw = root["subsystems"][name]
            made, fitting = fitted(raw, root.get("defaults"), self.register, self.problems, lenient=self.lenient)
            self._made[name] = made, fitting._replace(shared=root.source.name)
        return self._made[name]

    def _function(self, position: int, function: Any) -> Any:
        if not isinstance(function, Map) or not isinstance(listed := function.get("subsystems"), Seq):
            return function
        function, made = function.clone(), list(listed)
        for index, entry in enumerate(listed):
            if isinstance(entry, Map):
                made[index], self.fittings[position, index] = fitted(entry, self.defaults, self.register, self.problems)
            elif isinstance(entry, str) and (shared := self.shared.get(entry.strip())):
                holder = shared.root["subsystems"]
                if isinstance(holder[shared.name], Map):
                    subsystem, self.fittings[position, index] = self._shared(shared)
                    made[index] = subsystem.clone()
                    made[index]["id"], made[index].spans["id"] = shared.name, holder.spans[shared.name]
        function["subsystems"] = listed.holding(made)
        return function
