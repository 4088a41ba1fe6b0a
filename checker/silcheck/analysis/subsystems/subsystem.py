"""A subsystem's figures."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from silcheck.analysis.devices.device import DeviceAnalysis
from silcheck.analysis.devices.diversity import differs
from silcheck.analysis.released import ReleasedSubsystem
from silcheck.analysis.subsystems.architecture import ActiveRoute, architecture_sil, routes_for
from silcheck.analysis.subsystems.calculation import Calculation, Measure, SpuriousTrips
from silcheck.analysis.subsystems.credits import unevidenced
from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.subsystems.parts import Credit, FittedUnit, Placement, Redundancy, ReliedTest, TakenFigure
from silcheck.analysis.subsystems.systematic import systematic_capability
from silcheck.analysis.subsystems.units import Repeat, fitted_units, repeats
from silcheck.analysis.surroundings import Clash
from silcheck.analysis.unknown import Figure, Level, Unknown, across
from silcheck.reliability.common_cause import defeating_share
from silcheck.reliability.numeric import rounded
from silcheck.spec.loading.fitting import BARE, Fitting
from silcheck.spec.model.function import Function
from silcheck.spec.model.subsystem import Subsystem
from silcheck.spec.problems import KeyPath
from silcheck.spec.values.tags import Tag

if TYPE_CHECKING:
    from silcheck.analysis.subsystems.fault_tree.logic import TreeLogic
    from silcheck.analysis.subsystems.markov.rates import ModelRate


@dataclass(frozen=True)
class SubsystemAnalysis(ReleasedSubsystem):
    """A subsystem as stated, with its defaults applied, and its figures."""

    id: str
    stated: Subsystem
    function: Function
    """The function that it is part of, as stated."""
    target_sil: int
    channels: tuple[tuple[DeviceAnalysis, ...], ...]
    devices: tuple[DeviceAnalysis, ...]
    hft: int | None
    """None for a rated subsystem that does not state it."""
    pfd_avg: Figure
    pfh: Figure
    sff: Figure
    dc: Figure
    beta: Figure
    beta_d: Figure
    ccf_score: Level
    scored_beta: Figure
    annex_d: tuple[float, float] | None
    """Beta and beta_D by Annex D, where it is scored."""
    redundancies: tuple[Redundancy, ...]
    """Every redundancy that its figures take credit for, at any depth."""
    alpha_factors: tuple[float, ...] | None
    """Where its vote has a shock model."""
    defeating_share: float | None
    """By that model, the rate of the causes that defeat the vote at once, over a channel's rate."""
    spurious: SpuriousTrips
    systematic_sil: int | None
    """None where no device states its systematic capability."""
    assumptions: tuple[str, ...]
    design: Design
    calculation: Calculation
    """Of the figure that the function's mode is judged by."""
    _routes: tuple[ActiveRoute, ...] = ()
    _fitting: Fitting = BARE
    clashes: tuple[Clash, ...] = ()
    """Where the rest of the project says otherwise of its equipment."""

    @property
    def subject(self) -> str:
        return f"{self.function.id}/{self.id}"

    @property
    def path(self) -> KeyPath:
        return self.design.path

    @property
    def redundant(self) -> bool:
        """Whether it has channels of which one may fail, at any depth. A certificate describes none."""
        return self.design.redundant

    @property
    def group_betas(self) -> tuple[tuple[KeyPath, Figure], ...]:
        """Each beta that a group within it uses, and its place."""
        found: list[tuple[KeyPath, Figure]] = []
        for group in (each for each in self.redundancies if each.inner):
            found.append(((*group.path, "ccf", "beta"), group.beta))
            if group.states_beta_d:
                found.append(((*group.path, "ccf", "beta_d"), group.beta_d))
        return tuple(found)

    @property
    def ungrouped(self) -> tuple[str, ...]:
        """Parts that are credited with a backup, and share no common cause with it."""
        return self.design.ungrouped()

    @cached_property
    def placements(self) -> tuple[Placement, ...]:
        """Each device with its own fault tolerance."""
        return tuple(self.design.placements())

    @property
    def lacking_devices(self) -> Unknown | None:
        """What to add, if it needs devices and has none."""
        return self.design.lacking_devices

    @cached_property
    def tests(self) -> tuple[ReliedTest, ...]:
        """The tests that its figures rely on, the proof test first."""
        return tuple(self.design.tests())

    @cached_property
    def tags(self) -> tuple[Tag, ...]:
        """The tags of its equipment, each once."""
        return tuple(dict.fromkeys(map(Tag, self.stated.tags)))

    @property
    def shared(self) -> bool:
        """Whether it is stated once, under `subsystems`, and listed by its name."""
        return bool(self._fitting.shared)

    @cached_property
    def units(self) -> tuple[FittedUnit, ...]:
        """Those of its units that `equipment` registers."""
        return tuple(fitted_units(self.design, self._fitting))

    @property
    def wholly_registered(self) -> bool:
        """Whether its registered units are all the equipment that it has."""
        return not self._fitting.others

    @property
    def repeated_tags(self) -> tuple[Repeat, ...]:
        """The tags that stand in it more than once."""
        return tuple(repeats(self.design, self._fitting))

    @property
    def units_needed(self) -> int:
        """How many distinct units its redundancy takes."""
        return self.design.units_needed

    @property
    def taken_figures(self) -> tuple[TakenFigure, ...]:
        """The figures that it takes as they are stated, such as a certificate's."""
        return tuple(self.design.taken_figures())

    @property
    def certified_sil(self) -> Level | None:
        """The SIL that a certificate vouches for, if it has one."""
        return self.design.certified_sil

    @property
    def named_method(self) -> str | None:
        """The method that it asks for, other than `auto`."""
        return self.design.named_method

    @property
    def tree(self) -> "TreeLogic | None":
        """Its fault tree's `singles` and `ungrouped` events, if it has a tree."""
        return self.design.logic

    @property
    def routes(self) -> frozenset[str]:
        """The names of the routes that judge its architecture; none if it is rated."""
        return frozenset(route.name for route in self._routes if self.certified_sil is None)

    @property
    def certificate_routes(self) -> frozenset[str]:
        """If it is rated, the names of the routes that its stated fault tolerance is held to."""
        return frozenset(route.name for route in self._routes) - self.routes

    @cached_property
    def architecture_sil(self) -> Level:
        """The lowest SIL that its routes and any certificate allow."""
        return architecture_sil(self)

    @cached_property
    def credits(self) -> tuple[Credit, ...]:
        """What its figures count on, where the evidence is missing or says otherwise."""
        return tuple(unevidenced(self.design, self.function))

    @property
    def capability_shown(self) -> bool:
        """Whether a certificate, or each device's systematic capability or documented prior use, vouches for it."""
        if (certified := self.certified_sil) is not None:
            return not isinstance(certified, Unknown)
        return bool(self.devices) and all(
            x.stated.systematic_capability or x.documents(x.stated.prior_use) for x in self.devices
        )

    def redesigned(self, design: Design) -> "SubsystemAnalysis":
        """Its figures with another design."""
        return analyse_subsystem(
            design, self.function, self._routes, self._fitting, wants_pfh=self.pfh is not _NO_PFH.value
        )

    def missing(self, key: str) -> Unknown:
        """What stands in for one of its keys, which may be dotted, when that is not stated."""
        return self.design.missing(key)

    def at_best(self, measure: Measure) -> float:
        """What its PFDavg or PFH is at least: with instant repair if `mttr` is all that is missing, else 0."""
        figure = self.pfd_avg if measure == "pfd" else self.pfh
        if isinstance(figure, Unknown) and self.stated.mttr is None:
            figure = self.design.changed(mttr=0.0).calculate(measure).value
        return 0.0 if isinstance(figure, Unknown) else figure

    def model_rates(self) -> "list[ModelRate]":
        """Its Markov model's rates beside those that its devices give; none if it has no such model."""
        return self.design.model_rates()

    def coverage(self, device: DeviceAnalysis) -> float | None:
        """The share of a device's undetected failures that the proof test is stated to find."""
        return self.design.coverage(device, "proof_test")

    def differs(self, fact: str) -> bool | None:
        """Whether each redundancy's channels differ in a key such as `manufacturer`; None if that is not stated."""
        answers = {differs(channels, fact) for channels in [x.channels for x in self.redundancies] or [self.channels]}
        return False if False in answers else None if None in answers else True


