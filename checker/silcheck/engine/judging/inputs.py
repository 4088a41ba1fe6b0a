"""The hash of what a subject is worked from, by which a baseline tells that an `unknown` is no longer the same one."""

from typing import Any

from silcheck.analysis.functions.function import FunctionAnalysis
from silcheck.analysis.hazards.hazard import HazardAnalysis
from silcheck.analysis.spec import SpecAnalysis
from silcheck.analysis.subsystems.subsystem import SubsystemAnalysis
from silcheck.engine.report.provenance import digest
from silcheck.spec.model.record import stated

_PROSE = ("title", "notes")


def inputs_digest(subject: object) -> str:
    """Titles and notes are left out."""
    return digest(_without_prose(stated(_inputs(subject))))


def _inputs(subject: object) -> object:
    if isinstance(subject, SubsystemAnalysis):
        return [subject.stated, [x.stated for x in subject.devices], subject.function.target, subject.function.mode]
    if isinstance(subject, FunctionAnalysis):
        return [subject.stated, [x.stated for each in subject.subsystems for x in each.devices], subject.limits]
    if isinstance(subject, HazardAnalysis):
        layers = (each for layer in subject.function_layers for each in layer.functions)
        return [subject.stated, [_inputs(each) for each in (*subject.functions, *layers)]]
    return subject.stated.lifecycle if isinstance(subject, SpecAnalysis) else getattr(subject, "stated", None)


def _without_prose(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _without_prose(value) for key, value in data.items() if key not in _PROSE}
    return list(map(_without_prose, data)) if isinstance(data, list) else data
