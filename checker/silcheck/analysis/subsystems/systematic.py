"""A subsystem's systematic capability (IEC 61508-2 7.4.3)."""

from silcheck.analysis.devices.diversity import unlike
from silcheck.analysis.subsystems.design import Design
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
    spare = design.stated.voting.n - design.stated.voting.m
    all_rated = all(any(device.stated.systematic_capability for device in channel) for channel in design.channels)
    if lowest == 4 or not spare or not all_rated or not _independent(design):
        return lowest, ()
    for device in (device for device, level in stated if level == lowest):
        if sum(not all(unlike(device, other) for other in channel) for channel in design.channels) > spare:
            return lowest, ()
    return lowest + 1, (f"SC {lowest} counts as {lowest + 1}: the channels are diverse, and nothing shared is stated",)


def _independent(design: Design) -> bool:
    apart = design.stated.separation
    shared = any(getattr(apart, key, None) == scale[0] for key, scale in SEPARATION_SCALES.items())
    return not shared and not isinstance(beta := design.cause.beta, Unknown) and beta <= HIGHEST_INDEPENDENT_BETA
