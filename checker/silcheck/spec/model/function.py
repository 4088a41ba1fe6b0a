"""A safety function."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, ValidationInfo

from silcheck.spec.model.record import REQUIRED, SpecObject, key, repeated_ids
from silcheck.spec.model.subsystem import Subsystem
from silcheck.spec.problems import BadValueError, did_you_mean, quoted
from silcheck.spec.values.scalars import (
    Fact,
    FailureRate,
    Fraction,
    Frequency,
    Id,
    Interval,
    Number,
    PlantState,
    Sil,
    SilOrNone,
    Statement,
    choice,
)

Mode = Literal["low-demand", "high-demand", "continuous"]
Scope = Literal["complete", "partial"]
TripDirection = Literal["de-energise", "energise"]


def _in_place(raw: object, info: ValidationInfo) -> object:
    """The loader has put each shared subsystem that it knows in the place of its name."""
    if isinstance(raw, str) and raw.strip():
        remedy = did_you_mean(raw, (info.context or {}).get("shared subsystem") or ())
        raise BadValueError(f"unknown shared subsystem {quoted(raw)}", remedy)
    return raw


_OR_ITS_NAME = BeforeValidator(_in_place, json_schema_input_type=Subsystem | Id)


class Target(SpecObject):
    """What a function must achieve."""

    sil: Sil = key("The target SIL.", REQUIRED)
    pfd: Fraction | None = key("The highest PFDavg allowed.")
    pfh: FailureRate | None = key("The highest PFH allowed.")
    rrf: Number | None = key("The least risk reduction factor, 1 / PFDavg.")
    spurious_trip_rate: Frequency | None = key("The highest spurious trip rate allowed.")
    mttfs: Interval | None = key("The least mean time between spurious trips.")


class FunctionClaims(SpecObject):
    """What a document says of a function. Each figure is recomputed and compared."""

    pfd: Fraction | None = key("The claimed PFDavg.")
    pfh: FailureRate | None = key("The claimed PFH.")
    rrf: Number | None = key("The claimed risk reduction factor.")
    sil: SilOrNone | None = key("The SIL that it is said to achieve.")


class Function(SpecObject):
    """A safety function: subsystems in series, and a target."""

    id: Id = key("Its name, unique in the spec.", REQUIRED)
    mode: Annotated[Mode, choice(Mode)] = key("Low demand is judged by PFDavg, the others by PFH.", "low-demand")
    scope: Annotated[Scope, choice(Scope)] = key("`partial` if only part of the loop is described.", "complete")
    target: Target = key("What it must achieve.", REQUIRED)
    claims: FunctionClaims | None = key("What a document says of it.")
    protects_against: Fact = key("The hazards that it guards against.")
    trigger: PlantState = key("What sets it off.")
    safe_state: PlantState = key("The state that it brings the plant to.")
    trip_direction: Annotated[TripDirection, choice(TripDirection)] | None = key("How it trips.")
    supply_monitoring: Fact = key("If it energises to trip, how a lost supply and a broken wire are seen.")
    reset: Statement = key("How it is reset after a trip.")
    bypasses: Statement = key("What bypasses it has, and how they are controlled.")
    process_safety_time: Interval | None = key("The time from the trigger to the hazard, if nothing acts.")
    response_time: Interval | None = key("The longest that it may take to reach the safe state.")
    demand_rate: Frequency | None = key("How often it is called on.")
    false_demand_rate: Frequency | None = key("How often it is set off by something that is no real demand.")
    subsystems: list[Annotated[Subsystem, _OR_ITS_NAME]] = key(
        "Its subsystems, in series. A name stands for a shared one.", REQUIRED, min_length=1
    )

    @classmethod
    def key_problems(cls, raw: Mapping[str, Any]) -> Iterator[BadValueError]:
        return repeated_ids(raw, "subsystems")
