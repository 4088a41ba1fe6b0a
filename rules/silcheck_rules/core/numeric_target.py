from collections.abc import Iterator

from silcheck.plugin import FunctionAnalysis, Outcome, at_least, at_most, rule, show
from silcheck_rules.sources import IEC_61511_1, NIOSH

TARGETS = {
    "pfd": ("PFDavg", show.scientific, at_most),
    "pfh": ("PFH", show.per_hour, at_most),
    "rrf": ("RRF", show.number, at_least),
}


@rule("core/numeric-target", cites=[IEC_61511_1.clause("11.9"), NIOSH.clause("5.7")])
def numeric_target(function: FunctionAnalysis) -> Iterator[Outcome]:
    """The function meets its `target.pfd`, `target.pfh` and `target.rrf`.

    A SIL band is ten times wide, so a figure can be in the right band and still miss the number that the risk
    assessment asked for.
    """
    for key, (name, notation, compare) in TARGETS.items():
        if (target := getattr(function.stated.target, key)) is not None:
            figure = getattr(function, "pfd_avg" if key == "pfd" else key)
            outcome = compare(
                figure, target, name=name, show=notation, bound="the target of {}", at=f"target.{key}", aspect=key
            )
            yield (
                outcome._replace(remedy=function.advice(function.goals[key]).text())
                if outcome.status == "fail"
                else outcome
            )
