"""The analysis as the report gives it."""

from silcheck.analysis.function import FunctionAnalysis
from silcheck.analysis.subsystem import SubsystemAnalysis
from silcheck.analysis.unknown import known
from silcheck.engine.report import FunctionReport, SilReport, SubsystemReport
from silcheck.reliability.numeric import rounded


def function_report(function: FunctionAnalysis) -> FunctionReport:
    """A function's figures."""
    figure, sil, limit = known(function.figure), function.sil, function.limit
    barrier, culprit = function.limited_by() or (None, None)
    return FunctionReport(
        id=function.id,
        title=function.stated.title,
        mode=function.stated.mode,
        scope=function.stated.scope,
        pfd_avg=known(function.pfd_avg),
        rrf=known(function.rrf),
        pfh=known(function.pfh),
        limit=limit,
        margin=rounded(limit / max(figure, 1e-30)) if figure else None,
        sil=SilReport(
            target=function.target_sil,
            probability=known(sil.probability),
            architecture=known(sil.architecture),
            systematic=sil.systematic,
            achieved=known(sil.achieved),
            limited_by=barrier,
            limiting_subsystem=culprit.id if culprit else None,
        ),
        subsystems=[_subsystem_report(subsystem) for subsystem in function.subsystems],
    )


def _subsystem_report(subsystem: SubsystemAnalysis) -> SubsystemReport:
    stated = subsystem.stated
    return SubsystemReport(
        id=subsystem.id,
        title=stated.title,
        role=stated.role,
        voting=None if stated.rated else str(stated.voting),
        channels=[[device.id for device in channel] for channel in subsystem.channels],
        method=subsystem.calculation.method,
        pfd_avg=known(subsystem.pfd_avg),
        pfh=known(subsystem.pfh),
        hft=subsystem.hft,
        sff=known(subsystem.sff),
        dc=known(subsystem.dc),
        beta=known(subsystem.beta),
        beta_d=known(subsystem.beta_d),
        ccf_score=known(subsystem.ccf_score),
        architecture_sil=known(subsystem.architecture_sil),
        assumptions=list(subsystem.assumptions),
    )
