from collections.abc import Iterator

from silcheck.plugin import FunctionAnalysis, Outcome, RuleSetsOn, Unknown, at_most, below, rule, show
from silcheck_rules.sources import IEC_61511_1


@rule("iec61511/response-time", cites=[IEC_61511_1.clause("10.3")], always=True)
def response_time(function: FunctionAnalysis, on: RuleSetsOn) -> Iterator[Outcome]:
    """The subsystems' response times add up to less than the process safety time.

    They must also be within the function's own `response_time`, and that must be below the process safety time.
    It runs under every standard. Where its rule set is off, a response time that is not stated is only a warning.
    """
    for outcome in _judged(function, function.response_time):
        if outcome.status == "unknown":  # those that are stated may be too slow already
            least = sum(each.stated.response_time or 0 for each in function.subsystems)
            outcome = next(
                (x for x in _judged(function, least) if x.aspect == outcome.aspect and x.status == "fail"),
                outcome._replace(warning="iec61511" not in on),
            )
        yield outcome


def _judged(function: FunctionAnalysis, taken: float | Unknown) -> Iterator[Outcome]:
    safety_time, allowed = function.stated.process_safety_time, function.stated.response_time
    slowest = max(function.subsystems, key=lambda each: each.stated.response_time or 0)
    remedy = f"{slowest.id} is the slowest, at {show.duration(slowest.stated.response_time or 0)}: speed it up"
    if safety_time:
        yield below(
            taken,
            safety_time,
            name="the response time",
            show=show.duration,
            bound="the process safety time of {}",
            at="process_safety_time",
            remedy=remedy,
        )
    if allowed:
        yield at_most(
            taken,
            allowed,
            name="the response time",
            show=show.duration,
            bound="the required {}",
            at="response_time",
            aspect="required",
            remedy=remedy,
        )
    if allowed and safety_time:
        yield below(
            allowed,
            safety_time,
            name="the required response time",
            show=show.duration,
            bound="the process safety time of {}",
            at="response_time",
            aspect="requirement",
            remedy="tighten `response_time`",
        )
