"""From Open-PSA files, which together are one model, to gates and probabilities."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from silcheck.openpsa.expressions import Measured, evaluate, with_unit
from silcheck.openpsa.formulas import OPERATORS, gate_of
from silcheck.openpsa.xml import Element, read_xml
from silcheck.reliability import common_cause
from silcheck.reliability.trees.graph import MAX_MEMBERS, CycleError, Gate, bottom_up, with_common_cause
from silcheck.spec.problems import InputError, Problem, did_you_mean, quoted

_CONTAINERS = ("define-fault-tree", "define-component", "model-data")
_EVENTS = {"define-gate": "gate", "define-basic-event": "basic-event", "define-house-event": "house-event"}
_LEFT = (
    "event-tree",
    "initiating-event",
    "initiating-event-group",
    "consequence",
    "consequence-group",
    "rule",
    "alignment",
    "substitution",
    "extern-library",
    "extern-function",
)
"""What a model may define beside its fault trees."""


class Definition(NamedTuple):
    id: str
    kind: str
    element: Element
    scope: tuple[str, ...]


class OpenPsaModel:
    """Raises `InputError` at the first thing that is wrong or not supported."""

    def __init__(self, paths: Sequence[Path], mission_time: float) -> None:
        self.mission_time = mission_time
        self.gates: dict[str, Gate] = {}
        self.events: dict[str, float] = {}
        self.left: Counter[str] = Counter()
        """How many it defines of each thing that is not solved."""
        self.unread: dict[str, InputError] = {}
        """The basic events whose probability could not be read. They withhold only the tops above them."""
        self._names: dict[tuple[bool, str], Definition] = {}
        self._definitions: list[Definition] = []
        self._values: dict[str, Measured | None] = {}
        for path in dict.fromkeys(paths):
            if (root := read_xml(path)).tag not in ("opsa-mef", "open-psa"):
                raise root.problem(
                    f"this is not an Open-PSA model: its root is `<{root.tag}>`", "start it with `<opsa-mef>`"
                )
            self._collect(root, (), private=False)
        try:
            for definition in self._definitions:
                self._read(definition)
        except RecursionError:
            raise InputError(Problem("parameters are defined in terms of too many others")) from None
        self.tops = self._tops()

    def gate(self, name: str) -> str:
        """The id of the gate that has this name or path."""
        if (found := self._names.get((False, name))) and found.kind == "gate":
            return found.id
        known = (each.id for each in self._definitions if each.kind == "gate")
        raise InputError(Problem(f"the model has no gate {quoted(name)}", did_you_mean(name, known)))

    def _collect(self, container: Element, scope: tuple[str, ...], *, private: bool) -> None:
        for element in container.parts():
            hidden = element.attributes.get("role", "private" if private else "public") == "private"
            if element.tag in _CONTAINERS:
                self._collect(
                    element,
                    scope if element.tag == "model-data" else (*scope, element.attribute("name")),
                    private=hidden,
                )
            elif element.tag == "define-CCF-group":
                members = self._one(element, "members").children
                self._definitions.append(Definition(element.attribute("name"), "group", element, scope))
                for member in members:
                    self._define("basic-event", member, scope, private=hidden)
            elif kind := {**_EVENTS, "define-parameter": "parameter"}.get(element.tag):
                self._definitions.append(self._define(kind, element, scope, private=hidden))
            elif (kind := element.tag.removeprefix("define-")) in _LEFT:
                self.left[kind] += 1
            else:
                raise element.problem(
                    f"`<{element.tag}>` is not supported",
                    "name every file of the model on the command line"
                    if element.tag == "include"
                    else "check its spelling",
                )

    def _define(self, kind: str, element: Element, scope: tuple[str, ...], *, private: bool) -> Definition:
        """A private name is known only by its full path, or from within its container."""
        name = element.attribute("name")
        full = ".".join((*scope, name))
        definition = Definition(full if private else name, kind, element, scope)
        for key in {(kind == "parameter", each) for each in (full, definition.id)}:
            if earlier := self._names.get(key):
                raise element.problem(
                    f"{quoted(name)} is also defined at {earlier.element.path}:{earlier.element.line}", "keep one"
                )
            self._names[key] = definition
        return definition

    def _find(self, reference: Element, scope: tuple[str, ...]) -> Definition:
        name, parameter = reference.attribute("name"), reference.tag == "parameter"
        kind = reference.attributes.get("type") if reference.tag == "event" else reference.tag
        for depth in (len(scope), 0):  # its own container's, else a public name or a full path
            found = self._names.get((parameter, ".".join((*scope[:depth], name))))
            if found and kind in (None, found.kind):
                return found
        known = (each.id for each in self._names.values() if kind in (None, each.kind))
        raise reference.problem(
            f"the {kind or 'event'} {quoted(name)} is not defined",
            f"{did_you_mean(name, known)} Name every file of the model",
        )

    def _read(self, definition: Definition) -> None:
        name, kind, element, scope = definition
        if kind == "gate":
            self.gates[name] = self._formula(element.only_part(), scope, name)
        elif kind == "house-event":
            self.gates[name] = self._formula(element.only_part(), scope, name) if element.parts() else Gate("or", ())
        elif kind == "basic-event":
            try:
                self.events[name] = self._probability(element.only_part(), scope)
            except InputError as error:
                self.unread[name] = error
        elif kind == "group":
            self._group(definition)

    def _formula(self, element: Element, scope: tuple[str, ...], name: str) -> Gate:
        if element.tag == "constant":
            if (value := element.attribute("value")) not in ("true", "false"):
                raise element.problem(f"the constant {quoted(value)} is not true or false")
            return Gate("and" if value == "true" else "or", ())
        if element.tag not in OPERATORS:
            return Gate("or", (self._input(element, scope, f"{name}\0"),))
        inputs = tuple(self._input(each, scope, f"{name}\0{index}") for index, each in enumerate(element.children))

        def named(gate: Gate) -> str:
            self.gates[own := f"{name}\0#{len(self.gates)}"] = gate
            return own

        return gate_of(element, inputs, named)

    def _input(self, element: Element, scope: tuple[str, ...], name: str) -> str:
        if element.tag in ("event", *_EVENTS.values()):
            return self._find(element, scope).id
        if element.tag not in ("constant", *OPERATORS):
            raise element.problem(f"`<{element.tag}>` is not supported in a formula", f"use {', '.join(OPERATORS)}")
        self.gates[name] = self._formula(element, scope, name)
        return name

    def _parameter(self, definition: Definition) -> Measured:
        name, _, element, scope = definition
        if name not in self._values:
            self._values[name] = None
            try:
                self._values[name] = with_unit(element, self._number(element.only_part(), scope))
            except InputError:
                self._values.pop(name, None)
                raise
        if (value := self._values[name]) is None:
            raise element.problem(f"the parameter {quoted(name)} is defined in terms of itself")
        return value

    def _number(self, element: Element, scope: tuple[str, ...]) -> Measured:
        return evaluate(element, self.mission_time, lambda reference: self._parameter(self._find(reference, scope)))

    def _probability(self, element: Element, scope: tuple[str, ...]) -> float:
        value, _, in_years = self._number(element, scope)
        if in_years:
            raise element.problem("this is a time or a frequency, not a probability", "check its parameters' units")
        if not 0 <= value <= 1:
            raise element.problem(f"{value:g} is not a probability", "it must be from 0 to 1")
        return value

    def _one(self, element: Element, tag: str) -> Element:
        if len(found := [each for each in element.parts() if each.tag == tag]) != 1:
            raise element.problem(f"`<{element.tag}>` needs one `<{tag}>`")
        return found[0]

    def _group(self, definition: Definition) -> None:
        name, _, element, scope = definition
        members = [self._find(each, scope).id for each in self._one(element, "members").children]
        total, model, n = (
            self._probability(self._one(element, "distribution").only_part(), scope),
            element.attribute("model"),
            len(members),
        )
        listed = [
            x
            for part in element.parts()
            if part.tag not in ("members", "distribution")
            for x in (part.children if part.tag == "factors" else [part])
        ]
        levels, level = {}, {"beta-factor": n - 1, "MGL": 1}.get(model, 0)
        wanted = list(range(level + 1, n + 1))
        for factor in listed:
            stated = factor.attributes.get("level", "")
            level = int(stated) if stated.isdecimal() and len(stated) < 9 else level + 1
            levels[level] = self._probability(factor.only_part(), scope)
        if model not in ("beta-factor", "MGL", "alpha-factor", "phi-factor"):
            raise element.problem(
                f"the CCF model {quoted(model)} is not supported", "use beta-factor, MGL, alpha-factor or phi-factor"
            )
        if (
            n < 2
            or (n > MAX_MEMBERS and model != "beta-factor")
            or sorted(levels) != wanted
            or len(listed) != len(wanted)
        ):
            raise element.problem(
                f"this group needs a factor for each level from {min(wanted, default=n)} to {n}",
                f"it may have from 2 to {MAX_MEMBERS} members",
            )
        factors = [levels[each] for each in wanted]
        if model in ("alpha-factor", "phi-factor") and abs(sum(factors) - 1) > 0.01:
            raise element.problem(f"the factors add up to {sum(factors):g}, not 1")
        if model == "beta-factor":
            shares = {1: 1 - factors[0], n: factors[0]}
        elif model == "phi-factor":
            shares = dict(enumerate(factors, 1))
        else:
            weights = common_cause.from_mgl(factors) if model == "MGL" else common_cause.from_alpha(factors)
            shares = dict(enumerate(common_cause.set_shares(weights), 1))
        gates, sets = with_common_cause(name, members, list(shares))
        self.gates |= gates
        self.events |= {event: total * shares[len(each)] for event, each in sets.items()}

    def _tops(self) -> list[str]:
        gates = {each.id: each.element for each in self._definitions if each.kind == "gate"}
        try:
            list(bottom_up(self.gates, *self.gates))
        except CycleError as cycle:
            name = cycle.args[0].partition("\0")[0]
            raise self._names[False, name].element.problem(
                f"the gate {quoted(name)} is among its own inputs", "break the cycle"
            ) from None
        used = {each for gate in self.gates.values() for each in gate.inputs}
        if not gates:
            raise InputError(Problem("the model has no gate", "name the file that holds the fault tree too"))
        return [name for name in gates if name not in used]
