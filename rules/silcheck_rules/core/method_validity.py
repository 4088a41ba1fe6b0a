from collections.abc import Iterator

from silcheck.plugin import FunctionAnalysis, Outcome, Unknown, at_most, holds, rule, show, unknown
from silcheck_rules.sources import NIOSH


@rule("core/method-validity", cites=[NIOSH.clause("6.9.2"), NIOSH.clause("6.9.4")])
def method_validity(function: FunctionAnalysis) -> Iterator[Outcome]:
    """A named method does not pass a target that `auto` misses.

    The simplified equations leave out detected failures and repair, which can be most of the PFD. If `auto` lacks a
    repair time to compare with, that is an error where there are detected failures, and otherwise a warning.
    It also warns where a spurious-trip target is met only by the `pds` or `isa` method.
    """
    yield from _spurious(function)
    named = [each for each in function.subsystems if each.named_method]
    for key, goal in function.goals.items() if named else ():
        figure = function.pfd_avg if goal.measure == "pfd" else function.pfh
        if isinstance(figure, Unknown) or not goal.met_by(figure):
            continue
        auto, bound = function.by_auto(goal.measure), function.by_auto(goal.measure, instant_repair=True)
        if isinstance(auto, Unknown) and (isinstance(bound, Unknown) or goal.met_by(bound)):
            detected = any(device.may_detect for each in named for device in each.devices)
            yield unknown(auto, "the figure by `method: auto`", goal.limit, aspect=key, warning=not detected)
            continue
        check = bound if isinstance(auto, Unknown) else auto
        assert not isinstance(check, Unknown)
        found, limit = show.apart(check, goal.limit, show.scientific)
        met = goal.met_by(check)
        verb = "also meets" if met else "misses"
        message = f"the named method gives {show.scientific(figure)}; `auto` gives {found}, which {verb} {limit}"
        remedy = "remove `method`, and improve the design until it passes"
        yield holds(met, message, check, goal.limit, at=(*named[0].path, "method"), aspect=key, remedy=remedy)


def _spurious(function: FunctionAnalysis) -> Iterator[Outcome]:
    rate, limit = function.spurious_trip_rate, function.spurious_limit
    named = [each for each in function.subsystems if each.spurious.method in ("pds", "isa")]
    if named and limit is not None and not isinstance(rate, Unknown) and rate <= limit:
        yield at_most(
            function.spurious_by_default(),
            limit,
            name="by the default method, the spurious trip rate",
            show=show.per_year,
            bound="the target of {}",
            at=(*named[0].path, "spurious"),
            aspect="spurious",
            warning=True,
            remedy="remove `spurious.method`, and improve the design until it passes",
        )
