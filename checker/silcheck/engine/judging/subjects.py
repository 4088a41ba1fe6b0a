"""What rules judge besides a spec's own parts, and the name of each kind of subject."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from silcheck.analysis.functions.function import FunctionAnalysis
from silcheck.analysis.hazards.hazard import HazardAnalysis
from silcheck.analysis.plant.equipment import EquipmentAnalysis
from silcheck.analysis.spec import SpecAnalysis
from silcheck.analysis.subsystems.subsystem import SubsystemAnalysis
from silcheck.spec.problems import KeyPath, Location, Problem

if TYPE_CHECKING:
    from silcheck.spec.model.waiver import Waiver


@dataclass(frozen=True, slots=True)
class SpecInput:
    """A document as it was read. Rules about it can be neither regraded nor waived."""

    problems: tuple[Problem, ...]


@dataclass(frozen=True, slots=True)
class SpecListing:
    """A spec among the others of the run. Rules about it run once every file has been read."""

    id: str
    namesakes: tuple[Location, ...]
    """Where other specs have the same id."""


@dataclass(frozen=True, slots=True)
class WaiverUse:
    """What became of a waiver. Rules about it run after the spec's other rules, and cannot be waived."""

    stated: "Waiver"
    path: KeyPath
    expired: bool
    known_rule: str | None
    nearest_rule: str | None
    waivable: bool
    rule_ran: bool
    named: int
    """How many open findings have its rule, subject and aspect."""
    covered: int
    """How many of those are within its `accepted` figure."""
    wanted: str | None = None
    """If `accepted` lacks a finding's unit, that finding's figure with it."""


UNWAIVABLE = frozenset({"input", "listing", "waiver"})
SCOPES: dict[type, str] = {
    SpecInput: "input",
    SpecListing: "listing",
    WaiverUse: "waiver",
    SpecAnalysis: "spec",
    FunctionAnalysis: "function",
    SubsystemAnalysis: "subsystem",
    HazardAnalysis: "hazard",
    EquipmentAnalysis: "equipment",
}
