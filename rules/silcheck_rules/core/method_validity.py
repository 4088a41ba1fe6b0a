from collections.abc import Iterator

from silcheck.plugin import FunctionAnalysis, Outcome, Unknown, at_most, holds, rule, show, unknown
from silcheck_rules.sources import IEC_61511_1, NIOSH


@rule("core/method-validity", cites=[IEC_61511_1.clause("11.9"), NIOSH.clause("6.9.2"), NIOSH.clause("6.9.4")])
def method_validity(function: FunctionAnalysis) -> Iterator[Outcome]:
    """A named method does not pass a target, or a hazard's limit, that `auto` misses.

    Annex B's PFH leaves out a hidden failure followed by a detected one, so that of 1oo2D is checked in the same way.
    The simplified equations leave out detected failures and repair, which can be most of the PFD. If `auto` lacks a
    repair time to compare with, that is an error where there are detected failures, and otherwise a warning.
    It also warns where a spurious-trip target is met only by the `pds` or `isa` method.
    """
    yield from _spurious(function)
    limits = {f"hazard:{each.hazard}": each.goal for each in sorted(function.limits, key=lambda each: -each.goal.limit)}
    for key, goal in (function.goals | limits).items():
        named = [
            x for x in function.subsystems if x.named_method or (x.stated.voting.diagnostic and goal.measure == "pfh")
        ]
        figure = function.pfd_avg if goal.measure == "pfd" else function.pfh
        if not named or isinstance(figure, Unknown) or not goal.met_by(figure):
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
        if named[0].named_method:
            ours, other, remedy = "the named method", "`auto`", "remove `method`"
        else:
            ours, other, remedy = "Annex B", "`time-dependent`", "state `method: time-dependent`"
        message = f"{ours} gives {show.scientific(figure)}; {other} gives {found}, which {verb} {limit}"
        remedy += ", and improve the design until it passes"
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
