"""A hazard: its entry in the log, how its risk was assessed, and what protects against it."""

from collections.abc import Iterator
from typing import Annotated, Literal

from silcheck.spec.model.default_tables import AsilLevel, level_kind
from silcheck.spec.model.lopa import EventTree, Lopa
from silcheck.spec.model.record import REQUIRED, SpecObject, key
from silcheck.spec.problems import BadValueError
from silcheck.spec.values.dates import Date
from silcheck.spec.values.scalars import Fact, Fraction, Id, Reference, Text, choice, whole

Technique = Literal[
    "pha",
    "checklist",
    "fmea",
    "hazop",
    "fault-tree",
    "event-tree",
    "human-error-analysis",
    "operating-and-support-analysis",
    "action-error-analysis",
    "interface-analysis",
    "step",
    "incident",
    "other",
]
GuideWord = Literal[
    "no", "more", "less", "as-well-as", "part-of", "reverse", "other-than", "early", "late", "before", "after"
]
HazardStatus = Literal["open", "monitor", "closed"]


def _level(table: str, axis: str) -> Reference:
    return Reference(level_kind(table, axis), loose=True)


class RiskMatrix(SpecObject):
    """A place in the risk matrix."""

    severity: Annotated[str, _level("risk_matrix", "severity")] = key("From `negligible` to `catastrophic`.", REQUIRED)
    frequency: Annotated[str, _level("risk_matrix", "frequency")] = key("From `improbable` to `frequent`.", REQUIRED)


class RiskGraph(SpecObject):
    """A path through the risk graph."""

    consequence: Annotated[str, _level("risk_graph", "consequence")] = key("From `CA` to `CD`.", REQUIRED)
    exposure: Annotated[str, _level("risk_graph", "exposure")] = key("`FA` for rare, `FB` for frequent.", REQUIRED)
    avoidance: Annotated[str, _level("risk_graph", "avoidance")] = key(
        "`PA` if it may be avoided, else `PB`.", REQUIRED
    )
    demand: Annotated[str, _level("risk_graph", "demand")] = key("How likely it is, from `W1` to `W3`.", REQUIRED)


class SeverityMatrix(SpecObject):
    """A place in the hazardous event severity matrix."""

    layers: Annotated[str, _level("severity_matrix", "layers")] = key(
        "Independent layers, the function included.", REQUIRED
    )
    severity: Annotated[str, _level("severity_matrix", "severity")] = key(
        "`minor`, `serious` or `extensive`.", REQUIRED
    )
    likelihood: Annotated[str, _level("severity_matrix", "likelihood")] = key("`low`, `medium` or `high`.", REQUIRED)
    justification: Fact = key("For a cell with note B, the analysis that shows one function to be enough.")


class RiskClass(SpecObject):
    """A place in the table of ALARP risk classes, without the hazard's functions."""

    consequence: Annotated[str, _level("risk_class", "consequence")] = key(
        "From `negligible` to `catastrophic`.", REQUIRED
    )
    frequency: Annotated[str, _level("risk_class", "frequency")] = key("From `incredible` to `frequent`.", REQUIRED)
    justification: Fact = key("For class II or III, why it is as low as reasonably practicable.")


class Asil(SpecObject):
    """The classes from which an automotive integrity level follows."""

    severity: Annotated[str, _level("asil", "severity")] = key("From `S0` to `S3`.", REQUIRED)
    exposure: Annotated[str, _level("asil", "exposure")] = key("From `E0` to `E4`.", REQUIRED)
    controllability: Annotated[str, _level("asil", "controllability")] = key("From `C0` to `C3`.", REQUIRED)


class Combination(SpecObject):
    """Asks for joint credit for two functions. Their subsystems' `tags` show what they share, which counts once."""

    beta: Fraction = key("The share of their failures that have a common cause.", REQUIRED)


class HazardClaims(SpecObject):
    """What a document says that the hazard needs. Each figure is recomputed and compared."""

    sil: Annotated[int, whole(0, 5, "SIL")] | None = key("The SIL said to be required.")
    pfd: Fraction | None = key("The PFD said to be required.")
    asil: AsilLevel | None = key("The ASIL said to be required.")


class Hazard(SpecObject):
    """A hazard. Where several methods assess it, the strictest counts."""

    id: Id = key("Its name, unique among the spec's hazards and functions.", REQUIRED)
    functions: list[Id] = key(
        "The functions that protect against it; `SPEC/FUNCTION` for another spec's, if its name is not unique.", []
    )
    combination: Combination | None = key(
        "Joint credit for two of them, else the best counts alone. Its beta holds for a function as a layer too."
    )
    lopa: Lopa | None = key("Its layers of protection analysis.")
    event_tree: EventTree | None = key("Its event tree.")
    risk_matrix: RiskMatrix | None = key("Its place in the risk matrix.")
    risk_graph: RiskGraph | None = key("Its path through the risk graph.")
    severity_matrix: SeverityMatrix | None = key("Its place in the severity matrix.")
    risk_class: RiskClass | None = key("Its ALARP risk class.")
    asil: Asil | None = key("Its ASIL classes.")
    claims: HazardClaims | None = key("What a document says of it.")
    found_by: Annotated[Technique, choice(Technique)] | None = key("The technique that found it.")
    deviation: Fact = key("For a HAZOP, the part and attribute that deviate.")
    guide_word: Annotated[GuideWord, choice(GuideWord)] | None = key("For a HAZOP, the guide word.")
    causes: list[Text] = key("What can bring it about, in words.", [])
    controls: list[Text] = key("What is done about it, in words.", [])
    status: Annotated[HazardStatus, choice(HazardStatus)] = key(
        "Its status in the log. A closed one is judged too.", "open"
    )
    approved_by: Fact = key("Who approved closing it.")
    approved_on: Date | None = key("When.")

    def value_problems(self) -> Iterator[BadValueError]:
        if len(set(self.functions)) < len(self.functions):
            yield BadValueError("a function is listed twice", "list it once", "functions")
        layers = self.lopa and any(cause.layers for cause in self.lopa.causes)
        if self.combination and len(self.functions) != 2 and not (layers and len(self.functions) < 2):
            yield BadValueError("a combination is of two functions", "list two in `functions`", "combination")
