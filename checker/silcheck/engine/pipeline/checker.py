"""Checking one file: load, analyse, join to its surroundings, judge. This is the unit of parallel work."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from silcheck.analysis.functions.curve import plotted
from silcheck.analysis.plant.describing import of_library, of_spec, units_of
from silcheck.analysis.plant.equipment import EquipmentAnalysis, equipment_of
from silcheck.analysis.plant.joining import joined, unresolved
from silcheck.analysis.plant.outline import Outline, of_invalid, sketch
from silcheck.analysis.plant.project import Home
from silcheck.analysis.spec import SpecAnalysis
from silcheck.analysis.surroundings import ALONE, Surroundings
from silcheck.engine.judging.calendar import days_alike
from silcheck.engine.judging.evaluate import Evaluation, seal
from silcheck.engine.judging.subjects import SpecInput
from silcheck.engine.judging.waivers import apply_waivers
from silcheck.engine.pipeline.neighbours import Neighbours, Workshop
from silcheck.engine.pipeline.request import Request
from silcheck.engine.pipeline.results import Cells
from silcheck.engine.pipeline.shares import WholeSpec, packed
from silcheck.engine.project.discovery import Candidate
from silcheck.engine.project.policy import Policy
from silcheck.engine.report.functions import device_reports, function_report
from silcheck.engine.report.provenance import digest
from silcheck.engine.report.reading import abridged
from silcheck.engine.report.shape import FileReport, Finding, HazardReport, Reliance, SpecReport
from silcheck.spec.loading.loader import Invalid, LoadedSpec, Standalone
from silcheck.spec.problems import InputError, Location, Problem
from silcheck.spec.syntax.slips import cut_short


class CheckedSpec(NamedTuple):
    """One document's results. An invalid one has findings and no report."""

    report: SpecReport | None
    location: Location
    findings: list[Finding]
    crashes: list[Problem]
    passed: int = 0
    rows: Sequence[Cells] = ()
    days: Sequence[int] = ()
    """The ordinals of the first and the last day on which the results hold."""
    shares: Sequence[Any] = ()
    """One for each of the request's sharers: packed bytes, until the main process has spooled them."""


class CheckedFile(NamedTuple):
    """One file's outlines, and its results if it was judged."""

    outlines: Sequence[Outline]
    skipped: bool = False
    sha256: str = ""
    includes: Mapping[str, str] = {}
    """The hashes of the other files that its outlines depend on."""
    spare: str = ""
    """The hash of the unused units that its outlines were asked to hold."""
    specs: list[CheckedSpec] | None = None
    surroundings: str = ""
    """The hash of the surroundings that it was judged in."""
    neighbours: Mapping[str, str] | None = {}
    """The hashes of the further files that its results depend on; None if one was invalid."""


class Task(NamedTuple):
    """A file to outline, and to judge if `judged`."""

    candidate: Candidate
    name: str
    judged: bool
    surroundings: Sequence[Surroundings]
    """Of each document, as far as they are known."""
    neighbours: Mapping[str, Candidate]


def fingerprint(surroundings: Sequence[Surroundings]) -> str:
    """Empty for a file that stands alone."""
    if all(each == ALONE for each in surroundings):
        return ""
    return hashlib.sha256(json.dumps(surroundings).encode()).hexdigest()


def spare_fingerprint(surroundings: Sequence[Surroundings]) -> str:
    return fingerprint([Surroundings(spare=each.spare) for each in surroundings])


