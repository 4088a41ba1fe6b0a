"""Alpha factors from a failure log, with Dirichlet intervals (Kelly and Atwood, 2011)."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy
from scipy.special import betaincinv

from silcheck.reliability.common_cause import from_alpha
from silcheck.reliability.numeric import rounded
from silcheck.simulation.impact import SimultaneityRule, event_counts, merge
from silcheck.simulation.log import read_log


def estimate(
    path: Path, interval: float, rule: SimultaneityRule, prior: Sequence[float], encoding: str | None = None
) -> dict[str, Any]:
    """`prior` holds the Dirichlet's parameter for each number of components. Raises `InputError`."""
    lines, failures = read_log(path, len(prior), encoding)
    sets = merge(failures, len(prior), interval, rule)
    counts = event_counts(failures, sets, numpy.zeros(len(lines), int), 1)[0]
    posterior = counts + prior
    means = posterior / posterior.sum()
    low, high = (betaincinv(posterior, posterior.sum() - posterior, level) for level in (0.05, 0.95))
    merged = sorted(zip(sets.members.tolist(), sets.weight.tolist(), strict=True), key=lambda each: max(each[0]))
    return {
        "failures": len(lines),
        "rule": rule,
        "test_interval": interval,
        "prior": [rounded(each) for each in prior],
        "sets": [
            {
                "failures": sorted(at + 1 for at in members if at >= 0),
                "group": lines[max(members)].group,
                "components": [lines[at].component for at in members if at >= 0],
                "weight": rounded(weight),
            }
            for members, weight in merged
        ],
        "events": [rounded(each) for each in counts],
        "observed": [rounded(each / (counts.sum() or 1)) for each in counts],
        "alpha": [rounded(each) for each in means],
        "lower_90": [rounded(each) for each in low],
        "upper_90": [rounded(each) for each in high],
        "beta": rounded(1 - from_alpha(means.tolist())[0]),
    }
