"""A constant rate from counted events, with chi-square confidence bounds."""

from typing import NamedTuple

from silcheck.reliability.numeric import rounded


class Observed(NamedTuple):
    """Events over an exposure. Each bound is one-sided."""

    events: int
    exposure: float
    rate: float
    lower_70: float
    lower_90: float
    upper_70: float
    upper_90: float


def observe(events: int, exposure: float) -> Observed:
    """The bounds are chi2(1 - c, 2k) / 2T and chi2(c, 2k + 2) / 2T, to six digits."""
    from scipy.special import gammaincinv

    def bound(shape: int, probability: float) -> float:
        return float(f"{gammaincinv(shape, probability) / exposure:.5e}") if shape else 0.0

    bounds = bound(events, 0.3), bound(events, 0.1), bound(events + 1, 0.7), bound(events + 1, 0.9)
    return Observed(events, rounded(exposure), rounded(events / exposure), *bounds)
