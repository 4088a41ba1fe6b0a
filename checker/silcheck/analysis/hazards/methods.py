"""Every method of risk assessment. Rules, packs, reports and the demands on functions follow from this list."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from silcheck.analysis.hazards.event_tree import by_event_tree
from silcheck.analysis.hazards.lopa import by_lopa
from silcheck.analysis.hazards.requirement import Requirement, Study
from silcheck.analysis.hazards.tables import by_hazard_rate, by_table


class HazardMethod(NamedTuple):
    key: str
    """The hazard's key that asks for it."""
    assess: Callable[[Study], Requirement]


_TABLES = ("risk_matrix", "risk_graph", "severity_matrix", "risk_class", "asil")
METHODS = {
    **{name: HazardMethod(name, partial(by_table, name)) for name in _TABLES},
    "lopa": HazardMethod("lopa", by_lopa),
    "event_tree": HazardMethod("event_tree", by_event_tree),
    "tolerable_hazard_rate": HazardMethod("risk_class", by_hazard_rate),
}


def assess(study: Study) -> dict[str, Requirement]:
    """The answer of each method that the hazard asks for."""
    return {name: method.assess(study) for name, method in METHODS.items() if getattr(study.hazard, method.key)}
