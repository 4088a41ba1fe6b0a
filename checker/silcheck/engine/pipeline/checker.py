"""Checking one file: load, analyse, judge. Files are independent, so this is the unit of parallel work."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from silcheck.analysis.functions.curve import Curve, pfd_curve
from silcheck.analysis.spec import SpecAnalysis, analyse
from silcheck.engine.judging.evaluate import Evaluation, seal
from silcheck.engine.judging.subjects import SpecInput
from silcheck.engine.judging.waivers import apply_waivers
from silcheck.engine.pipeline.request import Request
from silcheck.engine.pipeline.results import Cells
from silcheck.engine.plugins.extensions import extension_problems
from silcheck.engine.project.discovery import Candidate
from silcheck.engine.project.policy import Policy
from silcheck.engine.report.functions import function_report
from silcheck.engine.report.provenance import digest
from silcheck.engine.report.shape import FileReport, Finding, HazardReport, SpecReport
from silcheck.spec.loading.loader import Invalid, LoadedSpec, Loader
from silcheck.spec.problems import Location, Problem


class CheckedSpec(NamedTuple):
    """One document's results. An invalid one has findings and no report."""

    report: SpecReport | None
    location: Location
    findings: list[Finding]
    crashes: list[Problem]
    passed: int = 0
    curves: Sequence[tuple[str, Curve]] = ()
    rows: Sequence[Cells] = ()
    dated: bool = False
    """Whether the results depend on the date."""


class CheckedFile(NamedTuple):
    """One file's results."""

    specs: list[CheckedSpec]
    skipped: bool = False
    sha256: str = ""


class Checker:
    """Checks files under one policy."""

    def __init__(self, policy: Policy, request: Request) -> None:
        self.policy, self.request = policy, request
        names = {**policy.registry.names(), "extensions": extension_problems, **policy.tables.levels()}
        self.loader = Loader(policy.config.root, names, policy.problems_in)

    def check(self, candidate: Candidate) -> CheckedFile:
        loaded = self.loader.load(candidate.path, named=candidate.named, project=candidate.project)
        checked = [self._invalid(each, self.loader.name(candidate.path)) for each in loaded.invalid]
        checked += map(self._valid, loaded.specs)
        return CheckedFile(checked, loaded.skipped, loaded.sha256)

    def _invalid(self, invalid: Invalid, name: str) -> CheckedSpec:
        here, selection = Location(name), self.policy.select(())
        evaluation = Evaluation(invalid.id, selection, here, self.request.as_of, brief=False)
        evaluation.judge(SpecInput(tuple(sorted(invalid.problems, key=lambda problem: problem.location or ()))))
        return CheckedSpec(None, here, seal(evaluation.findings, "invalid", selection.sha256), evaluation.crashes)

    def _valid(self, spec: LoadedSpec) -> CheckedSpec:
        model, source, brief = spec.model, spec.tree.source, self.request.brief
        standard = self.policy.standard(model.standard)
        selection = self.policy.select([standard, *model.rulesets])
        analysis = analyse(model, self.policy.tables, selection.routes)
        evaluation = Evaluation(model.id, selection, spec.locate, self.request.as_of, brief=brief)
        self._judge(evaluation, analysis)
        content = {} if brief else spec.content()
        functions, tabulate = [function_report(each, brief=brief) for each in analysis.functions], self.request.tabulate
        report = SpecReport(
            path=source.name,
            id=model.id,
            title=model.title,
            revision=model.revision,
            standard=standard,
            rulesets=list(selection.names),
            sha256=source.sha256,
            includes=[FileReport(path=each.name, sha256=each.sha256) for each in spec.includes],
            content_sha256="" if brief else digest(content),
            rules_sha256=selection.sha256,
            functions=[] if tabulate else functions,
            hazards=_hazards(analysis),
            inputs=_in_use(content, analysis),
        )
        findings = seal(evaluation.findings, report["content_sha256"], selection.sha256)
        curves = [(each.id, pfd_curve(each)) for each in analysis.functions] if self.request.curves else []
        rows, dated = list(map(tabulate, functions)) if tabulate else [], evaluation.dated or bool(model.waivers)
        return CheckedSpec(
            report, spec.locate(()), findings, evaluation.crashes, evaluation.passed, curves, rows, dated
        )

    def _judge(self, evaluation: Evaluation, analysis: SpecAnalysis) -> None:
        evaluation.judge(SpecInput(()))
        evaluation.judge(analysis)
        for function in analysis.functions:
            evaluation.judge(function, function.subject, function.path, function.id)
            for subsystem in function.subsystems:
                evaluation.judge(subsystem, subsystem.subject, subsystem.path, function.id)
                evaluation.hold_to_routes(subsystem)
        for hazard in analysis.hazards:
            evaluation.judge(hazard, hazard.subject, hazard.path)
        if analysis.stated.waivers:
            rules = self.policy.rules, self.policy.waivable, evaluation.selection.names
            for use in apply_waivers(analysis.stated, evaluation.findings, self.request.as_of, *rules):
                evaluation.judge(use, "", use.path)


def _hazards(analysis: SpecAnalysis) -> list[HazardReport]:
    if not analysis.hazards:
        return []
    from silcheck.engine.report.hazards import hazard_report

    return [hazard_report(hazard) for hazard in analysis.hazards]


def _in_use(content: dict[str, Any], analysis: SpecAnalysis) -> dict[str, Any]:
    """What a spec states, without the devices of its libraries that it does not use."""
    if "devices" not in content:
        return content
    used = {device.id for each in analysis.functions for part in each.subsystems for device in part.devices}
    return {**content, "devices": {name: content["devices"][name] for name in sorted(used)}}
