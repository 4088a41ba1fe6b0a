"""A Markov model's rates beside its devices' data, which a slip in the model would otherwise never meet."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from silcheck.analysis.devices.device import DeviceAnalysis, Rates
from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.unknown import Figure, Unknown, total
from silcheck.reliability.numeric import rounded
from silcheck.spec.model.channels import width
from silcheck.spec.model.markov import Markov, Transition


class ModelRate(NamedTuple):
    """One kind of failure out of the initial state, summed over the channels."""

    kind: str
    """`undetected`, `missed` by the proof test, or `safe`."""
    modelled: float
    stated: Figure


def model_rates(design: Design, markov: Markov) -> Iterator[ModelRate]:
    """A common cause counts once for each channel."""
    devices, count = [each for channel in design.channels for each in channel], sum(map(width, design.listed))

    def modelled(transitions: list[Transition]) -> float:
        return rounded(sum((each.rate or 0) * (count if each.common_cause else 1) for each in transitions))

    def stated(rate: Callable[[DeviceAnalysis, Rates], float]) -> Figure:
        return total(each.rates if isinstance(each.rates, Unknown) else rate(each, each.rates) for each in devices)

    def missed(device: DeviceAnalysis, rates: Rates) -> float:
        coverage = design.coverage(device, "proof_test")
        return 0.0 if coverage is None else rates.du * (1 - coverage)

    hidden, restored = markov.hidden_failures(), markov.restored()
    yield ModelRate("undetected", modelled(hidden), stated(lambda _, rates: rates.du))
    yield ModelRate("missed", modelled([each for each in hidden if each.to not in restored]), stated(missed))
    if (safe := markov.having("safe")) and design.stated.voting.m == 1:
        trips = [each for each in markov.transitions if each.origin == markov.initial and each.to in safe]
        yield ModelRate("safe", modelled(trips), stated(lambda _, rates: rates.safe or 0.0))
