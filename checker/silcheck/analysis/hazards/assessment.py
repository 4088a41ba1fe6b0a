"""From hazards, with the functions that they name, to their figures and the limits on those functions."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from silcheck.analysis.functions.function import FunctionAnalysis
from silcheck.analysis.functions.goals import BANDS, Goal, Limit
from silcheck.analysis.hazards.event_tree import branch_credits, exercised, outcomes
from silcheck.analysis.hazards.hazard import FunctionLayer, HazardAnalysis, OutcomeFrequency
from silcheck.analysis.hazards.lopa import demand_on_layer, unmitigated_share
from silcheck.analysis.hazards.methods import assess
from silcheck.analysis.hazards.protection import Defences, Named
from silcheck.analysis.hazards.requirement import Demand, Study
from silcheck.analysis.hazards.sharing import guard_of
from silcheck.analysis.hazards.tables import class_rate
from silcheck.analysis.unknown import Figure, Unknown, across
from silcheck.reliability.numeric import rounded
from silcheck.spec.model.calibration import Table
from silcheck.spec.model.hazard import Hazard


class Resolved(NamedTuple):
    """A hazard, with the function that each of its names stands for."""

    spec: str
    position: int
    hazard: Hazard
    functions: Named
    doubts: Mapping[str, tuple[str, ...]]

    def layers(self) -> Iterator[tuple[int, int, list[FunctionAnalysis]]]:
        """Each layer's place, and the functions that it names."""
        for i, cause in enumerate(self.hazard.lopa.causes if self.hazard.lopa else ()):
            for j, layer in enumerate(cause.layers):
                named = (self.functions.get(name) for name in (layer.id, *layer.uses))
                yield i, j, list({id(each): each for each in named if each}.values())


class Assessment:
    """Hazards together, since the demands on a function add up and it answers to the strictest."""

    def __init__(self, hazards: Sequence[Resolved], tables: Mapping[str, Table]) -> None:
        self.tables = tables
        # A function is known by its identity here, as ids are unique only within a spec.
        self._demands: dict[int, Demand] = defaultdict(lambda: Demand(0.0, 0.0))
        self._limits: dict[int, list[Limit]] = defaultdict(list)
        self._relied_on: dict[int, dict[tuple[str, str], None]] = defaultdict(dict)
        self._linked: dict[int, FunctionAnalysis] = {}
        for each in hazards:
            own = (each.functions[name] for name in each.hazard.functions)
            for function in (*own, *(x for _, _, named in each.layers() for x in named)):
                self._relied_on[id(function)][each.spec, each.hazard.id] = None
        self._found = {id(each): self._analyse(each) for each in hazards}

    def function(self, function: FunctionAnalysis) -> FunctionAnalysis:
        """The function with what its hazards ask of it."""
        if (key := id(function)) not in self._linked:
            self._linked[key] = replace(function, limits=tuple(self._limits[key]), hazards=tuple(self._relied_on[key]))
        return self._linked[key]

    def hazard(self, resolved: Resolved) -> HazardAnalysis:
        """A hazard's figures."""
        found = self._found[id(resolved)]
        demanded = [*found.functions] if any(each.demand for each in found.requirements.values()) else []
        demanded += (function for layer in found.function_layers for function in layer.functions)
        return replace(
            found,
            functions=tuple(map(self.function, found.functions)),
            function_layers=tuple(
                x._replace(functions=tuple(map(self.function, x.functions))) for x in found.function_layers
            ),
            neighbours={name: self.function(each) for name, each in resolved.functions.items()},
            demands={found.name_of(each): self._demands[id(each)] for each in demanded},
        )

    def _analyse(self, resolved: Resolved) -> HazardAnalysis:
        hazard, names = resolved.hazard, _names(resolved)

        def named(functions: Sequence[FunctionAnalysis]) -> Named:
            return {names[each.spec.id, each.id]: each for each in functions}

        own = tuple(resolved.functions[name] for name in hazard.functions)
        busy = [each.measure == "pfh" for each in own]
        alone = all(len(self._relied_on[id(each)]) == 1 for each in own)  # every demand is then this hazard's
        demand = max((each.stated.demand_rate or 0 for each in own if alone), default=0)
        answers = assess(Study(hazard, self.tables, any(busy), any(busy) and all(busy), demand))
        found = answers.values()
        sil = max((each.sil for each in found if each.sil is not None), default=None)
        pfd = min((each.pfd for each in found if each.pfd is not None), default=None)
        layers = {(i, j): named(functions) for i, j, functions in resolved.layers() if functions}
        defences = Defences(
            hazard, named(own), layers, self.tables["combination"], (sil or 0, 1 if pfd is None else pfd)
        )
        guard = defences.protection()
        rate = max(class_rate(hazard.risk_class.frequency, self.tables), demand) if hazard.risk_class else None
        analysis = HazardAnalysis(
            id=hazard.id,
            stated=hazard,
            path=("hazards", resolved.position),
            functions=own,
            protection=guard,
            neighbours={},
            control_tags=(),
            unmitigated_share=unmitigated_share(hazard.lopa) if hazard.lopa else None,
            requirements=answers,
            required_sil=sil,
            required_pfd=pfd,
            tolerable_rate=min(
                (each.tolerable_rate for each in found if each.tolerable_rate is not None), default=None
            ),
            required_pfh=min((each.pfh for each in found if each.pfh is not None), default=None),
            class_rate=rate,
            outcomes=tuple(_outcomes(hazard, own, guard.pfd_avg if guard else 1.0)),
            branch_credits=tuple(branch_credits(hazard.event_tree)) if hazard.event_tree else (),
            demands={},
            function_layers=tuple(_function_layers(resolved)),
            in_line=tuple(defences.in_line()),
            frequency=defences.frequency(),
            _names=names,
        )
        self._add_demands(analysis)
        for function, goal in _goals(analysis, defences):
            self._limits[id(function)].append(Limit(goal, hazard.id))
        return analysis

    def _add_demands(self, hazard: HazardAnalysis) -> None:
        """A hazard counts by the method that gives the most."""
        demands = [each.demand for each in hazard.requirements.values() if each.demand]
        most = Demand(*(max(column) for column in zip((0.0, 0.0), *demands, strict=True)))
        added = [(function, most) for function in hazard.functions]
        for layer in hazard.function_layers:
            assert hazard.stated.lopa
            demand = demand_on_layer(hazard.stated.lopa.causes[layer.cause], layer.position)
            added += ((function, demand) for function in layer.functions)
        for function, (least, likely) in added:
            before = self._demands[id(function)]
            self._demands[id(function)] = Demand(before.least + least, before.likely + likely)


