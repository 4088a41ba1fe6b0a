"""The PFDavg or PFH of a subsystem that is a fault tree: the time average of the tree, not the tree of averages."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from silcheck.analysis.subsystems.calculation import Calculation, Measure
from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.subsystems.fault_tree.logic import solved
from silcheck.analysis.subsystems.inputs import Inputs
from silcheck.analysis.unknown import Figure, Unknown, gap
from silcheck.reliability import schedule
from silcheck.reliability.common_cause import set_shares
from silcheck.reliability.counting import at_least, masking
from silcheck.reliability.numeric import least, peak, ratio, rounded
from silcheck.reliability.time_dependent import highest, split, unavailability
from silcheck.reliability.trees.diagram import Subdiagram, birnbaum, probability
from silcheck.reliability.trees.graph import MAX_MEMBERS, Gate, with_common_cause
from silcheck.reliability.voting import COMMON, INDEPENDENT, Channel, OutOfReachError, Regime, Result, Step, Vote

if TYPE_CHECKING:
    from silcheck.spec.model.fault_tree import CauseGroup, FaultTree

METHOD = "fault-tree"
_MOST_CYCLES = 60


class TreeCause(NamedTuple):
    """What fails one event, or several at once."""

    rates: Channel
    events: tuple[str, ...]
    channels: tuple[tuple[str, ...], ...] = ()
    """Its events again, with those that are in series together."""


class _TreeInputs(Inputs):
    def _arrange(self) -> None:
        super()._arrange()
        self.timeless = not self.parts  # fixed probabilities alone need no tests


def _weights(design: Design, group: "CauseGroup") -> tuple[float, ...]:
    """By a group's own shock model, else the subsystem's; none for a plain beta."""
    model = group.ccf or design.stated.ccf
    return model.weights(len(group.events), staggered=False) if model else ()


def group_betas(design: Design, group: "CauseGroup") -> tuple[Figure, Figure]:
    """A group's beta and beta_d, or what its shock model amounts to."""
    if weights := _weights(design, group):
        return (rounded(1 - weights[0]),) * 2
    return design.cause.within(group.ccf)


