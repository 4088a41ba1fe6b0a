"""A whole run: from paths to the report."""

import os
from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from pathlib import Path

from silcheck import __version__
from silcheck.engine.judging.evaluate import Evaluation, as_error, seal
from silcheck.engine.judging.subjects import SpecListing
from silcheck.engine.pipeline.checker import CheckedSpec
from silcheck.engine.pipeline.request import Request
from silcheck.engine.pipeline.results import Results
from silcheck.engine.pipeline.workers import Progress, check_all
from silcheck.engine.project.discovery import discover
from silcheck.engine.project.policy import Policy
from silcheck.engine.report.provenance import digest, report_digest
from silcheck.engine.report.shape import (
    FORMAT,
    OPEN,
    BaselineReport,
    Exemption,
    Finding,
    Provenance,
    Report,
    Summary,
    Tool,
)
from silcheck.notation import keys
from silcheck.spec.loading.loader import relative_name
from silcheck.spec.problems import InputError, Problem

StrPath = str | os.PathLike[str]


def check(
    paths: StrPath | Iterable[StrPath] = (),
    *,
    rulesets: Iterable[str] = (),
    as_of: date | None = None,
    strict: bool = False,
    config: StrPath | None = None,
    baseline: StrPath | bool = True,
    jobs: int | None = 1,
) -> Report:
    """Check specs, and return what `silcheck check --format json` prints, as plain data.

    Bad input raises nothing: it gives the verdict `error`. With no paths, the configuration's are checked.
    `baseline` is a file, True for the configuration's, or False for none. `jobs=None` uses every core where that pays.
    """
    request = Request(
        paths=tuple(os.fspath(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths)),
        as_of=as_of or date.today(),
        rulesets=(rulesets,) if isinstance(rulesets, str) else tuple(rulesets),
        strict=strict,
        config=None if config is None else os.fspath(config),
        baseline=baseline if isinstance(baseline, bool) else os.fspath(baseline),
        jobs=jobs,
    )
    return run(request).report


def run(request: Request, progress: Progress | None = None) -> Results:
    """Carry out a request."""
    report = _blank(request)
    results = Results(report, {}, request.directory or Path.cwd(), ())
    problems: list[Problem] = []
    try:
        policy = request.policy()
        checked = _check_files(report, request, policy, problems, progress)
        _assemble(report, request, policy, checked)
        curves = {(spec.report["id"], name): curve for spec in checked if spec.report for name, curve in spec.curves}
        rows = [spec.rows for spec in checked if spec.report] if request.tabulate else None
        results = Results(report, curves, policy.config.root, tuple(source.name for source in policy.sources), rows)
    except InputError as error:
        problems += error.problems
    report["errors"] = [as_error(problem) for problem in problems]
    _conclude(report)
    if not request.brief:
        report["provenance"]["report_sha256"] = report_digest(report)
    return results


def _blank(request: Request) -> Report:
    return Report(
        format=FORMAT,
        tool=Tool(name="silcheck", version=__version__),
        plugins=[],
        packs=[],
        as_of=request.as_of.isoformat(),
        strict=request.strict,
        verdict="error",
        summary=Summary(
            specs=0, functions=0, hazards=0, skipped_files=0, passed=0, errors=0, warnings=0, notes=0, waived=0
        ),
        errors=[],
        specs=[],
        findings=[],
        rules=[],
        overrides=[],
        tables={},
        baseline=None,
        provenance=Provenance(rules_sha256=digest({}), report_sha256=""),
    )


def _check_files(
    report: Report, request: Request, policy: Policy, problems: list[Problem], progress: Progress | None
) -> list[CheckedSpec]:
    """Check every file, adding to `problems` what went wrong other than invalid specs."""
    candidates, origins, obstacles = discover(request.paths, policy.config, request.directory, request.enclosure)
    problems += obstacles
    barren = dict.fromkeys(origins)
    checked: list[CheckedSpec] = []
    for file, candidate in zip(check_all(candidates, policy, request, progress), candidates, strict=True):
        for origin in () if file.skipped else candidate.origins:
            barren.pop(origin, None)
        checked += file.specs
        report["summary"]["skipped_files"] += file.skipped
    report["summary"]["passed"] = _judge_listings(checked, policy, request.as_of) + sum(spec.passed for spec in checked)
    problems += (crash for spec in checked for crash in spec.crashes)
    if barren or not (checked or problems):
        message = f"no spec was found in {keys(barren or origins, 'or') or 'the configured paths'}"
        problems.append(Problem(message, "name a file that has `silcheck: 1` and `functions`, or its folder"))
    return checked


