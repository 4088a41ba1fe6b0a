"""Common-cause models beyond the beta factor, all converted through one form: the weights w_k, each the share of a
component's failure rate that comes in events which fail exactly k components."""

from collections.abc import Sequence
from math import comb, prod


def from_atwood(n: int, rho: float, shock_ratio: float, lethal_ratio: float) -> list[float]:
    """Independent failures, shocks that fail each component with probability rho, and lethal shocks."""
    weights = [shock_ratio * comb(n - 1, k - 1) * rho**k * (1 - rho) ** (n - k) for k in range(1, n + 1)]
    weights[0] += max(1 - lethal_ratio - shock_ratio * rho, 0.0)
    weights[-1] += lethal_ratio
    return weights


def from_alpha(alpha: Sequence[float], *, staggered: bool = False) -> list[float]:
    """Alpha factors: the shares of failure events that fail k components."""
    return _normalised([share if staggered else k * share for k, share in enumerate(alpha, 1)])


def from_mgl(letters: Sequence[float]) -> list[float]:
    """Multiple Greek letters: beta, gamma and so on, each the chance that a failure of so many spreads further."""
    return [prod(letters[:k]) * (1 - further) for k, further in enumerate([*letters, 0.0])]


def alpha_factors(weights: Sequence[float], *, staggered: bool = False) -> list[float]:
    """The inverse of `from_alpha`."""
    return _normalised([weight if staggered else weight / k for k, weight in enumerate(weights, 1)])


def set_shares(weights: Sequence[float]) -> list[float]:
    """For each k, the rate at which one given set of k fails, over a component's rate."""
    return [weight / comb(len(weights) - 1, k) for k, weight in enumerate(weights)]


def defeating_share(weights: Sequence[float], fewest: int) -> float:
    """The rate of the causes that fail `fewest` or more at once, over a component's rate."""
    return sum(weight * len(weights) / k for k, weight in enumerate(weights, 1) if k >= fewest)


def _normalised(values: list[float]) -> list[float]:
    return [value / sum(values) for value in values]
