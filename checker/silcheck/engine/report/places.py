"""Locations and problems as the report gives them."""

from silcheck.engine.report.shape import Place, RunError
from silcheck.spec.problems import Location, Problem


def place(location: Location, *, excerpt: bool = True) -> Place:
    """A location as the report gives it."""
    path, line, column, end_line, end_column, text = location
    made: Place = {"path": path, "line": line, "column": column, "end_line": end_line, "end_column": end_column}
    if excerpt and text:
        made["excerpt"] = text
    return made


def as_error(problem: Problem) -> RunError:
    """A problem as the report gives it."""
    message, remedy, location, _ = problem
    return RunError(message=message, remedy=remedy, location=place(location) if location else None)
