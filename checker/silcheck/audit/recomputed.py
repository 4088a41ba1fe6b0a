"""Holding a dossier's report against the one that its files give today."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from silcheck.engine.changes.compare import edits
from silcheck.engine.report.figures import figures_of
from silcheck.engine.report.reading import judged_figure
from silcheck.engine.report.shape import OPEN, Finding, FunctionReport, HazardReport, Report, SubsystemReport
from silcheck.reports import phrases


class Differences(NamedTuple):
    """Between a dossier's report and today's."""

    stated: list[str]
    """In what the files state, on which every release agrees."""
    judged: list[str]
    """In figures and findings."""
    news: list[str]
    """The open findings of rules that the dossier does not know."""
    overturned: bool
    """Whether a rule that it knows turns its pass into a failure."""


def differences(report: Report, again: Report) -> Differences:
    """Wording may differ, and a later release may add a figure or a finding that passes."""
    rules, old = {each["id"] for each in report["rules"]}, _findings(report["findings"])
    found = [each for each in again["findings"] if each["status"] in OPEN or _name(each) in old]
    alike = [each for each in found if each["rule"] in rules or _name(each) in old]
    failing = ("error", "warning") if report["strict"] else ("error",)
    return Differences(
        list(_differing(_stated(report), _stated(again))),
        list(_differing(_judged(report, report["findings"]), _judged(again, alike))),
        [f"{_name(x)}: {x['message']}" for x in found if x["rule"] not in rules and _name(x) not in old],
        report["verdict"] == "pass" and any(x["status"] in OPEN and x["severity"] in failing for x in alike),
    )


def every_difference(report: Report, again: Report) -> Iterator[str]:
    """For the build that made it. Hashes of figures are left out, as another processor may move a last digit."""
    return _differing(_leaves(report), _leaves(again))


def _leaves(data: Any) -> Any:
    if isinstance(data, list):
        return {f"#{index}": _leaves(each) for index, each in enumerate(data, 1)}
    if isinstance(data, dict):
        return {key: _leaves(each) for key, each in data.items() if key not in ("hash", "report_sha256")}
    return data


def inconsistencies(report: Report) -> Iterator[str]:
    """Where a report contradicts itself, which that of no build does."""
    statuses = Counter(x["severity"] if x["status"] in OPEN else x["status"] for x in report["findings"])
    counts = {"specs": len(report["specs"]), "passed": statuses["pass"], "waived": statuses["waived"]}
    counts |= {f"{name}s": statuses[name] for name in ("error", "warning", "note")}
    counts["functions"] = sum(len(spec["functions"]) for spec in report["specs"])
    counts["hazards"] = sum(len(spec["hazards"]) for spec in report["specs"])
    for name, count in counts.items():
        if (stated := report["summary"].get(name)) != count:
            yield f"summary.{name}: the dossier has {stated}, but it lists {count}"
    if (report["verdict"] == "pass") == any(phrases.counts(each, report) for each in report["findings"]):
        yield f"verdict: the dossier has {report['verdict']}, which its findings do not give"
    for spec in report["specs"]:
        for each in spec["functions"]:
            pfd, figure = each["pfd_avg"], judged_figure(each)
            ratios = (("margin", each["margin"], each["limit"], figure), ("rrf", each["rrf"], 1.0, pfd))
            for name, ratio, over, under in ratios:
                if ratio and under and not math.isclose(ratio, over / under, rel_tol=1e-6):
                    yield (
                        f"{spec['id']} {each['id']}.{name}: the dossier has {ratio}, but its figures give "
                        f"{over / under:g}"
                    )


def _differing(old: object, new: object) -> Iterator[str]:
    for edit in edits(old, new):
        was, now = edit["old"], edit["new"]
        if not (isinstance(was, float) and isinstance(now, float) and math.isclose(was, now, rel_tol=1e-9)):
            yield f"{edit['key']}: the dossier has {_shown(was)}, recomputed {_shown(now)}"


def _shown(value: Any) -> str:
    return value["status"] if isinstance(value, dict) and "status" in value else "none" if value is None else str(value)


def _stated(report: Report) -> dict[str, Any]:
    return {
        spec["id"]: {
            "content_sha256": spec["content_sha256"],
            **{file["path"]: file["sha256"] for file in (spec, *spec["includes"])},
            **{f"{each['id']}.target": each["sil"]["target"] for each in spec["functions"]},
        }
        for spec in report["specs"]
    }


def _judged(report: Report, findings: Iterable[Finding]) -> dict[str, Any]:
    parts: dict[str, Any] = {}
    for spec in report["specs"]:
        for function in spec["functions"]:
            parts[f"{spec['id']} {function['id']}"] = _figures(FunctionReport, function)
            for part in function["subsystems"]:
                parts[f"{spec['id']} {function['id']}/{part['id']}"] = _figures(SubsystemReport, part)
        for hazard in spec["hazards"]:
            parts[f"{spec['id']} {hazard['id']}"] = _figures(HazardReport, hazard)
    return {"verdict": report["verdict"], **_findings(findings), **parts}


def _name(finding: Finding) -> str:
    return " ".join(filter(None, [phrases.subject(finding), finding["rule"], finding["aspect"]]))


def _findings(findings: Iterable[Finding]) -> dict[str, Any]:
    return {_name(each): {key: each.get(key) for key in ("status", "severity", "actual", "limit")} for each in findings}


def _figures(shape: type, part: Mapping[str, Any]) -> dict[str, Any]:
    return {figure.name: figure.reported(part) for figure in figures_of(shape)}
