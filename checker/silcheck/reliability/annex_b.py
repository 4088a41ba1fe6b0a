"""The block-diagram formulas of IEC 61508-6 B.3.2 and B.3.3, for any MooN of identical channels tested together."""

from math import factorial, prod

from silcheck.reliability.numeric import ratio
from silcheck.reliability.voting import (
    COMMON,
    COMMON_DETECTED,
    INDEPENDENT,
    SWITCHOVER,
    Channel,
    Regime,
    Result,
    Step,
    Vote,
    common_term,
)


def pfd_avg(vote: Vote, regime: Regime) -> Result:
    """Average probability of failure on demand."""
    channel, r = vote.channels[0], vote.r
    inputs = _inputs(vote, regime)
    e = [_undetected_time(channel, regime, j) for j in range(2, r + 2)]
    t = [_down_time(channel, regime, step) for step in e]
    if r == 1:
        value = vote.n * (channel.du + channel.dd) * t[0].value
        return Result(inputs, (*e, *t), (Step(INDEPENDENT, "N * (lDU + lDD) * t2", value),))
    rate = _independent_rate(vote)
    common = common_term(COMMON, "beta * lDU * e2", vote.beta * channel.du * e[0].value, vote)
    if vote.switchover is not None:
        down, w = _diagnosed(vote, regime, rate)
        switch = Step(SWITCHOVER, "2 * (1 - k) * lDD * tD", 2 * switchover_pfd(channel, regime, vote.switchover))
        return Result(inputs, (*e, rate, down, w), (Step(INDEPENDENT, "W * e3", w.value * e[1].value), switch, common))
    orders = factorial(vote.n) // factorial(vote.m - 1)
    formula = " * ".join([f"{orders} * L^{r}", *(step.name for step in t)])
    independent = Step(INDEPENDENT, formula, float(orders) * prod(rate.value * step.value for step in t))
    detected = common_term(COMMON_DETECTED, "betaD * lDD * MTTR", vote.beta_d * channel.dd * regime.mttr, vote)
    return Result(inputs, (*e, *t, rate), (independent, common, detected))


def pfh(vote: Vote, regime: Regime) -> Result:
    """Average frequency of dangerous failure, where the plant trips once detected faults defeat the vote."""
    channel, r = vote.channels[0], vote.r
    inputs = _inputs(vote, regime)
    if r == 1:
        return Result(inputs, (), (Step(INDEPENDENT, "N * lDU", vote.n * channel.du),))
    e = [_undetected_time(channel, regime, j) for j in range(2, r + 1)]
    rate = _independent_rate(vote)
    common = common_term(COMMON, "beta * lDU", vote.beta * channel.du, vote)
    if vote.switchover is not None:
        down, w = _diagnosed(vote, regime, rate)
        switch = Step(SWITCHOVER, "2 * (1 - k) * lDD", 2 * (1 - vote.switchover) * channel.dd)
        return Result(inputs, (*e, rate, down, w), (Step(INDEPENDENT, "W", w.value), switch, common))
    t = [_down_time(channel, regime, step) for step in e]
    orders = factorial(vote.n) // factorial(vote.m - 1)
    formula = " * ".join([f"{orders} * L^{r - 1} * (1 - beta) * lDU", *(step.name for step in t)])
    value = float(orders) * (1 - vote.beta) * channel.du * prod(rate.value * step.value for step in t)
    return Result(inputs, (*e, *t, rate), (Step(INDEPENDENT, formula, value), common))


def switchover_pfd(channel: Channel, regime: Regime, switchover: float) -> float:
    """One 1oo2D channel's share of the PFD that comes from failing to hand over to the other."""
    return (1 - switchover) * channel.dd * _diagnosed_down_time(channel, regime)


def _inputs(vote: Vote, regime: Regime) -> dict[str, float]:
    channel = vote.channels[0]
    return {
        "N": vote.n,
        "lDU": channel.du,
        "lDD": channel.dd,
        "lSD": channel.sd,
        "beta": vote.beta,
        "betaD": vote.beta_d,
        "CMooN": vote.factor,
        "k": vote.switchover or 0.0,
        "c": 1 - ratio(channel.never, channel.du),
        "T": regime.interval,
        "TM": regime.mission,
        "MTTR": regime.mttr,
        "MRT": regime.mrt,
    }


def _undetected_time(channel: Channel, regime: Regime, j: int) -> Step:
    """How long the (j-1)th undetected failure leaves a channel down."""
    missed = ratio(channel.never, channel.du)
    value = ((1 - missed) * regime.interval + missed * regime.mission) / j + regime.mrt
    tested = "T" if regime.mission == regime.interval else "(c * T + (1 - c) * TM)"
    return Step(f"e{j}", f"{tested} / {j} + MRT", value)


def _down_time(channel: Channel, regime: Regime, e: Step) -> Step:
    """The equivalent mean down time: tCE, tGE and so on."""
    value = ratio(channel.du * e.value + channel.dd * regime.mttr, channel.du + channel.dd)
    return Step(f"t{e.name[1:]}", f"(lDU * {e.name} + lDD * MTTR) / (lDU + lDD)", value)


def _independent_rate(vote: Vote) -> Step:
    channel = vote.channels[0]
    value = (1 - vote.beta) * channel.du + (1 - vote.beta_d) * channel.dd
    return Step("L", "(1 - beta) * lDU + (1 - betaD) * lDD", value)


def _diagnosed_down_time(channel: Channel, regime: Regime) -> float:
    undetected, detected = _undetected_time(channel, regime, 2).value, channel.dd + channel.sd
    return ratio(channel.du * undetected + detected * regime.mttr, channel.du + detected)


def _diagnosed(vote: Vote, regime: Regime, rate: Step) -> tuple[Step, Step]:
    """1oo2D: the channel's down time, and the frequency of losing the second channel during it."""
    channel = vote.channels[0]
    down = _diagnosed_down_time(channel, regime)
    frequency = 2 * (1 - vote.beta) * channel.du * (rate.value + channel.sd) * down
    return (
        Step("tD", "(lDU * e2 + (lDD + lSD) * MTTR) / (lDU + lDD + lSD)", down),
        Step("W", "2 * (1 - beta) * lDU * (L + lSD) * tD", frequency),
    )
