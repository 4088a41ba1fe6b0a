"""A hazard's analysis as the report gives it."""

from silcheck.analysis.hazards.hazard import HazardAnalysis
from silcheck.analysis.hazards.lopa import factors
from silcheck.analysis.unknown import known
from silcheck.engine.report.figures import filled
from silcheck.engine.report.shape import FactorReport, HazardReport, MethodReport, OutcomeReport
from silcheck.reliability.numeric import rounded


def hazard_report(hazard: HazardAnalysis) -> HazardReport:
    """A hazard's figures."""
    stated, guard = hazard.stated, hazard.protection
    methods = [
        MethodReport(method=each.method, sil=each.sil, pfd=each.pfd, working=list(each.working))
        for each in hazard.requirements.values()
    ]
    if guard and guard.working:
        methods.append(MethodReport(method="combination", sil=None, pfd=None, working=list(guard.working)))
    for line in hazard.in_line:
        methods.append(
            MethodReport(method="functions_in_line", sil=None, pfd=None, working=[f"{line.name}:", *line.working])
        )
    chains = [
        [(cause.id, "cause", 1.0, cause.frequency), *factors(cause)]
        for cause in (stated.lopa.causes if stated.lopa else ())
    ]
    return filled(
        HazardReport,
        hazard,
        id=hazard.id,
        title=stated.title,
        status=stated.status,
        functions=list(stated.functions),
        required_pfh=hazard.required_pfh,
        frequency=known(hazard.frequency),
        methods=methods,
        lopa=[
            [
                FactorReport(id=name, kind=kind, factor=rounded(factor), frequency=rounded(left))
                for name, kind, factor, left in chain
            ]
            for chain in chains
        ],
        outcomes=[
            OutcomeReport(id=name, frequency=known(frequency), tolerable=limit and rounded(limit))
            for name, frequency, limit in hazard.outcomes
        ],
    )
