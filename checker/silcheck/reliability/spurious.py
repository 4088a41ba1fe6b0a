"""Spurious trip rates, after Lundteigen and Rausand (Spurious activation: concepts and formulas)."""

from math import comb
from typing import NamedTuple

from silcheck.reliability.voting import Result, Step

OPERATION = "spurious operation"
DETECTED = "detected dangerous failures"


class Coincidence(NamedTuple):
    """`needed` of the channels must fail in one way at once. A channel is a rate, and any groups in series with it."""

    needed: int
    channels: tuple[tuple[float, tuple["Coincidence", ...]], ...]
    beta: float


def lundteigen_rausand(operation: Coincidence, detected: Coincidence | None, mdt: float) -> Result:
    """STR1, from M channels operating spuriously, and STR3, from N-M+1 having detected dangerous faults."""
    inputs = {"N": float(len(operation.channels)), "MDT": mdt}
    steps, terms = [], []
    for name, kind, vote in ((OPERATION, "SO", operation), (DETECTED, "DD", detected)):
        if vote is None:
            continue
        own, typical = _independent(vote, mdt, 1.0), _typical(vote)
        inputs |= {f"l{kind}": typical, f"beta{kind}": vote.beta}
        nested = any(groups for _, groups in vote.channels)
        formula = (
            "the highest channel's own rate, its groups worked in the same way"
            if nested
            else f"(1 - beta{kind}) * l{kind}"
        )
        steps.append(Step(f"L{kind}", formula, own))
        others, more = len(vote.channels) - 1, vote.needed - 1
        if more:
            formula = (
                f"the probability that at least {more} of {others} other channels are out, each with L{kind} * MDT"
            )
            steps.append(Step(f"P{kind}", formula, _tail(others, more, own * mdt)))
        formula = f"N * L{kind}{f' * P{kind}' if more else ''} + beta{kind} * l{kind}"
        terms.append(Step(name, formula, _rate(vote, mdt, 1.0)))
    return Result(inputs, tuple(steps), tuple(terms))


def _rate(vote: Coincidence, mdt: float, left: float) -> float:
    own, n = _independent(vote, mdt, left), len(vote.channels)
    return n * own * _tail(n - 1, vote.needed - 1, own * mdt) + left * vote.beta * _typical(vote)


def _independent(vote: Coincidence, mdt: float, left: float) -> float:
    """Unequal channels all take the highest rate."""
    left *= 1 - vote.beta
    return max(left * rate + sum(_rate(group, mdt, left) for group in groups) for rate, groups in vote.channels)


def _typical(vote: Coincidence) -> float:
    return max(rate + sum(map(_typical, groups)) for rate, groups in vote.channels)


def _tail(n: int, least: int, p: float) -> float:
    p = min(p, 1.0)
    return sum(comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(least, n + 1)) if least else 1.0


COMPARED = {
    # The slides' comparison table, by method and (M, N): the multiples of the rate, and of beta times the rate.
    "pds": {(1, 1): (1, 0.0), (1, 2): (2, 0.0), (2, 3): (0, 2.4), (2, 4): (0, 4.0)},
    "isa": {(1, 1): (1, 0.0), (1, 2): (2, 1.0), (2, 3): (0, 1.0), (2, 4): (0, 1.0)},
}


def compared(method: str, m: int, n: int, so: float, dd: float, beta: float) -> Result:
    """The PDS rate, which leaves out detected dangerous failures, or ISA's, which treats them as safe ones."""
    alone, together = COMPARED[method][m, n]
    multiple = " + ".join(filter(None, [f"{alone}" if alone else "", f"{together:g} * beta" if together else ""]))
    terms = [Step(OPERATION, f"({multiple}) * lSO", (alone + together * beta) * so)]
    if method == "isa":
        terms.append(Step(DETECTED, f"({multiple}) * lDD", (alone + together * beta) * dd))
    return Result({"lSO": so, "lDD": dd, "beta": beta}, (), tuple(terms))


def false_demand_trips(rate: float, pfd: float) -> float:
    """STR2: false demands that the function answers."""
    return rate * (1 - pfd)
