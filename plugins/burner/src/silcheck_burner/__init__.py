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
    RuleSet,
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


def punch_list(report: Report) -> str:
    """What must be put right before the burner is lit."""
    items = [each["message"] for each in report["errors"]]
    items += (
        f"{each['subject']}: {each['remedy']}" for each in report["findings"] if each["status"] in ("fail", "unknown")
    )
    return "".join(f"[ ] {' '.join(item.split())}\n" for item in items) or "Nothing to put right.\n"


@hookimpl
def silcheck_rulesets() -> list[RuleSet]:
    return [RuleSet("burner", "An example house standard for burner management", [flame_response, double_block, purge])]


@hookimpl
def silcheck_extensions() -> list[Extension]:
    return [Extension("burner", SCHEMA)]


@hookimpl
def silcheck_formats() -> list[Format]:
    return [Format("punch-list", punch_list)]
