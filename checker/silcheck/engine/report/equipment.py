"""The project's equipment, as the report gives it."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from silcheck.analysis.plant.clashes import Listed, Usage, registers
from silcheck.analysis.plant.project import Home, Project
from silcheck.analysis.surroundings import Ref
from silcheck.engine.report.places import place
from silcheck.engine.report.shape import EquipmentReport, HazardName, Holder
from silcheck.reliability.numeric import rounded
from silcheck.spec.loading.fitting import UNIT_KEYS
from silcheck.spec.values.tags import tag_key


def equipment_report(project: Project, reported: Collection[str]) -> Iterator[EquipmentReport]:
    """Each tag that these files register or use, with all that the project says of it."""
    units: dict[tuple[str, str], list[Listed]] = defaultdict(list)
    uses: dict[tuple[str, str], list[Usage]] = defaultdict(list)
    named: dict[str, list[Ref]] = defaultdict(list)
    for key, entries in registers(project).items():
        for each in entries:
            units[project.site_of(each.home), key].append(each)
    for home, outline in project.outlines.items():
        for use in outline.uses:
            for tag in use.tags:
                uses[project.site_of(home), tag_key(tag)].append(Usage(home, use))
        for hazard in outline.hazards:
            for text in (*hazard.causes, *hazard.layers):
                named[tag_key(text)].append(Ref(*home, hazard.id))
    for site, key in sorted(units.keys() | uses.keys()):
        listed, used = units[site, key], uses[site, key]
        homes = [*(each.home for each in listed), *(each.home for each in used)]
        if any(home.path in reported for home in homes) or any(each.unit.location.path in reported for each in listed):
            naming = [ref for ref in named[key] if project.related(homes[0], Home.of(ref)) is not None]
            yield _unit(project, key, listed, used, naming)


def _unit(
    project: Project, key: str, listed: Sequence[Listed], used: Sequence[Usage], naming: list[Ref]
) -> EquipmentReport:
    tests: dict[str, float] = {}
    for name, value in (pair for each in used for pair in each.use.assumed.items() if pair[0] in UNIT_KEYS):
        tests[name] = UNIT_KEYS[name].worst(value, tests.get(name, value))
    if not tests.get("partial_test.coverage", True):  # some function counts on none
        tests = {name: value for name, value in tests.items() if not name.startswith("partial_test")}
    if listed:
        home, (tag, devices, own, details, location, _) = listed[0]
    else:
        home, use = used[0]
        tag, location = next(each for each in use.tags if tag_key(each) == key), use.location
        devices, own, details = (
            list(
                {name: (name, facts) for each in use.hardware for name, facts in each if facts[0] == "device"}.values()
            ),
            {},
            {},
        )
    relying = (ref for each in used for ref in project.relying.get(Ref(*each.home, each.use.function), ()))
    return EquipmentReport(
        tag=tag,
        site=project.outlines[home].site,
        registered=bool(listed),
        service=details.get("service"),
        devices=[name for name, _ in devices],
        tests={name: rounded(value) for name, value in sorted({**tests, **own}.items())},
        last_tested=details.get("proof_test.last"),
        installed=details.get("installed"),
        location=place(location),
        used_by=[
            Holder(spec=project.outlines[at].id or "", function=use.function, subsystem=use.subsystem)
            for at, use in used
        ],
        hazards=[
            HazardName(spec=project.outlines[Home.of(ref)].id or "", id=ref.id) for ref in sorted({*relying, *naming})
        ],
    )
