"""Output formats. Each is a module with `render(report) -> str`, a pure function of the report."""

from collections.abc import Callable
from importlib import import_module

from silcheck.engine.report import Report

FORMATS = ("text", "json")


def renderer(name: str) -> Callable[[Report], str]:
    """A format's `render`, imported on demand."""
    render: Callable[[Report], str] = import_module(f"{__name__}.{name}").render
    return render
