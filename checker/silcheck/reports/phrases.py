"""Wording that the formats share."""

import json
import re
from collections.abc import Iterable
from itertools import groupby
from typing import get_args

from silcheck.engine.report.shape import (
    OPEN,
    Cited,
    Finding,
    FunctionReport,
    HazardReport,
    Override,
    Report,
    RunError,
    Severity,
    UncertaintyReport,
)
from silcheck.notation import counted, number, per_hour, percent, scientific

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def one_line(text: str) -> str:
    """A user's text with nothing in it that a terminal or a parser would act on."""
    return _UNPRINTABLE.sub(" ", text)


def sources(citations: Iterable[Cited]) -> str:
    """`GL-SAFETY-CCF-001 3.4, 8.2; IEC 61508-2 7.4.4.2`"""
    by_source = groupby(citations, key=lambda cited: cited["source"])
    return "; ".join(f"{name} {', '.join(cited['clause'] for cited in group)}".strip() for name, group in by_source)


def subject(finding: Finding) -> str:
    """`GL-001 SIF-003/valves`"""
    return " ".join(filter(None, [finding["spec"], finding["subject"]]))


def level(sil: int | None) -> str:
    """A SIL in a table."""
    return "unknown" if sil is None else f"SIL {sil}" if sil else "none"


def figure(function: FunctionReport) -> str:
    """The PFDavg or the PFH, whichever the function is judged by."""
    low = function["mode"] == "low-demand"
    value = function["pfd_avg"] if low else function["pfh"]
    return "unknown" if value is None else scientific(value) if low else per_hour(value)


def margin(function: FunctionReport) -> str:
    """`2.4x`"""
    return "-" if function["margin"] is None else f"{number(function['margin'])}x"


def spread(uncertainty: UncertaintyReport) -> str:
    """The percentiles, and how likely the target is to be met."""
    low, median, high = (scientific(value) for value in (uncertainty["p5"], uncertainty["p50"], uncertainty["p95"]))
    chance = percent(uncertainty["probability"])
    return f"5th, 50th and 95th percentiles {low}, {median} and {high}; {chance} likely to meet the target"


def limited_by(function: FunctionReport) -> str:
    """`architecture (plc)`"""
    barrier, subsystem = function["sil"]["limited_by"], function["sil"]["limiting_subsystem"]
    return f"{barrier} ({subsystem})" if barrier and subsystem else barrier or "-"


def betas(function: FunctionReport) -> str:
    """The betas of a function's redundant subsystems."""
    return ", ".join(map(number, function["betas"])) or "-"


def needs(hazard: HazardReport) -> str:
    """`SIL 3, PFD 7.5e-4`"""
    sil, pfd, rate = hazard["required_sil"], hazard["required_pfd"], hazard["tolerable_rate"]
    parts = [
        None if sil is None else "beyond SIL 4" if sil > 4 else f"SIL {sil}" if sil else "no SIL",
        None if pfd is None else f"PFD {scientific(pfd)}",
        hazard["asil"] and f"ASIL {hazard['asil']}",
        None if rate is None else f"class {hazard['risk_class']}, tolerable at {per_hour(rate)}",
    ]
    return ", ".join(filter(None, parts)) or "unknown"


def counts(finding: Finding, report: Report) -> bool:
    """Whether a finding counts against the verdict."""
    return finding["status"] in OPEN and finding["severity"] in ("error", "warning" if report["strict"] else None)


def open_findings(report: Report) -> list[Finding]:
    """Those that fail or are unknown, the gravest first."""
    found = (finding for finding in report["findings"] if finding["status"] in OPEN)
    return sorted(found, key=lambda finding: get_args(Severity).index(finding["severity"]))


def results(report: Report) -> dict[tuple[str | None, str], str]:
    """By spec, and function or hazard id: `fail` or `unknown` if it counts against the verdict, else `waived`."""
    found: dict[tuple[str | None, str], str] = {}
    for status in ("waived", "unknown", "fail"):
        for finding in report["findings"]:
            if finding["status"] == status and (finding["severity"] == "error" or counts(finding, report)):
                found[finding["spec"], finding["function"] or finding["subject"]] = status
    return found


def sentence(finding: Finding) -> str:
    """A finding with its remedy and source, for formats that give it one field."""
    remedy = f" Remedy: {finding['remedy']}." if finding["remedy"] else ""
    return f"{subject(finding)}: {finding['message']}.{remedy} Source: {sources(finding['citations'])}.".removeprefix(
        ": "
    )


def error_sentence(error: RunError) -> str:
    """The same for an error of the run."""
    return f"{error['message']}.{' Remedy: ' + error['remedy'] if error['remedy'] else ''}"


def waived(finding: Finding) -> str:
    """On what terms a finding is waived; empty if it is not."""
    waiver = finding["waiver"]
    if not waiver or waiver["kind"] == "baseline":
        return waiver["reason"] if waiver else ""
    return f"{waiver['reason']} (approved by {waiver['approved_by']}, until {waiver['expires']})"


def override(setting: Override) -> str:
    """`core/claims tolerance = 0.01 (default 0.05)`"""
    if isinstance(table := setting["value"], dict) and setting["rule"] == "tables":
        return f"the table {setting['option']} is the project's own ({table['source']})"
    value, default = json.dumps(setting["value"]), json.dumps(setting["default"])
    return f"{setting['rule']} {setting['option']} = {value} (default {default})"


def totals(report: Report) -> str:
    """The counts behind the verdict."""
    summary = report["summary"]
    checks = [f"{summary['passed']:,} passed", counted(summary["errors"] + len(report["errors"]), "error")]
    checks.append(counted(summary["warnings"], "warning"))
    if summary["notes"]:
        checks.append(counted(summary["notes"], "note"))
    if summary["waived"]:
        checks.append(f"{summary['waived']:,} waived")
    things = [counted(summary["specs"], "spec"), counted(summary["functions"], "function")]
    if summary["hazards"]:
        things.append(counted(summary["hazards"], "hazard"))
    parts = [", ".join(things), ", ".join(checks)]
    if summary["skipped_files"]:
        parts.append(f"{counted(summary['skipped_files'], 'other YAML file')} skipped")
    return "; ".join(parts)
