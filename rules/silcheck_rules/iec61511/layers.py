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
        "The lowest PFD for each kind of layer.", LOWEST_PFD
    )
    most_bpcs: Annotated[int, whole(0, 9)] = option(
        "How often the BPCS may appear in a scenario, as cause or layer.", 2
    )
    least_bpcs_frequency: Frequency = option("The lowest frequency of a BPCS cause.", 1e-5)


@rule("iec61511/bpcs-credit", cites=[IEC_61511_1.clause("9.3"), IEC_61511_1.clause("8")], options=Credit)
def bpcs_credit(hazard: HazardAnalysis, credit: Credit) -> Iterator[Outcome]:
    """Each layer of a LOPA, the control system included, is credited once and within the limit for its kind.

    A BPCS layer's PFD is at least 0.1. A cause may have two such layers, or one if it is itself the BPCS, which fails
    at least 1e-5 times an hour. An alarm's limit is 0.1 too; those of the other kinds are silcheck's defaults.
    """
    for i, cause in enumerate(hazard.stated.lopa.causes if hazard.stated.lopa else ()):
        place, own = (*hazard.path, "lopa", "causes", i), cause.kind == "bpcs"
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
            sum(layer.kind == "bpcs" for layer in cause.layers),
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
            elif layer.kind is None:
                yield unknown(Unknown(f"layer {name} states no `kind`", "add it", at), "its lowest PFD", aspect=name)
            else:
                yield at_least(
                    layer.pfd,
                    credit.lowest_pfd[layer.kind],
                    name=f"{name}: the PFD",
                    bound=f"the {{}} floor of the kind `{layer.kind}`",
                    at=(*at, "pfd"),
                    aspect=name,
                    remedy="claim no more than the floor allows",
                )


@rule("iec61511/layer-independence", cites=[IEC_61511_1.clause("9.4")])
def layer_independence(hazard: HazardAnalysis) -> Iterator[Outcome]:
    """No equipment is shared among a cause, its layers and the protecting functions.

    Sharing is found from `uses` and the subsystems' `tags`. A layer's or a function's own id counts as a tag.
    """
    functions = ("the function", [tag for each in hazard.functions for tag in (each.id, *each.tags)])
    for index, cause in enumerate(hazard.stated.lopa.causes if hazard.stated.lopa else ()):
        users = [("the cause", cause.uses), *((layer.id, [layer.id, *layer.uses]) for layer in cause.layers), functions]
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