class TreeModel:
    """It cannot be used if `inputs.gaps` holds any once it is made."""

    def __init__(self, inputs: Inputs, tree: "FaultTree") -> None:
        self.inputs, self.tree, self.gates = inputs, tree, tree.logic()
        assert inputs.design.logic
        self.logic = inputs.design.logic
        self.fixed = {name: each.probability for name, each in tree.events.items() if each.probability is not None}
        self.regimes = {
            name: inputs.regime._replace(interval=each.interval or inputs.regime.interval)
            for name, each in tree.events.items()
            if each.device
        }
        self.causes = dict(self._causes({}))
        for cause, each in self.causes.items():
            for name in each.events:
                self.gates[name] = Gate("or", (*self.gates.get(name, Gate("or", ())).inputs, cause))

    @cached_property
    def diagram(self) -> list[Subdiagram]:
        """Raises `OutOfReachError`."""
        return solved(self.gates, self.tree.top)[0]

    def _causes(self, scales: Mapping[str, float]) -> Iterator[tuple[str, TreeCause]]:
        """Each group takes its share of its events' rates, and each event keeps what is left."""
        devices = {name: each.device for name, each in self.tree.events.items() if each.device}
        whole = {name: self.inputs.in_series([device], scales) for name, device in devices.items()}
        own = dict(whole)
        for index, group in enumerate(self.tree.common_cause):
            members, rates = group.events, tuple(whole[name] for name in group.events)
            if weights := _weights(self.inputs.design, group):
                beta = beta_d = 1 - weights[0]
                if len(members) > MAX_MEMBERS:
                    raise OutOfReachError(f"a group with a shock model is past the limit of {MAX_MEMBERS} events")
                shares = set_shares(weights)
                for name, each in with_common_cause(str(index + 1), members, list(range(2, len(members) + 1)))[
                    1
                ].items():
                    yield name, TreeCause(highest(rates).times(shares[len(each) - 1], shares[len(each) - 1]), each)
            else:
                beta, beta_d = map(self.inputs.take, group_betas(self.inputs.design, group))
                channels = self.logic.channels[index] if self.logic.channels else ()
                if not (members := [name for channel in channels for name in channel]):
                    continue  # its events are in series, and take no credit for failing together
                rates = tuple(self.inputs.in_series([devices[name] for name in each], scales) for each in channels)
                common = split(Vote(len(rates) - 1, rates, beta, beta_d)).common
                yield f"[{index + 1}: {' '.join(group.events)}]", TreeCause(common, tuple(members), channels)
            own |= {name: own[name].times(1 - beta, 1 - beta_d) for name in members}
        yield from ((f"[{name}]", TreeCause(each, (name,))) for name, each in own.items())

    def instants(self) -> list[float]:
        end = self.inputs.regime.mission
        if not self.inputs.imperfect:  # then until the tests come round together again
            intervals = {each.interval for each in self.regimes.values()}
            spans = (end * count for count in range(1, _MOST_CYCLES))
            whole = (span for span in spans if all(rounded(span / each) % 1 == 0 for each in intervals))
            end = next(whole, end * _MOST_CYCLES)
        times = {0.0, end}
        for regime, offset in {(each, self.tree.events[name].offset) for name, each in self.regimes.items()}:
            own = schedule.instants(regime._replace(mission=end + regime.interval), 1)
            shifted = (round(time + offset % regime.interval - regime.interval, 7) for time in own)
            times.update(time for time in shifted if 0 < time < end)
        return sorted(times)

    def chances(self, causes: Mapping[str, TreeCause], time: float) -> dict[str, float]:
        """A shared cause lasts until enough of its events have been tested, as a vote's does."""
        regime, found = self.inputs.regime, dict(self.fixed)
        ages = {name: schedule.age(each, time, self.tree.events[name].offset) for name, each in self.regimes.items()}
        for name, (rates, events, channels) in causes.items():
            if channels and not regime.test_all:
                each = [schedule.common_age([ages[x] for x in own], len(own), regime) for own in channels]
            else:
                each = [ages[event] for event in events]
            found[name] = unavailability(
                rates, schedule.common_age(each, self._needed(events, len(each)), regime), regime
            )
        return found

    def _needed(self, events: Sequence[str], channels: int) -> int:
        """How many of the channels that these events make must work."""
        return max(channels - min(self.logic.tolerances.get(event, 0) for event in events), 1)

    def _figure(self, causes: Mapping[str, TreeCause], time: float) -> tuple[float, float]:
        """At one time, without the common causes and with them."""
        diagram, chances = self.diagram, self.chances(causes, time)
        shared = {name for name, each in causes.items() if len(each.events) > 1}
        if self.inputs.measure == "pfd":
            return probability(diagram, chances | dict.fromkeys(shared, 0.0)), probability(diagram, chances)
        top, slopes = birnbaum(diagram, chances)
        unseen = slopes if self.inputs.regime.runs_on else self._unseen(causes, time, chances, top, slopes)
        flows = {
            name: ratio(
                (1 - chances[name]) * (slopes[name] * rates.du + unseen[name] * rates.dd), 1 - top * (1 - 1e-15)
            )
            for name, (rates, *_) in causes.items()
        }
        return sum(flow for name, flow in flows.items() if name not in shared), sum(flows.values())

    def _unseen(
        self,
        causes: Mapping[str, TreeCause],
        time: float,
        chances: Mapping[str, float],
        top: float,
        slopes: Mapping[str, float],
    ) -> dict[str, float]:
        """For each cause, the probability that it would now defeat the tree while the detected faults alone do not."""
        known = self.chances({name: x._replace(rates=x.rates.times(0, 1)) for name, x in causes.items()}, time)
        known_top, known_slopes = birnbaum(self.diagram, known)
        found = {}
        for name, (_, events, channels) in causes.items():
            given = top + (1 - chances[name]) * slopes[name] - known_top - (1 - known[name]) * known_slopes[name]
            found[name] = least(abs(given), slopes[name])
            if channels:
                hidden = [at_least(1, [chances[f"[{x}]"] - known[f"[{x}]"] for x in each]) for each in channels]
                found[name] = found[name] + masking(self._needed(events, len(channels)), hidden)
        return found

    def _means(self, causes: Mapping[str, TreeCause], regime: Regime) -> list[float]:
        pace = sum(peak(each.rates.du) for each in causes.values())
        if regime.sparse:
            return schedule.means(lambda time: self._figure(causes, time), regime, 1, 0, 0)
        size = sum(len(module.nodes) for module in self.diagram)
        return schedule.means_between(lambda time: self._figure(causes, time), self.instants(), size, 10, pace)

    def solve(self) -> Result:
        """The figure."""
        own, whole = self._means(self.causes, self.inputs.regime)
        words = "the top's probability"
        if self.inputs.measure == "pfh":
            words = "each cause's rate times the probability that it would now defeat the tree"
        terms = [Step(INDEPENDENT, f"mean over time of {words}", own)]
        if self.tree.common_cause:
            terms.append(Step(COMMON, "the rise in that with the groups' common causes", whole - own))
        self.result = Result({}, (), tuple(terms))
        return self.result

    def mean_chances(self) -> dict[str, float]:
        """Each cause's and each fixed event's probability, averaged over time."""
        names = list(self.chances(self.causes, 0.0))
        means = schedule.means_between(
            lambda time: list(self.chances(self.causes, time).values()), self.instants(), 1, 2, 0
        )
        return dict(zip(names, means, strict=True))

    def working(self) -> Result:
        time = sum(self.instants()[-2:]) / 2
        chances = self.chances(self.causes, time)
        steps = [Step("t1", "the middle of the last span between tests", time)]
        steps += (Step(f"U{name}", "its unavailability then", chances[name]) for name in self.causes)
        steps.append(Step("PFD1", "the top's exact probability with those", self.pfd_at(time)))
        return self.result._replace(steps=tuple(steps))

    def sample(self, scales: Mapping[str, float]) -> float:
        instants = self.instants()
        regime = self.inputs.regime._replace(mission=instants[-1], sparse=len(instants) * 8 > schedule.SPARSE_INSTANTS)
        return self._means(dict(self._causes(scales)), regime)[1]

    def pfd_over(self, times: Sequence[float]) -> list[float]:
        return list(map(self.pfd_at, times))

    def pfd_at(self, time: float) -> float:
        return probability(self.diagram, self.chances(self.causes, time))


