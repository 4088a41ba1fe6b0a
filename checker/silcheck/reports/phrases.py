"""Wording that the formats share."""

import json
import re
from collections.abc import Callable, Iterable, Mapping
from itertools import groupby
from typing import get_args

from silcheck.engine.report.reading import judged_figure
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
from silcheck.notation import abridged, counted, number, per_hour, per_year, percent, scientific

INCOMPLETE = "What could not be checked may hold hazards or equipment that these results do not count."
_MOST_NAMED = 12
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


class Merged(Finding):
    """A finding that stands for all that say the same of the same place, as those on a shared subsystem do."""

    also: list[Finding]


def merged(findings: Iterable[Finding]) -> list[Merged]:
    """Each finding once, for people to read."""
    found: dict[object, Merged] = {}
    for each in findings:
        place = each["location"]
        said = (each["rule"], each["status"], each["severity"], each["message"], each["remedy"], waived(each))
        if (key := (place["path"], place["line"], place["column"], *said)) in found:
            found[key]["also"].append(each)
        else:
            found[key] = {**each, "also": []}
    return list(found.values())


def also(finding: Merged) -> str:
    """`SIF-02/valves, SIF-03/valves and 4 more`; empty if it stands for no other subject."""
    others = (each["subject"] if each["spec"] == finding["spec"] else subject(each) for each in finding["also"])
    names = [name for name in dict.fromkeys(others) if name != finding["subject"]]
    return abridged(names, _MOST_NAMED)


def subjects(finding: Merged) -> str:
    """Its subject, and the others that it stands for."""
    return subject(finding) + (f" (also {others})" if (others := also(finding)) else "")


def related(finding: Finding) -> str:
    """`plant.yaml:12:7`, for each other place of a contradiction."""
    return ", ".join(f"{each['path']}:{each['line']}:{each['column']}" for each in finding.get("related", ()))


def level(sil: int | None) -> str:
    """A SIL in a table."""
    return "unknown" if sil is None else f"SIL {sil}" if sil else "none"


def figure(function: FunctionReport) -> str:
    """The PFDavg or the PFH, whichever the function is judged by."""
    low = function["mode"] == "low-demand"
    value = judged_figure(function)
    return "unknown" if value is None else scientific(value) if low else per_hour(value)


def margin(function: FunctionReport) -> str:
    """`2.4x`, with the hazard that sets the limit if one does."""
    if function["margin"] is None:
        return "-"
    return f"{number(function['margin'])}x" + (f" ({hazard})" if (hazard := function.get("limiting_hazard")) else "")


def target(stated: Mapping[str, float]) -> str:
    """`SIL 2, RRF 300`"""
    kinds: dict[str, tuple[str, Callable[[float], str]]] = {
        "sil": ("SIL", number),
        "pfd": ("PFDavg", scientific),
        "pfh": ("PFH", per_hour),
        "rrf": ("RRF", number),
        "spurious_trip_rate": ("spurious trips", per_year),
        "mttfs": ("MTTFS", years),
    }
    return ", ".join(f"{name} {show(stated[key])}" for key, (name, show) in kinds.items() if key in stated)


def years(hours: float | None) -> str:
    """A long time in a table."""
    return "-" if hours is None else f"{number(hours / 8760)} y"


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
        f"PFH {per_hour(pfh)}" if (pfh := hazard.get("required_pfh")) not in (None, rate) and pfh else None,
        hazard["asil"] and f"ASIL {hazard['asil']}",
        None if rate is None else f"class {hazard['risk_class']}, tolerable at {per_hour(rate)}",
    ]
    return ", ".join(filter(None, parts)) or "unknown"


def counts(finding: Finding, report: Report) -> bool:
    """Whether a finding counts against the verdict."""
    return finding["status"] in OPEN and finding["severity"] in ("error", "warning" if report["strict"] else None)


def open_findings(report: Report) -> list[Merged]:
    """Those that fail or are unknown, each once, the gravest first."""
    found = merged(finding for finding in report["findings"] if finding["status"] in OPEN)
    return sorted(found, key=lambda finding: get_args(Severity).index(finding["severity"]))


def by_cause(findings: Iterable[Merged]) -> list[list[Merged]]:
    """Those of one rule together, if they name the same keys: the first then speaks for the rest."""
    groups: dict[object, list[Merged]] = {}
    for each in findings:
        named = frozenset(re.findall(r"`([a-z_.]+)[`:]", each["message"]))
        groups.setdefault((each["rule"], each["status"], each["severity"], named), []).append(each)
    return list(groups.values())


def results(report: Report) -> dict[tuple[str | None, str], str]:
    """By spec, and function or hazard id: `fail` or `unknown` if it counts against the verdict, else `waived`."""
    found: dict[tuple[str | None, str], str] = {}
    for status in ("waived", "unknown", "fail"):
        for finding in report["findings"]:
            if finding["status"] == status and (finding["severity"] == "error" or counts(finding, report)):
                found[finding["spec"], finding["function"] or finding["subject"]] = status
    ranks = ("pass", "waived", "unknown", "fail")
    for spec in report["specs"] if found else ():
        for link in spec.get("relied_on", ()):  # a function answers for its hazards
            if theirs := found.get((link["spec"], link["hazard"])):
                key = (spec["id"], link["function"])
                found[key] = max(found.get(key, "pass"), theirs, key=ranks.index)
    return found


def sentence(finding: Merged) -> str:
    """A finding with its remedy and source, for formats that give it one field."""
    remedy = f" Remedy: {finding['remedy']}." if finding["remedy"] else ""
    see = f" See also {places}." if (places := related(finding)) else ""
    said = f"{subjects(finding)}: {finding['message']}.{see}{remedy}".removeprefix(": ")
    return f"{said} Source: {sources(finding['citations'])}."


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
