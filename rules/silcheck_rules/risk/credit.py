from collections.abc import Iterator

from silcheck.plugin import (
    Duration,
    HazardAnalysis,
    Options,
    Outcome,
    RuleSetsOn,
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
from silcheck_rules.function_layers import within_their_figures
from silcheck_rules.sources import MANUAL, NIOSH, OVERVIEW


@rule("risk/joint-credit", cites=[OVERVIEW.clause("(combined subsystems)"), NIOSH.clause("5.6")])
def joint_credit(hazard: HazardAnalysis) -> Iterator[Outcome]:
    """Two functions that claim joint credit say what they share, and assume a common cause of at least 0.5%.

    What they share counts once, in series, so each of their subsystems needs its `tags`.
    """
    if not hazard.stated.combination:
        return
    if not hazard.protection or len(hazard.functions) < 2:
        if not hazard.in_line:
            remedy = "list two in `functions`, or remove `combination`"
            yield holds(
                False, "no two functions are in line, so `combination` is not used", at="combination", remedy=remedy
            )
    elif isinstance(shared := hazard.protection.shared, Unknown):
        yield unknown(shared, "whether its functions are independent")
    else:
        counted = f"{show.listing(shared)}, which counts once" if shared else "no equipment"
        yield holds(True, f"its functions share {counted}", len(shared), at="combination")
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


@rule("risk/layer-function", cites=[MANUAL.clause("plant, Hazards in other files")])
def layer_function(hazard: HazardAnalysis, on: RuleSetsOn) -> Iterator[Outcome]:
    """A layer of the kind `sif` names a function of the project, and is credited with no more than that earns.

    One that names none, or could name several, is a warning, since its PFD cannot be checked. Where the `iec61511`
    rules are on, `iec61511/bpcs-credit` judges the credit.
    """
    for each in hazard.function_layers:
        assert hazard.stated.lopa
        cause = hazard.stated.lopa.causes[each.cause]
        name, at = (
            f"{cause.id}/{cause.layers[each.position].id}",
            (*hazard.path, "lopa", "causes", each.cause, "layers", each.position),
        )
        if each.functions:
            yield holds(True, f"{name} is {show.listing(map(hazard.name_of, each.functions))}", at=at, aspect=name)
            continue
        found = "several functions" if each.meant[1:] else "no function"
        message = f"{name} names {found} of the project, so its PFD is not checked"
        remedy = (
            f"did you mean {show.keys(each.meant, 'or')}?"
            if each.meant
            else "give it its function's id, or put that in `uses`"
        )
        yield holds(False, message, at=at, aspect=name, remedy=remedy, warning=True)
    if "iec61511" not in on:
        yield from within_their_figures(hazard)


class Operator(Options):
    least_time: Duration = option("The least time to act for which an operator earns credit.", 1 / 6, stricter="higher")


@rule("risk/operator-time", cites=[NIOSH.clause("9.9.5"), MANUAL.clause("rules")], options=Operator)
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

    The demands of all the project's hazards add, with those on it as a layer.
    It fails if they are too many even after every modifier and layer. It
    warns if they are too many after only the control system and alarms, since relief and chance come after a trip.
    """
    as_layers = (each for layer in hazard.function_layers for each in layer.functions)
    named = {hazard.name_of(each): each for each in (*hazard.functions, *as_layers)}
    for name, demand in hazard.demands.items():
        function = named[name]
        stated = function.stated.demand_rate
        if stated is None and function.measure != "pfd":
            continue
        limit = 1 / 8760 if stated is None else stated
        certain = at_most(demand.least, limit).status == "fail"
        yield at_most(
            demand.least if certain else demand.likely,
            limit,
            name=f"the demand on {name}",
            show=show.per_year,
            bound="the {} of low-demand mode" if stated is None else "its `demand_rate` of {}",
            at="functions",
            aspect=name,
            warning=not certain,
            remedy="correct the function's `demand_rate` and `mode`, or the causes",
        )
