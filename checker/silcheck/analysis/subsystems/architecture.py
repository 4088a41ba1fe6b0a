"""The highest SIL that a subsystem's architecture allows. The rule sets that are on bring the routes."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.unknown import Level, across

if TYPE_CHECKING:
    from silcheck.analysis.subsystems.subsystem import SubsystemAnalysis


class ActiveRoute(NamedTuple):
    """A rule set's route, with the options that the project gives its rule."""

    name: str
    rule: str
    by_default: bool
    allows: Callable[["SubsystemAnalysis"], Level]
    certificates: bool = False
    barred: bool = False
    """Whether another set's standard does not know it, so that the default routes apply as well."""


def routes_for(design: Design, active: Sequence[ActiveRoute]) -> tuple[ActiveRoute, ...]:
    """The stated route, else those that apply by default. A certificate takes the place of those that judge none."""
    stated = design.stated.route
    defaults = not stated or any(route.barred and route.name == stated for route in active)
    chosen = (route for route in active if route.name == stated or (defaults and route.by_default))
    return tuple(route for route in chosen if route.certificates or design.certified_sil is None)


def architecture_sil(subsystem: "SubsystemAnalysis") -> Level:
    """The lowest that its certificate and its routes allow."""
    if (lacking := subsystem.lacking_devices) is not None:
        return lacking
    levels = [route.allows(subsystem) for route in subsystem._routes]
    if (certified := subsystem.certified_sil) is not None:
        levels.append(certified)
    if not levels:
        return subsystem.design.unknown("no rule set says what SIL its route allows", "choose another route", "route")
    return across(min, levels)
