"""Checking one file: load, analyse, judge. Files are independent, so this is the unit of parallel work."""

from collections.abc import Iterable
from typing import NamedTuple

from silcheck.analysis.spec import analyse
from silcheck.engine.discovery import Candidate
from silcheck.engine.evaluate import Evaluation
from silcheck.engine.figures import function_report
from silcheck.engine.policy import Policy
from silcheck.engine.provenance import digest
from silcheck.engine.report import FileReport, Finding, SpecReport
from silcheck.engine.request import Request
from silcheck.engine.subjects import SpecInput
from silcheck.spec.loader import Invalid, LoadedSpec, Loader
from silcheck.spec.problems import Location, Problem


class CheckedSpec(NamedTuple):
    """One document's results. An invalid one has findings and no report."""

    report: SpecReport | None
    location: Location
    findings: list[Finding]
    crashes: list[Problem]
    passed: int = 0


class CheckedFile(NamedTuple):
    """One file's results."""

    specs: list[CheckedSpec]
    skipped: bool = False


class Checker:
    """Checks files under one policy."""

    def __init__(self, policy: Policy, request: Request) -> None:
        self.policy, self.request = policy, request
        self.loader = Loader(policy.config.root, policy.registry.rulesets, policy.refusals)

    def check(self, candidate: Candidate) -> CheckedFile:
        loaded = self.loader.load(candidate.path, named=candidate.named, project=candidate.project)
        name = self.loader.name(candidate.path)
        checked = [self._invalid(each, name) for each in loaded.invalid]
        checked += map(self._valid, loaded.specs)
        return CheckedFile(checked, loaded.skipped)

    def _invalid(self, invalid: Invalid, name: str) -> CheckedSpec:
        here = Location(name)
        evaluation = Evaluation(invalid.id, "", self.policy.select(()), here)
        evaluation.judge(SpecInput(_in_reading_order(invalid.problems)))
        return CheckedSpec(None, here, evaluation.findings, evaluation.crashes)

    def _valid(self, spec: LoadedSpec) -> CheckedSpec:
        model, source, brief = spec.model, spec.tree.source, self.request.brief
        standard = self.policy.standard(model.standard)
        selection = self.policy.select([standard, *model.rulesets])
        analysis = analyse(model)
        evaluation = Evaluation(model.id, None if brief else digest(spec.content()), selection, spec.locate)
        evaluation.judge(SpecInput(()))
        evaluation.judge(analysis)
        for function in analysis.functions:
            evaluation.judge(function, function.subject, function.path, function.id)
            for subsystem in function.subsystems:
                evaluation.judge(subsystem, subsystem.subject, subsystem.path, function.id)
        report = SpecReport(
            path=source.name,
            id=model.id,
            title=model.title,
            revision=model.revision,
            standard=standard,
            rulesets=list(selection.names),
            sha256=source.sha256,
            includes=[FileReport(path=each.name, sha256=each.sha256) for each in spec.includes],
            content_sha256=evaluation.content_sha256 or "",
            rules_sha256=selection.sha256,
            functions=[function_report(function, brief=brief) for function in analysis.functions],
        )
        return CheckedSpec(report, spec.locate(()), evaluation.findings, evaluation.crashes, evaluation.passed)


def _in_reading_order(problems: Iterable[Problem]) -> tuple[Problem, ...]:
    return tuple(sorted(problems, key=lambda problem: problem.location or ()))
