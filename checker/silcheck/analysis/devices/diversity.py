"""What differs between a subsystem's channels."""

import re
from collections.abc import Sequence
from itertools import combinations

from silcheck.analysis.devices.device import DeviceAnalysis


def differs(channels: Sequence[Sequence[DeviceAnalysis]], fact: str) -> bool | None:
    """Whether some two channels differ in a device key such as `manufacturer`; None if it is not stated to tell.

    Devices that both channels have are set aside. Each channel must then have a value that the other lacks, so an
    extra device in one channel, or a key stated on one side alone, is no diversity.
    """
    answer: bool | None = False
    for first, second in combinations({frozenset(device.id for device in c): c for c in channels}.values(), 2):
        ours, theirs = _values(first, second, fact), _values(second, first, fact)
        if ours and theirs and None in ours | theirs:
            answer = None
        elif ours - theirs and theirs - ours:
            return True
    return answer


def unlike(first: DeviceAnalysis, second: DeviceAnalysis) -> bool:
    """Whether two devices are stated to have different makers or technologies."""
    return any(differs([[first], [second]], fact) for fact in ("manufacturer", "technology"))


def _values(channel: Sequence[DeviceAnalysis], other: Sequence[DeviceAnalysis], fact: str) -> set[str | None]:
    shared = {device.id for device in other}
    values = (getattr(device.stated, fact) for device in channel if device.id not in shared)
    # `North Star` and `north-star` are one maker, but `1-12` and `11-2` are two versions.
    return {value and re.sub(r"(?<!\d)[-_. ]|[-_. ](?!\d)", "", value.casefold()) for value in values}
