"""A whole spec's figures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from silcheck.analysis.devices.device import DeviceAnalysis, analyse_device
from silcheck.analysis.devices.experience import device_experience
from silcheck.analysis.functions.function import FunctionAnalysis, analyse_function
from silcheck.analysis.hazards.hazard import HazardAnalysis
from silcheck.analysis.subsystems.architecture import ActiveRoute
from silcheck.analysis.unknown import Unknown, missing
from silcheck.spec.model.document import Spec
from silcheck.spec.problems import KeyPath

if TYPE_CHECKING:
    from silcheck.spec.model.calibration import Table


@dataclass(frozen=True, slots=True)
class SpecAnalysis:
    """A spec as stated, and the figures of its parts."""

    id: str
    stated: Spec
    functions: tuple[FunctionAnalysis, ...]
    hazards: tuple[HazardAnalysis, ...] = ()
    subject: str = ""
    path: KeyPath = ()

    def missing(self, key: str) -> Unknown:
        """What stands in for one of its keys, which may be dotted, when that is not stated."""
        return missing("the spec", (), key)


class _Library(dict[str, DeviceAnalysis]):
    """Analyses a device when it is first used: a spec uses few of a shared library's."""

    def __init__(self, spec: Spec) -> None:
        self.spec = spec

    def __missing__(self, name: str) -> DeviceAnalysis:
        self[name] = analyse_device(name, self.spec.devices[name])
        if observed := device_experience(self.spec, name):
            self[name] = replace(self[name], observed=observed)
        return self[name]


def analyse(spec: Spec, tables: Mapping[str, "Table"], routes: Sequence[ActiveRoute]) -> SpecAnalysis:
    """Every figure of a spec."""
    library = _Library(spec)
    functions = tuple(analyse_function(spec, index, library, routes) for index in range(len(spec.functions)))
    if not spec.hazards:
        return SpecAnalysis(spec.id, spec, functions)
    from silcheck.analysis.hazards.assessment import analyse_hazards

    tags = spec.control_system.tags if spec.control_system else []
    return SpecAnalysis(spec.id, spec, functions, tuple(analyse_hazards(spec.hazards, functions, tables, tags)))
