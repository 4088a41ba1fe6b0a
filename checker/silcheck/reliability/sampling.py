"""Seeded lognormal samples that are the same on every machine and in every release of numpy."""

import hashlib
import math
from functools import cache, lru_cache
from statistics import NormalDist
from typing import Any

SAMPLES = 4000


@cache
def _strata() -> Any:
    """The standard normal's value in the middle of each of SAMPLES equally likely slices."""
    import numpy

    return numpy.array([NormalDist().inv_cdf((index + 0.5) / SAMPLES) for index in range(SAMPLES)])


@lru_cache(maxsize=256)
def lognormal_scales(name: str, error_factor: float) -> Any:
    """Multipliers with a median of 1 and a 95th percentile of `error_factor`, in an order that the name seeds."""
    import numpy

    seed = int.from_bytes(hashlib.sha256(name.encode()).digest()[:16])
    order = numpy.argsort(numpy.random.PCG64(seed).random_raw(SAMPLES), kind="stable")
    return numpy.exp(_strata()[order] * math.log(error_factor) / NormalDist().inv_cdf(0.95))
