"""PFDavg and PFH as means over time of each channel's unavailability, for any channels and any test regime."""

from collections.abc import Sequence
from typing import NamedTuple

from silcheck.reliability import annex_b
from silcheck.reliability.counting import at_least, hazard_rate, known_hazard_rate, masking
from silcheck.reliability.numeric import failure_probability, geometric_mean_of_highest, peak
from silcheck.reliability.schedule import Age, ages, common_age, means
from silcheck.reliability.voting import (
    COMMON,
    INDEPENDENT,
    SWITCHOVER,
    TESTING,
    Channel,
    Regime,
    Result,
    Step,
    Vote,
)


class Split(NamedTuple):
    """A vote whose rates are divided between each channel's own failures and the cause that fails them all."""

    r: int
    own: tuple[Channel, ...]
    groups: tuple[tuple["Split", ...], ...]
    common: Channel

    @property
    def m(self) -> int:
        return len(self.own) - self.r + 1


def pfd_avg(vote: Vote, regime: Regime) -> Result:
    """The mean of Ucc + (1 - Ucc) P(more than N-M channels down)."""
    parts = split(vote)
    independent, shared, testing = means(lambda time: shares(parts, regime, time), regime, vote.n, *_shape(vote))
    terms = [Step(_name(parts), "mean of (1 - Ucc(t)) * P(t)" if vote.r > 1 else "mean of P(t)", independent)]
    if vote.r > 1:
        terms.append(Step(COMMON, "mean of Ucc(t)", shared))
    if regime.duration:
        terms.append(Step(TESTING, "mean rise in P(t) while a channel is out for its test", testing))
    if vote.switchover is not None:
        value = sum(annex_b.switchover_pfd(channel, regime, vote.switchover) for channel in vote.channels)
        terms.append(Step(SWITCHOVER, "sum over the channels of (1 - k) * lDD * tD", value))
    return Result({}, (), tuple(terms))


def pfh(vote: Vote, regime: Regime) -> Result:
    """The mean failure rate given that the vote still works, so that testing less never improves it.

    A plant that trips once too few channels work does so only if it knows of them all. So a detected failure still
    counts where another channel has failed unseen (Omeiri, Innal and Liu, 2021).
    """
    parts = split(vote)
    if vote.r == 1 and not any(parts.groups):
        value = sum(_dangerous_rate(channel, regime) for channel in parts.own)
        return Result({}, (), (Step(INDEPENDENT, "sum of the channels' dangerous rates", value),))

    def rate(time: float) -> tuple[float]:
        each = ages(regime, vote.n, time)
        every, known = _loss_rates(parts, each, regime, tested=True)
        return (every - known,)

    (independent,) = means(rate, regime, vote.n, *_shape(vote))
    terms = [
        Step(_name(parts), f"mean rate of a channel's failure while {vote.r - 1} of the others are down", independent)
    ]
    if vote.r > 1:
        terms.append(Step(COMMON, "the common cause's dangerous rate", _dangerous_rate(parts.common, regime)))
    if vote.switchover is not None:
        value = sum((1 - vote.switchover) * channel.dd for channel in vote.channels)
        terms.append(Step(SWITCHOVER, "sum over the channels of (1 - k) * lDD", value))
    return Result({}, (), tuple(terms))


def shares(parts: Split, regime: Regime, time: float) -> tuple[float, float, float]:
    """The PFD at one time: from independent failures, from the common cause, and from a test in progress."""
    each = ages(regime, len(parts.own), time)
    failed, shared = down(parts, each, regime), unavailability(parts.common, common_age(each, parts.m, regime), regime)
    lost = at_least(parts.r, failed)
    testing = at_least(parts.r, _with_testing(failed, each, regime)) - lost if regime.duration else 0.0 * lost
    return (1 - shared) * lost, shared, (1 - shared) * testing


def split(vote: Vote, left: float = 1.0, left_d: float = 1.0) -> Split:
    """Take the common cause out of the channels' rates, of which an enclosing vote has `left` a share.

    It gets beta times the geometric mean of the N-M+1 highest rates. Where the channels' tests differ in coverage,
    that mean is taken of what each test in turn leaves unfound.
    """
    common = Channel(0.0, 0.0, 0.0)
    if vote.r > 1:
        share, share_d = left * vote.beta * vote.factor, left_d * vote.beta_d * vote.factor
        never, past_partial, du, dd = _typical(vote)
        common = Channel(share * (du - past_partial), share * (past_partial - never), share * never, share_d * dd)
        left, left_d = left * (1 - vote.beta), left_d * (1 - vote.beta_d)
    own = (channel.times(left, left_d) for channel in vote.channels)
    groups = (tuple(split(group, left, left_d) for group in channel.groups) for channel in vote.channels)
    return Split(vote.r, tuple(own), tuple(groups), common)


