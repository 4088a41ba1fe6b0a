"""What a method of risk assessment is given, and what it answers."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from silcheck.notation import per_hour
from silcheck.reliability.numeric import rounded
from silcheck.reliability.risk import required_sil

if TYPE_CHECKING:
    from silcheck.spec.model.calibration import Table
    from silcheck.spec.model.hazard import Hazard


class Study(NamedTuple):
    """A hazard, with what its assessment depends on."""

    hazard: "Hazard"
    tables: Mapping[str, "Table"]
    high_demand: bool
    """Whether any of its functions is judged by its PFH."""
    by_rate: bool = False
    """Whether all of them are."""
    demand_rate: float = 0.0
    """The highest that its functions state, where every demand on them is this hazard's."""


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
    pfh: float | None = None

    def as_rate(self, pfh: float) -> "Requirement":
        """For high-demand functions, whose PFH takes the place of the frequency times the PFD."""
        if self.pfd == 1:  # the harm is tolerable with no function at all
            return self._replace(pfd=None)
        line = f"its functions are in high demand, so their PFH must be within {per_hour(pfh := rounded(pfh))}"
        return self._replace(working=(*self.working, line), sil=required_sil(pfh, per_hour=True), pfd=None, pfh=pfh)
