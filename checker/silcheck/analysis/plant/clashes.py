"""Where two places of a project say different things of one tag."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import combinations
from typing import Literal, NamedTuple

from silcheck.analysis.plant.likeness import Description, Items, disagreement, in_common, spelt
from silcheck.analysis.plant.outline import COMPARED_DATES, TagUse, UnitOutline
from silcheck.analysis.plant.project import Home, Project
from silcheck.analysis.subsystems.calculation import Facts
from silcheck.analysis.surroundings import Clash
from silcheck.notation import duration, percent
from silcheck.spec.values.tags import tag_key


class Usage(NamedTuple):
    home: Home
    use: TagUse


class Listed(NamedTuple):
    home: Home
    unit: UnitOutline


class Dispute(NamedTuple):
    """What two uses of a tag disagree on, in the words of each."""

    about: Literal["devices", "tests"]
    key: str
    ours: str
    theirs: str
    certain: bool


class Clashes:
    """`found` holds each document's."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self._found: dict[Home, dict[tuple[str, ...], Clash]] = defaultdict(dict)
        self.registers = registers(project)
        self._own = {(x.home, key): x.unit for key, entries in self.registers.items() for x in reversed(entries)}
        """A spec's own statement of a unit, which is the firmest for it."""
        uses = [Usage(home, use) for home, outline in project.outlines.items() for use in outline.uses]
        self._among_registers()
        for each in uses if self.registers else ():
            self._against_register(each)
        self._among_uses(uses)
        self.found = {home: tuple(clashes.values()) for home, clashes in self._found.items()}

    def _add(self, home: Home, clash: Clash) -> None:
        """One for each subject, tag and key, and a firm one before any other."""
        own, key = self._found[home], (clash.subject, clash.about, tag_key(clash.tag), clash.key)
        if key not in own or clash.firm > own[key].firm:
            own[key] = clash

    def _binds(self, one: Home, other: Home) -> bool | None:
        """As `related`, for a registered tag, which names one unit among all specs that state no site."""
        related = self.project.related(one, other)
        return related or (None if related is None else not (self.project.sites[one] or self.project.sites[other]))

    def _among_registers(self) -> None:
        for entries in (each for each in self.registers.values() if each[1:]):
            for first, second in combinations(entries[:50], 2):
                if (
                    first.unit.location == second.unit.location
                    or (firm := self._binds(first.home, second.home)) is None
                ):
                    continue
                for ours, theirs in ((first, second), (second, first)):
                    for each in _between_units(ours.unit, theirs.unit):
                        clash = Clash(
                            "",
                            each.about,
                            ours.unit.tag,
                            each.key,
                            each.ours,
                            each.theirs,
                            "another register",
                            theirs.unit.location,
                            firm,
                        )
                        self._add(ours.home, clash)

    def _units(self, home: Home, tag: str) -> list[tuple[UnitOutline, bool]]:
        """What registers say of a tag for one spec, the firmest first."""
        entries = self.registers.get(tag_key(tag), ())
        found = ((each.unit, self._binds(home, each.home), each.home != home) for each in entries)
        ordered = sorted((x for x in found if x[1] is not None), key=lambda x: (not x[1], x[2]))
        return [(unit, bool(firm)) for unit, firm, _ in ordered]

    def _against_register(self, each: Usage) -> None:
        home, use = each
        brought: list[tuple[str, Facts]] = []
        for tag in use.tags:
            own = self._own.get((home, tag_key(tag)))
            for unit, firm in [(own, True)] if own else self._units(home, tag)[:1]:
                disputes = list(_unregistered_tests(use, unit))
                if _holds(use, unit.devices if use.role == "logic" else [*brought, *unit.devices]):
                    brought += unit.devices
                else:
                    disputes.insert(0, Dispute("devices", "tags", spelt(use.hardware), spelt([unit.devices]), True))
                for about, key, ours, theirs, _ in disputes:
                    subject = f"{use.function}/{use.subsystem}"
                    self._add(
                        home, Clash(subject, about, tag, key, ours, theirs, "the register", unit.location, firm, True)
                    )

    def _among_uses(self, uses: Sequence[Usage]) -> None:
        """Uses that say the same are compared as one, since a plant has thousands that name its logic solver."""
        counts = Counter(tag_key(tag) for each in uses for tag in each.use.tags)
        alike: dict[str, list[Usage]] = defaultdict(list)
        for each in uses:
            use = each.use
            if common := sorted(key for tag in use.tags if counts[key := tag_key(tag)] > 1):
                facts = [[list(facts) for _, facts in channel] for channel in use.hardware]
                alike[repr((common, len(use.tags), use.role, facts, sorted(use.assumed.items())))].append(each)
        by_tag: dict[str, list[tuple[Description, list[Usage]]]] = defaultdict(list)
        for members in alike.values():
            use = members[0].use
            keys = frozenset(key for tag in use.tags if counts[key := tag_key(tag)] > 1)
            for key in sorted(keys):
                by_tag[key].append((Description(keys, len(use.tags), use.hardware, use.role == "logic"), members))
        for key, groups in by_tag.items():
            for (one, ours), (other, theirs) in combinations(groups, 2):
                if key == min(one.tags & other.tags) and (
                    disputes := list(_between_uses(one, other, ours[0].use, theirs[0].use))
                ):
                    self._report(sorted(one.tags & other.tags), disputes, ours, theirs)
                    self._report(
                        sorted(one.tags & other.tags),
                        [x._replace(ours=x.theirs, theirs=x.ours) for x in disputes],
                        theirs,
                        ours,
                    )

    def _report(
        self, keys: Sequence[str], disputes: Sequence[Dispute], ours: Sequence[Usage], theirs: Sequence[Usage]
    ) -> None:
        """Each of ours is held against the nearest of theirs."""
        sites, groups = self.project.sites, self.project.groups
        nearest: dict[object, list[Usage]] = defaultdict(list)
        for each in theirs:
            for circle in (("home", each.home), ("group", groups.get(each.home)), ("site", sites[each.home]), "any"):
                nearest[circle].append(each)
        for home, use in ours:
            circles = (("home", home), ("group", groups.get(home, "")), ("site", sites[home]), ("site", None), "any")
            rivals = (each for circle in circles for each in nearest.get(circle, ())[:20])
            rival = next(
                (
                    x
                    for x in rivals
                    if (x.home, x.use.function) != (home, use.function)
                    and self.project.related(home, x.home) is not None
                ),
                None,
            )
            if rival is None:
                continue
            for dispute in disputes:
                # What a register states is held against the register alone.
                if not (
                    tags := [tag for tag in use.tags if tag_key(tag) in keys and not self._settled(home, tag, dispute)]
                ):
                    continue
                judge = self._binds if any(self._units(home, tag) for tag in tags) else self.project.related
                spec = "" if rival.home == home else f"{self.project.outlines[rival.home].id} "
                other = f"{spec}{rival.use.function}/{rival.use.subsystem}"
                firm = dispute.certain and bool(judge(home, rival.home))
                self._add(
                    home,
                    Clash(
                        f"{use.function}/{use.subsystem}",
                        dispute.about,
                        tags[0],
                        dispute.key,
                        dispute.ours,
                        dispute.theirs,
                        other,
                        rival.use.location,
                        firm,
                    ),
                )

    def _settled(self, home: Home, tag: str, dispute: Dispute) -> bool:
        units = (unit for unit, firm in self._units(home, tag) if firm)
        return any(unit.devices if dispute.about == "devices" else dispute.key in unit.tests for unit in units)


