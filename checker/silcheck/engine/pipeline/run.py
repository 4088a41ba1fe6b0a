"""A whole run: from paths to the report."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from pathlib import Path

from silcheck import __version__
from silcheck.engine.judging.evaluate import Evaluation, seal
from silcheck.engine.judging.subjects import SpecListing
from silcheck.engine.pipeline.checker import CheckedSpec
from silcheck.engine.pipeline.request import Request
from silcheck.engine.pipeline.results import Portion, Results
from silcheck.engine.pipeline.rounds import CheckedProject, Progress, check_project
from silcheck.engine.pipeline.streaming import streamed_digest
from silcheck.engine.project.discovery import discover
from silcheck.engine.project.policy import Policy
from silcheck.engine.report.places import as_error
from silcheck.engine.report.provenance import digest, report_digest
from silcheck.engine.report.shape import (
    FORMAT,
    OPEN,
    BaselineReport,
    Exemption,
    FileReport,
    Finding,
    Provenance,
    Report,
    Summary,
    Tool,
)
from silcheck.notation import keys
from silcheck.spec.loading.paths import relative_name
from silcheck.spec.problems import InputError, Location, Problem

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
    results = Results(report, request.directory or Path.cwd())
    problems: list[Problem] = []
    try:
        policy = request.policy()
        checked, borrowed = _check_files(report, request, policy, problems, progress)
        rows = [spec.rows for spec in checked if spec.report] if request.tabulate else None
        portions = list(_portions([*checked, *borrowed], request))
        results = Results(report, policy.config.root, tuple(source.name for source in policy.sources), rows, portions)
        report["findings"] = [finding for each in portions for finding in each.findings]
        _assemble(report, request, policy, checked, borrowed)
    except InputError as error:
        problems += error.problems
    report["errors"] = [as_error(problem) for problem in problems]
    _conclude(report)
    if not request.brief:
        report["provenance"]["report_sha256"] = streamed_digest(results) if request.sharers else report_digest(report)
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
        context=[],
        equipment=[],
        findings=[],
        rules=[],
        overrides=[],
        tables={},
        baseline=None,
        provenance=Provenance(rules_sha256=digest({}), report_sha256=""),
    )


def _check_files(
    report: Report, request: Request, policy: Policy, problems: list[Problem], progress: Progress | None
) -> tuple[list[CheckedSpec], list[CheckedSpec]]:
    """The specs to report on, and other specs' hazards that rely on them. What else went wrong goes to `problems`."""
    found, origins, obstacles = discover(request.paths, policy.config, request.directory, request.enclosure)
    problems += obstacles
    candidates = {relative_name(each.path, policy.config.root): each for each in found}
    asked = [name for name, each in candidates.items() if each.origins and not request.about]
    whole = check_project(candidates, asked, policy, request, progress)
    barren, checked = dict.fromkeys(origins), list[CheckedSpec]()
    for name, candidate in candidates.items():
        file = whole.files[name]
        for origin in () if file.skipped else candidate.origins:
            barren.pop(origin, None)
        if name in whole.reported:
            checked += file.specs or []
            report["summary"]["skipped_files"] += file.skipped
    borrowed = list(_borrowed(whole))
    passed = _judge_listings(checked, whole, policy, request.as_of)
    report["summary"]["passed"] = passed + sum(spec.passed for spec in checked)
    problems += (crash for spec in (*checked, *borrowed) for crash in spec.crashes)
    outlines = whole.project.outlines.values()
    judgeable = any(each.functions or each.hazards or each.words is not None for each in outlines)
    judgeable = judgeable or any(each.report and each.report["hazards"] for each in checked)
    if barren or not (problems or (judgeable and (checked or request.about))):
        message = f"no spec was found in {keys(barren or origins, 'or') or 'the configured paths'}"
        problems.append(Problem(message, "name a file that has `silcheck: 1` and `functions`, or its folder"))
    report["context"] = [] if request.tabulate else _context(whole, checked)
    if not request.brief and any(each.uses or each.units for each in outlines):
        from silcheck.engine.report.equipment import equipment_report

        report["equipment"] = list(equipment_report(whole.project, whole.reported))
    return checked, borrowed


def _borrowed(whole: CheckedProject) -> Iterator[CheckedSpec]:
    """Of the files that were not asked for, the open findings that concern those that were."""

    def concerns(path: str, finding: Finding) -> bool:
        shown = path in whole.at_odds and any(each["path"] in whole.reported for each in finding.get("related", ()))
        return finding["status"] != "pass" and (shown or (path, finding["subject"]) in whole.hazards)

    for path in sorted({*whole.at_odds, *(path for path, _ in whole.hazards)}):
        for spec in whole.files[path].specs or ():
            own = (each for each in spec.findings if concerns(path, each))
            yield spec._replace(findings=list(own), shares=()) if spec.report else spec