class Checker:
    """Checks files under one policy."""

    def __init__(self, policy: Policy, request: Request) -> None:
        self.policy, self.request, self.workshop = policy, request, Workshop(policy)

    def sketch(self, candidate: Candidate) -> list[Outline]:
        """What can be told of a file by parsing it."""
        try:
            return [sketch(each.root) for each in self.workshop.loader.parsed(candidate.path)[1]]
        except InputError:
            return []

    def check(self, task: Task) -> CheckedFile:
        loaded, neighbours = self.workshop.load(task.candidate), Neighbours(self.workshop, task.neighbours)
        outlines, checked, includes = [], list[CheckedSpec](), dict[str, str]()
        for index, document in enumerate(loaded.documents):
            around = task.surroundings[index] if index < len(task.surroundings) else ALONE
            outlines.append(_outline(document, around))
            if not isinstance(document, Invalid):
                includes |= {each.name: each.sha256 for each in document.includes}
            if task.judged and not isinstance(document, Standalone):
                checked.append(self._document(document, task, Home(task.name, index), around, neighbours))
        file = CheckedFile(outlines, loaded.skipped, loaded.sha256, includes, spare_fingerprint(task.surroundings))
        if not task.judged:
            return file
        checked.sort(key=lambda each: each.report is not None)
        read = neighbours.read if neighbours.whole else None
        return file._replace(specs=checked, surroundings=fingerprint(task.surroundings), neighbours=read)

    def _document(
        self, document: LoadedSpec | Invalid, task: Task, home: Home, around: Surroundings, neighbours: Neighbours
    ) -> CheckedSpec:
        problems = tuple(unresolved(document.tree, home, around)) if document.tree else ()
        if isinstance(document, Invalid):
            return self._invalid(document._replace(problems=(*document.problems, *problems)), task.name)
        if problems:
            return self._invalid(Invalid(document.model.id, problems), task.name)
        if self.request.survey:
            return self._valid(document, SpecAnalysis(document.model.id, document.model, ()), around)
        alone = self.workshop.analyse(task.candidate, home.document)
        assert alone
        return self._valid(document, joined(alone, home, around, neighbours, self.policy.tables), around)

    def _invalid(self, invalid: Invalid, name: str) -> CheckedSpec:
        here, selection = Location(name), self.policy.select(())
        evaluation = Evaluation(invalid.id, selection, here, self.request.as_of, brief=False)
        evaluation.judge(SpecInput(tuple(sorted(invalid.problems, key=lambda problem: problem.location or ()))))
        return CheckedSpec(None, here, seal(evaluation.findings, "invalid", selection.sha256), evaluation.crashes)

    def _valid(self, spec: LoadedSpec, analysis: SpecAnalysis, around: Surroundings) -> CheckedSpec:
        model, source, brief = spec.model, spec.tree.source, self.request.brief
        standard, selection = self.policy.standard(model.standard), self.workshop.selection(spec)
        evaluation = Evaluation(model.id, selection, spec.locate, self.request.as_of, brief=brief)
        units = units_of(spec, around.spare)
        equipment = equipment_of(analysis, units) if "equipment" in selection.by_scope else ()
        if not self.request.survey:
            self._judge(spec, evaluation, analysis, equipment)
        content = {} if brief else spec.content()
        functions, tabulate = (
            [function_report(each, brief=brief and not self.request.subsystems) for each in analysis.functions],
            self.request.tabulate,
        )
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
            relied_on=[
                Reliance(function=each.id, spec=spec, hazard=name)
                for each in analysis.functions
                for spec, name in each.hazards
            ],
            devices=[] if brief else list(device_reports(analysis.functions)),
            site=model.site,
            inputs=_in_use(content, analysis),
        )
        findings = seal(evaluation.findings, report["content_sha256"], selection.sha256)
        rows, days = list(map(tabulate, functions)) if tabulate else [], days_alike(evaluation.calendar)
        checked = CheckedSpec(
            abridged(report) if tabulate else report,
            spec.locate(()),
            findings,
            evaluation.crashes,
            evaluation.passed,
            rows,
            days,
        )
        if not self.request.sharers:
            return checked
        whole = WholeSpec(report, findings, lambda: plotted(analysis.functions))
        return checked._replace(
            report=abridged(report),
            findings=[each for each in findings if each["status"] != "pass"],
            shares=[packed(each, whole) for each in self.request.sharers],
        )

    def _judge(
        self, spec: LoadedSpec, evaluation: Evaluation, analysis: SpecAnalysis, equipment: Iterable[EquipmentAnalysis]
    ) -> None:
        evaluation.judge(SpecInput(()))
        evaluation.judge(replace(analysis, cut_short=tuple(cut_short(spec.tree))))
        for function in analysis.functions:
            evaluation.judge(function, function.subject, function.path, function.id)
            for subsystem in function.subsystems:
                evaluation.judge(subsystem, subsystem.subject, subsystem.path, function.id)
                evaluation.hold_to_routes(subsystem)
        for hazard in analysis.hazards:
            named = (*hazard.functions, *(each for layer in hazard.function_layers for each in layer.functions))
            evaluation.judge(
                hazard, hazard.subject, hazard.path, foreign=any(x.spec is not analysis.stated for x in named)
            )
        for unit in equipment:
            evaluation.judge(unit, unit.subject, unit.path)
        if analysis.stated.waivers:
            shared = {x.subject for each in analysis.functions for x in each.subsystems if x.shared}
            rules = self.policy.rules, self.policy.waivable, shared
            for use in apply_waivers(spec, evaluation, *rules):
                evaluation.judge(use, "", use.path)


def _outline(document: LoadedSpec | Standalone | Invalid, around: Surroundings) -> Outline:
    if isinstance(document, Invalid):
        return of_invalid(document.tree)
    return of_library(document) if isinstance(document, Standalone) else of_spec(document, around.spare)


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
    used.update(name for unit in analysis.stated.equipment.values() for name in unit.device or ())
    return {**content, "devices": {name: content["devices"][name] for name in sorted(used)}}
