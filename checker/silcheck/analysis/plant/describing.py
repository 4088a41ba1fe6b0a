"""From a valid document to what its outline says of equipment."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from silcheck.analysis.devices.device import analyse_device
from silcheck.analysis.devices.library import DeviceLibrary
from silcheck.analysis.plant.outline import COMPARED_DATES, COMPARED_TESTS, Outline, TagUse, UnitOutline, brief, sketch
from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.subsystems.kinds import design_of
from silcheck.analysis.unknown import known
from silcheck.spec.loading.fitting import BARE, Fitting
from silcheck.spec.loading.loader import LoadedSpec, Standalone
from silcheck.spec.loading.register import Registered
from silcheck.spec.model.device import Device
from silcheck.spec.values.tags import Tag, tag_key


def of_spec(spec: LoadedSpec, spare: Mapping[str, tuple[str, ...]]) -> Outline:
    model, library, uses = spec.model, DeviceLibrary(spec.model), []
    for i, function in enumerate(model.functions):
        for j, subsystem in enumerate(function.subsystems):
            if subsystem.tags:
                design, fitting = (
                    design_of(subsystem, ("functions", i, "subsystems", j), library),
                    spec.fittings.get((i, j), BARE),
                )
                tags = [tag.text for tag in dict.fromkeys(map(Tag, subsystem.tags))]
                place = brief(spec.locate((*design.path, "tags")))
                assumed, taken = _assumed(design, fitting), list(_taken(design, fitting))
                uses.append(
                    TagUse(function.id, subsystem.id, tags, subsystem.role, design.hardware(), assumed, taken, place)
                )
    units = [_unit(each, model.devices, spare=each.tag not in model.equipment) for each in units_of(spec, spare)]
    homes = ((next(iter(part.values())).holder.source.name, len(part)) for part in spec.register.parts)
    libraries = Counter({name: count for name, count in homes if name != spec.tree.source.name})
    return sketch(spec.tree)._replace(uses=uses, units=units, libraries=dict(libraries))


def of_library(standalone: Standalone) -> Outline:
    return Outline(units=[_unit(each, standalone.devices) for each in standalone.library.units.values()])


def units_of(spec: LoadedSpec, spare: Mapping[str, tuple[str, ...]]) -> Iterator[Registered]:
    """The units that a spec answers for: its own, those that it uses, and the unused ones that it was given."""
    yield from (spec.register.units[tag_key(tag)] for tag in spec.model.equipment)
    for part in spec.register.parts if spare else ():
        if (in_use := spare.get(next(iter(part.values())).holder.source.name)) is not None:
            yield from (part[key] for key in sorted(part.keys() - set(in_use)))


def value_at(record: object, key: str) -> Any:
    """A dotted key's value, two steps deep at most; None if either is not stated."""
    first, _, second = key.partition(".")
    found = getattr(record, first, None)
    return getattr(found, second, None) if second and found is not None else found


def _unit(entry: Registered, devices: Mapping[str, Device], *, spare: bool = False) -> UnitOutline:
    names = entry.unit.device or []
    facts = [(name, analyse_device(name, devices[name]).facts) for name in names if name in devices]
    facts = facts if len(facts) == len(names) else []
    tests = {key: value for key in COMPARED_TESTS if (value := value_at(entry.unit, key)) is not None}
    details = {key: str(value) for key in ("service", *COMPARED_DATES) if (value := value_at(entry.unit, key))}
    return UnitOutline(entry.tag, facts, tests, details, brief(entry.location), spare)


def _assumed(design: Design, fitting: Fitting) -> dict[str, float]:
    found = {key: fitting.fallback.get(key, value_at(design.stated, key)) for key in COMPARED_TESTS}
    if design.devices:
        found["mission_time"] = design.stated.mission_time
        if not design.stated.partial_test:
            found["partial_test.coverage"] = 0.0
    found["ccf.beta"] = known(design.betas[0]) if design.hft else None
    return {key: value for key, value in found.items() if value is not None}


def _taken(design: Design, fitting: Fitting) -> Iterator[tuple[str | None, str, float, str]]:
    for key in (*COMPARED_TESTS, *COMPARED_DATES):
        if (value := fitting.stated.get(key, value_at(design.stated, key))) is not None:
            yield None, key, value.toordinal() if key in COMPARED_DATES else value, key
    tests = list(design.tests())
    coverages = tests[0].coverages
    if coverages and None in coverages:
        yield None, "proof_test.coverage", 1.0, "proof_test"
    placed = {event: each.tag for each in fitting.mentions for event in each.events}
    for test in tests:
        if test.event and test.interval:
            yield (
                placed.get(test.event),
                "proof_test.interval",
                test.interval,
                f"fault_tree.events.{test.event}.interval",
            )