def registers(project: Project) -> dict[str, list[Listed]]:
    """By tag, each spec's statement of a unit. A library that no spec includes speaks for itself."""
    included = {name for outline in project.outlines.values() for name in outline.libraries}
    found = defaultdict(list)
    for home, outline in project.outlines.items():
        for unit in outline.units if outline.id or home.path not in included else ():
            found[tag_key(unit.tag)].append(Listed(home, unit))
    return dict(found)


def _holds(use: TagUse, devices: Items) -> bool:
    """Whether its hardware has room for these. A certificate may cover several units, and says nothing of each."""
    items = [item for channel in use.hardware for item in channel]
    described = len(use.tags) == 1 or any(facts[0] == "device" for _, facts in items)
    return not (items and described) or in_common(devices, items) == len(devices)


def _unregistered_tests(use: TagUse, unit: UnitOutline) -> Iterator[Dispute]:
    """The tests and dates that it counts on, where they are better than the unit's."""
    dates = {key: date.fromisoformat(unit.details[key]).toordinal() for key in COMPARED_DATES if key in unit.details}
    given = {**unit.tests, **dates}
    for owner, key, value, at in use.taken:
        if key in given and (owner is None or tag_key(owner) == tag_key(unit.tag)):
            better = value < given[key] if key.endswith(".interval") else value > given[key]
            if better:
                yield Dispute("tests", at, _test(key, value), _test(key, given[key]), True)


def _test(key: str, value: float) -> str:
    if key in COMPARED_DATES:
        return f"`{key}: {date.fromordinal(int(value))}`"
    if key == "partial_test.coverage" and not value:
        return "no partial test"
    return f"`{key}: {duration(value, 6) if key.endswith(('.interval', '_time')) else percent(value, 6)}`"


def _between_units(ours: UnitOutline, theirs: UnitOutline) -> Iterator[Dispute]:
    if (
        ours.devices
        and theirs.devices
        and in_common(ours.devices, theirs.devices) < max(len(ours.devices), len(theirs.devices))
    ):
        yield Dispute("devices", "device", spelt([ours.devices]), spelt([theirs.devices]), True)
    for key, value in ours.tests.items():
        if theirs.tests.get(key, value) != value:
            yield Dispute("tests", key, _test(key, value), _test(key, theirs.tests[key]), True)


def _between_uses(one: Description, other: Description, ours: TagUse, theirs: TagUse) -> Iterator[Dispute]:
    if kind := disagreement(one, other):
        yield Dispute("devices", "tags", spelt(ours.hardware), spelt(theirs.hardware), kind == "devices")
    same_tags = one.tags == other.tags and len(one.tags) == one.size == other.size
    same_channels = 1 < len(one.tags & other.tags) == min(one.size, other.size)
    for key, value in ours.assumed.items():
        of_each_unit = key == "proof_test.interval" or key.startswith("partial_test")
        comparable = same_tags or of_each_unit or (key == "ccf.beta" and same_channels)
        if comparable and theirs.assumed.get(key, value) != value:
            yield Dispute("tests", key, _test(key, value), _test(key, theirs.assumed[key]), False)
