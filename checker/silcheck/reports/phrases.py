"""Wording that the formats share."""

import re
from collections.abc import Iterable
from itertools import groupby

from silcheck.engine.report import Cited, Finding, FunctionReport, Report, UncertaintyReport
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


def results(report: Report) -> dict[tuple[str | None, str], str]:
    """By spec and function id, `fail` or `unknown` for each function that counts against the verdict."""
    counting = ("error", "warning") if report["strict"] else ("error",)
    found: dict[tuple[str | None, str], str] = {}
    for status in ("unknown", "fail"):
        for finding in report["findings"]:
            if finding["status"] == status and finding["severity"] in counting:
                found[finding["spec"], finding["function"] or ""] = status
    return found


def totals(report: Report) -> str:
    """The counts behind the verdict."""
    summary = report["summary"]
    checks = [f"{summary['passed']:,} passed", counted(summary["errors"] + len(report["errors"]), "error")]
    checks.append(counted(summary["warnings"], "warning"))
    if summary["notes"]:
        checks.append(counted(summary["notes"], "note"))
    parts = [f"{counted(summary['specs'], 'spec')}, {counted(summary['functions'], 'function')}", ", ".join(checks)]
    if summary["skipped_files"]:
        parts.append(f"{counted(summary['skipped_files'], 'other YAML file')} skipped")
    return "; ".join(parts)