def _typical(vote: Vote) -> list[float]:
    """The rates at which a common cause would defeat the vote if beta were 1: never found, not by a partial test,
    undetected, and detected. With no spare channel they add, as in series."""
    rows = []
    for c in vote.channels:
        direct = (c.never, c.never + c.by_proof, c.du, c.dd)
        rows.append([sum(rates) for rates in zip(direct, *map(_typical, c.groups), strict=True)])
    columns = zip(*rows, strict=True)
    return [sum(rates) if vote.r == 1 else geometric_mean_of_highest(rates, vote.r) for rates in columns]


def highest(channels: Sequence[Channel]) -> Channel:
    """A channel that is as bad as the worst of these, whichever test has been done."""
    rows = ((c.never, c.never + c.by_proof, c.du, c.dd) for c in channels)
    never, past_partial, du, dd = (geometric_mean_of_highest(rates, 1) for rates in zip(*rows, strict=True))
    return Channel(du - past_partial, past_partial - never, never, dd)


def unavailability(channel: Channel, age: Age, regime: Regime) -> float:
    """U(t)."""
    return failure_probability(exposure(channel, age, regime))


def exposure(channel: Channel, age: Age, regime: Regime) -> float:
    """Each part of the undetected rate acts for the time since the test that would have found it."""
    hidden = channel.by_partial * age.partial + channel.by_proof * age.proof + channel.never * age.new
    return hidden + channel.du * regime.mrt + channel.dd * regime.mttr


def down(parts: Split, each: Sequence[Age], regime: Regime) -> list[float]:
    """Each channel's probability of having failed. A group is tested with the channel that holds it."""
    found = []
    for channel, groups, age in zip(parts.own, parts.groups, each, strict=True):
        failed = unavailability(channel, age, regime)
        for group in groups:
            lost = at_least(group.r, down(group, [age] * len(group.own), regime))
            for cause in (lost, unavailability(group.common, age, regime)):
                failed = failed + (1 - failed) * cause * _ALMOST
        found.append(failed)
    return found


_ALMOST = 1 - 1e-12
"""Keeps a probability below 1, so that PFH can be conditioned on its complement."""


def _with_testing(failed: list[float], each: Sequence[Age], regime: Regime) -> list[float]:
    if not regime.duration:
        return failed
    return [u + (1 - u) * (age.proof < regime.duration) for u, age in zip(failed, each, strict=True)]


def _loss_rates(parts: Split, each: Sequence[Age], regime: Regime, *, tested: bool = False) -> tuple[float, float]:
    """The rate at which a vote is lost after some channel's own failure, and the part of that which trips the plant."""
    rates, known_rates = [], []
    for channel, groups, age in zip(parts.own, parts.groups, each, strict=True):
        rate, known = channel.du + channel.dd, channel.dd
        for group in groups:
            inner, inner_known = _loss_rates(group, [age] * len(group.own), regime)
            rate, known = rate + inner + group.common.du + group.common.dd, known + inner_known + group.common.dd
        rates.append(rate)
        known_rates.append(known)
    failed = down(parts, each, regime)
    out = _with_testing(failed, each, regime) if tested else failed
    if regime.runs_on:
        return hazard_rate(parts.r, out, rates), 0.0
    # A channel is known to be down while it is out for its test, or has a detected fault and no other.
    seen = [
        with_test - p + (1 - p) * _odds(failure_probability(channel.dd * regime.mttr))
        for with_test, p, channel in zip(out, failed, parts.own, strict=True)
    ]
    masked = parts.common.dd * masking(parts.m, [p - q for p, q in zip(out, seen, strict=True)])
    every = hazard_rate(parts.r, out, rates) + masked / (1 - at_least(parts.r, out) * _ALMOST)
    return every, known_hazard_rate(parts.r, out, seen, known_rates)


def _odds(probability: float) -> float:
    return probability / (1 - probability)


def _name(parts: Split) -> str:
    return "failures within channels, their groups' common causes included" if any(parts.groups) else INDEPENDENT


def _dangerous_rate(channel: Channel, regime: Regime) -> float:
    return channel.du + channel.dd if regime.runs_on else channel.du


def _shape(vote: Vote) -> tuple[int, float]:
    """The most failures that it can take to defeat the vote, and the total undetected rate."""
    inner = [_shape(group) for channel in vote.channels for group in channel.groups]
    order = vote.r * max((order for order, _ in inner), default=1)
    return order, sum(peak(channel.du) for channel in vote.channels) + sum(pace for _, pace in inner)
