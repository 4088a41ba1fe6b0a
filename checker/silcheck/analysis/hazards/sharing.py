"""Functions in line against one hazard. What they share counts once, in series."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from silcheck.analysis.functions.function import FunctionAnalysis
from silcheck.analysis.subsystems.calculation import Facts
from silcheck.analysis.subsystems.subsystem import SubsystemAnalysis
from silcheck.analysis.unknown import Figure, Unknown, gap, known
from silcheck.notation import listing, percent, scientific
from silcheck.reliability.bands import PFD_LIMIT
from silcheck.reliability.numeric import rounded
from silcheck.reliability.risk import joint_pfd
from silcheck.spec.values import quantities
from silcheck.spec.values.tags import Tag

if TYPE_CHECKING:
    from silcheck.spec.model.calibration import Table

LIKE_DEVICES_BETA = 0.02
"""Between functions that have a kind of device in common, where no beta is stated."""


class Stage(NamedTuple):
    """A subsystem of a function, or all that two functions do not share."""

    name: str
    pfd: float
    sil: int
    """The highest SIL that it allows."""
    marks: frozenset[object]
    """Its tags, and its name if it is a shared subsystem."""
    kinds: frozenset[Facts]
    roles: frozenset[str | None]
    layout: object = None

    def overlaps(self, other: "Stage") -> bool:
        return not self.marks.isdisjoint(other.marks)


class Guard(NamedTuple):
    """One function, or several together."""

    name: str
    stages: tuple[Stage, ...]
    sil: int
    capability: int
    """The lowest systematic capability that it states; 4 if it states none."""
    proven: int
    """The same, but no more than its target where some of it states none."""
    measure: str
    site: Tag | None
    registers: frozenset[str]
    """The files that state its units and shared subsystems."""
    floor: float = 0.0
    """The lowest PFD that its architecture and systematic capability let it earn."""
    gap: Unknown | None = None
    """Why its PFD is not known."""
    shared: tuple[str, ...] = ()
    working: tuple[str, ...] = ()

    @property
    def pfd(self) -> Figure:
        return (
            self.gap
            if self.gap is not None
            else min(rounded(max(sum(each.pfd for each in self.stages), self.floor)), 1.0)
        )


def guard_of(function: FunctionAnalysis, name: str) -> Guard:
    """A function earns no more than the band of the SIL that it achieves."""
    sil, site = function.sil, function.spec.site
    capability = min(each.systematic_sil or 4 for each in function.subsystems)
    allowed = min(known(sil.architecture) or 0, capability)
    floor = rounded(PFD_LIMIT[allowed] / 10) if allowed else PFD_LIMIT[1]
    stages = tuple(_stage(each) for each in function.subsystems)
    lacking = gap([function.pfd_avg, sil.architecture])
    return Guard(
        name,
        stages,
        function.target_sil,
        capability,
        capability if all(x.capability_shown for x in function.subsystems) else min(capability, function.target_sil),
        function.measure,
        Tag(site) if site else None,
        frozenset(name for each in function.subsystems for name in each._fitting.files),
        floor,
        lacking,
    )


def _stage(subsystem: SubsystemAnalysis) -> Stage:
    marks: set[object] = set(subsystem.tags)
    if home := subsystem._fitting.shared:
        marks.add((home, subsystem.id))
    kinds = {facts for channel in subsystem.design.hardware() for _, facts in channel}
    models = ((each.stated.manufacturer, each.stated.model) for each in subsystem.devices)
    kinds.update(("model", Tag(maker or "").key, Tag(model).key) for maker, model in models if model)
    sil = min(known(subsystem.architecture_sil) or 0, subsystem.systematic_sil or 4)
    role = frozenset([subsystem.stated.role])
    return Stage(
        subsystem.id,
        known(subsystem.pfd_avg) or 0.0,
        sil,
        frozenset(marks),
        frozenset(_kind(each) for each in kinds),
        role,
        subsystem.stated.voting,
    )


def _kind(facts: Facts) -> Facts:
    """Devices with the same dangerous rates are taken for one kind, whatever else is said of them."""
    return facts[:3]


def untagged(functions: Sequence[FunctionAnalysis]) -> Unknown | None:
    """What to add before it can be told what these functions share."""
    parts = (part for each in functions for part in each.subsystems)
    return gap(part.missing("tags") for part in parts if not part.stated.tags and not part.shared)


def together(first: Guard, second: Guard, beta: float | None, table: "Table") -> Guard:
    """Both in line. With no `beta`, one is assumed from their devices."""
    shared, ours, theirs = _apart(first, second)
    alike = any(not a.kinds.isdisjoint(b.kinds) for a in ours for b in theirs)
    lines = []
    if beta is None:
        beta = LIKE_DEVICES_BETA if alike else 0.0
        kinds = "a kind of device" if alike else "no kind of device"
        lines.append(f"assumed: a common cause of {percent(beta)}, with {kinds} in common and no `combination.beta`")
    capability = _joint_capability(first.capability, second.capability, diverse=not alike)
    proven = _joint_capability(first.proven, second.proven, diverse=not alike)
    sil, line = _joint_sil(first, second, beta, table)
    lines.append(line)
    for limit, reason in (
        (capability, "their systematic capability"),
        *((each.sil, f"the shared {each.name}") for each in shared),
    ):
        if sil > (allowed := max(limit, first.sil, second.sil)):
            sil = allowed
            lines.append(f"{reason} holds that to SIL {sil}")
    names = tuple(sorted({str(mark) for each in shared for mark in each.marks if isinstance(mark, Tag)})) or tuple(
        each.name for each in shared
    )
    both = Guard(
        listing([first.name, second.name]),
        (),
        sil,
        capability,
        proven,
        first.measure,
        first.site or second.site,
        first.registers | second.registers,
        shared=names,
    )
    if isinstance(first.pfd, Unknown) or isinstance(second.pfd, Unknown):
        return both._replace(gap=gap([first.pfd, second.pfd]), working=tuple(lines))
    common = sum(each.pfd for each in shared)
    a, b = (max(rounded(pfd - common), 0.0) for pfd in (first.pfd, second.pfd))
    rest = _merged("the rest", [*ours, *theirs], joint_pfd(a, b, beta))._replace(sil=sil)
    both = both._replace(stages=(*shared, rest))
    x, y = scientific(a), scientific(b)
    formula = f"min({x}, {y}, 4/3 x {x} x {y} + {beta:g} x sqrt({x} x {y}))"
    if shared:
        lines.append(f"they share {listing(names)}, which counts once: {scientific(common)}")
        formula = f"{scientific(common)} + {formula}"
    lines += (
        f"{each.name} earns only {scientific(each.floor)}, the best of its achieved SIL"
        for each in (first, second)
        if each.floor > sum(x.pfd for x in each.stages)
    )
    lines.append(f"joint PFD = {formula} = {scientific(known(both.pfd) or 0)}")
    return both._replace(working=(*first.working, *lines))


def _apart(first: Guard, second: Guard) -> tuple[list[Stage], list[Stage], list[Stage]]:
    """What they share, and what is left of each. A stage with no tags is taken to be the other's of its role."""
    ours, theirs, shared = list(first.stages), list(second.stages), []
    if first.site and second.site and first.site != second.site and first.registers.isdisjoint(second.registers):
        return [], ours, theirs

    def meet(a: Stage, b: Stage) -> bool:
        if a.marks and b.marks:
            return a.overlaps(b)
        return not a.roles.isdisjoint(b.roles) or None in a.roles | b.roles

    while seed := next((a for a in ours if any(meet(a, b) for b in theirs)), None):
        left, right = [seed], list[Stage]()
        while more := [b for b in theirs if b not in right and any(meet(a, b) for a in left)]:
            right += more
            left = [a for a in ours if any(meet(a, b) for b in right)]
        ours, theirs = [a for a in ours if a not in left], [b for b in theirs if b not in right]
        one, other = (_merged(side[0].name, side, sum(each.pfd for each in side)) for side in (left, right))
        if one.marks == other.marks and one.layout == other.layout:
            shared.append(max(one, other, key=lambda each: each.pfd)._replace(sil=min(one.sil, other.sil)))
            continue
        # They overlap in part, so they cannot fail together more often than the better one fails.
        better = min(one, other, key=lambda each: each.pfd)
        marks = one.marks & other.marks or one.marks | other.marks
        shared.append(better._replace(marks=marks, sil=max(one.sil, other.sil)))
        ours.append(one._replace(marks=one.marks - marks or frozenset([object()])))
        theirs.append(other._replace(marks=other.marks - marks or frozenset([object()])))
    return shared, ours, theirs


