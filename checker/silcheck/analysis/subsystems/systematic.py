"""A subsystem's systematic capability (IEC 61508-2 7.4.3)."""

from silcheck.analysis.devices.device import DeviceAnalysis
from silcheck.analysis.devices.diversity import unlike
from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.subsystems.parts import Redundancy
from silcheck.analysis.unknown import Unknown
from silcheck.spec.model.ccf import SEPARATION_SCALES

HIGHEST_INDEPENDENT_BETA = 0.1
"""Annex D's worst value. Channels with a higher beta are not called independent."""


def systematic_capability(design: Design) -> tuple[int | None, tuple[str, ...]]:
    """The lowest of the devices that state one, with one more, once, where diverse and independent channels outvote
    a design fault. The second value says so if that credit was taken."""
    stated = [(device, level) for device in design.devices if (level := device.stated.systematic_capability)]
    if not stated:
        return None, ()
    lowest = min(level for _, level in stated)
    if lowest == 4 or len(design.devices) < 2 or not design.redundant or _shares_something(design):
        return lowest, ()
    tolerances = {device.id: hft for device, hft in design.placements()}
    if all(tolerances[device.id] and _outvoted(device, design) for device, level in stated if level == lowest):
        return lowest + 1, (
            f"SC {lowest} counts as {lowest + 1}: the channels are diverse, and nothing shared is stated",
        )
    return lowest, ()


def _shares_something(design: Design) -> bool:
    return any(getattr(design.stated.separation, key, None) == scale[0] for key, scale in SEPARATION_SCALES.items())


def _outvoted(device: DeviceAnalysis, design: Design) -> bool:
    """By the subsystem's own vote, or by every group that holds it."""
    holding = [x for x in design.redundancies() if any(device.id == own.id for each in x.channels for own in each)]
    groups = [_survives(each, device) for each in holding if each.inner]
    return any(_survives(each, device) for each in holding if not each.inner) or (bool(groups) and all(groups))


def _survives(redundancy: Redundancy, faulty: DeviceAnalysis) -> bool:
    channels, beta = redundancy.channels, redundancy.beta
    independent = not isinstance(beta, Unknown) and beta <= HIGHEST_INDEPENDENT_BETA
    capable = all(any(device.stated.systematic_capability for device in channel) for channel in channels)
    alike = sum(not all(unlike(faulty, other) for other in channel) for channel in channels)
    return independent and capable and alike <= redundancy.hft
