"""A subsystem with its devices looked up: what each calculation starts from."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Literal

from silcheck.analysis.devices.device import DeviceAnalysis
from silcheck.analysis.unknown import Unknown, missing
from silcheck.spec.model.channels import Group, Voted, listed, names
from silcheck.spec.model.subsystem import Subsystem
from silcheck.spec.problems import KeyPath

if TYPE_CHECKING:
    from silcheck.analysis.subsystems.fault_tree.logic import TreeLogic


class Design:
    """A subsystem, where it is in the spec, and the spec's devices."""

    __slots__ = ("channels", "devices", "groups", "hft", "library", "listed", "logic", "path", "stated")

    def __init__(self, stated: Subsystem, path: KeyPath, library: Mapping[str, DeviceAnalysis]) -> None:
        self.stated, self.path, self.library = stated, path, library
        self.listed = listed(stated)
        self.groups = tuple(self._groups())
        self.channels = tuple(tuple(library[name] for name in names(series)) for series in self.listed)
        self.devices = tuple({device.id: device for channel in self.channels for device in channel}.values())
        self.hft = _fewest_to_defeat(stated) - 1 if self.groups else stated.voting.n - stated.voting.m
        self.logic: TreeLogic | None = None
        if stated.fault_tree:
            from silcheck.analysis.subsystems.fault_tree.logic import tree_logic

            self.logic = tree_logic(stated.fault_tree)
            self.devices, self.hft = tuple(library[name] for name in stated.fault_tree.devices()), self.logic.hft
        elif stated.markov:
            self.hft = min(self.hft, stated.markov.fault_tolerance())

    def peers(self) -> list[Sequence[Sequence[DeviceAnalysis]]]:
        """Each set of channels that back one another up. In a tree those are the common-cause groups."""
        if not (tree := self.stated.fault_tree):
            return [self.channels]
        groups = ((tree.events[name].device for name in group.events) for group in tree.common_cause)
        return [[[self.library[device]] for device in group if device] for group in groups] or [[]]

    def _groups(self) -> Iterator[tuple[KeyPath, Group]]:
        for index, series in enumerate(self.stated.channels or self.listed[:1]):
            place = ("channels", index) if self.stated.channels else ("channel",)
            yield from (((*self.path, *place, at), each) for at, each in enumerate(series) if not isinstance(each, str))

    def changed(self, **values: object) -> "Design":
        """The design with some of the subsystem's keys replaced."""
        return Design(self.stated.model_copy(update=values), self.path, self.library)

    def missing(self, key: str) -> Unknown:
        if key == "channel" and self.logic:
            return self.unknown("its tree has no device", "give the events that are hardware a `device`", "fault_tree")
        return missing(f"subsystem {self.stated.id}", self.path, key)

    def unknown(self, reason: str, remedy: str, *keys: str) -> Unknown:
        return Unknown(f"subsystem {self.stated.id}: {reason}", remedy, (*self.path, *keys))

    def coverage(self, device: DeviceAnalysis, test: Literal["proof_test", "partial_test"]) -> float | None:
        """A test's coverage of a device: the lower of the test's own and the device's, where each is stated.

        With neither, a proof test does no better than it does for any other device of the subsystem.
        """
        general = getattr(getattr(self.stated, test), "coverage", None)
        own: float | None = getattr(device.stated, f"{test}_coverage")
        if general is None and own is None and test == "proof_test":
            others = (each.stated.proof_test_coverage for each in self.devices)
            return min((coverage for coverage in others if coverage is not None), default=None)
        return general if own is None else own if general is None else min(general, own)


def _fewest_to_defeat(voted: Voted) -> int:
    def in_channel(series: Sequence[str | Group]) -> int:
        return min(1 if isinstance(entry, str) else _fewest_to_defeat(entry) for entry in series)

    return sum(sorted(map(in_channel, listed(voted)))[: voted.voting.n - voted.voting.m + 1])
