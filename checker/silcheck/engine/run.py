"""A whole run: from paths to the report."""

import os
from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from silcheck import __version__
from silcheck.engine.checker import CheckedSpec
from silcheck.engine.discovery import discover
from silcheck.engine.evaluate import Evaluation, as_error
from silcheck.engine.policy import Policy
from silcheck.engine.provenance import digest, report_digest
from silcheck.engine.report import FORMAT, OPEN, Finding, Provenance, Report, Summary, Tool
from silcheck.engine.request import Request
from silcheck.engine.subjects import SpecListing
from silcheck.engine.workers import check_all
from silcheck.notation import keys
from silcheck.spec.problems import InputError, Problem

StrPath = str | os.PathLike[str]


def check(
    paths: StrPath | Iterable[StrPath] = (),
    *,
    rulesets: Iterable[str] = (),
    as_of: date | None = None,
    strict: bool = False,
    config: StrPath | None = None,
    jobs: int | None = 1,
) -> Report:
    """Check specs, and return what `silcheck check --format json` prints, as plain data.

    Bad input raises nothing: it gives the verdict `error`. With no paths, the configuration's are checked.
    `jobs=None` uses every core where that pays.
    """
    names = tuple(os.fspath(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths))
    sets = (rulesets,) if isinstance(rulesets, str) else tuple(rulesets)
    return run(Request(names, as_of or date.today(), sets, strict, None if config is None else os.fspath(config), jobs))


def run(request: Request) -> Report:
    """The report for a request."""
    report = _blank(request)
    try:
        problems = _fill(report, request)
    except InputError as error:
        problems = list(error.problems)
    report["errors"] = [as_error(problem) for problem in problems]
    _conclude(report)
    if not request.brief:
        report["provenance"]["report_sha256"] = report_digest(report)
    return report


def _blank(request: Request) -> Report:
    return Report(
        format=FORMAT,
        tool=Tool(name="silcheck", version=__version__),
        plugins=[],
        as_of=request.as_of.isoformat(),
        strict=request.strict,
        verdict="error",
        summary=Summary(specs=0, functions=0, skipped_files=0, passed=0, errors=0, warnings=0, notes=0),
        errors=[],
        specs=[],
        findings=[],
        rules=[],
        overrides=[],
        provenance=Provenance(rules_sha256=digest({}), report_sha256=""),
    )


def _fill(report: Report, request: Request) -> list[Problem]:
    """Check every file, and return what went wrong other than invalid specs."""
    policy = request.policy()
    report["plugins"], report["overrides"] = policy.registry.plugins, list(policy.overrides())
    candidates, origins, problems = discover(request.paths, policy.config)
    barren = dict.fromkeys(origins)
    checked: list[CheckedSpec] = []
    for file, candidate in zip(check_all(candidates, policy, request), candidates, strict=True):
        for origin in () if file.skipped else candidate.origins:
            barren.pop(origin, None)
        checked += file.specs
        report["summary"]["skipped_files"] += file.skipped
    report["summary"]["passed"] = _judge_listings(checked, policy) + sum(spec.passed for spec in checked)
    report["specs"] = [spec.report for spec in checked if spec.report]
    report["findings"] = _findings(checked)
    problems += (crash for spec in checked for crash in spec.crashes)
    if barren or not (checked or problems):
        message = f"no spec was found in {keys(barren or origins, 'or') or 'the configured paths'}"
        problems.append(Problem(message, "name a file that has `silcheck: 1` and `functions`, or its folder"))
    selection = policy.select(name for spec in report["specs"] for name in spec["rulesets"])
    report["rules"] = [rule.describe() for name, rule in policy.rules.items() if name.split("/")[0] in selection.names]
    report["provenance"]["rules_sha256"] = selection.sha256
    if all(spec.report for spec in checked):
        report["verdict"] = "pass"
    return problems


def _judge_listings(checked: list[CheckedSpec], policy: Policy) -> int:
    """Run the rules that look across specs, and count their passes."""
    passed = 0
    by_id: dict[str, list[CheckedSpec]] = defaultdict(list)
    for spec in checked:
        if spec.report:
            by_id[spec.report["id"]].append(spec)
    for name, namesakes in by_id.items():
        for spec in namesakes:
            assert spec.report
            selection = policy.select(spec.report["rulesets"])
            evaluation = Evaluation(name, spec.report["content_sha256"] or None, selection, spec.location)
            evaluation.judge(SpecListing(name, tuple(other.location for other in namesakes[:10] if other is not spec)))
            spec.findings[:0] = evaluation.findings
            spec.crashes.extend(evaluation.crashes)
            passed += evaluation.passed
    return passed


def _findings(checked: list[CheckedSpec]) -> list[Finding]:
    """All findings. A fault in a shared library is met by each spec that includes it, and given once."""
    findings, seen = [], set()
    for spec in checked:
        for finding in spec.findings:
            if not spec.report:
                identity = (*finding["location"].values(), finding["message"])
                if identity in seen:
                    continue
                seen.add(identity)
            findings.append(finding)
    return findings


def _conclude(report: Report) -> None:
    """Count the findings and give the verdict."""
    summary = report["summary"]
    summary["specs"] = len(report["specs"])
    summary["functions"] = sum(len(spec["functions"]) for spec in report["specs"])
    severities: list[str] = [finding["severity"] for finding in report["findings"] if finding["status"] in OPEN]
    summary["errors"], summary["warnings"], summary["notes"] = map(severities.count, ("error", "warning", "note"))
    if report["errors"]:
        report["verdict"] = "error"
    elif report["verdict"] == "pass" and (summary["errors"] or (report["strict"] and summary["warnings"])):
        report["verdict"] = "fail"
