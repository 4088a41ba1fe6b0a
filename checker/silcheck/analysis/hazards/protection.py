"""What a hazard's functions give: alone, as a combination, or with others as a LOPA's layers."""

from collections.abc import Mapping, Sequence
from functools import reduce
from math import prod
from typing import TYPE_CHECKING, NamedTuple

from silcheck.analysis.functions.function import FunctionAnalysis
from silcheck.analysis.hazards.lopa import factors
from silcheck.analysis.hazards.sharing import Guard, guard_of, together, untagged
from silcheck.analysis.unknown import Figure, Unknown, gap, known, total
from silcheck.reliability.numeric import rounded
from silcheck.reliability.risk import required_pfd, required_sil

if TYPE_CHECKING:
    from silcheck.spec.model.calibration import Table
    from silcheck.spec.model.hazard import Hazard

Named = Mapping[str, FunctionAnalysis]
"""Functions, by what a hazard's findings call them."""
Guards = Mapping[str, Guard]


class Protection(NamedTuple):
    """The target SIL and PFD that count against a hazard: its best function's, or two functions' together."""

    name: str
    target_sil: int
    pfd_avg: Figure
    shared: tuple[str, ...] | Unknown = ()
    """Where joint credit is asked for, what both functions have."""
    working: tuple[str, ...] = ()
    proven_sil: int = 4
    """The most that it gives without a systematic capability that is not stated."""


class CauseChain(NamedTuple):
    """The causes that meet the same functions as layers."""

    layers: tuple[str, ...]
    unguarded: float
    """Their frequency after every modifier and every other layer."""
    claimed: float
    """The same after these layers too, at the PFDs that the LOPA states."""


class InLine(NamedTuple):
    """Two or more functions that some causes meet in turn."""

    name: str
    target_sil: int
    required_sil: int
    working: tuple[str, ...]
    untagged: Unknown | None
    """What to add, where a subsystem with no tags was taken to be shared."""
    proven_sil: int


