"""What rules judge besides a spec's own parts, and the name of each kind of subject."""

from dataclasses import dataclass

from silcheck.analysis.function import FunctionAnalysis
from silcheck.analysis.spec import SpecAnalysis
from silcheck.analysis.subsystem import SubsystemAnalysis
from silcheck.spec.problems import Location, Problem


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


SCOPES: dict[type, str] = {
    SpecInput: "input",
    SpecListing: "listing",
    SpecAnalysis: "spec",
    FunctionAnalysis: "function",
    SubsystemAnalysis: "subsystem",
}
