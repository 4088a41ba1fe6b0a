from collections.abc import Iterator

from silcheck.plugin import (
    Duration,
    HazardAnalysis,
    Options,
    Outcome,
    Unknown,
    above,
    at_least,
    at_most,
    holds,
    option,
    rule,
    show,
    unknown,
)
from silcheck_rules.sources import LECTURE, NIOSH


@rule("risk/joint-credit", cites=[LECTURE.clause("(combined subsystems)"), NIOSH.clause("5.6")])
def joint_credit(hazard: HazardAnalysis) -> Iterator[Outcome]:
    """Two functions that claim joint credit share no equipment, and assume a common cause of at least 0.5%."""
    if not (hazard.protection and hazard.stated.combination):
        return
    if isinstance(shared := hazard.protection.shared, Unknown):
        yield unknown(shared, "whether its functions are independent")
    else:
        message = f"its functions share {show.listing(shared) or 'no equipment'}"
        yield holds(
            not shared, message, len(shared), 0, at="combination", remedy="separate them, or remove `combination`"
        )
    yield at_least(
        hazard.stated.combination.beta,
        0.005,
        name="their common cause",
        show=show.percent,
        bound="the {} floor",
        at="combination.beta",
        aspect="beta",
        remedy="assess it; no table goes lower",
    )


class Operator(Options):
    least_time: Duration = option("The least time to act for which an operator earns credit.", 1 / 6, stricter="higher")


@rule("risk/operator-time", cites=[NIOSH.clause("9.9.5")], options=Operator)
def operator_time(hazard: HazardAnalysis, operator: Operator) -> Iterator[Outcome]:
    """An operator who is credited with answering an alarm has time to act.

    `time_available` must be at least ten minutes, which is silcheck's default, and above any `response_time`. If it is
    not stated, that is a warning.
    """
    for i, cause in enumerate(hazard.stated.lopa.causes if hazard.stated.lopa else ()):
        for j, layer in enumerate(cause.layers):
            at, name = (*hazard.path, "lopa", "causes", i, "layers", j), f"{cause.id}/{layer.id}"
            if layer.kind != "alarm" and layer.response_time is layer.time_available is None:
                continue
            if layer.time_available is None:
                gap = Unknown(f"layer {name} states no `time_available`", "add it", at)
                yield unknown(gap, "the time to act", aspect=name, warning=True)
                continue
            least = operator.least_time if layer.kind == "alarm" or layer.response_time is None else 0
            slow = layer.response_time is not None and layer.response_time >= least
            yield (above if slow else at_least)(
                layer.time_available,
                max(layer.response_time or 0, least),
                name=f"{name}: the time to act",
                show=show.duration,
                bound="the {} that it takes",
                at=at,
                aspect=name,
                remedy="take no credit for this layer, or alarm earlier",
            )


@rule("risk/demand-rate", cites=[NIOSH.clause("5.7"), NIOSH.clause("note 11")])
def demand_rate(hazard: HazardAnalysis) -> Iterator[Outcome]:
    """A function's `demand_rate`, else the once a year of low-demand mode, covers what the LOPAs put on it.

    The demands of all the spec's hazards add. It fails if they are too many even after every modifier and layer. It
    warns if they are too many after only the control system and alarms, since relief and chance come after a trip.
    """
    for function in (each for each in hazard.functions if each.id in hazard.demands):
        stated, demand = function.stated.demand_rate, hazard.demands[function.id]
        if stated is None and function.measure != "pfd":
            continue
        limit = 1 / 8760 if stated is None else stated
        certain = at_most(demand.least, limit).status == "fail"
        yield at_most(
            demand.least if certain else demand.likely,
            limit,
            name=f"the demand on {function.id}",
            show=show.per_year,
            bound="the {} of low-demand mode" if stated is None else "its `demand_rate` of {}",
            at="functions",
            aspect=function.id,
            warning=not certain,
            remedy="correct the function's `demand_rate` and `mode`, or the causes",
        )
