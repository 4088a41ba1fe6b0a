from collections.abc import Iterator

from silcheck.plugin import FunctionAnalysis, Outcome, RuleSetsOn, holds, rule, show
from silcheck_rules.sources import MANUAL


@rule("core/unchecked-input", cites=[MANUAL.clause("configuration, Which rules run")], severity="warning")
def unchecked_input(function: FunctionAnalysis, on: RuleSetsOn) -> Iterator[Outcome]:
    """No limit that the spec states is left unchecked because its rule set is off.

    Spurious trips, response time and separation from the control system are judged by the `iec61511` rules.
    """
    stated, target = function.stated, function.stated.target
    limits = {
        "target.spurious_trip_rate": target.spurious_trip_rate,
        "target.mttfs": target.mttfs,
        "process_safety_time": stated.process_safety_time,
        "response_time": stated.response_time,
        "control_system": function.spec.control_system,
    }
    if "iec61511" not in on and (idle := [key for key, value in limits.items() if value is not None]):
        message = f"nothing checks {show.keys(idle, 'or')}, since the rule set iec61511 is off"
        yield holds(False, message, len(idle), 0, at=idle[0], remedy="add `iec61511` to `rulesets`")
