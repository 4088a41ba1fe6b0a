"""What differs between a subsystem's channels."""

import re
from collections.abc import Sequence
from itertools import combinations

from silcheck.analysis.devices.device import DeviceAnalysis
from silcheck.analysis.unknown import Unknown
from silcheck.reliability.numeric import rounded

_MOST, _ACCESSORY = 0.5, 0.1


def differs(channels: Sequence[Sequence[DeviceAnalysis]], fact: str) -> bool | None:
    """Whether some two channels differ in a device key such as `manufacturer`; None if it is not stated to tell.

    In each channel, the devices with a value that the other lacks must carry at least half of the dangerous rate. So an
    accessory, an extra device in one channel, or a key stated on one side alone, is no diversity.
    """
    answer: bool | None = False
    for first, second in combinations({frozenset(device.id for device in c): c for c in channels}.values(), 2):
        (ours, ours_at_most), (theirs, theirs_at_most) = _share(first, second, fact), _share(second, first, fact)
        if min(ours, theirs) >= _MOST:
            return True
        if min(ours_at_most, theirs_at_most) >= _MOST:
            answer = None
    return answer


def unlike(first: DeviceAnalysis, second: DeviceAnalysis) -> bool:
    """Whether two devices are stated to have different makers or technologies."""
    return any(differs([[first], [second]], fact) for fact in ("manufacturer", "technology"))


def _share(channel: Sequence[DeviceAnalysis], other: Sequence[DeviceAnalysis], fact: str) -> tuple[float, float]:
    """The share of a channel's dangerous rate that is shown to be unlike the other's, and the most that may be."""
    ours, theirs = {device.id for device in channel}, {device.id for device in other}
    rivals = {_value(device, fact) for device in _principal([x for x in other if x.id not in ours])}
    shown = possible = 0.0
    for device, weight in zip(channel, _weights(channel), strict=True):
        value = _value(device, fact)
        if device.id not in theirs and rivals and (value is None or value not in rivals):
            possible += weight
            shown += weight * (value is not None and None not in rivals)
    return rounded(shown), rounded(possible)


def _principal(devices: Sequence[DeviceAnalysis]) -> list[DeviceAnalysis]:
    """Without the accessories."""
    return [device for device, weight in zip(devices, _weights(devices), strict=True) if weight >= _ACCESSORY]


def _weights(devices: Sequence[DeviceAnalysis]) -> list[float]:
    rates = [0.0 if isinstance(each.rates, Unknown) else each.rates.du + each.rates.dd for each in devices]
    return [rate / sum(rates) for rate in rates] if any(rates) else [1 / len(rates) for _ in rates]


def _value(device: DeviceAnalysis, fact: str) -> str | None:
    # `North Star` and `north-star` are one maker, but `1-12` and `11-2` are two versions.
    value: str | None = getattr(device.stated, fact)
    return value and re.sub(r"(?<!\d)[-_. ]|[-_. ](?!\d)", "", value.casefold())
