"""What has changed since an earlier dossier, found without holding either whole report in memory."""

from pathlib import Path
from typing import Any, cast

from pydantic import TypeAdapter

from silcheck.audit import dossier
from silcheck.engine.changes.compare import Diff, compare
from silcheck.engine.pipeline.results import Results
from silcheck.engine.pipeline.streaming import every_finding
from silcheck.engine.report.piecemeal import sifted
from silcheck.engine.report.reading import abridged
from silcheck.engine.report.shape import Finding, Report, SpecReport
from silcheck.reports import json as json_report


def changes_since(previous: Path, results: Results) -> Diff:
    """What `compare` gives of the two reports. Of the passes, it needs only those that are or were something else."""
    old = _earlier(previous / dossier.REPORT, _unpassed(results.report))
    wanted = _unpassed(old) | _unpassed(results.report)
    new = results.report.copy()
    new["specs"] = list(map(_compared, json_report.specs(results)))
    new["findings"] = [each for each in every_finding(results) if each["fingerprint"] in wanted]
    return compare(old, new)


def _unpassed(report: Report) -> set[str]:
    return {each["fingerprint"] for each in report["findings"] if each["status"] != "pass"}


def _compared(spec: SpecReport) -> SpecReport:
    return {**abridged(spec), "inputs": spec["inputs"]}


def _earlier(file: Path, wanted: set[str]) -> Report:
    specs, findings = TypeAdapter(SpecReport), TypeAdapter(Finding)

    def spec(item: Any) -> SpecReport:
        specs.validate_python(item, strict=True)
        return _compared(item)

    def finding(item: Any) -> Any:
        findings.validate_python(item, strict=True)
        return item if item["status"] != "pass" or item["fingerprint"] in wanted else None

    try:
        with file.open(encoding="utf-8") as stream:
            report: Any = sifted(stream, {"specs": spec, "findings": finding})
        TypeAdapter(Report).validate_python(report, strict=True)
    except (ValueError, RecursionError):
        return dossier.read_report(file)  # which says what is wrong, and where
    return cast(Report, report)
