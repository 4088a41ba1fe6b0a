from collections.abc import Iterator

from silcheck.plugin import FunctionAnalysis, Outcome, holds, rule, unknown
from silcheck_rules.sources import IEC_61508_2, MANUAL


@rule("core/credit-evidence", cites=[IEC_61508_2.clause("7.4.4.1"), MANUAL.clause("credits")])
def credit_evidence(function: FunctionAnalysis) -> Iterator[Outcome]:
    """No pass depends on a credit that lacks its evidence.

    The function is worked again without each such credit. If it still meets its target and its hazards' limits,
    nothing is said. Evidence that is stated and falls short always fails. `docs/credits.md` lists the credits.
    """
    for subsystem, credit, otherwise in function.doubts:
        lacking, aspect = credit.lacking, f"{subsystem.id}:{credit.aspect}"
        if credit.refuted:
            message = f"{lacking.reason}{f'; without {credit.name}, {otherwise}' if otherwise else ''}"
            yield holds(False, message, at=lacking.at, aspect=aspect, remedy=lacking.remedy, warning=credit.warning)
        else:
            outcome = unknown(lacking, aspect=aspect, warning=credit.warning)
            yield outcome._replace(
                message=f"its pass rests on {credit.name}, but {lacking.reason}. Without that, {otherwise}"
            )
    if function.stated.trip_direction == "energise":
        if monitoring := function.stated.supply_monitoring:
            yield holds(True, f"a lost supply is seen: {monitoring}", at="supply_monitoring", aspect="energise")
        else:
            name = "whether a lost supply or a broken wire would be seen"
            yield unknown(function.missing("supply_monitoring"), name, aspect="energise", warning=True)
