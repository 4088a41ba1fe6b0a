"""The units of equipment that a subsystem is made of."""

from collections.abc import Iterator
from typing import NamedTuple

from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.subsystems.parts import FittedUnit, ReliedTest
from silcheck.spec.loading.fitting import Fitting
from silcheck.spec.problems import KeyPath, Location
from silcheck.spec.values.tags import Tag


class Repeat(NamedTuple):
    """A tag that stands more than once, and its first two places, which may be the same."""

    tag: Tag
    first: Location | KeyPath
    second: Location | KeyPath


def fitted_units(design: Design, fitting: Fitting) -> Iterator[FittedUnit]:
    """Its registered units."""
    fallback = fitting.fallback
    for tag, unit, *_ in fitting.units:
        path, own = ("equipment", tag), unit.proof_test
        interval = (own and own.interval) or fallback["proof_test.interval"]
        last = (own and own.last) or fallback["proof_test.last"]
        test = ReliedTest(f"the proof test of {tag}", (*path, "proof_test"), interval, last)
        devices = tuple(design.library[name] for name in unit.device or ())
        yield FittedUnit(Tag(tag), devices, test, unit.installed or fallback["installed"], path)


def repeats(design: Design, fitting: Fitting) -> Iterator[Repeat]:
    """The tags that stand twice in its channels, or twice in its `tags`."""
    in_channels = [(each.tag, each.location) for each in fitting.mentions for _ in range(each.times)]
    in_tags = [(tag, (*design.path, "tags", index)) for index, tag in enumerate(design.stated.tags)]
    seen: set[Tag] = set()
    for listed in (in_channels, in_tags):
        first: dict[Tag, Location | KeyPath] = {}
        for text, place in listed:
            if (tag := Tag(text)) in first and tag not in seen:
                seen.add(tag)
                yield Repeat(tag, first[tag], place)
            first.setdefault(tag, place)
