"""A subsystem with its devices looked up: what each calculation starts from."""

from collections.abc import Mapping
from typing import NamedTuple

from silcheck.analysis.device import DeviceAnalysis
from silcheck.analysis.unknown import Unknown, missing
from silcheck.spec.problems import KeyPath
from silcheck.spec.subsystem import Subsystem


class Design(NamedTuple):
    """A subsystem, where it is in the spec, and the spec's devices."""

    stated: Subsystem
    path: KeyPath
    library: Mapping[str, DeviceAnalysis]

    def missing(self, key: str) -> Unknown:
        return missing(f"subsystem {self.stated.id}", self.path, key)

    def unknown(self, reason: str, remedy: str, *keys: str) -> Unknown:
        return Unknown(f"subsystem {self.stated.id}: {reason}", remedy, (*self.path, *keys))

    def listed(self) -> list[list[str]]:
        """Each channel's entries; empty if none is stated."""
        stated = self.stated
        return stated.channels or ([stated.channel] * stated.voting.n if stated.channel else [])

    def channels(self) -> tuple[tuple[DeviceAnalysis, ...], ...]:
        """Each channel's devices."""
        return tuple(tuple(self.library[name] for name in channel) for channel in self.listed())

    def devices(self) -> tuple[DeviceAnalysis, ...]:
        """Each kind of device once."""
        return tuple({device.id: device for channel in self.channels() for device in channel}.values())

    def hft(self) -> int:
        """Hardware fault tolerance: how many channels may fail."""
        return self.stated.voting.n - self.stated.voting.m
