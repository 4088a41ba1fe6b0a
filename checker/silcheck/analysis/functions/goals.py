"""The limits that a function's PFDavg or PFH must meet."""

from collections.abc import Iterable
from typing import NamedTuple

from silcheck.analysis.subsystems.calculation import Measure
from silcheck.analysis.subsystems.subsystem import measure_of
from silcheck.reliability.bands import PFD_LIMIT, PFH_LIMIT
from silcheck.reliability.numeric import rounded
from silcheck.spec.model.function import Function

BANDS = {"pfd": PFD_LIMIT, "pfh": PFH_LIMIT}


class Goal(NamedTuple):
    """A limit on a function's PFDavg or PFH. A band's limit is strict; a numeric target may be met exactly."""

    measure: Measure
    limit: float
    strict: bool = False

    def met_by(self, figure: float) -> bool:
        return figure < self.limit if self.strict else figure <= self.limit


def goals_of(function: Function) -> dict[str, Goal]:
    """By the key of `target` that sets each."""
    target, measure = function.target, measure_of(function)
    goals = {"sil": Goal(measure, BANDS[measure][target.sil], strict=True)}
    if target.pfd is not None:
        goals["pfd"] = Goal("pfd", target.pfd)
    if target.pfh is not None:
        goals["pfh"] = Goal("pfh", target.pfh)
    if target.rrf:
        goals["rrf"] = Goal("pfd", rounded(1 / target.rrf))
    return goals


class Limit(NamedTuple):
    """A limit that a hazard puts on a function."""

    goal: Goal
    hazard: str


def strictest(goals: Iterable[Goal], measure: Measure) -> Goal:
    """The hardest to meet of those on one figure. There must be one."""
    return min((goal for goal in goals if goal.measure == measure), key=lambda goal: (goal.limit, not goal.strict))
