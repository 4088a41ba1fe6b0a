"""How many of several independent events occur, without listing their 2^N states."""

from collections.abc import Sequence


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
    flow, working = _flow(count, down, down, rates)
    return flow / working


def known_hazard_rate(count: int, down: Sequence[float], seen: Sequence[float], rates: Sequence[float]) -> float:
    """The part of that in which every channel that is already down is known to be, each with probability `seen`."""
    return _flow(count, down, seen, rates)[0] / _flow(count, down, down, rates)[1]


def _flow(count: int, down: Sequence[float], counted: Sequence[float], rates: Sequence[float]) -> tuple[float, float]:
    exactly = [1.0] + [0.0] * (count - 1)
    flow = [0.0] * count  # the probability of k down, times the working channels' total rate
    for p, q, rate in zip(down, counted, rates, strict=True):
        for k in range(count - 1, -1, -1):
            flow[k] = (flow[k] + exactly[k] * rate) * (1 - p) + (flow[k - 1] * q if k else 0.0)
            exactly[k] = exactly[k] * (1 - p) + (exactly[k - 1] * q if k else 0.0)
    return flow[-1], sum(exactly)


def masking(needed: int, hidden: Sequence[float]) -> float:
    """The probability that a vote works, and that a detected failure of all its working channels would not trip it.

    That is so where `needed` or more have failed unseen, and so still seem to work.
    """
    defeating = len(hidden) - needed + 1
    return at_least(needed, hidden) - at_least(defeating, hidden) if needed < defeating else 0.0
