"""The protocol of a kind of subsystem. A kind overrides what differs; nothing else asks which kind it has."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Literal, Self

from silcheck.analysis.devices.device import DeviceAnalysis
from silcheck.analysis.subsystems.calculation import Calculation, Facts, Measure, SpuriousTrips
from silcheck.analysis.subsystems.ccf import CommonCause, stated_cause
from silcheck.analysis.subsystems.parts import (
    Channels,
    Credit,
    Dial,
    Placement,
    Redesign,
    Redundancy,
    ReliedTest,
    TakenFigure,
)
from silcheck.analysis.unknown import Figure, Level, Unknown, across, missing
from silcheck.notation import duration
from silcheck.spec.model.channels import Group
from silcheck.spec.model.subsystem import Subsystem
from silcheck.spec.problems import KeyPath
from silcheck.spec.values.scalars import Voting

if TYPE_CHECKING:
    from silcheck.analysis.subsystems.fault_tree.logic import TreeLogic
    from silcheck.analysis.subsystems.markov.rates import ModelRate

USUAL_INTERVALS = tuple(730.0 * months for months in (120, 96, 72, 60, 48, 36, 24, 18, 12, 9, 6, 4, 3, 2, 1))
"""The proof-test intervals that a remedy may propose."""


class Design(ABC):
    """A subsystem, where it is in the spec, and the spec's devices."""

    voting: Voting | None = None
    listed: Sequence[Sequence[str | Group]] = ()
    """Each channel as it is written."""
    groups: tuple[tuple[KeyPath, Group], ...] = ()
    channels: Channels = ()
    devices: tuple[DeviceAnalysis, ...] = ()
    hft: int = 0
    logic: "TreeLogic | None" = None
    """For rules about fault trees."""

    def __init__(self, stated: Subsystem, path: KeyPath, library: Mapping[str, DeviceAnalysis]) -> None:
        self.stated, self.path, self.library = stated, path, library

    # Each kind must answer these: a default would let a new kind escape the rules that ask.

    @abstractmethod
    def calculate(self, measure: Measure) -> Calculation:
        """Its PFDavg or PFH, with the working."""

    @abstractmethod
    def spurious_trips(self, method: str | None = None) -> SpuriousTrips:
        """By the named method if it has a choice, else by its own."""

    @abstractmethod
    def redundancies(self) -> Iterator[Redundancy]:
        """Every redundancy that its figures take credit for, at any depth."""

    @abstractmethod
    def placements(self) -> Iterator[Placement]:
        """Each device with its own fault tolerance."""

    # These suit a kind that is worked from devices under the subsystem's tests.

    @property
    def known_hft(self) -> int | None:
        return self.hft

    @cached_property
    def redundant(self) -> bool:
        return bool(self.hft) or any(self.redundancies())

    @property
    def certified_sil(self) -> Level | None:
        """The SIL that someone else vouches for, if any."""
        return None

    @property
    def named_method(self) -> str | None:
        return None if self.stated.method == "auto" else self.stated.method

    @property
    def lacking_devices(self) -> Unknown | None:
        """What to add, if it needs devices and has none."""
        return None if self.devices else self.missing("channel")

    @cached_property
    def cause(self) -> CommonCause:
        """The betas that its calculation starts from."""
        return stated_cause(self)

    @property
    def betas(self) -> tuple[Figure, Figure]:
        """The beta and beta_d that stand for the whole: its worst group's, if only groups are redundant."""
        groups = list(self.redundancies())
        if not groups or not all(each.inner for each in groups):
            return self.cause.beta, self.cause.beta_d
        return across(max, (each.beta for each in groups)), across(max, (each.beta_d for each in groups))

    def ungrouped(self) -> tuple[str, ...]:
        """Parts that are credited with a backup, and share no common cause with it."""
        return ()

    def hardware(self) -> tuple[tuple[tuple[str, Facts], ...], ...]:
        """Each channel's equipment, by name and data, to hold against what else has the same tags."""
        return tuple(tuple((device.id, device.facts) for device in channel) for channel in self.channels)

    @property
    def units_needed(self) -> int:
        """How many distinct units its redundancy takes."""
        return max((len(each.channels) or (self.known_hft or 0) + 1 for each in self.redundancies()), default=1)

    def tests(self) -> Iterator[ReliedTest]:
        """The tests that its figures rely on, the proof test first."""
        for key, name in (("proof_test", "the proof test"), ("partial_test", "the partial test")):
            if (test := getattr(self.stated, key)) or key == "proof_test":
                coverages = tuple(self.coverage(device, key) for device in self.devices)  # type: ignore[arg-type]
                yield ReliedTest(
                    name, (*self.path, key), getattr(test, "interval", None), getattr(test, "last", None), coverages
                )

    def taken_figures(self) -> Iterator[TakenFigure]:
        """The figures that it takes on trust."""
        yield from ()

    def credits(self) -> Iterator[Credit]:
        """What its own kind counts on without evidence."""
        yield from ()

    def model_rates(self) -> "list[ModelRate]":
        """For rules about Markov models."""
        return []

    def spurious_by_method(self) -> dict[str, float | None]:
        """What each method gives, if it has a choice of them."""
        return {}

    def by_interval(self, measure: Measure, intervals: Iterable[float]) -> Iterator[Figure]:
        """Its figure with each of these in place of its proof test's interval."""
        test = self.stated.proof_test
        for hours in intervals if test else ():
            yield self.changed(proof_test=test and test.model_copy(update={"interval": hours})).calculate(measure).value

    def dials(self) -> Iterator[Dial]:
        """The values that a remedy may lower."""
        if (test := self.stated.proof_test) and test.interval:
            shortest = 2 * (test.duration or 0) * self.stated.voting.n
            yield Dial(
                "proof_test.interval",
                [hours for hours in USUAL_INTERVALS if shortest <= hours < test.interval],
                lambda hours: self.changed(proof_test=test.model_copy(update={"interval": hours})),
                duration,
            )

    def redesigns(self, measure: Measure) -> Iterator[Sequence[Redesign]]:
        """Other remedies to try. Of each group, only the first that is enough is offered."""
        yield from ()

    # These are the same for every kind.

    def changed(self, **values: object) -> Self:
        """The design with some of the subsystem's keys replaced."""
        return type(self)(self.stated.model_copy(update=values), self.path, self.library)

    def with_device(self, device: DeviceAnalysis) -> Self:
        """The design with other figures for one of its devices."""
        return type(self)(self.stated, self.path, {**{each.id: each for each in self.devices}, device.id: device})

    def missing(self, key: str) -> Unknown:
        return missing(f"subsystem {self.stated.id}", self.path, key)

    def unknown(self, reason: str, remedy: str, *keys: str) -> Unknown:
        return Unknown(f"subsystem {self.stated.id}: {reason}", remedy, (*self.path, *keys))

    def coverage(self, device: DeviceAnalysis, test: Literal["proof_test", "partial_test"]) -> float | None:
        """A test's coverage of a device: the lower of the test's own and the device's, where each is stated.

        With neither, a proof test does no better than it does for any other device of the subsystem.
        """
        both = (getattr(getattr(self.stated, test), "coverage", None), getattr(device.stated, f"{test}_coverage"))
        stated: list[float] = [each for each in both if each is not None]
        if not stated and test == "proof_test":
            stated = [own for each in self.devices if (own := each.stated.proof_test_coverage) is not None]
        return min(stated, default=None)