def _names(resolved: Resolved) -> dict[tuple[str, str], str]:
    functions = dict.fromkeys((each.spec.id, each.id) for each in resolved.functions.values())
    counts = Counter(name for _, name in functions)
    return {(spec, name): name if counts[name] == 1 else f"{spec}/{name}" for spec, name in functions}


def _function_layers(resolved: Resolved) -> Iterator[FunctionLayer]:
    for i, j, functions in resolved.layers():
        assert resolved.hazard.lopa
        layer = resolved.hazard.lopa.causes[i].layers[j]
        meant = [name for each in (layer.id, *layer.uses) for name in resolved.doubts.get(each, ())]
        if functions:
            yield FunctionLayer(i, j, tuple(functions), across(max, (guard_of(each, "").pfd for each in functions)))
        elif layer.kind == "sif" or meant:
            yield FunctionLayer(i, j, (), None, tuple(meant))


def _goals(hazard: HazardAnalysis, defences: Defences) -> Iterator[tuple[FunctionAnalysis, Goal]]:
    """The limits that a hazard puts on its functions. Of several without a combination, only the best has any."""
    lopa = hazard.stated.lopa
    for name, pfd in defences.highest_pfds().items() if defences.functions else ():
        if pfd < 1:
            yield defences.functions[name], Goal("pfd", pfd)
    if len(defences.counted) == 1:
        best = defences.functions[defences.counted[0]]
        if sil := hazard.required_sil:
            bands = BANDS[best.measure]
            yield best, Goal(best.measure, bands.get(sil, rounded(bands[4] / 10)), strict=True)
    for function in (each for each in hazard.functions if each.measure == "pfh"):
        if lopa and hazard.unmitigated_share:
            yield function, Goal("pfh", rounded(lopa.tolerable_frequency / hazard.unmitigated_share))
        if hazard.required_pfh is not None:
            yield function, Goal("pfh", hazard.required_pfh)
    for layer in hazard.function_layers:
        assert lopa
        yield from (
            (each, Goal("pfd", lopa.causes[layer.cause].layers[layer.position].pfd)) for each in layer.functions
        )


def _outcomes(hazard: Hazard, own: Sequence[FunctionAnalysis], pfd: Figure) -> Iterator[OutcomeFrequency]:
    if (tree := hazard.event_tree) and own and all(each.measure == "pfh" for each in own):
        pfd = across(lambda rates: min(max(rates) / exercised(tree), 1.0), (each.pfh for each in own))
    for name, fails, works, tolerable in outcomes(hazard.event_tree) if hazard.event_tree else ():
        if isinstance(pfd, Unknown):
            yield OutcomeFrequency(name, rounded(fails) if fails == works else pfd, tolerable)
        else:
            yield OutcomeFrequency(name, rounded(pfd * fails + (1 - pfd) * works), tolerable)
