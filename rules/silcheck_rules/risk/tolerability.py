from collections.abc import Iterator

from silcheck.plugin import HazardAnalysis, Outcome, at_most, holds, rule, show
from silcheck_rules.sources import NIOSH, OVERVIEW


@rule("risk/tolerable-rate", cites=[OVERVIEW.clause("(tolerable hazard rate)")])
def tolerable_rate(hazard: HazardAnalysis) -> Iterator[Outcome]:
    """A hazard happens no more often than its consequence can be tolerated.

    The tolerable hazard rate is that of the most frequent class in which the consequence is class III or better. Each
    high-demand function's PFH must meet it. For a class I hazard with low-demand functions, the rate of its frequency
    class times their PFD must.

    Under a LOPA, a high-demand function's PFH, after the modifiers and layers, must be a tolerable frequency too.
    """
    for function in (each for each in hazard.functions if each.measure == "pfh"):
        if hazard.stated.lopa and hazard.unmitigated_share:
            yield at_most(
                function.pfh,
                hazard.stated.lopa.tolerable_frequency / hazard.unmitigated_share,
                name=f"{function.id}'s PFH",
                show=show.per_hour,
                bound="the {} that its LOPA's modifiers and layers make tolerable",
                at="lopa",
                aspect=function.id,
                remedy="set that as the function's `target.pfh`, and `check` will say what meets it",
            )
    rate, limit = hazard.hazard_rate, hazard.tolerable_rate
    if (
        rate is not None
        and limit is not None
        and (hazard.cell("risk_class") == "I" or any(each.measure == "pfh" for each in hazard.functions))
    ):
        yield at_most(
            rate,
            limit,
            name="the hazard rate",
            show=show.per_hour,
            bound="the tolerable {}",
            at="risk_class",
            remedy="set that as the function's numeric target, and `check` will say what meets it",
        )


@rule("risk/outcome-frequency", cites=[NIOSH.clause("4.5"), NIOSH.clause("5.7")])
def outcome_frequency(hazard: HazardAnalysis) -> Iterator[Outcome]:
    """Each outcome of an event tree is within its tolerable frequency.

    The hazard's functions earn credit only through a branch with `protection_fails`.
    """
    for index, outcome in enumerate(hazard.outcomes):
        if outcome.tolerable is not None:
            yield at_most(
                outcome.frequency,
                outcome.tolerable,
                name=f"the frequency of {outcome.id}",
                show=show.per_year,
                bound="the tolerable {}",
                at=(*hazard.path, "event_tree", "outcomes", index),
                aspect=outcome.id,
                remedy="improve the protection on its paths, or add some",
            )


@rule("risk/alarp", cites=[OVERVIEW.clause("(the ALARP principle)")])
def alarp(hazard: HazardAnalysis) -> Iterator[Outcome]:
    """A risk of class II or III is justified as being as low as reasonably practicable."""
    place, risk_class = hazard.stated.risk_class, hazard.cell("risk_class")
    if place and risk_class in ("II", "III"):
        case = "impracticable or grossly disproportionate" if risk_class == "II" else "dearer than the gain"
        message = f"risk class {risk_class} has {'a' if place.justification else 'no'} `justification`"
        yield holds(
            bool(place.justification),
            message,
            risk_class,
            at="risk_class",
            remedy=f"record why further reduction is {case}",
        )
