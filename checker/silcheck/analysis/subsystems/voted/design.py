"""Channels of devices under a MooN vote. A channel may hold voted groups."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import get_args

from silcheck.analysis.devices.device import DeviceAnalysis
from silcheck.analysis.subsystems.calculation import Calculation, Measure, SpuriousTrips
from silcheck.analysis.subsystems.ccf import CommonCause, stated_cause
from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.subsystems.parts import Channels, Dial, Placement, Redesign, Redundancy
from silcheck.analysis.subsystems.voted import remedies
from silcheck.analysis.subsystems.voted.inputs import VoteInputs
from silcheck.analysis.subsystems.voted.probability import voted_figure
from silcheck.analysis.subsystems.voted.spurious import voted_trips
from silcheck.analysis.unknown import Figure, known
from silcheck.reliability.common_cause import alpha_factors
from silcheck.reliability.numeric import rounded
from silcheck.spec.model.channels import Group, Voted, listed, names, width
from silcheck.spec.model.subsystem import SpuriousMethod, Subsystem
from silcheck.spec.problems import KeyPath


class VotedDesign(Design):
    """The kind of a subsystem that states no other."""

    def __init__(self, stated: Subsystem, path: KeyPath, library: Mapping[str, DeviceAnalysis]) -> None:
        super().__init__(stated, path, library)
        self.voting, self.listed = stated.voting, listed(stated)
        self.groups = tuple(self._groups())
        self.channels = self._channels(stated)
        self.devices = tuple({device.id: device for channel in self.channels for device in channel}.values())
        self.hft = _fewest_to_defeat(stated) - 1 if self.groups else stated.voting.n - stated.voting.m

    def _channels(self, voted: Voted) -> Channels:
        return tuple(tuple(self.library[name] for name in names(series)) for series in listed(voted))

    def _groups(self) -> Iterator[tuple[KeyPath, Group]]:
        for index, series in enumerate(self.stated.channels or self.listed[:1]):
            place = ("channels", index) if self.stated.channels else ("channel",)
            yield from (((*self.path, *place, at), each) for at, each in enumerate(series) if not isinstance(each, str))

    def calculate(self, measure: Measure) -> Calculation:
        return voted_figure(VoteInputs(self, measure))

    def by_interval(self, measure: Measure, intervals: Iterable[float]) -> Iterator[Figure]:
        inputs = VoteInputs(self, measure)
        return (voted_figure(inputs.tested_every(hours)).value for hours in intervals)

    def spurious_trips(self, method: str | None = None) -> SpuriousTrips:
        return voted_trips(self, method)

    def spurious_by_method(self) -> dict[str, float | None]:
        return {method: known(self.spurious_trips(method).rate) for method in get_args(SpuriousMethod)}

    @cached_property
    def cause(self) -> CommonCause:
        cause, ccf, test = stated_cause(self), self.stated.ccf, self.stated.proof_test
        if not (ccf and ccf.has_shocks and self.stated.voting.n > 1):
            return cause
        staggered = bool(ccf.alpha and test and test.staggered)
        weights = ccf.weights(self.stated.voting.n, staggered=staggered)
        alphas = tuple(map(rounded, alpha_factors(weights, staggered=staggered)))
        return cause.by_model(rounded(1 - weights[0]))._replace(weights=weights, alpha_factors=alphas)

    def redundancies(self) -> Iterator[Redundancy]:
        stated, cause = self.stated, self.cause
        if spare := stated.voting.n - stated.voting.m:
            own_beta_d = bool(stated.ccf and stated.ccf.beta_d is not None)
            yield Redundancy(self.path, self.channels, cause.beta, cause.beta_d, False, own_beta_d, spare)
        for path, group in self.groups:
            if spare := group.voting.n - group.voting.m:
                own_beta_d = bool(group.ccf and group.ccf.beta_d is not None)
                yield Redundancy(path, self._channels(group), *cause.within(group.ccf), True, own_beta_d, spare)

    def placements(self) -> Iterator[Placement]:
        """A device's fault tolerance is one less than the fewest failures, its own among them, that defeat the vote."""
        if not self.groups:
            yield from (Placement(device, self.hft) for device in self.devices)
            return
        costs, least = [_fewest_in(series) for series in self.listed], dict[str, int]()
        for index, series in enumerate(self.listed):
            others = sum(sorted(costs[:index] + costs[index + 1 :])[: self.stated.voting.n - self.stated.voting.m])
            for entry in series:
                for name in names([entry]):
                    hft = others + _fewest_in([entry]) - 1
                    least[name] = min(hft, least.get(name, hft))
        yield from (Placement(self.library[name], hft) for name, hft in least.items())

    @property
    def units_needed(self) -> int:
        return sum(map(width, self.listed)) if self.groups and any(self.redundancies()) else super().units_needed

    def dials(self) -> Iterator[Dial]:
        yield from super().dials()
        yield from remedies.betas(self)

    def redesigns(self, measure: Measure) -> Iterator[Sequence[Redesign]]:
        return remedies.redesigns(self, measure)


def _fewest_in(series: Sequence[str | Group]) -> int:
    return min(1 if isinstance(entry, str) else _fewest_to_defeat(entry) for entry in series)


def _fewest_to_defeat(voted: Voted) -> int:
    return sum(sorted(map(_fewest_in, listed(voted)))[: voted.voting.n - voted.voting.m + 1])
