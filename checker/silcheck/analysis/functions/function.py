"""A safety function's figures and the SIL that it achieves."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from types import MappingProxyType
from typing import NamedTuple

from silcheck.analysis.devices.device import DeviceAnalysis
from silcheck.analysis.devices.experience import function_experience
from silcheck.analysis.functions.doubts import Doubt, doubts
from silcheck.analysis.functions.goals import BANDS, Goal, Limit, goals_of, strictest
from silcheck.analysis.functions.remedies import Advice, advise
from silcheck.analysis.functions.uncertainty import Uncertainty, uncertainty
from silcheck.analysis.subsystems.architecture import ActiveRoute
from silcheck.analysis.subsystems.calculation import Measure
from silcheck.analysis.subsystems.kinds import design_of
from silcheck.analysis.subsystems.subsystem import SubsystemAnalysis, analyse_subsystem, measure_of
from silcheck.analysis.surroundings import ControlView
from silcheck.analysis.unknown import Figure, Level, Unknown, across, known, missing, total
from silcheck.reliability.bands import band
from silcheck.reliability.experience import Observed
from silcheck.reliability.numeric import rounded
from silcheck.reliability.spurious import false_demand_trips
from silcheck.spec.loading.assembly import Fittings
from silcheck.spec.loading.fitting import BARE
from silcheck.spec.model.document import Spec
from silcheck.spec.model.function import Function
from silcheck.spec.problems import KeyPath


class Setting(NamedTuple):
    """What a spec's figures depend on beside its model."""

    routes: Sequence[ActiveRoute] = ()
    fittings: Fittings = MappingProxyType({})


class Sils(NamedTuple):
    """The SIL that each barrier allows, and the lowest of them. 0 is no SIL."""

    probability: Level
    architecture: Level
    systematic: int | None
    """None unless every device states its systematic capability, or has a rated SIL or prior use to stand in."""
    achieved: Level


@dataclass(frozen=True)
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
    spurious_trip_rate: Figure
    false_demand_trips: Figure
    """The part of the spurious trip rate that comes from false demands."""
    response_time: Figure
    """The sum over its subsystems."""
    sil: Sils
    spec: Spec
    """The spec that it is part of, as stated."""
    observed: Mapping[str, Observed]
    """Its `demands`, `failed_demands` and `spurious_trips` in the operating records."""
    with_experience: Mapping[str, "FunctionAnalysis"]
    """The function again, with its devices' observed `rate`, `upper_70` and `upper_90`; empty if none has records."""
    limits: tuple[Limit, ...] = ()
    """What hazards anywhere in the project ask of it."""
    hazards: tuple[tuple[str, str], ...] = ()
    """The spec and id of each hazard that relies on it, as protection or as a layer."""
    control_system: ControlView | None = None
    """None if no spec states one for its site."""

    @property
    def subject(self) -> str:
        return self.id

    @property
    def figure(self) -> Figure:
        """Its PFDavg in low-demand mode, else its PFH."""
        return self.pfd_avg if self.measure == "pfd" else self.pfh

    def at_best(self, measure: Measure) -> float:
        """What its PFDavg or PFH is at least, whatever the facts that are missing."""
        return rounded(sum(each.at_best(measure) for each in self.subsystems))

    @property
    def goals(self) -> dict[str, Goal]:
        """What it must meet: under `sil` its band, and under `pfd`, `pfh` and `rrf` any numeric target."""
        return goals_of(self.stated)

    @property
    def mttfs(self) -> Figure:
        """Mean time to a spurious trip. Like `rrf`, it is infinite where its rate is zero."""
        return _reciprocal(self.spurious_trip_rate)

    @property
    def spurious_limit(self) -> float | None:
        """The stricter of its spurious-trip targets, as a rate."""
        target = self.stated.target
        return min(
            (rate for rate in (target.spurious_trip_rate, target.mttfs and 1 / target.mttfs) if rate is not None),
            default=None,
        )

    @property
    def tags(self) -> list[str]:
        """The tags of all its equipment."""
        return [tag for each in self.subsystems for tag in each.stated.tags]

    def advice(self, goal: Goal) -> Advice:
        """What dominates a figure that misses a goal, and the single changes that would meet it and every other."""
        hardest = strictest([goal, *self._all_goals()], goal.measure)
        aim = "" if hardest == goal else self._setter(hardest) or "its target"
        return advise(self.subsystems, hardest)._replace(aim=aim)

    def _all_goals(self) -> list[Goal]:
        return [*self.goals.values(), *(each.goal for each in self.limits)]

    def _setter(self, goal: Goal) -> str | None:
        return None if goal in self.goals.values() else next(each.hazard for each in self.limits if each.goal == goal)

    @property
    def limiting_hazard(self) -> str | None:
        """The hazard that sets its strictest limit, unless its own target does."""
        return self._setter(strictest(self._all_goals(), self.measure)) if self.limits else None

    @cached_property
    def uncertainty(self) -> Uncertainty | None:
        """None unless a device has an error factor and the figure is known.

        A hazard's limit that the figure itself misses is left out, since that hazard's own finding says so.
        """
        if isinstance(figure := self.figure, Unknown):
            return None
        return uncertainty(
            self.subsystems, [*self.goals.values(), *(x.goal for x in self.limits if x.goal.met_by(figure))]
        )

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """The credits that are refuted, and those without evidence on which its target or a hazard's limit depends."""
        return tuple(doubts(self.subsystems, self.limits))

    def spurious_by_default(self) -> Figure:
        """Its spurious trip rate by the default method throughout."""
        rates = (each.design.spurious_trips("lundteigen-rausand") for each in self.subsystems)
        return total([*(each.rate for each in rates), self.false_demand_trips])

    def by_auto(self, measure: Measure, *, instant_repair: bool = False) -> Figure:
        """Its figure with `method: auto` throughout, and 1oo2D's PFH by the time-dependent method.

        With `instant_repair`, an unstated `mttr` is zero.
        """
        figures = []
        for each in self.subsystems:
            repair = {"mttr": 0.0} if instant_repair and each.stated.mttr is None else {}
            method = "time-dependent" if each.stated.voting.diagnostic and measure == "pfh" else "auto"
            figures.append(each.design.changed(method=method, **repair).calculate(measure).value)
        return total(figures)

    @property
    def limit(self) -> float:
        """The strictest limit on its figure: its band's, a numeric target, or a hazard's."""
        return strictest(self._all_goals(), self.measure).limit

    @property
    def margin(self) -> Figure | None:
        """Its limit over its figure; None if the figure is zero."""
        if isinstance(figure := self.figure, Unknown):
            return figure
        return rounded(self.limit / max(figure, 1e-30)) if figure else None

    def missing(self, key: str) -> Unknown:
        """What stands in for one of its keys, which may be dotted, when that is not stated."""
        return missing(f"function {self.id}", self.path, key)

    def limited_by(self) -> tuple[str, SubsystemAnalysis] | None:
        """The barrier that sets the achieved SIL, and the subsystem most to blame."""
        if isinstance(self.sil.achieved, Unknown):
            return None
        if self.sil.probability == self.sil.achieved:
            return "probability", max(self.subsystems, key=lambda each: known(each.calculation.value) or 0)
        if self.sil.architecture != self.sil.achieved:
            return "systematic", next(each for each in self.subsystems if each.systematic_sil == self.sil.achieved)
        return "architecture", next(each for each in self.subsystems if each.architecture_sil == self.sil.achieved)