def tree_figure(design: Design, tree: "FaultTree", measure: Measure) -> Calculation:
    """An imperfect test never gives a lower figure than a perfect one, as for a vote."""
    inputs = _TreeInputs(design, measure)
    try:
        model = TreeModel(inputs, tree)
        if (unknown := gap([*inputs.gaps, *_beyond(design, tree, measure)])) is not None:
            return Calculation(unknown, METHOD)
        models = [
            model,
            *([TreeModel(_TreeInputs(design, measure, perfect_test=True), tree)] if inputs.imperfect else []),
        ]
        model = max(models, key=lambda each: each.solve().total)
    except OutOfReachError as error:
        return Calculation(design.unknown(str(error), "check the tree and its test intervals", "fault_tree"), METHOD)
    if design.stated.proof_test and design.stated.proof_test.staggered:
        inputs.assumptions.append("`staggered` is not used: a tree's events are staggered by their `offset`")
    if design.stated.ccf and design.stated.ccf.moon:
        inputs.assumptions.append("`moon` is not used in a tree")
    if not model.result.total:
        return Calculation(
            design.unknown("its tree can never fail", "check its gates and events", "fault_tree"), METHOD
        )
    value = rounded(min(model.result.total, 1.0))
    return Calculation(value, METHOD, tuple(dict.fromkeys(inputs.assumptions)), model.result.terms, model)


def _beyond(design: Design, tree: "FaultTree", measure: Measure) -> Iterator[Unknown]:
    assert design.logic
    if design.logic.unsolved:
        yield design.unknown(design.logic.unsolved, "see the limits in docs/models.md", "fault_tree")
    if design.stated.proof_test and design.stated.proof_test.duration:
        reason = "a tree cannot represent time out of service for testing"
        yield design.unknown(
            reason, "give each channel an event for it, with a `probability`", "proof_test", "duration"
        )
    negation = any(gate.operator in ("not", "xor") for gate in tree.logic().values())
    if measure == "pfh" and (negation or any(event.device is None for event in tree.events.values())):
        reason = "a tree with `not`, `xor` or a fixed probability has no PFH"
        yield design.unknown(reason, "give every event a device, under `and`, `or` and `at_least`", "fault_tree")
