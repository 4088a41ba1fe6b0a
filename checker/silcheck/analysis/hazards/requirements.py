"""What each method of risk assessment asks of a hazard's protection, with its working."""

from collections.abc import Iterator, Mapping
from math import prod
from typing import NamedTuple

from silcheck.notation import number, per_hour, per_year, scientific, sil
from silcheck.reliability.numeric import rounded
from silcheck.reliability.risk import required_pfd, required_sil
from silcheck.spec.model.calibration import Table
from silcheck.spec.model.default_tables import EXAMPLE
from silcheck.spec.model.hazard import Hazard, RiskClass
from silcheck.spec.model.lopa import Cause, EventTree, Lopa
from silcheck.spec.values import quantities
from silcheck.spec.values.scalars import fold

BY_TABLE = ("risk_matrix", "risk_graph", "severity_matrix", "risk_class", "asil")


class Requirement(NamedTuple):
    """One method's answer."""

    method: str
    working: tuple[str, ...]
    sil: int | None = None
    pfd: float | None = None
    cell: str | None = None
    """A table's cell, such as `3B`, `II` or `QM`."""
    uncalibrated: bool = False


class Factor(NamedTuple):
    """A modifier or a layer, and the frequency that is left after it."""

    id: str
    kind: str | None
    factor: float
    frequency: float


class EndingFrequency(NamedTuple):
    """An event tree's outcome, and its frequency if the protection always fails or always works."""

    id: str
    if_it_fails: float
    if_it_works: float
    tolerable: float | None


def factors(cause: Cause) -> Iterator[Factor]:
    """A layer earns nothing if it is listed again, or if its operator cannot act in time."""
    frequency, seen = cause.frequency, set()
    for name, probability in cause.modifiers.items():
        yield Factor(name, "modifier", probability, frequency := frequency * probability)
    for layer in cause.layers:
        too_late = layer.time_available is not None and (layer.response_time or 0) >= layer.time_available
        factor = 1.0 if too_late or fold(layer.id) in seen else layer.pfd
        seen.add(fold(layer.id))
        yield Factor(layer.id, layer.kind, factor, frequency := frequency * factor)


def mitigated(cause: Cause, kinds: tuple[str, ...] | None = None) -> float:
    """A cause's frequency after all its factors, or after those of some kinds."""
    return cause.frequency * prod(each.factor for each in factors(cause) if kinds is None or each.kind in kinds)


def by_lopa(lopa: Lopa) -> Requirement:
    """The tolerable frequency over the sum of the causes' mitigated frequencies."""
    lines = []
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
    return Requirement("lopa", tuple(lines), required_sil(pfd), pfd)


def outcomes(tree: EventTree) -> Iterator[EndingFrequency]:
    """Each outcome's frequency is the initiating one times the sum over its paths of the answers' probabilities."""
    for ending in tree.outcomes:
        both = []
        for pfd in (1.0, 0.0):
            yes = {branch.id: pfd if branch.probability is None else branch.probability for branch in tree.branches}
            chance = sum(
                prod(yes[name] if answer else 1 - yes[name] for name, answer in path.items()) for path in ending.paths
            )
            both.append(tree.frequency * chance)
        yield EndingFrequency(ending.id, both[0], both[1], ending.tolerable_frequency)


def by_event_tree(tree: EventTree) -> Requirement:
    """The highest PFD that keeps every outcome tolerable."""
    lines, limits = [], []
    for name, fails, works, tolerable in outcomes(tree):
        line = f"{name}: {per_year(fails)}" + (
            f" if the protection fails, else {per_year(works)}" if fails != works else ""
        )
        if tolerable is not None:
            limits.append(required_pfd(tolerable, fails, works))
            line += f"; {per_year(tolerable)} is tolerable, so the required PFD is {scientific(limits[-1])}"
        lines.append(line)
    pfd = min(limits, default=None)
    return Requirement("event_tree", tuple(lines), None if pfd is None else required_sil(pfd), pfd)


def by_tables(hazard: Hazard, tables: Mapping[str, Table]) -> Iterator[Requirement]:
    """The cell of each table in which the hazard has a place."""
    for name in BY_TABLE:
        if place := getattr(hazard, name):
            levels = {axis: getattr(place, axis) for axis in tables[name].axes}
            cell, source = tables[name].cell(levels), tables[name].source
            level = int(cell[0]) if cell[0].isdigit() else None
            answer = f"{'ASIL' if name == 'asil' else 'class'} {cell}" if level is None else sil(level)
            note = f", note {cell[1]}" if level is not None and cell[1:] else ""
            line = f"{', '.join(f'{axis} {value}' for axis, value in levels.items())}: {answer}{note} ({source})"
            yield Requirement(name, (line,), level, cell=cell, uncalibrated=source == EXAMPLE)


def class_rate(frequency: str, tables: Mapping[str, Table]) -> float:
    """A frequency class's rate per hour."""
    return rounded(quantities.frequency(tables["frequency_class"].cell({"frequency": frequency})))


def by_hazard_rate(place: RiskClass, tables: Mapping[str, Table], *, sets_sil: bool) -> tuple[float, Requirement]:
    """The tolerable hazard rate: that of the most frequent class in which the consequence is class III or better."""
    classes = tables["risk_class"]
    tolerable = [
        each
        for each in classes.axes["frequency"]
        if classes.cell({"frequency": each, "consequence": place.consequence}) in ("III", "IV")
    ]
    rate = class_rate(tolerable[-1], tables) if tolerable else 0.0
    most = tolerable[-1] if tolerable else "no frequency"
    line = f"a {place.consequence} consequence is class III or better up to {most}: {per_hour(rate)}"
    return rate, Requirement("tolerable_hazard_rate", (line,), required_sil(rate, per_hour=True) if sets_sil else None)