class Defences:
    """Works out what one hazard's functions give, and the highest PFD that each may have."""

    def __init__(
        self,
        hazard: "Hazard",
        own: Named,
        layers: Mapping[tuple[int, int], Named],
        table: "Table",
        needs: tuple[int, float],
    ) -> None:
        """`needs` are the SIL and the PFD that the hazard requires."""
        self.hazard, self.table, self.required_pfd = hazard, table, needs[1]
        self.beta = hazard.combination.beta if hazard.combination else None
        self.functions = {**own, **{name: each for named in layers.values() for name, each in named.items()}}
        self.counted = [max(own, key=lambda name: _merit(own[name], *needs))] if own else []
        self.lacking = untagged(list(own.values())) if hazard.combination and len(own) == 2 else None
        if hazard.combination and len(own) == 2 and self.lacking is None:
            self.counted = list(own)
        low_demand = all(self.functions[name].measure == "pfd" for name in self.counted)
        self.chains = self._chains(layers) if layers and low_demand else []
        joint = self.counted[1:] or layers
        self.guards = {name: guard_of(each, name) for name, each in self.functions.items()} if joint else {}

    def _chains(self, layers: Mapping[tuple[int, int], Named]) -> list[CauseChain]:
        assert self.hazard.lopa
        chains: dict[tuple[str, ...], CauseChain] = {}
        for i, cause in enumerate(self.hazard.lopa.causes):
            steps = [each.factor for each in factors(cause)]
            stated = enumerate(steps[len(cause.modifiers) :])
            credited = {j: factor for j, factor in stated if (i, j) in layers and factor < 1}
            # A layer that needs several functions is no better than the worst of them.
            names = tuple(
                sorted({max(layers[i, j], key=lambda x: known(self.functions[x].pfd_avg) or 1) for j in credited})
            )
            claimed = cause.frequency * prod(steps)
            before = chains.get(names, CauseChain(names, 0.0, 0.0))
            chains[names] = CauseChain(
                names, before.unguarded + claimed / prod(credited.values()), before.claimed + claimed
            )
        return list(chains.values())

    def _in_line(self, names: Sequence[str], guards: Guards) -> Guard:
        return reduce(
            lambda a, b: together(a, b, self.beta, self.table), (guards[name] for name in dict.fromkeys(names))
        )

    def _proven(self, guard: Guard, names: Sequence[str]) -> int:
        return max(guard.proven, *(self.guards[name].sil for name in names))

    def protection(self) -> Protection | None:
        if len(self.counted) == 2:
            both = self._in_line(self.counted, self.guards)
            return Protection(
                both.name, both.sil, both.pfd, both.shared, both.working, self._proven(both, self.counted)
            )
        for name in self.counted:
            best = self.functions[name]
            return Protection(name, best.target_sil, best.pfd_avg, () if self.lacking is None else self.lacking)
        return None

    def in_line(self) -> list[InLine]:
        """Each line of functions that holds a layer."""
        found = []
        for chain in self.chains:
            if chain.layers and len(names := list(dict.fromkeys([*self.counted, *chain.layers]))) > 1:
                assert self.hazard.lopa
                needed = required_sil(required_pfd(self.hazard.lopa.tolerable_frequency, chain.unguarded))
                guard, lacking = self._in_line(names, self.guards), untagged([self.functions[name] for name in names])
                found.append(InLine(guard.name, guard.sil, needed, guard.working, lacking, self._proven(guard, names)))
        return found

    def _own_pfd(self, guards: Guards) -> Figure:
        if len(self.counted) == 1:
            alone = guards[self.counted[0]]
            return (
                self.functions[alone.name].pfd_avg if alone.gap is not None else sum(each.pfd for each in alone.stages)
            )
        return self._in_line(self.counted, guards).pfd if self.counted else 1.0

    def frequency(self, guards: Guards | None = None) -> Figure | None:
        """How often the harm happens, where a layer is a function. No layer earns more than the LOPA states."""
        if not self.chains:
            return None
        guards = guards or self.guards
        own = self._own_pfd(guards)
        lines = [
            self._in_line([*self.counted, *each.layers], guards).pfd if each.layers else own for each in self.chains
        ]
        if (lacking := gap([own, *lines])) is not None:
            return lacking
        pairs = zip(self.chains, lines, strict=True)
        return total(max(each.claimed * (known(own) or 0), each.unguarded * (known(pfd) or 0)) for each, pfd in pairs)

    def _excess(self, guards: Guards) -> float:
        """The worst ratio of a figure to its limit."""
        ratios = [(known(self._own_pfd(guards)) or 0) / max(self.required_pfd, 1e-300)] if self.counted else []
        if self.hazard.lopa and (frequency := known(self.frequency(guards))):
            ratios.append(frequency / self.hazard.lopa.tolerable_frequency)
        return rounded(max(ratios, default=0))

    def highest_pfds(self) -> dict[str, float]:
        """For each function that counts, the highest PFD with which the hazard is met while the others stay."""
        names = list(dict.fromkeys([*self.counted, *(name for each in self.chains for name in each.layers)]))
        if len(names) == 1 and not self.chains:
            return {names[0]: self.required_pfd}
        if any(self.guards[name].gap is not None for name in names):
            return {}
        return {name: self._highest(name, names) for name in names}

    def _highest(self, name: str, names: Sequence[str]) -> float:
        """What it shares stays as it is. If that alone is too much, all of it must fall in proportion."""
        guard = self.guards[name]
        others = [stage for other in names if other != name for stage in self.guards[other].stages]
        fixed = [any(stage.overlaps(other) for other in others) for stage in guard.stages]
        shared = sum(stage.pfd for stage, stays in zip(guard.stages, fixed, strict=True) if stays)
        whole = sum(stage.pfd for stage in guard.stages)

        def met(pfd: float) -> bool:
            scale = (pfd - shared) / (whole - shared)
            stages = (
                x if stays else x._replace(pfd=x.pfd * scale) for x, stays in zip(guard.stages, fixed, strict=True)
            )
            return self._excess({**self.guards, name: guard._replace(stages=tuple(stages))}) <= 1

        if whole <= shared or not met(shared):
            return min(rounded(whole / (self._excess(self.guards) or 1e-300)), 1.0)
        low, high = (whole, 1.0) if met(whole) else (shared, whole)
        if met(high):
            return high
        while high - low > 1e-5 * high and high > 1e-15:
            middle = (low * high) ** 0.5 or high / 10
            low, high = (middle, high) if met(middle) else (low, middle)
        return rounded(low)


def _merit(function: FunctionAnalysis, sil: int, pfd: float) -> tuple[int, int, float]:
    """The best function comes nearest to both the SIL and the PFD that are needed."""
    figure = 2.0 if isinstance(function.pfd_avg, Unknown) else function.pfd_avg
    return (function.target_sil >= sil) + (figure <= pfd), min(function.target_sil, sil), -figure
