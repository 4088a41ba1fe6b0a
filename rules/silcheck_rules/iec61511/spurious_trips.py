from collections.abc import Iterator

from silcheck.plugin import FunctionAnalysis, Outcome, at_least, at_most, need, rule, show
from silcheck_rules.sources import IEC_61511_1, SPURIOUS


@rule("iec61511/spurious-trips", cites=[IEC_61511_1.clause("10.3"), SPURIOUS.clause("(slides)")])
def spurious_trips(function: FunctionAnalysis) -> Iterator[Outcome]:
    """The spurious trip rate meets `target.spurious_trip_rate` and `target.mttfs`.

    It is the sum of spurious operations, false demands, and trips on detected dangerous failures.
    """
    target = function.stated.target
    if target.spurious_trip_rate is not None:
        yield at_most(
            function.spurious_trip_rate,
            target.spurious_trip_rate,
            name="the spurious trip rate",
            show=show.per_year,
            bound="the target of {}",
            at="target.spurious_trip_rate",
            remedy=lambda: _remedy(function),
        )
    if target.mttfs is not None:
        yield at_least(
            function.mttfs,
            target.mttfs,
            name="MTTFS",
            show=show.duration,
            bound="the target of {}",
            at="target.mttfs",
            aspect="mttfs",
            remedy=lambda: _remedy(function),
        )


def _remedy(function: FunctionAnalysis) -> str:
    worst, whole = (
        max(function.subsystems, key=lambda each: need(each.spurious.rate)),
        need(function.spurious_trip_rate),
    )
    if (false := need(function.false_demand_trips)) > need(worst.spurious.rate):
        return f"false demands give {show.percent(false / whole, 2)} of it: move the trip point, or filter the signal"
    cause = f"{worst.id} gives {show.percent(need(worst.spurious.rate) / whole, 2)} of it"
    if not worst.spurious.result:
        return f"{cause}: use a subsystem with a lower rated rate"
    term = max(worst.spurious.result.terms, key=lambda step: step.value).name
    other = (
        "a vote that takes two channels to trip, such as 2oo3" if worst.stated.voting.m == 1 else "less common cause"
    )
    ways = f"it needs devices that fail less, or {other}"
    return f"{cause}, mostly by {term}: {ways}"
