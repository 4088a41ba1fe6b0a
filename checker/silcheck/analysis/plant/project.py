"""The project's outlines, and what links them: names of functions, and sites."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from silcheck.analysis.plant.outline import HazardOutline, Outline
from silcheck.analysis.surroundings import LinkedHazard, Ref
from silcheck.spec.problems import closest
from silcheck.spec.values.tags import tag_key


class Home(NamedTuple):
    """A document: its file, and its place there."""

    path: str
    document: int

    @classmethod
    def of(cls, ref: Ref) -> "Home":
        return cls(ref.path, ref.document)


class Project:
    """Every document's outline, in a fixed order."""

    def __init__(self, files: Mapping[str, Sequence[Outline]]) -> None:
        self.outlines = {Home(path, at): each for path, found in files.items() for at, each in enumerate(found)}
        self.sites = {home: each.site and tag_key(each.site) for home, each in self.outlines.items()}

    @cached_property
    def hazards(self) -> dict[Ref, LinkedHazard]:
        """Every hazard, with its names resolved."""
        found = (self._linked(home, hazard) for home, each in self.outlines.items() for hazard in each.hazards)
        return {each.ref: each for each in found}

    @cached_property
    def relying(self) -> dict[Ref, list[Ref]]:
        """For each function, the hazards that name it."""
        found = defaultdict(list)
        for hazard in self.hazards.values():
            for function in dict.fromkeys(hazard.functions.values()):
                found[function].append(hazard.ref)
        return dict(found)

    @cached_property
    def groups(self) -> dict[Home, Home]:
        """For each spec that refers to another or is referred to, the first of all that are so joined."""
        edges = defaultdict(set)
        for hazard in self.hazards.values():
            for other in map(Home.of, hazard.functions.values()):
                edges[Home.of(hazard.ref)].add(other)
                edges[other].add(Home.of(hazard.ref))
        found: dict[Home, Home] = {}
        for first in sorted(edges):
            pending = [first]
            while pending:
                if (home := pending.pop()) not in found:
                    found[home] = first
                    pending += edges[home]
        return found

    def adrift(self) -> Iterator[Home]:
        """The documents with a hazard whose `functions` are not all found."""
        for home, outline in self.outlines.items():
            found = ((each, self.hazards[Ref(*home, each.id)].functions) for each in outline.hazards)
            if any(not linked.keys() >= set(stated.functions) for stated, linked in found):
                yield home

    def related(self, one: Home, other: Home) -> bool | None:
        """Whether a tag surely names the same unit in both; False if it only may; None if they are of two sites."""
        if self.sites[one] and self.sites[other]:
            return not self.apart(one, other) or None
        return self.groups.get(one, one) == self.groups.get(other, other)

    def apart(self, one: Home, other: Home) -> bool:
        """Whether they state two sites."""
        return bool((ours := self.sites[one]) and (theirs := self.sites[other]) and ours != theirs)

    def site_of(self, home: Home) -> str:
        """The key of a spec's site, else of the site of a spec that it is joined to; empty if there is none."""
        return self.sites[home] or self._group_sites.get(self.groups.get(home, home), "")

    @cached_property
    def _group_sites(self) -> dict[Home, str]:
        return {first: site for home, first in sorted(self.groups.items()) if (site := self.sites[home])}

    def name(self, function: Ref) -> str:
        return f"{self.outlines[Home.of(function)].id}/{function.id}"

    @cached_property
    def _by_key(self) -> dict[str, list[Ref]]:
        found = defaultdict(list)
        for home, outline in self.outlines.items():
            for name in () if outline.aloof else outline.functions:
                found[tag_key(name)].append(Ref(*home, name))
        return dict(found)

    def _linked(self, home: Home, hazard: HazardOutline) -> LinkedHazard:
        functions, doubts = {}, {}
        for name in dict.fromkeys([*hazard.functions, *hazard.layers, *hazard.others]):
            found = self.resolve(home, name, needed=name in hazard.functions or name in hazard.sifs)
            if len(found) == 1:
                functions[name] = found[0]
            elif found:
                doubts[name] = tuple(map(self.name, found[:10]))
            elif name in hazard.functions or name in hazard.sifs:
                doubts[name] = tuple(filter(None, [self._nearest(home, name)]))
            elif "/" in name and (alike := self._by_key.get(tag_key(name.rpartition("/")[2]))):
                doubts[name] = tuple(map(self.name, alike[:10]))
        return LinkedHazard(Ref(*home, hazard.id), functions, doubts)

    def resolve(self, home: Home, name: str, *, needed: bool) -> list[Ref]:
        """A function of the spec, else `SPEC/FUNCTION`, else those of that name in the project, its own site first.

        A name that need not be a function's is not looked for at other sites.
        """
        alike = self._by_key.get(tag_key(name), [])
        near = [each for each in alike if not self.apart(home, Home.of(each))]
        own = [each for each in alike if each[:2] == home]
        found = own or list(self._qualified(name)) or near or (alike if needed else [])
        if len(found) > 1 and len({each[:2] for each in found}) == 1:  # ids of one spec that differ only in spelling
            return [each for each in found if name in (each.id, self.name(each))] or found
        return found

    def _qualified(self, name: str) -> Iterator[Ref]:
        for at in (at for at, letter in enumerate(name) if letter == "/"):
            for each in self._by_key.get(tag_key(name[at + 1 :]), ()):
                if tag_key(self.outlines[Home.of(each)].id or "") == tag_key(name[:at]):
                    yield each

    def _nearest(self, home: Home, name: str) -> str | None:
        everyone = list(islice((Ref(*at, x) for at, each in self.outlines.items() for x in each.functions), 5000))
        if "/" in name:
            return closest(name, map(self.name, everyone))
        return closest(name, self.outlines[home].functions) or closest(name, (each.id for each in everyone))
