"""A hazard's figures: what it needs, and what it has."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from silcheck.analysis.functions.function import FunctionAnalysis
from silcheck.analysis.hazards.requirement import Demand, Requirement
from silcheck.analysis.surroundings import ControlView
from silcheck.analysis.unknown import Figure, Unknown, across, missing
from silcheck.spec.problems import KeyPath
from silcheck.spec.values.tags import Tag

if TYPE_CHECKING:
    from silcheck.analysis.hazards.protection import InLine, Protection
    from silcheck.spec.model.hazard import Hazard
    from silcheck.spec.model.lopa import Branch


class OutcomeFrequency(NamedTuple):
    """How often an event tree's outcome happens, with the hazard's protection as calculated."""

    id: str
    frequency: Figure
    tolerable: float | None


class FunctionLayer(NamedTuple):
    """A LOPA's layer that names functions, or is of the kind `sif` and should."""

    cause: int
    position: int
    functions: tuple[FunctionAnalysis, ...]
    earned: Figure | None
    """The lowest PFD that those may be credited with; None if it names none."""
    meant: tuple[str, ...] = ()
    """If it names none, the functions that it may have been meant to."""


@dataclass(frozen=True, slots=True)
class HazardAnalysis:
    """A hazard as stated, and its figures."""

    id: str
    stated: "Hazard"
    path: KeyPath
    functions: tuple[FunctionAnalysis, ...]
    protection: "Protection | None"
    neighbours: Mapping[str, FunctionAnalysis]
    """The functions of its own spec by id, and those of others by the names that it gives them."""
    control_tags: Sequence[str]
    unmitigated_share: float | None
    """What its LOPA's modifiers and layers leave of a high-demand function's failures."""
    requirements: Mapping[str, "Requirement"]
    """By method."""
    required_sil: int | None
    required_pfd: float | None
    tolerable_rate: float | None
    """Per hour, from its risk class."""
    class_rate: float | None
    """The rate of its stated frequency class, or its functions' demand rate if that is higher."""
    outcomes: tuple[OutcomeFrequency, ...]
    demands: Mapping[str, Demand]
    """By `name_of` each function."""
    function_layers: tuple[FunctionLayer, ...] = ()
    in_line: "tuple[InLine, ...]" = ()
    """Each line of two or more functions that holds a layer."""
    frequency: Figure | None = None
    """Where a layer is a function, how often the harm happens, with what the functions share counted once."""
    control_system: ControlView | None = None
    required_pfh: float | None = None
    """In place of `required_pfd`, where its functions are judged by their PFH."""
    branch_credits: "tuple[tuple[Branch, float], ...]" = ()
    """Each branch of its event tree, and the factor by which it lowers the least tolerable outcome."""
    site: Tag | None = None
    """That of its spec."""
    _names: Mapping[tuple[str, str], str] = field(default_factory=dict)

    def name_of(self, function: FunctionAnalysis) -> str:
        """A function's id, or `SPEC/FUNCTION` if another of this hazard's has that id."""
        return self._names.get((function.spec.id, function.id), function.id)

    @property
    def subject(self) -> str:
        return self.id

    @property
    def hazard_rate(self) -> Figure | None:
        """How often it happens with its best function: a high-demand one's PFH, else its class's rate times the PFD."""
        if self.class_rate is None or not self.protection:
            return None
        if busy := [each.pfh for each in self.functions if each.measure == "pfh"]:
            return across(max, busy)
        pfd = self.protection.pfd_avg
        return pfd if isinstance(pfd, Unknown) else self.class_rate * pfd

    @property
    def risk_class(self) -> str | None:
        return self.cell("risk_class")

    @property
    def asil(self) -> str | None:
        return self.cell("asil")

    @property
    def protection_sil(self) -> int | None:
        return self.protection.target_sil if self.protection else None

    @property
    def protection_pfd(self) -> Figure | None:
        return self.protection.pfd_avg if self.protection else None

    def cell(self, method: str) -> str | None:
        """Its cell in one table, such as `II` for `risk_class`."""
        return self.requirements[method].cell if method in self.requirements else None

    def missing(self, key: str) -> Unknown:
        """What stands in for one of its keys, which may be dotted, when that is not stated."""
        return missing(f"hazard {self.id}", self.path, key)