def _merged(name: str, stages: Sequence[Stage], pfd: float) -> Stage:
    return Stage(
        name,
        pfd,
        min((each.sil for each in stages), default=4),
        frozenset(mark for each in stages for mark in each.marks) or frozenset([] if stages else [object()]),
        frozenset(kind for each in stages for kind in each.kinds),
        frozenset(role for each in stages for role in each.roles),
        [each.layout for each in stages],
    )


def _joint_capability(first: int, second: int, *, diverse: bool) -> int:
    return min(max(first, second) + (diverse and first == second), 4)


def _joint_sil(first: Guard, second: Guard, beta: float, table: "Table") -> tuple[int, str]:
    """By the table's row for the least beta that is not below theirs. Beyond its rows there is no gain."""
    rows = sorted((row, level) for level in table.axes["beta"] if (row := quantities.fraction(level)) >= beta)
    low, high = sorted(str(each.sil) for each in (first, second))
    sil = int(high)
    if rows and first.measure == second.measure and low in table.axes["secondary"] and high in table.axes["primary"]:
        sil = max(sil, min(int(table.cell({"beta": rows[0][1], "secondary": low, "primary": high})), 4))
    return sil, f"SIL {low} and SIL {high} with a common cause of {percent(beta)} give SIL {sil} by the table"
