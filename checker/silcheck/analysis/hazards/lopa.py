"""Layers of protection analysis."""

from collections.abc import Iterator
from math import prod
from typing import NamedTuple

from silcheck.analysis.hazards.requirement import Demand, Requirement, Study
from silcheck.notation import number, per_year, scientific
from silcheck.reliability.risk import required_pfd, required_sil
from silcheck.spec.model.lopa import Cause, Lopa
from silcheck.spec.values.tags import Tag

_BEFORE_A_TRIP = ("bpcs", "alarm")


class Factor(NamedTuple):
    """A modifier or a layer, and the frequency that is left after it."""

    id: str
    kind: str | None
    factor: float
    frequency: float


def factors(cause: Cause) -> Iterator[Factor]:
    """A layer earns nothing if it is listed again, or if its operator cannot act in time."""
    frequency, seen = cause.frequency, set()
    for name, probability in cause.modifiers.items():
        yield Factor(name, "modifier", probability, frequency := frequency * probability)
    for layer in cause.layers:
        too_late = layer.time_available is not None and (layer.response_time or 0) >= layer.time_available
        factor = 1.0 if too_late or Tag(layer.id) in seen else layer.pfd
        seen.add(Tag(layer.id))
        yield Factor(layer.id, layer.kind, factor, frequency := frequency * factor)


def mitigated(cause: Cause, kinds: tuple[str, ...] | None = None) -> float:
    """A cause's frequency after all its factors, or after those of some kinds."""
    return cause.frequency * prod(each.factor for each in factors(cause) if kinds is None or each.kind in kinds)


def unmitigated_share(lopa: Lopa) -> float:
    """What the modifiers and layers leave of a failure of a high-demand function, which every cause may then find."""
    return min(sum(mitigated(each) / each.frequency for each in lopa.causes), 1.0)


def demand_on_layer(cause: Cause, index: int) -> Demand:
    """What one cause puts on a layer that is a function, which is taken to act after the other layers."""
    others = cause.model_copy(update={"layers": [each for at, each in enumerate(cause.layers) if at != index]})
    return Demand(mitigated(others), mitigated(others, _BEFORE_A_TRIP))


def by_lopa(study: Study) -> Requirement:
    """The tolerable frequency over the sum of the causes' mitigated frequencies."""
    lopa, lines = study.hazard.lopa, []
    assert lopa
    for cause in lopa.causes:
        steps = "".join(f" x {number(each.factor)} ({each.id})" for each in factors(cause))
        lines.append(
            f"{cause.id}: {per_year(cause.frequency)}{steps}{f' = {per_year(mitigated(cause))}' if steps else ''}"
        )
    whole = sum(map(mitigated, lopa.causes))
    pfd = required_pfd(lopa.tolerable_frequency, whole)
    lines.append(
        f"required PFD = {per_year(lopa.tolerable_frequency)} / {per_year(whole)}, at most 1 = {scientific(pfd)}"
    )
    demand = Demand(whole, sum(mitigated(cause, _BEFORE_A_TRIP) for cause in lopa.causes))
    found = Requirement("lopa", tuple(lines), required_sil(pfd), pfd, demand=demand)
    return found.as_rate(lopa.tolerable_frequency / unmitigated_share(lopa)) if study.by_rate else found
