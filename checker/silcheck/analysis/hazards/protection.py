"""What a hazard's functions give together."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from silcheck.analysis.functions.function import FunctionAnalysis
from silcheck.analysis.unknown import Figure, Unknown, across, gap, known
from silcheck.notation import listing, percent, scientific
from silcheck.reliability.risk import joint_pfd
from silcheck.spec.values import quantities
from silcheck.spec.values.scalars import fold

if TYPE_CHECKING:
    from silcheck.spec.model.calibration import Table
    from silcheck.spec.model.hazard import Combination


class Protection(NamedTuple):
    """The target SIL and PFD that count against a hazard: its best function's, or two functions' together."""

    name: str
    target_sil: int
    pfd_avg: Figure
    shared: tuple[str, ...] | Unknown = ()
    """Where joint credit is asked for, the tags that both functions have."""
    working: tuple[str, ...] = ()


def protection(
    functions: Sequence[FunctionAnalysis], combination: "Combination | None", table: "Table", sil: int, pfd: float
) -> Protection:
    """There must be at least one function. The best comes nearest to both the SIL and the PFD needed."""

    def merit(function: FunctionAnalysis) -> tuple[int, int, float]:
        figure = 2.0 if isinstance(function.pfd_avg, Unknown) else function.pfd_avg
        return (function.target_sil >= sil) + (figure <= pfd), min(function.target_sil, sil), -figure

    best = max(functions, key=merit)
    alone = Protection(best.id, best.target_sil, best.pfd_avg)
    if not combination:
        return alone
    first, second = functions
    shared = _shared(first, second)
    if isinstance(shared, Unknown) or shared:
        return alone._replace(shared=shared)
    joint = across(lambda both: joint_pfd(both[0], both[1], combination.beta), (first.pfd_avg, second.pfd_avg))
    # The table's row for the least beta that is not below the stated one. Beyond its rows there is no gain.
    rows = sorted(
        (beta, level) for level in table.axes["beta"] if (beta := quantities.fraction(level)) >= combination.beta
    )
    low, high = sorted(str(each.target_sil) for each in functions)
    level = int(high)
    if rows and first.measure == second.measure and low in table.axes["secondary"] and high in table.axes["primary"]:
        level = max(level, min(int(table.cell({"beta": rows[0][1], "secondary": low, "primary": high})), 4))
    lines = [
        f"SIL {low} and SIL {high} with a common cause of {percent(combination.beta)} give SIL {level} by the table"
    ]
    if not isinstance(joint, Unknown):
        a, b = (scientific(known(each.pfd_avg) or 0) for each in functions)
        both = f"4/3 x {a} x {b} + {combination.beta:g} x sqrt({a} x {b})"
        lines.append(f"joint PFD = min({a}, {b}, {both}) = {scientific(joint)}")
    return Protection(listing(each.id for each in functions), level, joint, (), tuple(lines))


def _shared(first: FunctionAnalysis, second: FunctionAnalysis) -> tuple[str, ...] | Unknown:
    untagged = gap(part.missing("tags") for each in (first, second) for part in each.subsystems if not part.stated.tags)
    theirs = set(map(fold, second.tags))
    shared = tuple(tag for tag in first.tags if fold(tag) in theirs)
    return shared if shared or untagged is None else untagged
