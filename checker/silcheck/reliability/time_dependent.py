"""PFDavg and PFH as means over time of each channel's unavailability, for channels that need not be identical."""

from collections.abc import Sequence

from silcheck.reliability import annex_b
from silcheck.reliability.numeric import failure_probability, geometric_mean_of_highest, peak
from silcheck.reliability.schedule import Age, ages, means
from silcheck.reliability.voting import COMMON, INDEPENDENT, SWITCHOVER, Channel, Regime, Result, Step, Vote


def pfd_avg(vote: Vote, regime: Regime) -> Result:
    """The mean of Ucc + (1 - Ucc) P(more than N-M channels down)."""
    own, common = split(vote)

    def shares(time: float) -> tuple[float, float]:
        channel_ages, common_age = ages(regime, vote.n, time)
        down = [unavailability(channel, age, regime) for channel, age in zip(own, channel_ages, strict=True)]
        shared = unavailability(common, common_age, regime)
        return (1 - shared) * at_least(vote.r, down), shared

    independent, shared = means(shares, regime, vote.n, vote.r, _pace(vote))
    terms = [Step(INDEPENDENT, f"mean of (1 - Ucc(t)) * P(at least {vote.r} of {vote.n} down)", independent)]
    if vote.r > 1:
        terms.append(Step(COMMON, "mean of Ucc(t)", shared))
    if vote.switchover is not None:
        value = sum(annex_b.switchover_pfd(channel, regime, vote.switchover) for channel in vote.channels)
        terms.append(Step(SWITCHOVER, "sum over the channels of (1 - k) * lDD * tD", value))
    return Result({}, (), tuple(terms))


def pfh(vote: Vote, regime: Regime) -> Result:
    """The mean failure rate given that the vote still works, so that testing less never improves it."""
    own, common = split(vote)
    rates = [_dangerous_rate(channel, regime) for channel in own]
    if vote.r == 1:
        return Result({}, (), (Step(INDEPENDENT, "sum of the channels' rates", sum(rates)),))

    def rate(time: float) -> tuple[float]:
        down = [unavailability(*pair, regime) for pair in zip(own, ages(regime, vote.n, time)[0], strict=True)]
        return (hazard_rate(vote.r, down, rates),)

    (independent,) = means(rate, regime, vote.n, vote.r, _pace(vote))
    terms = [
        Step(INDEPENDENT, f"mean rate of a failure while {vote.r - 1} others are down", independent),
        Step(COMMON, "the common cause's rate", _dangerous_rate(common, regime)),
    ]
    if vote.switchover is not None:
        value = sum((1 - vote.switchover) * channel.dd for channel in vote.channels)
        terms.append(Step(SWITCHOVER, "sum over the channels of (1 - k) * lDD", value))
    return Result({}, (), tuple(terms))


def split(vote: Vote) -> tuple[list[Channel], Channel]:
    """Each channel's independent rates, and the common cause that fails them all.

    The common cause takes beta times the geometric mean of the N-M+1 highest rates. Where the channels' tests differ
    in coverage, that mean is taken of what each test in turn leaves unfound.
    """
    if vote.r == 1:
        return list(vote.channels), Channel(0.0, 0.0, 0.0)

    def mean(rates: list[float]) -> float:
        return geometric_mean_of_highest(rates, vote.r)

    never = vote.beta * mean([channel.never for channel in vote.channels])
    past_partial = vote.beta * mean([channel.never + channel.by_proof for channel in vote.channels])
    undetected = vote.beta * mean([channel.du for channel in vote.channels])
    detected = vote.beta_d * mean([channel.dd for channel in vote.channels])
    rest, rest_d = 1 - vote.beta, 1 - vote.beta_d
    own = [Channel(rest * c.by_partial, rest * c.by_proof, rest * c.never, rest_d * c.dd) for c in vote.channels]
    return own, Channel(undetected - past_partial, past_partial - never, never, detected)


def unavailability(channel: Channel, age: Age, regime: Regime) -> float:
    """U(t): each part of the undetected rate acts for the time since the test that would have found it."""
    hidden = channel.by_partial * age.partial + channel.by_proof * age.proof + channel.never * age.new
    return failure_probability(hidden + channel.du * regime.mrt + channel.dd * regime.mttr)


def at_least(count: int, probabilities: Sequence[float]) -> float:
    """The probability that `count` or more independent events occur, with no subtraction to lose digits in."""
    exactly = [1.0] + [0.0] * count
    for p in probabilities:
        exactly[count] = exactly[count] + exactly[count - 1] * p
        for k in range(count - 1, 0, -1):
            exactly[k] = exactly[k] * (1 - p) + exactly[k - 1] * p
        exactly[0] = exactly[0] * (1 - p)
    return exactly[count]


def hazard_rate(count: int, down: Sequence[float], rates: Sequence[float]) -> float:
    """The rate at which a `count`th channel fails, given that fewer are down."""
    exactly = [1.0] + [0.0] * (count - 1)
    flow = [0.0] * count  # the probability of k down, times the working channels' total rate
    for p, rate in zip(down, rates, strict=True):
        for k in range(count - 1, -1, -1):
            flow[k] = (flow[k] + exactly[k] * rate) * (1 - p) + (flow[k - 1] * p if k else 0.0)
            exactly[k] = exactly[k] * (1 - p) + (exactly[k - 1] * p if k else 0.0)
    return flow[-1] / sum(exactly)


def _dangerous_rate(channel: Channel, regime: Regime) -> float:
    return channel.du + channel.dd if regime.runs_on else channel.du


def _pace(vote: Vote) -> float:
    return sum(peak(channel.du) for channel in vote.channels)
