"""From how often a harm happens to the protection that it needs."""

from math import sqrt

from silcheck.reliability.bands import PFD_LIMIT, PFH_LIMIT, band
from silcheck.reliability.numeric import rounded


def required_pfd(tolerable: float, if_it_fails: float, if_it_works: float = 0.0) -> float:
    """The highest PFD, at most 1, that keeps a harm's frequency tolerable: Ft / Fnp, where working protection
    prevents it (NIOSH IC 9480 equation 5). Zero if no PFD does."""
    if rounded(if_it_works) > rounded(tolerable):
        return 0.0 if if_it_fails >= if_it_works else 1.0
    if rounded(if_it_fails) <= rounded(tolerable):
        return 1.0
    return rounded(max(tolerable - if_it_works, 0.0) / (if_it_fails - if_it_works))


def required_sil(figure: float, *, per_hour: bool = False) -> int:
    """The band of a required PFD or rate. 5 is beyond SIL 4, which no function can meet."""
    limits = PFH_LIMIT if per_hour else PFD_LIMIT
    return band(figure, {**limits, 5: rounded(limits[4] / 10)})


def joint_pfd(first: float, second: float, beta: float) -> float:
    """Two independent functions. The 4/3 is for their being tested together, when both are at their worst at once."""
    return rounded(min(4 / 3 * first * second + beta * sqrt(first * second), first, second))
