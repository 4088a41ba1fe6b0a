from collections.abc import Iterator
from itertools import combinations
from typing import Annotated, NamedTuple

from silcheck.plugin import (
    Fraction,
    Frequency,
    FunctionAnalysis,
    HazardAnalysis,
    Options,
    Outcome,
    Tag,
    Unknown,
    at_least,
    at_most,
    choice,
    holds,
    option,
    rule,
    show,
    unknown,
    whole,
)
from silcheck_rules.function_layers import within_their_figures
from silcheck_rules.sources import IEC_61511_1, MANUAL

LOWEST_PFD = {"bpcs": 0.1, "alarm": 0.1, "relief": 0.001, "mechanical": 0.001, "sif": 0.0001, "other": 0.01}


class Credit(Options):
    lowest_pfd: dict[Annotated[str, choice(tuple(LOWEST_PFD))], Fraction] = option(
        "The lowest PFD for each kind of layer.", LOWEST_PFD, stricter="higher"
    )
    most_bpcs: Annotated[int, whole(0, 9)] = option(
        "How often the BPCS may appear in a scenario, as cause or layer.", 2, stricter="lower"
    )
    least_bpcs_frequency: Frequency = option("The lowest frequency of a BPCS cause.", 1e-5, stricter="higher")


@rule(
    "iec61511/bpcs-credit",
    cites=[IEC_61511_1.clause("9.3"), IEC_61511_1.clause("8"), MANUAL.clause("rules")],
    options=Credit,
)
def bpcs_credit(hazard: HazardAnalysis, credit: Credit) -> Iterator[Outcome]:
    """Each layer of a LOPA, the control system included, is credited once and within the limit for its kind.

    A BPCS layer's PFD is at least 0.1. A cause may have two such layers, or one if it is itself the BPCS, which fails
    at least 1e-5 times an hour. An alarm's limit is 0.1 too; those of the other kinds are silcheck's defaults.
    What uses the control system's tags counts as BPCS, an alarm too. A layer that names a function is held to its PFD.
    An event tree's branch is held to the floor of its `kind`, which is `alarm` if it is named after an operator.
    So is a modifier that is named after one. A tree may have as many BPCS branches as a cause may have layers.
    """
    control = hazard.control_system.tags if hazard.control_system else {}
    firm = {each.aspect: each for each in _credits(hazard, credit, {tag for tag, each in control.items() if each.firm})}
    for outcome in _credits(hazard, credit, set(control)):
        # A tag of a spec that may be another plant's can only add a warning.
        sure = firm.get(outcome.aspect)
        yield outcome._replace(warning=outcome.status != "pass" and (sure is None or sure.status == "pass"))
    yield from within_their_figures(hazard)


def _credits(hazard: HazardAnalysis, credit: Credit, control: set[Tag]) -> Iterator[Outcome]:
    causes = hazard.stated.lopa.causes if hazard.stated.lopa else []
    said = {Tag(tag) for kind, uses in _uses(hazard) if kind == "bpcs" for tag in uses}

    def controlled(uses: list[str]) -> bool:
        return any(tag in control or tag in said for tag in map(Tag, uses))

    yield from _branches(hazard, credit)
    for i, cause in enumerate(causes):
        place, own = (*hazard.path, "lopa", "causes", i), cause.kind == "bpcs" or controlled(cause.uses)
        kinds = ["bpcs" if each.kind != "alarm" and controlled(each.uses) else each.kind for each in cause.layers]
        if own:
            yield at_least(
                cause.frequency,
                credit.least_bpcs_frequency,
                name=f"{cause.id}: the BPCS's failure rate",
                show=show.per_year,
                bound="the {} floor",
                at=(*place, "frequency"),
                aspect=f"{cause.id}:frequency",
                remedy="assume the floor",
            )
        yield at_most(
            sum(x.kind == "bpcs" or controlled(x.uses) for x in cause.layers),
            max(credit.most_bpcs - own, 0),
            name=f"{cause.id}: the count of BPCS layers",
            bound="the limit of {}",
            at=place,
            aspect=f"{cause.id}:count",
            remedy="take credit for fewer",
        )
        for name, factor in cause.operator_modifiers.items():
            yield _floor(factor, "alarm", credit, f"{cause.id}/{name}", (*place, "modifiers", name))
        for j, layer in enumerate(cause.layers):
            at, name = (*place, "layers", j), f"{cause.id}/{layer.id}"
            if any(Tag(earlier.id) == Tag(layer.id) for earlier in cause.layers[:j]):
                yield holds(False, f"{name} is credited twice", at=at, aspect=name, remedy="list each layer once")
            elif (kind := kinds[j]) is None:
                yield unknown(Unknown(f"layer {name} states no `kind`", "add it", at), "its lowest PFD", aspect=name)
            else:
                yield _floor(layer.pfd, kind, credit, name, (*at, "pfd"))


def _floor(pfd: float, kind: str, credit: Credit, name: str, at: tuple[str | int, ...]) -> Outcome:
    bound, remedy = f"the {{}} floor of the kind `{kind}`", "claim no more than the floor allows"
    lowest = credit.lowest_pfd[kind]
    return at_least(pfd, lowest, name=f"{name}: the PFD", bound=bound, at=at, aspect=name, remedy=remedy)


