"""Holding a dossier's report against the one that its files give today."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from silcheck.engine.changes.compare import edits
from silcheck.engine.report.figures import figures_of
from silcheck.engine.report.shape import FunctionReport, HazardReport, Report, SubsystemReport
from silcheck.reports import phrases

CORRECTED = ("sil.architecture", "sil.achieved", "architecture_sil", ".limit", ".margin")
"""Figures that an earlier release got wrong. They may differ in its dossiers, so long as every finding stands."""


def differences(report: Report, again: Report, *, same_tool: bool) -> tuple[list[str], list[str]]:
    """What fails the verification, and what another build merely gave before it was corrected.

    Wording may differ, and a later release may add a figure or a rule that passes.
    """
    old, new = _essentials(report), _essentials(again)
    for name, finding in list(new["findings"].items()):
        if name not in old["findings"] and finding["status"] in ("pass", "not-applicable"):
            del new["findings"][name]
    failing, corrected = list[str](), list[str]()
    for edit in edits(old, new):
        key, was, now = edit["key"], edit["old"], edit["new"]
        if not (isinstance(was, float) and isinstance(now, float) and math.isclose(was, now, rel_tol=1e-9)):
            excused = not same_tool and key.startswith("specs.") and key.endswith(CORRECTED)
            (corrected if excused else failing).append(f"{key}: the dossier has {was}, recomputed {now}")
    return failing, sorted(corrected, key=lambda line: "sil.achieved:" not in line)


def _essentials(report: Report) -> dict[str, Any]:
    specs = {}
    for spec in report["specs"]:
        figures: dict[str, Any] = {"content_sha256": spec["content_sha256"]}
        figures |= {file["path"]: file["sha256"] for file in (spec, *spec["includes"])}
        for function in spec["functions"]:
            figures[function["id"]] = dict(_figures(FunctionReport, function))
            for part in function["subsystems"]:
                figures[f"{function['id']}/{part['id']}"] = dict(_figures(SubsystemReport, part))
        for hazard in spec["hazards"]:
            figures[hazard["id"]] = dict(_figures(HazardReport, hazard))
        specs[spec["id"]] = figures
    findings = {
        " ".join(filter(None, [phrases.subject(each), each["rule"], each["aspect"]])): {
            key: each.get(key) for key in ("status", "severity", "actual", "limit")
        }
        for each in report["findings"]
    }
    return {"verdict": report["verdict"], "specs": specs, "findings": findings}


def _figures(shape: type, part: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    return ((figure.name, figure.reported(part)) for figure in figures_of(shape))
