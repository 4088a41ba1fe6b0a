"""A unit of equipment, as a subject for rules."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

from silcheck.analysis.devices.device import DeviceAnalysis
from silcheck.analysis.devices.library import DeviceLibrary
from silcheck.analysis.spec import SpecAnalysis
from silcheck.analysis.subsystems.subsystem import SubsystemAnalysis
from silcheck.analysis.unknown import Unknown, missing
from silcheck.spec.loading.register import Registered
from silcheck.spec.problems import KeyPath
from silcheck.spec.values.tags import Tag

if TYPE_CHECKING:
    from silcheck.spec.model.equipment import Unit


@dataclass(frozen=True, slots=True)
class EquipmentAnalysis:
    """A tag that a spec registers or uses."""

    id: str
    stated: "Unit | None"
    """None for a tag that is only in a subsystem's `tags`."""
    path: KeyPath
    devices: tuple[DeviceAnalysis, ...]
    """Those that the register gives it."""
    subsystems: tuple[SubsystemAnalysis, ...]
    """Those of the spec that hold it."""

    @property
    def subject(self) -> str:
        return self.id

    @property
    def proof_test_interval(self) -> float | None:
        """Its own, else the longest that its subsystems give it."""
        own = self.stated and self.stated.proof_test and self.stated.proof_test.interval
        given = [test.interval for each in self.subsystems for test in each.tests[:1]]
        given = [
            unit.proof_test.interval for each in self.subsystems for unit in each.units if unit.tag == self.id
        ] or given
        return own or (None if None in given else max(filter(None, given), default=None))

    @property
    def installed(self) -> date | None:
        """Its own date, else the earliest that its subsystems give it."""
        given = [unit.installed for each in self.subsystems for unit in each.units if unit.tag == self.id]
        given = given or [each.stated.installed for each in self.subsystems]
        return (self.stated and self.stated.installed) or min(filter(None, given), default=None)

    def missing(self, key: str) -> Unknown:
        """What stands in for one of its keys, which may be dotted, when that is not stated."""
        return missing(f"the unit {self.id}", self.path, key)


def equipment_of(spec: SpecAnalysis, registered: Iterable[Registered]) -> Iterator[EquipmentAnalysis]:
    """These units, then the other tags that the spec's subsystems name."""
    holders, library = defaultdict(list), DeviceLibrary(spec.stated)
    for subsystem in (each for function in spec.functions for each in function.subsystems):
        for tag in subsystem.tags:
            holders[tag].append(subsystem)
    for name, unit, *_ in registered:
        devices = tuple(library[each] for each in unit.device or ())
        yield EquipmentAnalysis(name, unit, ("equipment", name), devices, tuple(holders.pop(Tag(name), ())))
    for tag, subsystems in holders.items():
        yield EquipmentAnalysis(tag.text, None, (*subsystems[0].path, "tags"), (), tuple(subsystems))
