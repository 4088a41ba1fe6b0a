"""The format's built-in laws of failure, each giving an unavailability at one time."""

import math


def exponential(rate: float, time: float) -> float:
    return -math.expm1(-rate * time)


def glm(on_demand: float, rate: float, repair: float, time: float) -> float:
    """A repairable component that may also fail on demand."""
    return (rate - (rate - on_demand * (rate + repair)) * math.exp(-(rate + repair) * time)) / (rate + repair)


def weibull(scale: float, shape: float, start: float, time: float) -> float:
    return -math.expm1(-math.pow(max(time - start, 0) / scale, shape))


def instantly_tested(rate: float, interval: float, first: float, time: float) -> float:
    """With instant tests and repairs. At the instant of a test, it is the value just before."""
    return exponential(rate, time if time <= first else (time - first) % interval or interval)


def tested_and_repaired(rate: float, repair: float, interval: float, first: float, time: float) -> float:
    """With instant tests, after which a repair takes time."""
    return periodically_tested(rate, rate, repair, interval, first, 0, 0, 1, 1, 0, time)


def periodically_tested(*arguments: float) -> float:
    """The full law, as a Markov chain over working, failed unseen and under repair."""
    import numpy
    from scipy.linalg import expm

    rate, rate_in_test, repair, interval, first, damage, duration, available, coverage, bad_restart, time = arguments
    if time <= first:
        return exponential(rate, time)
    if duration >= interval or max(damage, coverage, bad_restart) > 1:
        raise ValueError

    def passing(hours: float, failure: float) -> "numpy.ndarray":
        moves = [[-failure, failure, 0], [0, 0, 0], [repair * (1 - bad_restart), repair * bad_restart, -repair]]
        return numpy.asarray(expm(numpy.array(moves, float) * hours))

    start = numpy.array([[1 - damage, damage, 0], [0, 1, 0], [0, 0, 1]])
    end = numpy.array([[1 - bad_restart, bad_restart, 0], [0, 1 - coverage, coverage], [0, 0, 1]])
    test = start @ passing(duration, rate_in_test) @ end
    cycles, since = divmod(time - first, interval)
    state = passing(first, rate)[0] @ numpy.linalg.matrix_power(test @ passing(interval - duration, rate), int(cycles))
    if since < duration:
        return float((state @ start @ passing(since, rate_in_test))[1:].sum()) if available else 1.0
    return float((state @ test @ passing(since - duration, rate))[1:].sum())
