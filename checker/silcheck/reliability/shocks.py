"""The time-dependent method where every set of channels has a cause of its own, without listing the 2^N sets.

A channel is down if a cause has hit it since its own last test. So time is taken in layers, from the oldest channel's
test to now, with one more channel exposed in each. The exposed channels are alike, and only the number down matters.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import numpy

from silcheck.reliability.common_cause import set_shares
from silcheck.reliability.schedule import ages, instants, lattice, means
from silcheck.reliability.time_dependent import exposure, highest
from silcheck.reliability.voting import COMMON, INDEPENDENT, Channel, OutOfReachError, Regime, Result, Step, Vote

MAX_WORK = 50_000_000
"""Tests in a mission, times the cube of the number of channels."""
_EXACT_SAMPLES = 13
AtATime = Callable[[Vote, Regime, Any, tuple[float, ...]], Any]


def pfd_avg(vote: Vote, regime: Regime) -> Result:
    """The mean probability that more than N-M channels are down."""
    return _result(vote, regime, "mean of P(t)", pfd_at)


def pfh(vote: Vote, regime: Regime) -> Result:
    """The mean rate of the causes that would defeat the vote, given that it still works."""
    return _result(vote, regime, "mean rate of defeat", pfh_at)


def sampled(vote: Vote, regime: Regime, figure: AtATime, exact: Callable[[int], float]) -> Any:
    """The mean of a figure for each of a vote's sampled rates. `exact` gives one sample's, which is too slow for all.

    Each is averaged over a few instants. The error of that changes slowly from sample to sample, so it is found
    exactly for some, from the lowest to the highest, and taken out of the rest by interpolation.
    """
    rates = numpy.array(numpy.broadcast_arrays(*highest(vote.channels)[:4]))
    times, rough = numpy.array(lattice(regime))[:, None], numpy.empty(rates.shape[1])
    for some in numpy.array_split(numpy.argsort(rates.sum(axis=0)), 40):  # low rates need fewer terms
        alike = vote._replace(channels=(Channel(*rates[:, some]),) * vote.n)
        rough[some] = figure(alike, regime, times, vote.weights).mean(axis=0)
    level = numpy.log(rough := numpy.maximum(rough, 1e-300))
    order = numpy.argsort(level, kind="stable")
    marks = numpy.searchsorted(level[order], numpy.linspace(level.min(), level.max(), _EXACT_SAMPLES))
    anchors = order[numpy.unique(numpy.minimum(marks, len(order) - 1))]
    return rough * numpy.interp(level, level[anchors], [exact(at) / rough[at] for at in anchors])


def pfh_at(vote: Vote, regime: Regime, time: float, weights: tuple[float, ...]) -> Any:
    """The rate of defeat at one time."""
    channel = highest(vote.channels)
    defeating = _growth(set_shares(weights), vote.n)[: vote.r, vote.r :].sum(axis=1)
    up = _failed(channel, vote, regime, time, weights)[..., : vote.r]
    flow = (channel.du + channel.dd) * (up @ defeating)
    if not regime.runs_on and numpy.any(channel.dd):  # it trips, unless some channel has failed unseen
        hidden, seen = (_failed(channel.times(*each), vote, regime, time, weights) for each in ((1, 0), (0, 1)))
        flow = flow - channel.dd * hidden[..., 0] * (seen[..., : vote.r] @ defeating)
    return flow / numpy.maximum(up.sum(axis=-1), 1e-300)


def pfd_at(vote: Vote, regime: Regime, time: float, weights: tuple[float, ...] | None = None) -> Any:
    """The PFD at one time."""
    return _failed(highest(vote.channels), vote, regime, time, weights or vote.weights)[..., vote.r :].sum(axis=-1)


def _result(vote: Vote, regime: Regime, words: str, figure: AtATime) -> Result:
    if len(instants(regime, vote.n)) > (most := MAX_WORK // vote.n**3):
        raise OutOfReachError(f"a shock model of {vote.n} channels is past its limit of {most:,} tests in a mission")
    alone = (vote.weights[0], *[0.0] * (vote.n - 1))
    pace = vote.n * float(numpy.max(highest(vote.channels).du))
    both = (alone, vote.weights)
    own, whole = means(lambda time: [figure(vote, regime, time, each) for each in both], regime, vote.n, vote.r, pace)
    steps = [
        Step(f"s{k}", f"w{k} / {math.comb(vote.n - 1, k - 1)}", share)
        for k, share in enumerate(set_shares(vote.weights), 1)
    ]
    terms = (
        Step(INDEPENDENT, f"{words} where only single channels fail, each at s1 times its rate", own),
        Step(COMMON, "the rise in that where each set of k channels fails too, at sk times that rate", whole - own),
    )
    return Result({f"w{k}": weight for k, weight in enumerate(vote.weights, 1)}, tuple(steps), terms)


def _failed(channel: Channel, vote: Vote, regime: Regime, time: float, weights: tuple[float, ...]) -> Any:
    """The probability of each number of failed channels, on the last axis."""
    each = numpy.sort(numpy.minimum([exposure(channel, age, regime) for age in ages(regime, vote.n, time)], 20), axis=0)
    state = numpy.zeros((*each.shape[1:], vote.n + 1))
    state[..., 0] = 1
    for exposed, layer in enumerate(numpy.diff(each, axis=0, prepend=0)[::-1], 1):
        rate, step = _next_cause(weights, exposed, regime.test_all)
        expected = numpy.asarray(rate * layer)[..., None]
        if most := float(expected.max()):
            state = term = state * numpy.exp(-expected)
            for causes in range(1, int(most + 8 * math.sqrt(most)) + 8 + exposed):
                term = (term @ step) * (expected / causes)
                state = state + term
    return state


@lru_cache(maxsize=256)
def _next_cause(weights: tuple[float, ...], exposed: int, test_all: bool) -> tuple[float, Any]:
    """The total share of the causes that count, and what one does to the number of exposed channels that are down.

    Under `test_all`, the test of any of a cause's channels clears it, so only causes within the exposed ones count.
    """
    shares, n = set_shares(weights), len(weights)
    growth = numpy.zeros((n + 1, n + 1))
    own = _growth(shares, exposed) if test_all else _growth(shares, n)[n - exposed :, n - exposed :]
    growth[: exposed + 1, : exposed + 1] = own
    total = float(growth[0].sum())
    return total, growth / (total or 1)


def _growth(shares: Sequence[float], n: int) -> Any:
    """The rate of causes that take the number failed, of n, from a row's to a column's. `shares` start at k = 1."""
    rates = numpy.zeros((n + 1, n + 1))
    for down in range(n + 1):
        for new in range(n - down + 1):
            again = (math.comb(down, k - new) * share for k, share in enumerate(shares, 1) if k >= new)
            rates[down, down + new] = math.comb(n - down, new) * sum(again)
    return rates