def measure_of(function: Function) -> Measure:
    """The figure that a function's mode is judged by."""
    return "pfd" if function.mode == "low-demand" else "pfh"


def analyse_subsystem(
    design: Design, function: Function, routes: Sequence[ActiveRoute], fitting: Fitting, *, wants_pfh: bool
) -> SubsystemAnalysis:
    """A subsystem's figures."""
    stated, devices, cause = design.stated, design.devices, design.cause
    pfd = design.calculate("pfd")
    pfh = design.calculate("pfh") if wants_pfh else _NO_PFH
    calculation = pfd if measure_of(function) == "pfd" else pfh
    spurious, (systematic, credit) = design.spurious_trips(), systematic_capability(design)
    notes = [
        *pfd.assumptions,
        *pfh.assumptions,
        *spurious.assumptions,
        *credit,
        *(note for device in devices for note in device.assumptions),
    ]
    no_devices = design.lacking_devices
    if no_devices is None and not devices:
        no_devices = design.unknown(
            "a rated subsystem has no devices to recompute that from",
            "describe it by its devices, or drop what asks for that",
        )
    beta, beta_d = design.betas
    return SubsystemAnalysis(
        id=stated.id,
        stated=stated,
        function=function,
        target_sil=function.target.sil,
        channels=design.channels,
        devices=devices,
        hft=design.known_hft,
        pfd_avg=pfd.value,
        pfh=pfh.value,
        sff=across(min, (device.sff for device in devices)) if no_devices is None else no_devices,
        dc=across(min, (device.dc for device in devices)) if no_devices is None else no_devices,
        beta=beta,
        beta_d=beta_d,
        ccf_score=cause.score,
        scored_beta=cause.scored_beta,
        _fitting=fitting,
        _routes=routes_for(design, routes),
        annex_d=cause.annex_d,
        redundancies=tuple(design.redundancies()),
        alpha_factors=cause.alpha_factors,
        defeating_share=rounded(defeating_share(cause.weights, design.hft + 1)) if cause.weights else None,
        spurious=spurious,
        systematic_sil=systematic,
        assumptions=tuple(dict.fromkeys(notes)),
        design=design,
        calculation=calculation,
    )


_NO_PFH = Calculation(Unknown("PFH is not calculated in low-demand mode", "state `mode` or `target.pfh`"))
