"""Whether two descriptions can be of the same equipment. Devices are compared by their data, not their names."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from silcheck.analysis.plant.outline import Hardware
from silcheck.analysis.subsystems.calculation import Facts

Items = Sequence[tuple[str, Facts]]


class Description(NamedTuple):
    """Equipment under some tags. Which tag is which device's is not known."""

    tags: frozenset[str]
    size: int
    """The number of its tags, with those that nothing else has."""
    hardware: Hardware
    logic: bool

    @property
    def items(self) -> Items:
        return [item for channel in self.hardware for item in channel]


def in_common(ours: Items, theirs: Items) -> int:
    """How many can be paired off as alike."""
    left = [facts for _, facts in theirs]
    if [facts for _, facts in ours] == left[: len(ours)]:
        return len(ours)
    for _, facts in sorted(ours, key=lambda item: item[1].count(None)):
        if alike := [other for other in left if _alike(facts, other)]:
            left.remove(facts if facts in alike else alike[0])
    return len(theirs) - len(left)


def _alike(one: Facts, other: Facts) -> bool:
    return one[0] == other[0] and all(a == b or a is None or b is None for a, b in zip(one, other, strict=True))


def disagreement(one: Description, other: Description) -> Literal["devices", "omission"] | None:
    """`devices` if they cannot both be right; `omission` if one may only have left something out."""
    ours, theirs, shared = one.items, other.items, len(one.tags & other.tags)
    if not (ours and theirs):
        return None
    # Tags beyond its devices may be of things that it does not describe.
    spare = max(one.size - len(ours), other.size - len(theirs), 0)
    common = in_common(ours, theirs)
    if common < min(shared - spare, len(ours), len(theirs)):
        return "devices"
    same_tags = shared == one.size == other.size
    if same_tags and not common:
        return "devices"
    if one.logic and other.logic:  # functions use different cards of one logic solver
        return None
    for first, second in ((one, other), (other, one)):
        a_tag_a_channel = first.size <= len(first.hardware) and second.size <= len(second.hardware)
        if not spare and (shared == first.size or a_tag_a_channel):
            matched = sum(any(_nested(a, b) for b in second.hardware) for a in first.hardware)
            if matched < min(shared, len(first.hardware)):
                return "devices"
    if same_tags and len(one.hardware) == len(other.hardware) and len(ours) != len(theirs):
        return "omission"
    return "omission" if not common and shared == min(one.size, other.size) else None


def _nested(one: Items, other: Items) -> bool:
    return in_common(one, other) == min(len(one), len(other))


def spelt(hardware: Hardware) -> str:
    """`solenoid + valve | gate-valve`"""
    return " | ".join(dict.fromkeys(" + ".join(dict.fromkeys(name for name, _ in channel)) for channel in hardware))