def _uses(hazard: HazardAnalysis) -> Iterator[tuple[str | None, list[str]]]:
    """The kind and the equipment of each cause and layer."""
    for cause in hazard.stated.lopa.causes if hazard.stated.lopa else ():
        yield cause.kind, cause.uses
        yield from ((each.kind, each.uses) for each in cause.layers)


def _branches(hazard: HazardAnalysis, credit: Credit) -> Iterator[Outcome]:
    for index, (branch, factor) in enumerate(hazard.branch_credits):
        if kind := branch.layer_kind:
            at = (*hazard.path, "event_tree", "branches", index, "probability")
            yield _floor(factor, kind, credit, f"the branch {branch.id}", at)._replace(aspect=f"branch:{branch.id}")
    if count := sum(branch.layer_kind == "bpcs" for branch, _ in hazard.branch_credits):
        name, remedy = "the count of BPCS branches", "take credit for fewer"
        yield at_most(
            count,
            credit.most_bpcs,
            name=name,
            bound="the limit of {}",
            at="event_tree",
            aspect="branches",
            remedy=remedy,
        )


class _User(NamedTuple):
    """A cause, a layer or the protection, with the tags that it states and the functions that it is."""

    name: str
    stated: list[str]
    functions: tuple[FunctionAnalysis, ...] = ()

    def equipment(self) -> list[Tag]:
        shared = (part.id for each in self.functions for part in each.subsystems if part.shared)
        return [*(Tag(tag) for each in self.functions for tag in each.tags), *map(Tag, shared)]

    def tags(self) -> list[Tag]:
        return [*map(Tag, self.stated), *(Tag(each.id) for each in self.functions), *self.equipment()]

    def shared_with(self, other: "_User", *, calculated: bool) -> list[Tag]:
        excused = set(self.equipment()) & set(other.equipment()) if calculated else set()
        pairs = [(a, b) for a in self.functions for b in other.functions if Tag(a.id) == Tag(b.id)]
        excused |= {Tag(a.id) for a, b in pairs if a is not b}  # namesakes in two specs
        return [tag for tag in dict.fromkeys(self.tags()) if tag in set(other.tags()) - excused]


@rule("iec61511/layer-independence", cites=[IEC_61511_1.clause("9.4")], always=True)
def layer_independence(hazard: HazardAnalysis) -> Iterator[Outcome]:
    """No equipment is shared among a cause, its layers and the protecting functions.

    Sharing is found from `uses` and the subsystems' `tags`, and an id counts as a tag. So does the name of a shared
    subsystem. A cause or layer that names a function has that function's tags. What two low-demand functions share is
    no failure here, since `risk/required-pfd` counts it once.

    It runs under every standard. Where a cause or layer names equipment, a subsystem with no tags is a warning.
    """
    yield from _untagged(hazard)
    own = _User("the function", [], hazard.functions).equipment()
    for branch in (each for each, factor in hazard.branch_credits if factor < 1 and Tag(each.id) in own):
        message, remedy = f"the branch {branch.id} is the function's own equipment", "take no second credit for it"
        yield holds(False, message, at="event_tree", aspect=f"branch:{branch.id}", remedy=remedy)
    named = {(each.cause, each.position): each.functions for each in hazard.function_layers}
    for index, cause in enumerate(hazard.stated.lopa.causes if hazard.stated.lopa else ()):
        users = [
            _User("the cause", [cause.id, *cause.uses], tuple(filter(None, map(hazard.neighbours.get, cause.uses)))),
            *(
                _User(each.id, [each.id, *each.uses], named.get((index, at), ()))
                for at, each in enumerate(cause.layers)
            ),
            _User("the function", [], hazard.functions),
        ]
        clashes = [
            f"{first.name} and {second.name} share {tag}"
            for first, second in combinations(users, 2)
            for tag in first.shared_with(second, calculated=hazard.frequency is not None and first is not users[0])
        ]
        message = f"{cause.id}: {'; '.join(clashes) or 'no stated tag is shared'}"
        remedy = "take no credit for a layer that the same failure defeats, or give it equipment of its own"
        yield holds(
            not clashes,
            message,
            len(clashes),
            0,
            at=(*hazard.path, "lopa", "causes", index),
            aspect=cause.id,
            remedy=remedy,
        )


def _untagged(hazard: HazardAnalysis) -> Iterator[Outcome]:
    if any(name not in hazard.neighbours for _, uses in _uses(hazard) for name in uses):
        relied_on = (*hazard.functions, *(x for layer in hazard.function_layers for x in layer.functions))
        for name, function in {hazard.name_of(each): each for each in relied_on}.items():
            if bare := [each.id for each in function.subsystems if not each.tags]:
                gap = Unknown(
                    f"it has no `tags` on {show.listing(bare, 'or')}", f"add `tags` to each subsystem of {name}"
                )
                yield unknown(
                    gap, f"whether {name} is independent", at="functions", aspect=f"tags:{name}", warning=True
                )
