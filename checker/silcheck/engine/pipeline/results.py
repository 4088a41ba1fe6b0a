"""What a run gives."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from silcheck.engine.pipeline.shares import Share, Sharer
from silcheck.engine.report.shape import Finding, Report

Cells = Sequence[str]


class Portion(NamedTuple):
    """One document's part of the report's findings, and its shares if it is among the report's specs."""

    findings: Sequence[Finding]
    shares: Mapping[Sharer, Share]


class Results(NamedTuple):
    """The report, and what some commands need beside it that is no part of it.

    If the request had sharers, the report is abridged: its passes, subsystems and inputs are in the shares alone.
    """

    report: Report
    root: Path
    """The project's folder."""
    settings: tuple[str, ...] = ()
    """The files that set the rules, the configuration first."""
    rows: Sequence[Sequence[Cells]] | None = None
    """For each spec, its functions as the request tabulates them, if it does."""
    portions: Sequence[Portion] = ()

    def shares(self, sharer: Sharer) -> list[Share]:
        """One for each of the report's specs."""
        return [each.shares[sharer] for each in self.portions if each.shares]
