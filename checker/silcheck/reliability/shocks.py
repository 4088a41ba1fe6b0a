"""The time-dependent method where every set of channels has a cause of its own, without listing the 2^N sets.

A set's cause is cleared by the test of its first channel, as the beta model's one cause is. So the sets are taken in
turn by first channel. The channels still to come are alike, and only the number of them that has failed matters.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy

from silcheck.reliability.common_cause import set_shares
from silcheck.reliability.schedule import ages, instants, means
from silcheck.reliability.time_dependent import exposure, highest
from silcheck.reliability.voting import COMMON, INDEPENDENT, OutOfReachError, Regime, Result, Step, Vote

MAX_WORK = 50_000_000
"""Tests in a mission, times the cube of the number of channels."""


def pfd_avg(vote: Vote, regime: Regime) -> Result:
    """The mean probability that more than N-M channels are down."""
    return _result(vote, regime, "mean of P(t)", lambda weights, time: pfd_at(vote, regime, time, weights))


def pfh(vote: Vote, regime: Regime) -> Result:
    """The mean rate of the causes that would defeat the vote, given that it still works."""
    channel = highest(vote.channels)

    def rate(weights: tuple[float, ...], time: float) -> Any:
        up = _failed(vote, regime, time, weights)[..., : vote.r]
        defeating = [_growth(set_shares(weights), vote.n)[down, vote.r :].sum() for down in range(vote.r)]
        return (channel.du + channel.dd * regime.runs_on) * (up @ defeating) / numpy.maximum(up.sum(axis=-1), 1e-300)

    return _result(vote, regime, "mean rate of defeat", rate)


def pfd_at(vote: Vote, regime: Regime, time: float, weights: tuple[float, ...] | None = None) -> Any:
    """The PFD at one time."""
    return _failed(vote, regime, time, weights or vote.weights)[..., vote.r :].sum(axis=-1)


def _result(vote: Vote, regime: Regime, words: str, figure: Any) -> Result:
    if len(instants(regime, vote.n)) > (most := MAX_WORK // vote.n**3):
        raise OutOfReachError(f"a shock model of {vote.n} channels is past its limit of {most:,} tests in a mission")
    alone = (vote.weights[0], *[0.0] * (vote.n - 1))
    pace = vote.n * float(numpy.max(highest(vote.channels).du))
    own, whole = means(lambda time: (figure(alone, time), figure(vote.weights, time)), regime, vote.n, vote.r, pace)
    steps = [
        Step(f"s{k}", f"w{k} / {math.comb(vote.n - 1, k - 1)}", share)
        for k, share in enumerate(set_shares(vote.weights), 1)
    ]
    terms = (
        Step(INDEPENDENT, f"{words} where only single channels fail, each at s1 times its rate", own),
        Step(COMMON, "the rise in that where each set of k channels fails too, at sk times that rate", whole - own),
    )
    return Result({f"w{k}": weight for k, weight in enumerate(vote.weights, 1)}, tuple(steps), terms)


def _failed(vote: Vote, regime: Regime, time: float, weights: tuple[float, ...]) -> Any:
    """The probability of each number of failed channels, on the last axis."""
    channel = highest(vote.channels)
    exposures = numpy.minimum([exposure(channel, age, regime) for age in ages(regime, vote.n, time)[0]], 20)
    if regime.test_all:
        exposures = numpy.sort(exposures, axis=0)  # the latest test of any of its channels clears a cause
    # The last two axes count the failed among the channels that are done, and among those to come.
    state = numpy.zeros((*exposures.shape[1:], 1, vote.n + 1))
    state[..., 0, 0] = 1
    for left, own in zip(range(vote.n, 0, -1), exposures, strict=True):
        rate, step = _led_by_one(weights, left - 1)
        counts = numpy.arange(left + 1) / left
        down, up = (state * counts)[..., 1:], (state * (1 - counts))[..., :-1]
        expected = numpy.asarray(rate * own)[..., None, None]
        none = numpy.exp(-expected)
        hit, term, most = down * none, (down + up) * none, float(expected.max())
        for causes in range(1, int(most + 8 * math.sqrt(most)) + 8):
            term = (term @ step) * (expected / causes)
            hit += term
        state = numpy.zeros((*state.shape[:-2], state.shape[-2] + 1, left))
        state[..., :-1, :] = up * none
        state[..., 1:, :] += hit
    return state[..., 0]


@lru_cache(maxsize=256)
def _led_by_one(weights: tuple[float, ...], later: int) -> tuple[float, Any]:
    """The total share of the sets that hold one channel and none before it, and what one does to the later ones."""
    shares = set_shares(weights)[: later + 1]
    growth = _growth(shares[1:], later) + shares[0] * numpy.eye(later + 1)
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
