"""A vote whose figures come from a Markov model."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from silcheck.analysis.devices.device import DeviceAnalysis
from silcheck.analysis.subsystems.calculation import Calculation, Measure, SpuriousTrips
from silcheck.analysis.subsystems.ccf import CommonCause, stated_cause
from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.subsystems.markov.probability import METHOD, MarkovModel, markov_figure
from silcheck.analysis.subsystems.markov.rates import ModelRate, model_rates
from silcheck.analysis.subsystems.parts import Credit, Dial, Placement, Redesign, Redundancy, ReliedTest
from silcheck.analysis.subsystems.voted.design import VotedDesign
from silcheck.analysis.unknown import Unknown, known
from silcheck.reliability.numeric import rounded
from silcheck.spec.model.ccf import Ccf
from silcheck.spec.model.subsystem import Subsystem
from silcheck.spec.problems import KeyPath

TOLERANCE = 0.03
"""By how much an exact model may fairly be below the time-dependent method."""


class MarkovDesign(VotedDesign):
    """The kind of a subsystem that states `markov`. Its vote and channels still give its architecture."""

    def __init__(self, stated: Subsystem, path: KeyPath, library: Mapping[str, DeviceAnalysis]) -> None:
        super().__init__(stated, path, library)
        assert stated.markov
        self.markov = stated.markov
        self.hft = min(self.hft, self.markov.fault_tolerance())

    def calculate(self, measure: Measure) -> Calculation:
        return markov_figure(self, self.markov, measure)

    def spurious_trips(self, method: str | None = None) -> SpuriousTrips:
        if not self.markov.having("safe"):
            return super().spurious_trips(method)
        solved = self.calculate("pfd")
        if not isinstance(solved.model, MarkovModel):
            return SpuriousTrips(solved.value, METHOD)
        result = solved.model.spurious()
        return SpuriousTrips(rounded(result.total), METHOD, (), result)

    def spurious_by_method(self) -> dict[str, float | None]:
        return {} if self.markov.having("safe") else super().spurious_by_method()

    @cached_property
    def cause(self) -> CommonCause:
        return stated_cause(self).by_model(rounded(self.markov.beta(self.stated.voting.n)))

    def redundancies(self) -> Iterator[Redundancy]:
        """Those of its vote, unless every failure in the model defeats it."""
        return super().redundancies() if self.markov.having("working")[1:] else iter(())

    def placements(self) -> Iterator[Placement]:
        """The model does not say which failure is which device's."""
        return (Placement(device, self.hft) for device in self.devices)

    def tests(self) -> Iterator[ReliedTest]:
        yield next(super().tests())._replace(coverages=())  # its states say what the test finds

    def credits(self) -> Iterator[Credit]:
        """A model is no better than the vote and the devices that it states."""
        reason = "its model gives a lower figure than its vote and devices do"
        remedy = "add the failures that it leaves out, detected ones too, or correct the vote"
        yield Credit("model", "its Markov model", self.unknown(reason, remedy, "markov"), _held_to_its_vote)

    def model_rates(self) -> list[ModelRate]:
        return list(model_rates(self, self.markov))

    def dials(self) -> Iterator[Dial]:
        return Design.dials(self)  # it has no one beta or voting to change

    def redesigns(self, measure: Measure) -> Iterator[Sequence[Redesign]]:
        return Design.redesigns(self, measure)


class _HeldDesign(MarkovDesign):
    """Each figure is its vote's where that is clearly worse than its model's."""

    def calculate(self, measure: Measure) -> Calculation:
        own, stated = super().calculate(measure), self.stated
        repairs = [each.mean_time for each in self.markov.transitions if each.mean_time]
        detected = any(each.may_detect for each in self.devices)
        ccf = stated.ccf if known(stated_cause(self).beta) is not None else Ccf.model_construct(beta=self.cause.beta)
        values = {
            "markov": None,
            "method": "time-dependent",
            "ccf": ccf,
            "mttr": max(repairs, default=None if detected else 0.0) if stated.mttr is None else stated.mttr,
            "mrt": 0.0,
        }
        vote = VotedDesign(stated.model_copy(update=values), self.path, self.library).calculate(measure)
        if isinstance(own.value, Unknown) or isinstance(vote.value, Unknown):
            return own if isinstance(own.value, Unknown) else vote
        return vote if own.value < (1 - TOLERANCE) * vote.value else own


def _held_to_its_vote(design: Design) -> Design:
    return _HeldDesign(design.stated, design.path, design.library)
