from collections.abc import Iterator

from silcheck.plugin import FunctionAnalysis, Outcome, at_least, at_most, rule, show
from silcheck_rules.remedies import to_reach
from silcheck_rules.sources import NIOSH


@rule("core/numeric-target", cites=[NIOSH.clause("5.7")])
def numeric_target(function: FunctionAnalysis) -> Iterator[Outcome]:
    """The function meets its `target.pfd`, `target.pfh` and `target.rrf`.

    A SIL band is ten times wide, so a figure can be in the right band and still miss the number that the risk
    assessment asked for.
    """
    pfd, pfh, rrf = function.stated.target.pfd, function.stated.target.pfh, function.stated.target.rrf
    if pfd is not None:
        yield at_most(
            function.pfd_avg,
            pfd,
            name="PFDavg",
            show=show.scientific,
            bound="the target of {}",
            at="target.pfd",
            aspect="pfd",
            remedy=lambda: to_reach(function, "pfd", pfd),
        )
    if pfh is not None:
        yield at_most(
            function.pfh,
            pfh,
            name="PFH",
            show=show.per_hour,
            bound="the target of {}",
            at="target.pfh",
            aspect="pfh",
            remedy=lambda: to_reach(function, "pfh", pfh),
        )
    if rrf is not None:
        yield at_least(
            function.rrf,
            rrf,
            name="RRF",
            bound="the target of {}",
            at="target.rrf",
            aspect="rrf",
            remedy=lambda: to_reach(function, "pfd", 1 / rrf),
        )
