"""Which files can bear on each other in the link step. One that shares no name with another never does."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from silcheck.analysis.plant.outline import Outline
from silcheck.spec.problems import Location
from silcheck.spec.values.tags import tag_key


class Ties(NamedTuple):
    """Two files are tied if they have a tag in common, or the hazards of one name a tag or function of the other."""

    tags: Collection[str]
    """Its own path and its libraries' count as tags."""
    functions: Collection[str]
    named: Collection[str]


def ties_of(path: str, outlines: Sequence[Outline]) -> Ties:
    tags, functions, named = {path}, set[str](), set[str]()
    for each in outlines:
        tags.update(each.libraries, (tag_key(unit.tag) for unit in each.units))
        tags.update(tag_key(tag) for use in each.uses for tag in use.tags)
        tags.update(tag_key(tag) for tag, _ in each.control)
        functions.update(map(tag_key, each.functions))
        for hazard in each.hazards:
            for name in (*hazard.functions, *hazard.layers, *hazard.causes, *hazard.others):
                named.update(map(tag_key, _endings(name)))
    return Ties(sorted(tags), sorted(functions), sorted(named))


def _endings(name: str) -> Iterator[str]:
    """Itself, and the function that it would name as `SPEC/FUNCTION`."""
    yield name
    yield from (name[at + 1 :] for at, letter in enumerate(name) if letter == "/")


def head(outline: Outline) -> Outline:
    """All of a document that can bear on those that it is not tied to: its names, and that it has a control system."""
    control = [("", Location(""))] if outline.control else []
    return Outline(outline.id, outline.site, list(outline.functions), control=control, aloof=True)


def reached(start: Iterable[Ties], files: Mapping[str, Ties]) -> set[str]:
    """The files that are tied to these, directly or through others."""
    found, fresh = set[str](), list(start)
    while fresh:
        tags, functions, named = (set[str]().union(*side) for side in zip(*fresh, strict=True))
        wanted, offered = tags | named, tags | functions
        names = [
            name
            for name, each in files.items()
            if name not in found
            and not (
                wanted.isdisjoint(each.tags) and named.isdisjoint(each.functions) and offered.isdisjoint(each.named)
            )
        ]
        found.update(names)
        fresh = [files[name] for name in names]
    return found