def _context(whole: CheckedProject, checked: list[CheckedSpec]) -> list[FileReport]:
    """The valid files of the project that speak of the plant, beside those that the specs' own reports list."""
    hashes: dict[str, str] = {}
    for name, file in whole.files.items():
        if any(each.id or each.units for each in file.outlines) and all(each.words is None for each in file.outlines):
            hashes |= {name: file.sha256, **file.includes}
    for report in (each.report for each in checked if each.report):
        for own in (report, *report["includes"]):
            hashes.pop(own["path"], None)
    return [FileReport(path=name, sha256=sha256) for name, sha256 in sorted(hashes.items())]


def _assemble(
    report: Report, request: Request, policy: Policy, checked: list[CheckedSpec], borrowed: list[CheckedSpec]
) -> None:
    report["plugins"], report["overrides"] = policy.registry.plugins, list(policy.overrides())
    if cover := policy.config.settings.report:
        report["cover"] = {name: text for name, text in cover if text}
    report["packs"] = [Tool(name=pack.model.name, version=pack.model.version) for pack in policy.packs]
    report["specs"] = [spec.report for spec in checked if spec.report]
    report["summary"]["functions"] = sum(len(x.rows or x.report["functions"]) for x in checked if x.report)
    selection = policy.select({name for x in (*checked, *borrowed) if x.report for name in x.report["rulesets"]})
    running = {rule.id for rule in policy.running(selection.names)}
    report["rules"] = [rule.describe() for name, rule in policy.rules.items() if name in running]
    report["provenance"]["rules_sha256"] = selection.sha256
    if any(spec["hazards"] for spec in report["specs"]):
        report["tables"] = policy.tables.data
    if file := baseline_file(request, policy):
        report["baseline"] = _apply_baseline(file, policy, checked, borrowed)
    if all(spec.report for spec in (*checked, *borrowed)):
        report["verdict"] = "pass"


def baseline_file(request: Request, policy: Policy) -> Path | None:
    """The baseline that a request asks for."""
    if isinstance(request.baseline, str):
        return Path(request.baseline).absolute()
    configured = policy.config.settings.baseline
    return policy.config.root / configured if request.baseline and configured else None


def _apply_baseline(
    file: Path, policy: Policy, checked: list[CheckedSpec], borrowed: list[CheckedSpec]
) -> BaselineReport:
    from silcheck.engine.changes.baseline import covers, load_baseline

    baseline = load_baseline(file, relative_name(file, policy.config.root))
    hidden, standing = 0, set[str]()
    ran = policy.ran(spec.report for spec in checked if spec.report)
    for spec in (*checked, *borrowed):
        if not spec.report:
            continue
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
    stale = [entry["fingerprint"] for entry in unused if (entry["spec"], entry["rule"]) in ran]
    return BaselineReport(path=baseline.source.name, sha256=baseline.source.sha256, hidden=hidden, stale=stale)


def _judge_listings(checked: list[CheckedSpec], whole: CheckedProject, policy: Policy, today: date) -> int:
    """Run the rules that look across specs, and count their passes."""
    passed = 0
    places: dict[str, list[Location]] = defaultdict(list)
    for spec in checked:
        if spec.report:
            places[spec.report["id"]].append(spec.location)
    for home, outline in whole.project.outlines.items():
        if outline.id in places and home.path not in whole.reported and outline.words is None:
            places[outline.id].append(Location(home.path))
    for spec in checked:
        if spec.report:
            name, content, selection = (
                spec.report["id"],
                spec.report["content_sha256"],
                policy.select(spec.report["rulesets"]),
            )
            evaluation = Evaluation(name, selection, spec.location, today, brief=not content)
            evaluation.judge(SpecListing(name, tuple(each for each in places[name][:10] if each is not spec.location)))
            spec.findings[:0] = seal(evaluation.findings, content, selection.sha256)
            spec.crashes.extend(evaluation.crashes)
            passed += evaluation.passed
    return passed


def _portions(checked: list[CheckedSpec], request: Request) -> Iterator[Portion]:
    """A fault in a shared library is met by each spec that includes it, and given once."""
    seen: dict[object, Finding] = {}
    for spec in checked:
        first = (x for x in spec.findings if seen.setdefault((*x["location"].values(), x["message"]), x) is x)
        yield Portion(
            spec.findings if spec.report else list(first), dict(zip(request.sharers, spec.shares, strict=False))
        )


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