def _assemble(report: Report, request: Request, policy: Policy, checked: list[CheckedSpec]) -> None:
    report["plugins"], report["overrides"] = policy.registry.plugins, list(policy.overrides())
    report["packs"] = [Tool(name=pack.model.name, version=pack.model.version) for pack in policy.packs]
    report["specs"] = [spec.report for spec in checked if spec.report]
    report["findings"] = _findings(checked)
    report["summary"]["functions"] = sum(len(x.rows or x.report["functions"]) for x in checked if x.report)
    selection = policy.select({name for spec in report["specs"] for name in spec["rulesets"]})
    report["rules"] = [rule.describe() for name, rule in policy.rules.items() if name.split("/")[0] in selection.names]
    report["provenance"]["rules_sha256"] = selection.sha256
    if any(spec["hazards"] for spec in report["specs"]):
        report["tables"] = policy.tables.data
    if file := baseline_file(request, policy):
        report["baseline"] = _apply_baseline(file, policy, checked)
    if all(spec.report for spec in checked):
        report["verdict"] = "pass"


def baseline_file(request: Request, policy: Policy) -> Path | None:
    """The baseline that a request asks for."""
    if isinstance(request.baseline, str):
        return Path(request.baseline).absolute()
    configured = policy.config.settings.baseline
    return policy.config.root / configured if request.baseline and configured else None


def _apply_baseline(file: Path, policy: Policy, checked: list[CheckedSpec]) -> BaselineReport:
    from silcheck.engine.changes.baseline import covers, load_baseline

    baseline = load_baseline(file, relative_name(file, policy.config.root))
    hidden, standing, ran = 0, set[str](), set[tuple[str | None, str]]()
    for spec in checked:
        if not spec.report:
            continue
        ran.update((spec.report["id"], name) for name in spec.report["rulesets"])
        for finding in spec.findings:
            if finding["status"] in OPEN:
                standing.add(finding["fingerprint"])
            if covers(baseline, finding, policy.waivable):
                reason = f"in the baseline {baseline.source.name}"
                finding["waiver"] = Exemption(
                    kind="baseline", status=finding["status"], reason=reason, approved_by=None, expires=None
                )
                finding["status"], hidden = "waived", hidden + 1
                seal([finding], spec.report["content_sha256"], spec.report["rules_sha256"])
    unused = (entry for name, entry in baseline.entries.items() if name not in standing)
    stale = [entry["fingerprint"] for entry in unused if (entry["spec"], entry["rule"].partition("/")[0]) in ran]
    return BaselineReport(path=baseline.source.name, sha256=baseline.source.sha256, hidden=hidden, stale=stale)


def _judge_listings(checked: list[CheckedSpec], policy: Policy, today: date) -> int:
    """Run the rules that look across specs, and count their passes."""
    passed = 0
    by_id: dict[str, list[CheckedSpec]] = defaultdict(list)
    for spec in checked:
        if spec.report:
            by_id[spec.report["id"]].append(spec)
    for name, namesakes in by_id.items():
        for spec in namesakes:
            assert spec.report
            content, selection = spec.report["content_sha256"], policy.select(spec.report["rulesets"])
            evaluation = Evaluation(name, selection, spec.location, today, brief=not content)
            evaluation.judge(SpecListing(name, tuple(other.location for other in namesakes[:10] if other is not spec)))
            spec.findings[:0] = seal(evaluation.findings, content, selection.sha256)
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
    summary["hazards"] = sum(len(spec["hazards"]) for spec in report["specs"])
    severities: list[str] = [finding["severity"] for finding in report["findings"] if finding["status"] in OPEN]
    summary["errors"], summary["warnings"], summary["notes"] = map(severities.count, ("error", "warning", "note"))
    summary["waived"] = sum(finding["status"] == "waived" for finding in report["findings"])
    if report["errors"]:
        report["verdict"] = "error"
    elif report["verdict"] == "pass" and (summary["errors"] or (report["strict"] and summary["warnings"])):
        report["verdict"] = "fail"
