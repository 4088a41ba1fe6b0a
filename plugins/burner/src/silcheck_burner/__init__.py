"""An example house standard for burner management. BMS-1 and its limits are assumed, not from a real document."""

from collections.abc import Iterator
from typing import Any

from silcheck.plugin import (
    Document,
    Duration,
    Extension,
    Format,
    FunctionAnalysis,
    Number,
    Options,
    Outcome,
    Report,
    Route,
    RuleSet,
    Sil,
    SubsystemAnalysis,
    at_least,
    at_most,
    holds,
    hookimpl,
    option,
    rule,
    show,
    unknown,
)

BMS = Document("BMS-1 (an example)")
SCHEMA = {
    "type": "object",
    "additionalProperties": False,
    "required": ["duty"],
    "properties": {
        "duty": {"enum": ["flame-failure", "purge", "fuel-trip"], "description": "say which duty the function has"},
        "air_changes": {"type": "number", "exclusiveMinimum": 0, "description": "give the purge's air changes"},
    },
}


def _burner(function: FunctionAnalysis) -> dict[str, Any]:
    data: dict[str, Any] = (function.stated.extensions or {}).get("burner", {})
    return data


class Flame(Options):
    longest: Duration = option(
        "The longest time from losing the flame to shutting off the fuel.", 4 / 3600, stricter="lower"
    )


@rule("burner/flame-response", cites=[BMS.clause("4.1")], options=Flame)
def flame_response(function: FunctionAnalysis, flame: Flame) -> Iterator[Outcome]:
    """Fuel is shut off soon after the flame is lost."""
    if _burner(function).get("duty") == "flame-failure":
        yield at_most(
            function.response_time,
            flame.longest,
            name="the response time",
            show=show.duration,
            remedy="use a faster scanner or valve",
        )


@rule("burner/double-block", cites=[BMS.clause("4.2")])
def double_block(function: FunctionAnalysis) -> Iterator[Outcome]:
    """Fuel is shut off by two valves, either of which is enough."""
    if _burner(function).get("duty") in ("flame-failure", "fuel-trip"):
        valves = [each for each in function.subsystems if each.stated.role == "final"]
        doubled = bool(valves) and all(each.hft for each in valves)
        message = f"its final elements {'tolerate' if doubled else 'do not tolerate'} a stuck valve"
        yield holds(doubled, message, at="subsystems", remedy="vote two block valves 1oo2")


class Purge(Options):
    air_changes: Number = option("The fewest changes of air before ignition.", 4.0, stricter="higher")


@rule("burner/purge", cites=[BMS.clause("5.1")], options=Purge)
def purge(function: FunctionAnalysis, least: Purge) -> Iterator[Outcome]:
    """The purge changes the furnace's air often enough."""
    data, at = _burner(function), "extensions.burner.air_changes"
    if data.get("duty") == "purge" and "air_changes" not in data:
        yield unknown(function.missing(at))
    elif data.get("duty") == "purge":
        yield at_least(
            data["air_changes"], least.air_changes, name="the count of air changes", at=at, remedy="purge for longer"
        )


class Simplex(Options):
    highest_sil: Sil = option("The highest SIL for a subsystem that tolerates no fault.", 1, stricter="lower")


def allows(subsystem: SubsystemAnalysis, simplex: Simplex) -> int:
    """Each fault that is tolerated adds one SIL, up to SIL 3."""
    return min(simplex.highest_sil + (subsystem.hft or 0), 3)


@rule("burner/fault-tolerance", cites=[BMS.clause("4.3")], options=Simplex)
def fault_tolerance(subsystem: SubsystemAnalysis, simplex: Simplex) -> Iterator[Outcome]:
    """On `route: bms`, the subsystem tolerates enough faults for its target."""
    if "bms" in subsystem.routes:
        yield at_least(
            allows(subsystem, simplex),
            subsystem.target_sil,
            name="the SIL that BMS-1 allows,",
            bound="the target of SIL {}",
            at="route",
            remedy="add a channel",
        )


def punch_list(report: Report) -> str:
    """What must be put right before the burner is lit."""
    items = [each["message"] for each in report["errors"]]
    items += (
        f"{each['subject']}: {each['remedy']}" for each in report["findings"] if each["status"] in ("fail", "unknown")
    )
    return "".join(f"[ ] {' '.join(item.split())}\n" for item in items) or "Nothing to put right.\n"


@hookimpl
def silcheck_rulesets() -> list[RuleSet]:
    rules = [flame_response, double_block, purge, fault_tolerance]
    routes = [Route("bms", fault_tolerance, allows)]
    return [RuleSet("burner", "An example house standard for burner management", rules, routes=routes, standard=True)]


@hookimpl
def silcheck_extensions() -> list[Extension]:
    return [Extension("burner", SCHEMA)]


@hookimpl
def silcheck_formats() -> list[Format]:
    return [Format("punch-list", punch_list)]
