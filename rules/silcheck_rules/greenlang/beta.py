from collections.abc import Iterator

from silcheck.plugin import (
    SIX_FACTOR,
    Flag,
    Fraction,
    Options,
    Outcome,
    Sil,
    SubsystemAnalysis,
    Unknown,
    at_least,
    at_most,
    below,
    option,
    rule,
    show,
)
from silcheck_rules.redundancy import as_far_as_stated, has_own_beta
from silcheck_rules.sources import CCF


class Limits(Options):
    beta: dict[Sil, Fraction] = option(
        "The limit for each SIL.", {1: 0.20, 2: 0.10, 3: 0.05, 4: 0.02}, stricter="lower"
    )
    inclusive: Flag = option("Whether a beta equal to the limit passes.", False, stricter="lower")


@rule("greenlang/max-beta", cites=[CCF.clause("3.4"), CCF.clause("8.2")], options=Limits)
def max_beta(subsystem: SubsystemAnalysis, limits: Limits) -> Iterator[Outcome]:
    """Redundant channels keep their common-cause fraction below the limit for their SIL.

    The limit is strict, as in the document's acceptance criteria, so 10% fails SIL 2.
    """
    if has_own_beta(subsystem):
        yield from as_far_as_stated(subsystem, [_limited(subsystem.beta, subsystem.target_sil, limits)])
    for index, (place, beta) in enumerate(subsystem.group_betas, 1):
        yield _limited(beta, subsystem.target_sil, limits)._replace(at=place, aspect=f"group:{index}")


def _limited(beta: float | Unknown, sil: int, limits: Limits) -> Outcome:
    return (at_most if limits.inclusive else below)(
        beta,
        limits.beta[sil],
        name="beta",
        show=show.percent,
        bound=f"the {{}} limit for SIL {sil}",
        at="ccf.beta",
        remedy=lambda: _remedy(limits.beta[sil], limits.inclusive, beta == limits.beta[sil]),
    )


def _remedy(limit: float, inclusive: bool, on_the_limit: bool) -> str:
    enough = [row for row in SIX_FACTOR.items() if row[1] < limit or (inclusive and row[1] == limit)]
    ways = [f"a CCF score of {score} or more gives {show.percent(beta)}" for score, beta in enough[:1]]
    strictness = "; the limit is strict, unless the option `inclusive` is set" if on_the_limit else ""
    return (ways[0] if ways else "no CCF score gives so low a beta") + strictness


@rule("greenlang/beta-evidence", cites=[CCF.clause("3.3")])
def beta_evidence(subsystem: SubsystemAnalysis) -> Iterator[Outcome]:
    """Beta rests on a score, and is not below the one that the score gives.

    A total of 0, 4, 7, 10, 13 or 16 over the six factors gives 20%, 15%, 10%, 5%, 2% or 1%. The scheme is
    GreenLang's own, not IEC 61508-6 Annex D. A subsystem scored by `annex_d` alone is held to that.
    """
    inner = [(place, beta) for place, beta in subsystem.group_betas if place[-1] == "beta"]
    own = [((*subsystem.path, "ccf", "beta"), subsystem.beta)] if has_own_beta(subsystem) else []
    for place, beta in (*own, *inner):
        outcome = at_least(
            beta,
            subsystem.scored_beta,
            name="beta",
            show=show.percent,
            bound="the {} that its score gives",
            at=place,
            remedy="remove `beta`, so that the score sets it, or improve the defences and score them again",
        )
        yield from as_far_as_stated(subsystem, [outcome])
