"""Working a function again without the credits that lack evidence, to find those that its verdict depends on."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from silcheck.analysis.functions.goals import Goal, Limit, goals_of
from silcheck.analysis.subsystems.credits import without
from silcheck.analysis.subsystems.parts import Credit
from silcheck.analysis.subsystems.subsystem import SubsystemAnalysis
from silcheck.analysis.unknown import Unknown, across, known, total
from silcheck.notation import per_hour, scientific, sil
from silcheck.reliability.bands import PFD_LIMIT
from silcheck.reliability.numeric import rounded

Subsystems = Sequence[SubsystemAnalysis]
Taken = tuple[SubsystemAnalysis, Credit]


class Doubt(NamedTuple):
    """A credit that is refuted, or that a pass depends on."""

    subsystem: SubsystemAnalysis
    credit: Credit
    otherwise: str | None
    """What falls short without it; None if nothing does."""


def doubts(subsystems: Subsystems, limits: Iterable[Limit] | None) -> Iterator[Doubt]:
    """Credits that matter only together are each in doubt. With `limits` None, only the target SIL counts."""
    if not (taken := [(each, credit) for each in subsystems for credit in each.credits]):
        return
    own = goals_of(subsystems[0].function)
    goals = [Limit(own["sil"], "")] if limits is None else [*(Limit(each, "") for each in own.values()), *limits]
    missed, now = dict(_shortfalls(subsystems, goals)), _figures(subsystems)

    def lost(bare: Subsystems) -> str | None:
        return next((text for name, text in _shortfalls(bare, goals) if name not in missed), None)

    found: list[str | None] = [None] * len(taken)
    # Those that are errors come first, so that a warning's credit makes no error of them.
    for group in ([x for x in taken if not x[1].warning], taken):
        if not any(found) and group and (together := lost(_withheld(subsystems, group))):
            singly = [_withheld(subsystems, [each]) if any(each is x for x in group) else subsystems for each in taken]
            found = [lost(each) for each in singly]
            found = found if any(found) else [together if _figures(each) != now else None for each in singly]
    for (subsystem, credit), otherwise in zip(taken, found, strict=True):
        if otherwise or credit.refuted:
            yield Doubt(subsystem, credit, otherwise)


def _withheld(subsystems: Subsystems, taken: Sequence[Taken]) -> list[SubsystemAnalysis]:
    found = []
    for each in subsystems:
        own = [credit for holder, credit in taken if holder is each]
        found.append(each.redesigned(without(own, each.design)) if own else each)
    return found


def _figures(subsystems: Subsystems) -> list[object]:
    return [(known(x.pfd_avg), known(x.pfh), known(x.architecture_sil), x.systematic_sil) for x in subsystems]


def _shortfalls(subsystems: Subsystems, goals: Sequence[Limit]) -> Iterator[tuple[Goal | str, str]]:
    target = subsystems[0].target_sil
    for goal, hazard in goals:
        name, show = ("PFDavg", scientific) if goal.measure == "pfd" else ("PFH", per_hour)
        figure = total(each.pfd_avg if goal.measure == "pfd" else each.pfh for each in subsystems)
        if isinstance(figure, Unknown):
            yield goal, f"{name} is not known ({figure.reason})"
        elif not goal.met_by(figure):
            yield (
                goal,
                f"{name} is {show(figure, 3)}, against {show(goal.limit, 3)}{f' from {hazard}' if hazard else ''}",
            )
    allowed = known(across(min, (each.architecture_sil for each in subsystems))) or 0
    capability = min(each.systematic_sil or 4 for each in subsystems)
    for barrier, level in (("its architecture", allowed), ("its systematic capability", capability)):
        if level < target:
            yield barrier, f"{barrier} allows {sil(level)}"
        for goal, hazard in goals if level else ():
            if hazard and goal.measure == "pfd" and goal.limit < rounded(PFD_LIMIT[level] / 10):
                yield f"{barrier} {hazard}", f"{barrier} allows {sil(level)}, too little for {hazard}"
