"""What a method of risk assessment is given, and what it answers."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from silcheck.spec.model.calibration import Table
    from silcheck.spec.model.hazard import Hazard


class Study(NamedTuple):
    """A hazard, with what its assessment depends on."""

    hazard: "Hazard"
    tables: Mapping[str, "Table"]
    high_demand: bool
    """Whether any of its functions is judged by its PFH."""


class Demand(NamedTuple):
    """Demands per hour on a function, summed over every LOPA and event tree that counts on it."""

    least: float
    """After every modifier and layer."""
    likely: float
    """After only the control system and alarms, which act before a trip does."""


class Requirement(NamedTuple):
    """One method's answer."""

    method: str
    working: tuple[str, ...]
    sil: int | None = None
    pfd: float | None = None
    cell: str | None = None
    """A table's cell, such as `3B`, `II` or `QM`."""
    uncalibrated: bool = False
    tolerable_rate: float | None = None
    demand: Demand | None = None
    """What it puts on the hazard's functions."""
