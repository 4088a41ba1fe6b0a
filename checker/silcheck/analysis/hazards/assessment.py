"""From a spec's hazards to their figures."""

from collections.abc import Iterator, Mapping, Sequence

from silcheck.analysis.functions.function import FunctionAnalysis
from silcheck.analysis.hazards import requirements
from silcheck.analysis.hazards.hazard import Demand, HazardAnalysis, OutcomeFrequency
from silcheck.analysis.hazards.protection import protection
from silcheck.analysis.unknown import Figure, Unknown
from silcheck.reliability.numeric import rounded
from silcheck.spec.model.calibration import Table
from silcheck.spec.model.hazard import Hazard

_BEFORE_A_TRIP = ("bpcs", "alarm")


def analyse_hazards(
    hazards: Sequence[Hazard],
    functions: Sequence[FunctionAnalysis],
    tables: Mapping[str, Table],
    control_tags: Sequence[str],
) -> Iterator[HazardAnalysis]:
    """Each hazard's figures."""
    by_id, demands = {each.id: each for each in functions}, _demands(hazards)
    for index, hazard in enumerate(hazards):
        own = tuple(by_id[name] for name in hazard.functions)
        found = list(requirements.by_tables(hazard, tables))
        if hazard.lopa:
            found.append(requirements.by_lopa(hazard.lopa))
        if hazard.event_tree:
            found.append(requirements.by_event_tree(hazard.event_tree))
        tolerable = rate = None
        if hazard.risk_class:
            busy = any(each.measure == "pfh" for each in own)
            tolerable, requirement = requirements.by_hazard_rate(hazard.risk_class, tables, sets_sil=busy)
            rate = requirements.class_rate(hazard.risk_class.frequency, tables)
            found.append(requirement)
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
            unmitigated_share=max((requirements.mitigated(each) / each.frequency for each in causes), default=None),
            requirements={each.method: each for each in found},
            required_sil=sil,
            required_pfd=pfd,
            tolerable_rate=tolerable,
            class_rate=rate,
            outcomes=tuple(_outcomes(hazard, guard.pfd_avg if guard else 1.0)),
            demands={name: demands[name] for name in hazard.functions if hazard.lopa or hazard.event_tree},
        )


def _outcomes(hazard: Hazard, pfd: Figure) -> Iterator[OutcomeFrequency]:
    for name, fails, works, tolerable in requirements.outcomes(hazard.event_tree) if hazard.event_tree else ():
        if isinstance(pfd, Unknown):
            yield OutcomeFrequency(name, rounded(fails) if fails == works else pfd, tolerable)
        else:
            yield OutcomeFrequency(name, rounded(pfd * fails + (1 - pfd) * works), tolerable)


def _demands(hazards: Sequence[Hazard]) -> dict[str, Demand]:
    totals: dict[str, Demand] = {}
    for hazard in hazards:
        causes = hazard.lopa.causes if hazard.lopa else []
        least = sum(map(requirements.mitigated, causes))
        likely = sum(requirements.mitigated(cause, _BEFORE_A_TRIP) for cause in causes)
        if hazard.event_tree:
            likely = max(likely, hazard.event_tree.frequency)
            least = max(least, hazard.event_tree.frequency * hazard.event_tree.branches[0].protection_fails)
        for name in hazard.functions:
            before = totals.get(name, Demand(0.0, 0.0))
            totals[name] = Demand(before.least + least, before.likely + likely)
    return totals
