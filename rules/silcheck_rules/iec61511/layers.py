from collections.abc import Iterator
from itertools import combinations
from typing import Annotated

from silcheck.plugin import (
    Fraction,
    Frequency,
    HazardAnalysis,
    Options,
    Outcome,
    Unknown,
    at_least,
    at_most,
    choice,
    fold,
    holds,
    option,
    rule,
    show,
    unknown,
    whole,
)
from silcheck_rules.sources import IEC_61511_1

LOWEST_PFD = {"bpcs": 0.1, "alarm": 0.1, "relief": 0.001, "mechanical": 0.001, "sif": 0.0001, "other": 0.01}


class Credit(Options):
    lowest_pfd: dict[Annotated[str, choice(tuple(LOWEST_PFD))], Fraction] = option(
        "The lowest PFD for each kind of layer.", LOWEST_PFD, stricter="higher"
    )
    most_bpcs: Annotated[int, whole(0, 9)] = option(
        "How often the BPCS may appear in a scenario, as cause or layer.", 2, stricter="lower"
    )
    least_bpcs_frequency: Frequency = option("The lowest frequency of a BPCS cause.", 1e-5, stricter="higher")


@rule("iec61511/bpcs-credit", cites=[IEC_61511_1.clause("9.3"), IEC_61511_1.clause("8")], options=Credit)
def bpcs_credit(hazard: HazardAnalysis, credit: Credit) -> Iterator[Outcome]:
    """Each layer of a LOPA, the control system included, is credited once and within the limit for its kind.

    A BPCS layer's PFD is at least 0.1. A cause may have two such layers, or one if it is itself the BPCS, which fails
    at least 1e-5 times an hour. An alarm's limit is 0.1 too; those of the other kinds are silcheck's defaults.
    What uses the control system's tags counts as BPCS, and a layer with a function's id is held to its PFD.
    """
    for i, cause in enumerate(hazard.stated.lopa.causes if hazard.stated.lopa else ()):
        place, own = (*hazard.path, "lopa", "causes", i), cause.kind == "bpcs" or _controlled(hazard, cause.uses)
        kinds = [
            "bpcs" if each.kind != "alarm" and _controlled(hazard, each.uses) else each.kind for each in cause.layers
        ]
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
            kinds.count("bpcs"),
            max(credit.most_bpcs - own, 0),
            name=f"{cause.id}: the count of BPCS layers",
            bound="the limit of {}",
            at=place,
            aspect=f"{cause.id}:count",
            remedy="take credit for fewer",
        )
        for j, layer in enumerate(cause.layers):
            at, name = (*place, "layers", j), f"{cause.id}/{layer.id}"
            if any(fold(earlier.id) == fold(layer.id) for earlier in cause.layers[:j]):
                yield holds(False, f"{name} is credited twice", at=at, aspect=name, remedy="list each layer once")
            elif (kind := kinds[j]) is None:
                yield unknown(Unknown(f"layer {name} states no `kind`", "add it", at), "its lowest PFD", aspect=name)
            else:
                yield at_least(
                    layer.pfd,
                    credit.lowest_pfd[kind],
                    name=f"{name}: the PFD",
                    bound=f"the {{}} floor of the kind `{kind}`",
                    at=(*at, "pfd"),
                    aspect=name,
                    remedy="claim no more than the floor allows",
                )

            if function := hazard.neighbours.get(layer.id):
                yield at_least(
                    layer.pfd,
                    function.pfd_avg,
                    name=f"{name}: the PFD",
                    bound="the {} calculated for that function",
                    at=(*at, "pfd"),
                    aspect=f"{name}:calculated",
                    remedy="claim no more than it achieves",
                )


def _controlled(hazard: HazardAnalysis, uses: list[str]) -> bool:
    return not set(map(fold, uses)).isdisjoint(map(fold, hazard.control_tags))


@rule("iec61511/layer-independence", cites=[IEC_61511_1.clause("9.4")])
def layer_independence(hazard: HazardAnalysis) -> Iterator[Outcome]:
    """No equipment is shared among a cause, its layers and the protecting functions.

    Sharing is found from `uses` and the subsystems' `tags`. An id counts as a tag, and a layer with a function's id
    has that function's tags.
    """
    functions = ("the function", [tag for each in hazard.functions for tag in (each.id, *each.tags)])
    tags = {name: function.tags for name, function in hazard.neighbours.items()}
    for index, cause in enumerate(hazard.stated.lopa.causes if hazard.stated.lopa else ()):
        users = [
            ("the cause", [cause.id, *cause.uses]),
            *((layer.id, [layer.id, *layer.uses, *tags.get(layer.id, ())]) for layer in cause.layers),
            functions,
        ]
        clashes = [
            f"{first} and {second} share {tag}"
            for (first, ours), (second, theirs) in combinations(users, 2)
            for tag in dict.fromkeys(ours)
            if fold(tag) in map(fold, theirs)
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
