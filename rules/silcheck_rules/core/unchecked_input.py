from collections.abc import Iterator

from silcheck.plugin import FunctionAnalysis, HazardAnalysis, Outcome, RuleSetsOn, holds, rule, show
from silcheck_rules.sources import MANUAL


@rule("core/unchecked-input", cites=[MANUAL.clause("configuration, Which rules run")], severity="warning")
def unchecked_input(subject: FunctionAnalysis | HazardAnalysis, on: RuleSetsOn) -> Iterator[Outcome]:
    """No limit or credit that the spec states is left unchecked because its rule set is off.

    Spurious trips, separation from the control system, and the credit that a hazard takes for a layer, an operator or
    the control system are judged by the `iec61511` rules.
    """
    if "iec61511" not in on and (idle := [key for key, value in _limits(subject).items() if value is not None]):
        message = f"nothing checks {show.keys(idle, 'or')}, since the rule set iec61511 is off"
        yield holds(False, message, len(idle), 0, at=idle[0], remedy="add `iec61511` to `rulesets`")


def _limits(subject: FunctionAnalysis | HazardAnalysis) -> dict[str, object]:
    if isinstance(subject, HazardAnalysis):
        causes = subject.stated.lopa.causes if subject.stated.lopa else []
        branches = subject.stated.event_tree.branches if subject.stated.event_tree else []
        return {
            "lopa.causes.layers": any(cause.layers for cause in causes) or None,
            "lopa.causes.kind": any(cause.kind == "bpcs" for cause in causes) or None,
            "event_tree.branches": any(each.layer_kind for each in branches) or None,
        }
    target = subject.stated.target
    return {
        "target.spurious_trip_rate": target.spurious_trip_rate,
        "target.mttfs": target.mttfs,
        "control_system": subject.control_system if subject.control_system and subject.control_system.firm else None,
    }
