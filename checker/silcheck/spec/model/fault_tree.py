"""A subsystem as a fault tree."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import Annotated, Any

from silcheck.notation import keys
from silcheck.reliability.trees import graph
from silcheck.spec.model.ccf import SharedCause
from silcheck.spec.model.channels import DeviceName
from silcheck.spec.model.record import REQUIRED, SpecObject, key
from silcheck.spec.problems import BadValueError, did_you_mean, quoted
from silcheck.spec.values.dates import Date
from silcheck.spec.values.scalars import Duration, Fact, Fraction, Id, Interval, whole

MAX_EVENTS = 2000
_OPERATORS = ("and", "or", "at_least", "not", "xor")


class TreeGate(SpecObject):
    """A failure that other gates and events bring about. It has one of `and`, `or`, `at_least`, `not` and `xor`."""

    EXCLUSIVE = (_OPERATORS,)

    all_of: list[Id] | None = key("It happens if all of these do.", alias="and", min_length=1)
    any_of: list[Id] | None = key("It happens if any of these does.", alias="or", min_length=1)
    at_least: Annotated[int, whole(1, MAX_EVENTS)] | None = key("How many of `of` must fail: N-M+1 for a MooN vote.")
    of: list[Id] | None = key("The inputs of `at_least`.", min_length=1)
    negated: Id | None = key("It happens if this does not.", alias="not")
    xor: list[Id] | None = key("It happens if just one of these two does.", min_length=1)

    @classmethod
    def key_problems(cls, raw: Mapping[str, Any]) -> Iterator[BadValueError]:
        yield from super().key_problems(raw)
        if not raw.keys() & set(_OPERATORS):
            yield BadValueError("this gate has no inputs", f"add {keys(_OPERATORS, 'or')}")
        elif ("at_least" in raw) != ("of" in raw):
            yield BadValueError("`at_least` and `of` go together", "write `{at_least: 2, of: [a, b, c]}`")

    def logic(self) -> graph.Gate:
        """It as the solver takes it."""
        if self.negated is not None:
            return graph.Gate("not", (self.negated,))
        operator: graph.Operator = "and" if self.all_of else "or" if self.any_of else "xor" if self.xor else "atleast"
        return graph.Gate(operator, tuple(self.all_of or self.any_of or self.xor or self.of or ()), self.at_least or 0)

    def value_problems(self) -> Iterator[BadValueError]:
        inputs = self.logic().inputs
        if twice := [name for name, count in Counter(inputs).items() if count > 1]:
            yield BadValueError(f"{quoted(twice[0])} is an input twice", "give each unit an event of its own")
        if (self.at_least or 0) > len(inputs):
            yield BadValueError(f"{self.at_least} of {len(inputs)} inputs can never fail", "lower it", "at_least")
        if self.xor and len(inputs) != 2:
            yield BadValueError("`xor` takes two inputs", "nest two gates", "xor")


class Event(SpecObject):
    """One unit's dangerous failure, or something with a fixed probability. Any number of gates may share it."""

    EXCLUSIVE = (
        ("device", "probability"),
        ("probability", "interval"),
        ("probability", "offset"),
        ("probability", "last"),
    )

    device: DeviceName | None = key("The kind of device that it is, or its tag.")
    interval: Interval | None = key("The time between its proof tests, if shorter than the subsystem's.")
    last: Date | None = key("When that test was last done. Default: the subsystem's `proof_test.last`.")
    offset: Duration = key("How long after the subsystem's its proof test comes.", 0.0)
    probability: Fraction | None = key("Its probability on a demand, in place of a device.")
    source: Fact = key("Where that probability comes from, which must be stated.")

    def value_problems(self) -> Iterator[BadValueError]:
        if self.device is None and self.probability is None:
            yield BadValueError("this event has no data", "add `device` or `probability`")
        if self.probability is not None and not self.source:
            yield BadValueError("this probability has no `source`", "say where it comes from, or that it is assumed")
        if self.probability == 0:
            yield BadValueError("no event is impossible", "state its probability, or remove it", "probability")


class CauseGroup(SpecObject):
    """Events that one cause can bring about together. One group may hold the whole of another."""

    events: list[Id] = key("Two or more events that are devices.", REQUIRED, min_length=1)
    ccf: SharedCause | None = key("Its common-cause model. Default: the subsystem's.")


class FaultTree(SpecObject):
    """How failures combine to defeat the subsystem."""

    top: Id = key("The gate that stands for the subsystem's dangerous failure.", REQUIRED)
    gates: dict[Id, TreeGate] = key("The gates.", REQUIRED)
    events: dict[Id, Event] = key("The basic events.", REQUIRED)
    common_cause: list[CauseGroup] = key("The common-cause groups.", [])

    def logic(self) -> dict[str, graph.Gate]:
        """Its gates as the solver takes them."""
        return {name: gate.logic() for name, gate in self.gates.items()}

    def devices(self) -> list[str]:
        """The kinds of device that it holds."""
        return list(dict.fromkeys(event.device for event in self.events.values() if event.device))

    def value_problems(self) -> Iterator[BadValueError]:
        yield from list(self._misnamed()) or self._unconnected()
        yield from self._misgrouped()

    def _misnamed(self) -> Iterator[BadValueError]:
        if len(self.events) + len(self.gates) > MAX_EVENTS:
            yield BadValueError(f"the tree is past the limit of {MAX_EVENTS:,} gates and events", "split it")
        if self.top not in self.gates:
            yield BadValueError(f"unknown gate {quoted(self.top)}", did_you_mean(self.top, self.gates), "top")
        for name, gate in self.logic().items():
            if name in self.events:
                yield BadValueError(f"{quoted(name)} is both a gate and an event", "rename one", "gates", name)
            for each in (each for each in gate.inputs if each not in self.gates and each not in self.events):
                remedy = did_you_mean(each, [*self.gates, *self.events])
                yield BadValueError(f"unknown gate or event {quoted(each)}", remedy, "gates", name)
        for kind, names in (("gates", self.gates), ("events", self.events)):
            for name in (name for name in names if name.startswith("[")):
                yield BadValueError("a name that starts with `[` is kept for common causes", "rename it", kind, name)

    def _unconnected(self) -> Iterator[BadValueError]:
        try:
            reached = set(graph.bottom_up(self.logic(), self.top))
        except graph.CycleError as cycle:
            name = cycle.args[0]
            yield BadValueError(f"the gate {quoted(name)} is among its own inputs", "break the cycle", "gates", name)
            return
        for kind, names in (("gates", self.gates), ("events", self.events)):
            for name in (name for name in names if name not in reached):
                yield BadValueError(f"{quoted(name)} does not lead to the top", "connect it, or remove it", kind, name)

    def _misgrouped(self) -> Iterator[BadValueError]:
        for index, group in enumerate(self.common_cause):
            at = ("common_cause", index, "events")
            if len(set(group.events)) < max(len(group.events), 2):
                yield BadValueError("a group needs two or more events, each named once", "check the list", *at)
            for name in (name for name in group.events if not (name in self.events and self.events[name].device)):
                yield BadValueError(f"{quoted(name)} is no event with a device", did_you_mean(name, self.events), *at)
        for (_, first), (index, second) in combinations(enumerate(set(each.events) for each in self.common_cause), 2):
            if first & second and not (first < second or second < first):
                remedy = "keep them apart, or let a larger one hold the whole of a smaller"
                yield BadValueError("this group overlaps an earlier one", remedy, "common_cause", index)
