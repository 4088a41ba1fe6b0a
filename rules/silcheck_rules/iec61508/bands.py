from collections.abc import Iterator

from silcheck.plugin import FunctionAnalysis, Outcome, Unknown, below, rule, show
from silcheck_rules.sources import IEC_61508_1


@rule("iec61508/pfd-band", cites=[IEC_61508_1.clause("Table 2")])
def pfd_band(function: FunctionAnalysis) -> Iterator[Outcome]:
    """A low-demand function's PFDavg is in the target SIL's band or a better one.

    It must be below 1e-1, 1e-2, 1e-3 or 1e-4 for SIL 1 to 4. A figure on the edge belongs to the worse band.
    """
    if function.measure == "pfd":
        yield _in_band(function, "PFDavg", show.scientific)


@rule("iec61508/pfh-band", cites=[IEC_61508_1.clause("Table 3")])
def pfh_band(function: FunctionAnalysis) -> Iterator[Outcome]:
    """A high-demand or continuous function's PFH is in the target SIL's band or a better one.

    It must be below 1e-5, 1e-6, 1e-7 or 1e-8 per hour for SIL 1 to 4. A figure on the edge belongs to the worse band.
    """
    if function.measure == "pfh":
        yield _in_band(function, "PFH", show.per_hour)


def _in_band(function: FunctionAnalysis, name: str, notation: show.Notation) -> Outcome:
    figure, goal = function.figure, function.goals["sil"]
    bound = f"the {{}} limit for SIL {function.target_sil}"
    if isinstance(figure, Unknown) and not goal.met_by(least := function.at_best(goal.measure)):
        name = f"even at best, with facts missing, {name}"
        outcome = below(least, goal.limit, name=name, show=notation, bound=bound, at="target.sil", remedy=figure.remedy)
        return outcome._replace(actual=None)
    return below(
        figure,
        goal.limit,
        name=name,
        show=notation,
        bound=bound,
        at="target.sil",
        remedy=lambda: function.advice(goal).text(),
    )
