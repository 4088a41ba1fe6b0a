from collections.abc import Callable, Iterator
from typing import Annotated

from silcheck.plugin import FunctionAnalysis, Options, Outcome, SubsystemAnalysis, choice, holds, option, rule, show
from silcheck_rules.sources import IEC_61511_1

STATED: dict[str, Callable[[FunctionAnalysis], object]] = {
    # The key to add: whether the function has it.
    "protects_against": lambda f: f.stated.protects_against or f.hazards,
    "safe_state": lambda f: f.stated.safe_state,
    "trigger": lambda f: f.stated.trigger,
    "reset": lambda f: f.stated.reset,
    "response_time": lambda f: f.stated.response_time,
    "process_safety_time": lambda f: f.stated.process_safety_time,
    "proof_test.interval": lambda f: all(s.stated.proof_test and s.stated.proof_test.interval for s in f.subsystems),
    "target.spurious_trip_rate": lambda f: f.stated.target.spurious_trip_rate is not None or f.stated.target.mttfs,
    "demand_rate": lambda f: f.stated.demand_rate is not None or f.stated.mode == "continuous",
    "trip_direction": lambda f: f.stated.trip_direction,
    "bypasses": lambda f: f.stated.bypasses,
    "on_detected_fault": lambda f: all(s.stated.on_detected_fault or not _diagnosed(s) for s in f.subsystems),
}


def _diagnosed(subsystem: SubsystemAnalysis) -> bool:
    return any(device.may_detect for device in subsystem.devices)


class Contents(Options):
    required: list[Annotated[str, choice(tuple(STATED))]] = option(
        "What must be stated.", list(STATED), stricter="higher"
    )


@rule(
    "iec61511/srs-complete",
    cites=[IEC_61511_1.clause("10.3"), IEC_61511_1.clause("16.2")],
    options=Contents,
    severity="warning",
)
def srs_complete(function: FunctionAnalysis, contents: Contents) -> Iterator[Outcome]:
    """The function states what a safety requirements specification must.

    Without these facts the rules on demand mode, response time and spurious trips have nothing to check. `target.mttfs`
    serves as a spurious-trip limit, and `on_detected_fault` is asked only of subsystems that have diagnostics.
    """
    absent = [key for key in contents.required if not STATED[key](function)]
    message = f"its requirements leave out {show.keys(absent)}" if absent else "its requirements are complete"
    yield holds(not absent, message, len(absent), 0, remedy="state each of them")
