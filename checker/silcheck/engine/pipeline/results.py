"""What a run gives."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from silcheck.analysis.functions.curve import Plotted
from silcheck.engine.report.shape import Report

Cells = Sequence[str]
Curves = Mapping[tuple[str, str], Plotted]
"""What is plotted, by spec and function id."""


class Results(NamedTuple):
    """The report, and what some commands need beside it that is no part of it."""

    report: Report
    curves: Curves
    root: Path
    """The project's folder."""
    settings: tuple[str, ...]
    """The files that set the rules, the configuration first."""
    rows: Sequence[Sequence[Cells]] | None = None
    """For each spec, its functions as the request tabulates them, if it does."""