def analyse_function(
    spec: Spec, position: int, library: Mapping[str, DeviceAnalysis], setting: Setting
) -> FunctionAnalysis:
    """A function's figures: the sums over its subsystems."""
    function, path = spec.functions[position], ("functions", position)
    measure = measure_of(function)
    statements = (function.target, function.claims, *(each.claims for each in function.subsystems))
    wants_pfh = measure == "pfh" or any(each and each.pfh is not None for each in statements)
    subsystems = tuple(
        analyse_subsystem(
            design_of(each, (*path, "subsystems", index), library),
            function,
            setting.routes,
            setting.fittings.get((position, index), BARE),
            wants_pfh=wants_pfh,
        )
        for index, each in enumerate(function.subsystems)
    )
    pfd, pfh = total((each.pfd_avg for each in subsystems), 1.0), total(each.pfh for each in subsystems)
    figure = pfd if measure == "pfd" else pfh
    probability = figure if isinstance(figure, Unknown) else band(figure, BANDS[measure])
    architecture = across(min, (each.architecture_sil for each in subsystems))
    capabilities = [x for each in subsystems for x in (each.systematic_sil, known(each.certified_sil)) if x is not None]
    systematic = min(capabilities, default=None) if all(each.capability_shown for each in subsystems) else None
    achieved = across(min, (probability, architecture, *capabilities))
    if (known(achieved) or 0) >= function.target.sil and any(
        not x.warning for each in subsystems for x in each.credits
    ):
        doubted = (x.credit.lacking for x in doubts(subsystems, None) if x.otherwise and not x.credit.warning)
        achieved = next(doubted, achieved)
    false_trips: Figure = 0.0
    if function.false_demand_rate:
        false_trips = pfd if isinstance(pfd, Unknown) else rounded(false_demand_trips(function.false_demand_rate, pfd))
    times = ((each, each.stated.response_time) for each in subsystems)
    return FunctionAnalysis(
        id=function.id,
        stated=function,
        path=path,
        target_sil=function.target.sil,
        measure=measure,
        subsystems=subsystems,
        pfd_avg=pfd,
        rrf=_reciprocal(pfd),
        pfh=pfh,
        spurious_trip_rate=total([*(each.spurious.rate for each in subsystems), false_trips]),
        false_demand_trips=false_trips,
        response_time=total(each.missing("response_time") if time is None else time for each, time in times),
        sil=Sils(probability, architecture, systematic, achieved),
        spec=spec,
        observed=function_experience(spec, function.id),
        with_experience=_with_experience(spec, position, subsystems, setting),
    )


def _with_experience(
    spec: Spec, position: int, subsystems: Sequence[SubsystemAnalysis], setting: Setting
) -> dict[str, FunctionAnalysis]:
    """Tests find only their coverage's share of the failures, so an observed rate is divided by that.

    With no failures seen there is no estimate, and `rate` keeps the design's.
    """
    devices = {device.id: device for each in subsystems for device in each.devices}
    if not any(device.observed for device in devices.values()):
        return {}
    found = {}
    for basis in ("rate", "upper_70", "upper_90"):
        library = {name: replace(device, observed=None) for name, device in devices.items()}
        for name, device in devices.items():
            if device.observed and (rate := getattr(device.observed, basis)):
                coverages = (each.coverage(device) for each in subsystems if any(device is own for own in each.devices))
                library[name] = device.with_du(rate / min(coverage or 1.0 for coverage in coverages))
        found[basis] = analyse_function(spec, position, library, setting)
    return found


def _reciprocal(figure: Figure) -> Figure:
    return figure if isinstance(figure, Unknown) else rounded(1 / max(figure, 1e-30)) if figure else math.inf
