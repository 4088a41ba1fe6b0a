"""The link step: from every document's outline to each one's surroundings."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property

from silcheck.analysis.plant.outline import Outline
from silcheck.analysis.plant.project import Home, Project
from silcheck.analysis.surroundings import ALONE, Clash, ControlTag, LinkedHazard, Ref, Surroundings
from silcheck.spec.problems import Location
from silcheck.spec.values.tags import tag_key


class Link:
    """Unless it is `whole`, some outlines are only sketches, and equipment is not compared."""

    def __init__(self, project: Project, *, whole: bool) -> None:
        self.project, self.whole = project, whole
        self.controlling = [home for home, outline in project.outlines.items() if outline.control]

    def surroundings(self, home: Home) -> Surroundings:
        outline = self.project.outlines[home]
        if outline.id is None:
            return ALONE
        controlled = self._controlled(home) if self.controlling else None
        control = tuple(self._control(home, outline)) if self.controlling else ()
        return Surroundings(
            self.hazards(home), control, controlled, self._clashes.get(home, ()), self._spare.get(home, {})
        )

    def hazards(self, home: Home) -> tuple[LinkedHazard, ...]:
        project = self.project
        if not project.hazards:
            return ()
        near = {Ref(*home, each.id) for each in project.outlines[home].hazards} | set(self.relying(home))
        functions = {function for ref in near for function in project.hazards[ref].functions.values()}
        near.update(ref for function in functions for ref in project.relying[function])
        return tuple(project.hazards[ref] for ref in sorted(near))

    def relying(self, home: Home) -> Iterator[Ref]:
        """The hazards that name a spec's functions."""
        for name in self.project.outlines[home].functions if self.project.hazards else ():
            yield from self.project.relying.get(Ref(*home, name), ())

    def bearing_on(self, homes: Sequence[Home]) -> Iterator[Home]:
        """The invalid documents that might change what is found of these."""
        outlines = self.project.outlines
        for home in self.project.adrift():
            if not all(self.project.apart(home, each) for each in homes):
                yield home  # a function of these may have been renamed, or have a new namesake
        if not (invalid := [home for home, outline in outlines.items() if outline.words is not None]):
            return
        refs = (ref for home in homes for each in self.hazards(home) for ref in (each.ref, *each.functions.values()))
        linked, tags = set(map(Home.of, refs)), {tag_key(tag) for home in homes for tag in _tags(outlines[home])}
        for home in invalid:
            outline = outlines[home]
            near = any(self.project.related(home, each) is not None for each in homes)
            meets = not tags.isdisjoint(map(tag_key, outline.words or ()))
            if outline.unreadable or home in linked or (near and (outline.control or meets)):
                yield home

    def contradicting(self, paths: Collection[str]) -> Iterator[Home]:
        """The documents that are at odds with a register or a control system in these files."""
        for home, clashes in self._clashes.items():
            if any(each.with_register and each.location.path in paths for each in clashes):
                yield home
        if any(home.path in paths for home in self.controlling):
            for home, outline in self.project.outlines.items():
                used = {tag_key(tag) for use in outline.uses for tag in use.tags}
                owners = (other for key in used for other, _, _ in self._control_tags.get(key, ()))
                if any(other.path in paths and not self.project.apart(home, other) for other in owners):
                    yield home

    @cached_property
    def _control_tags(self) -> dict[str, list[tuple[Home, str, Location]]]:
        found = defaultdict(list)
        for home in self.controlling:
            for tag, location in self.project.outlines[home].control:
                found[tag_key(tag)].append((home, tag, location))
        return found

    @cached_property
    def _circles(self) -> dict[object, list[Home]]:
        """The specs with a control system, by site and by group."""
        found: dict[object, list[Home]] = defaultdict(list)
        for home in self.controlling:
            found[self.project.sites[home]].append(home)
            found[self.project.groups.get(home, home)].append(home)
        return found

    def _controlled(self, home: Home) -> bool | None:
        circles = (self.project.sites[home], self.project.groups.get(home, home))
        others = (each for circle in circles for each in self._circles.get(circle, ())[:20] if each != home)
        return max(
            (related for each in others if (related := self.project.related(home, each)) is not None), default=None
        )

    def _control(self, home: Home, outline: Outline) -> Iterator[ControlTag]:
        registered = {tag_key(unit.tag) for unit in outline.units}
        for key in dict.fromkeys(map(tag_key, _tags(outline))):
            found = []
            for other, tag, location in self._control_tags.get(key, ()):
                if other != home and (related := self.project.related(home, other)) is not None:
                    siteless = not (self.project.sites[home] or self.project.sites[other])
                    found.append(ControlTag(tag, location, related or (siteless and key in registered)))
            if found:
                yield max(found, key=lambda each: each.firm)

    @cached_property
    def _clashes(self) -> dict[Home, tuple[Clash, ...]]:
        if not self.whole or not any(each.uses or each.units for each in self.project.outlines.values()):
            return {}
        from silcheck.analysis.plant.clashes import Clashes

        return Clashes(self.project).found

    @cached_property
    def _spare(self) -> dict[Home, dict[str, tuple[str, ...]]]:
        """The first spec that includes a library answers for the units that no spec uses."""
        hosts: dict[str, tuple[Home, int]] = {}
        in_use = defaultdict(set)
        for home, outline in self.project.outlines.items() if self.whole else ():
            for name, count in outline.libraries.items():
                hosts.setdefault(name, (home, count))
            for unit in (each for each in outline.units if outline.id and not each.spare):
                in_use[unit.location.path].add(tag_key(unit.tag))
        found: dict[Home, dict[str, tuple[str, ...]]] = defaultdict(dict)
        for name, (home, count) in hosts.items():
            if len(in_use[name]) < count:
                found[home][name] = tuple(sorted(in_use[name]))
        return dict(found)


def _tags(outline: Outline) -> Iterable[str]:
    """Every tag that a spec names."""
    yield from (tag for use in outline.uses for tag in use.tags)
    yield from (unit.tag for unit in outline.units)
    yield from (name for hazard in outline.hazards for name in (*hazard.causes, *hazard.layers))
