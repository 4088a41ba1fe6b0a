"""The analysis as the report gives it."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple, TypeVar

from silcheck.analysis.functions.function import FunctionAnalysis
from silcheck.analysis.subsystems.subsystem import SubsystemAnalysis
from silcheck.analysis.unknown import Unknown, known
from silcheck.engine.report.figures import filled
from silcheck.engine.report.shape import (
    DeviceReport,
    ExperienceReport,
    FunctionReport,
    ObservedReport,
    SpuriousReport,
    StepReport,
    SubsystemReport,
    TreeReport,
    UncertaintyReport,
    Working,
)
from silcheck.reliability.numeric import rounded
from silcheck.reliability.voting import Result, Step
from silcheck.spec.model.ccf import FACTORS
from silcheck.spec.model.channels import label

T = TypeVar("T")


def function_report(function: FunctionAnalysis, *, brief: bool) -> FunctionReport:
    """A function's figures; if `brief`, without its subsystems'."""
    barrier, culprit = function.limited_by() or (None, None)
    return filled(
        FunctionReport,
        function,
        id=function.id,
        title=function.stated.title,
        mode=function.stated.mode,
        scope=function.stated.scope,
        uncertainty=_record(UncertaintyReport, function.uncertainty) if function.uncertainty else None,
        observed={name: _record(ObservedReport, each) for name, each in function.observed.items()},
        with_experience={
            basis: ExperienceReport(pfd_avg=known(each.pfd_avg), pfh=known(each.pfh), sil=known(each.sil.achieved))
            for basis, each in function.with_experience.items()
        },
        limiting_hazard=function.limiting_hazard,
        betas=sorted({each.beta for each in function.subsystems if each.redundant and isinstance(each.beta, float)}),
        sil={"limited_by": barrier, "limiting_subsystem": culprit.id if culprit else None},
        subsystems=[] if brief else [_subsystem_report(subsystem) for subsystem in function.subsystems],
    )


def _subsystem_report(subsystem: SubsystemAnalysis) -> SubsystemReport:
    stated, calculation, spurious = subsystem.stated, subsystem.calculation, subsystem.spurious
    scores = stated.ccf.scores if stated.ccf else None
    return filled(
        SubsystemReport,
        subsystem,
        id=subsystem.id,
        title=stated.title,
        role=stated.role,
        voting=str(voting) if (voting := subsystem.design.voting) else None,
        tags=[tag.text for tag in subsystem.tags],
        shared=subsystem.shared,
        channels=[[label(entry) for entry in series] for series in subsystem.design.listed],
        method=subsystem.calculation.method,
        alpha_factors=list(subsystem.alpha_factors) if subsystem.alpha_factors else None,
        fault_tree=_tree(subsystem) if subsystem.tree else None,
        ccf_scores={name: score for name in FACTORS if (score := getattr(scores, name, None)) is not None},
        assumptions=list(subsystem.assumptions),
        working=working(calculation.model.working()) if calculation.model else None,
        unknown=calculation.value.reason if isinstance(calculation.value, Unknown) else None,
        observed={each.id: _record(ObservedReport, each.observed) for each in subsystem.devices if each.observed},
        spurious=SpuriousReport(
            method=spurious.method,
            working=working(spurious.result) if spurious.result else None,
            by_method=subsystem.design.spurious_by_method(),
        ),
    )


def device_reports(functions: Iterable[FunctionAnalysis]) -> Iterator[DeviceReport]:
    """Each device of these functions, once."""
    devices = {x.id: x for each in functions for part in each.subsystems for x in part.devices}
    for name, device in sorted(devices.items()):
        du, dd, safe = (
            (None,) * 3 if isinstance(device.rates, Unknown) else (x and rounded(x) for x in device.rates[:3])
        )
        yield DeviceReport(id=name, lambda_du=du, lambda_dd=dd, lambda_s=safe, sff=known(device.sff))


def _tree(subsystem: SubsystemAnalysis) -> TreeReport | None:
    from silcheck.engine.report.fault_trees import tree_report

    return tree_report(subsystem)


def _record(shape: Callable[..., T], values: NamedTuple) -> T:
    return shape(**values._asdict())


def working(result: Result) -> Working:
    """A result's steps and terms, and the inputs that they use."""
    used = _names_in(" ".join([step.formula for step in (*result.steps, *result.terms)]))
    steps, terms = map(_steps, (result.steps, result.terms))
    inputs = {name: rounded(value) for name, value in result.inputs.items() if name in used}
    return Working(inputs=inputs, steps=steps, terms=terms)


def _steps(steps: Iterable[Step]) -> list[StepReport]:
    return [{"name": name, "formula": formula, "value": rounded(value)} for name, formula, value in steps]


@lru_cache(maxsize=256)
def _names_in(formulas: str) -> frozenset[str]:
    return frozenset(re.findall(r"\w+", formulas))
