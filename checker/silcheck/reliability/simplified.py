"""The simplified equations of ISA-TR84.00.02 (NIOSH IC 9480 equations 7 to 10; GL-SAFETY-CCF-001 2.2)."""

from math import comb

from silcheck.reliability.voting import COMMON, INDEPENDENT, Regime, Result, Step, Vote, common_term


def pfd_avg(vote: Vote, regime: Regime) -> Result:
    """Identical channels and a perfect proof test. Detected failures and repair are left out."""
    n, r, beta, du, t = vote.n, vote.r, vote.beta, vote.channels[0].du, regime.interval
    if r == 1:
        return Result({"N": n, "lDU": du, "T": t}, (), (Step(INDEPENDENT, "N * lDU * T / 2", n * du * t / 2),))
    independent = comb(n, r) * ((1 - beta) * du * t) ** r / (r + 1)
    return Result(
        {"lDU": du, "T": t, "beta": beta, "CMooN": vote.factor},
        (),
        (
            Step(INDEPENDENT, f"{comb(n, r)} * ((1 - beta) * lDU * T)^{r} / {r + 1}", independent),
            common_term(COMMON, "beta * lDU * T / 2", beta * du * t / 2, vote),
        ),
    )
