"""Making a rule set's route ready for the analysis."""

from silcheck.analysis.subsystems.architecture import ActiveRoute
from silcheck.analysis.subsystems.subsystem import SubsystemAnalysis
from silcheck.analysis.unknown import Level, NotKnownError, Unknown
from silcheck.engine.judging.rule import Options, Route
from silcheck.spec.problems import InputError, Problem


def activated(route: Route, options: Options | None, *, barred: bool) -> ActiveRoute:
    """The route with its rule's options. If it crashes, the run ends with an error that names it."""
    arguments = (options,) if options else ()

    def allows(subsystem: SubsystemAnalysis) -> Level:
        try:
            level = route.allows(subsystem, *arguments)
            if not isinstance(level, Unknown) and (type(level) is not int or not 0 <= level <= 4):
                raise TypeError(f"a route must give a SIL from 0 to 4, not {level!r}")
        except NotKnownError as gap:
            return gap.figure
        except (Exception, SystemExit) as error:
            message = f"the route {route.name} crashed on {subsystem.subject}: {type(error).__name__}: {error}"
            raise InputError(Problem(message, f"report it to the author of {route.rule.id}")) from error
        return level

    return ActiveRoute(route.name, route.rule.id, route.by_default, allows, route.certificates, barred)
