"""From a spec's hazards to their figures."""

from collections.abc import Iterator, Mapping, Sequence

from silcheck.analysis.functions.function import FunctionAnalysis
from silcheck.analysis.hazards.event_tree import outcomes
from silcheck.analysis.hazards.hazard import HazardAnalysis, OutcomeFrequency
from silcheck.analysis.hazards.lopa import mitigated
from silcheck.analysis.hazards.methods import assess
from silcheck.analysis.hazards.protection import protection
from silcheck.analysis.hazards.requirement import Demand, Requirement, Study
from silcheck.analysis.hazards.tables import class_rate
from silcheck.analysis.unknown import Figure, Unknown
from silcheck.reliability.numeric import rounded
from silcheck.spec.model.calibration import Table
from silcheck.spec.model.hazard import Hazard


def analyse_hazards(
    hazards: Sequence[Hazard],
    functions: Sequence[FunctionAnalysis],
    tables: Mapping[str, Table],
    control_tags: Sequence[str],
) -> Iterator[HazardAnalysis]:
    """Each hazard's figures."""
    by_id = {each.id: each for each in functions}
    answers = [
        assess(Study(hazard, tables, any(by_id[name].measure == "pfh" for name in hazard.functions)))
        for hazard in hazards
    ]
    demands = _demands(hazards, answers)
    for index, hazard in enumerate(hazards):
        own, found = tuple(by_id[name] for name in hazard.functions), list(answers[index].values())
        tolerable = min((each.tolerable_rate for each in found if each.tolerable_rate is not None), default=None)
        rate = class_rate(hazard.risk_class.frequency, tables) if hazard.risk_class else None
        sil = max((each.sil for each in found if each.sil is not None), default=None)
        pfd = min((each.pfd for each in found if each.pfd is not None), default=None)
        guard = (
            protection(own, hazard.combination, tables["combination"], sil or 0, 1 if pfd is None else pfd)
            if own
            else None
        )
        if rate is not None and all(sum(each.id in other.functions for other in hazards) == 1 for each in own):
            rate = max([rate, *(each.stated.demand_rate or 0 for each in own)])  # every demand is then this hazard's
        causes = hazard.lopa.causes if hazard.lopa else []
        yield HazardAnalysis(
            id=hazard.id,
            stated=hazard,
            path=("hazards", index),
            functions=own,
            protection=guard,
            neighbours=by_id,
            control_tags=control_tags,
            unmitigated_share=max((mitigated(each) / each.frequency for each in causes), default=None),
            requirements=answers[index],
            required_sil=sil,
            required_pfd=pfd,
            tolerable_rate=tolerable,
            class_rate=rate,
            outcomes=tuple(_outcomes(hazard, guard.pfd_avg if guard else 1.0)),
            demands={name: demands[name] for name in hazard.functions if any(each.demand for each in found)},
        )


def _outcomes(hazard: Hazard, pfd: Figure) -> Iterator[OutcomeFrequency]:
    for name, fails, works, tolerable in outcomes(hazard.event_tree) if hazard.event_tree else ():
        if isinstance(pfd, Unknown):
            yield OutcomeFrequency(name, rounded(fails) if fails == works else pfd, tolerable)
        else:
            yield OutcomeFrequency(name, rounded(pfd * fails + (1 - pfd) * works), tolerable)


def _demands(hazards: Sequence[Hazard], answers: Sequence[Mapping[str, Requirement]]) -> dict[str, Demand]:
    """Each hazard counts by the method that gives the most."""
    totals: dict[str, Demand] = {}
    for hazard, found in zip(hazards, answers, strict=True):
        demands = [each.demand for each in found.values() if each.demand]
        least, likely = (max(column) for column in zip((0.0, 0.0), *demands, strict=True))
        for name in hazard.functions:
            before = totals.get(name, Demand(0.0, 0.0))
            totals[name] = Demand(before.least + least, before.likely + likely)
    return totals
