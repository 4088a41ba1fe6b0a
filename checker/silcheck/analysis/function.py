"""A safety function's figures and the SIL that it achieves."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from silcheck.analysis.calculation import Measure
from silcheck.analysis.design import Design
from silcheck.analysis.device import DeviceAnalysis
from silcheck.analysis.subsystem import SubsystemAnalysis, analyse_subsystem, measure_of
from silcheck.analysis.unknown import Figure, Level, Unknown, across, missing, total
from silcheck.reliability.bands import PFD_LIMIT, PFH_LIMIT, band
from silcheck.reliability.numeric import rounded
from silcheck.spec.function import Function
from silcheck.spec.problems import KeyPath

BANDS = {"pfd": PFD_LIMIT, "pfh": PFH_LIMIT}
_HIGHEST_RRF = 1e30


class Sils(NamedTuple):
    """The SIL that each barrier allows, and the lowest of them. 0 is no SIL."""

    probability: Level
    architecture: Level
    systematic: int | None
    """None where no device states its systematic capability."""
    achieved: Level


@dataclass(frozen=True, slots=True)
class FunctionAnalysis:
    """A function as stated, and its figures."""

    id: str
    stated: Function
    path: KeyPath
    target_sil: int
    measure: Measure
    """The figure that its mode is judged by."""
    subsystems: tuple[SubsystemAnalysis, ...]
    pfd_avg: Figure
    rrf: Figure
    pfh: Figure
    sil: Sils

    @property
    def subject(self) -> str:
        return self.id

    @property
    def figure(self) -> Figure:
        """Its PFDavg in low-demand mode, else its PFH."""
        return self.pfd_avg if self.measure == "pfd" else self.pfh

    @property
    def band_limit(self) -> float:
        """What its figure must be below for the target SIL."""
        return BANDS[self.measure][self.target_sil]

    @property
    def limit(self) -> float:
        """The stricter of the band's limit and any numeric target for its figure."""
        target = self.stated.target
        stated = [target.pfd, 1 / target.rrf if target.rrf else None] if self.measure == "pfd" else [target.pfh]
        return rounded(min([self.band_limit, *(limit for limit in stated if limit is not None)]))

    def missing(self, key: str) -> Unknown:
        """What stands in for one of its keys, which may be dotted, when that is not stated."""
        return missing(f"function {self.id}", self.path, key)

    def largest_share(self, measure: Measure) -> tuple[SubsystemAnalysis, float] | None:
        """The subsystem that adds most to the PFDavg or PFH, and its share."""
        figures = [each.pfd_avg if measure == "pfd" else each.pfh for each in self.subsystems]
        values = [figure for figure in figures if not isinstance(figure, Unknown)]
        if len(values) < len(figures) or not any(values):
            return None
        return self.subsystems[values.index(max(values))], max(values) / sum(values)

    def limited_by(self) -> tuple[str, SubsystemAnalysis | None] | None:
        """The barrier that sets the achieved SIL, and the subsystem most to blame."""
        if isinstance(self.sil.achieved, Unknown):
            return None
        if self.sil.probability == self.sil.achieved:
            largest = self.largest_share(self.measure)
            return "probability", largest[0] if largest else None
        return "architecture", next(each for each in self.subsystems if each.architecture_sil == self.sil.achieved)


def analyse_function(function: Function, path: KeyPath, library: Mapping[str, DeviceAnalysis]) -> FunctionAnalysis:
    """A function's figures: the sums over its subsystems."""
    measure = measure_of(function)
    statements = (function.target, function.claims, *(each.claims for each in function.subsystems))
    wants_pfh = measure == "pfh" or any(each and each.pfh is not None for each in statements)
    subsystems = tuple(
        analyse_subsystem(Design(each, (*path, "subsystems", index), library), function, wants_pfh=wants_pfh)
        for index, each in enumerate(function.subsystems)
    )
    pfd, pfh = total((each.pfd_avg for each in subsystems), 1.0), total(each.pfh for each in subsystems)
    figure = pfd if measure == "pfd" else pfh
    probability = figure if isinstance(figure, Unknown) else band(figure, BANDS[measure])
    architecture = across(min, (each.architecture_sil for each in subsystems))
    return FunctionAnalysis(
        id=function.id,
        stated=function,
        path=path,
        target_sil=function.target.sil,
        measure=measure,
        subsystems=subsystems,
        pfd_avg=pfd,
        rrf=pfd if isinstance(pfd, Unknown) else rounded(1 / max(pfd, 1 / _HIGHEST_RRF)),
        pfh=pfh,
        sil=Sils(probability, architecture, None, across(min, (probability, architecture))),
    )
