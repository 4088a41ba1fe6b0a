"""A whole spec's figures."""

from dataclasses import dataclass

from silcheck.analysis.devices.library import DeviceLibrary
from silcheck.analysis.functions.function import FunctionAnalysis, Setting, analyse_function
from silcheck.analysis.hazards.hazard import HazardAnalysis
from silcheck.analysis.surroundings import Clash
from silcheck.analysis.unknown import Unknown, missing
from silcheck.spec.model.document import Spec
from silcheck.spec.problems import KeyPath, Location


@dataclass(frozen=True, slots=True)
class SpecAnalysis:
    """A spec as stated, and the figures of its parts."""

    id: str
    stated: Spec
    functions: tuple[FunctionAnalysis, ...]
    hazards: tuple[HazardAnalysis, ...] = ()
    subject: str = ""
    path: KeyPath = ()
    clashes: tuple[Clash, ...] = ()
    """Where another register says otherwise of its units."""
    cut_short: tuple[Location, ...] = ()
    """The values that a `#` ends early."""

    def missing(self, key: str) -> Unknown:
        """What stands in for one of its keys, which may be dotted, when that is not stated."""
        return missing("the spec", (), key)


def analyse(spec: Spec, setting: Setting) -> SpecAnalysis:
    """The figures that a spec has alone. Its hazards need the rest of the plant, and come with the link step."""
    library = DeviceLibrary(spec)
    return SpecAnalysis(
        spec.id, spec, tuple(analyse_function(spec, at, library, setting) for at in range(len(spec.functions)))
    )
