"""Beta, from what a subsystem states about common cause."""

from typing import TYPE_CHECKING, NamedTuple

from silcheck.analysis.unknown import Figure, Level, Unknown, across
from silcheck.reliability.beta import SIX_FACTOR, annex_d, from_score
from silcheck.spec.model.ccf import FACTORS, AnnexD, Betas, Ccf

if TYPE_CHECKING:
    from silcheck.analysis.subsystems.design import Design


class CommonCause(NamedTuple):
    """The beta factors in use, and the evidence for them."""

    beta: Figure
    beta_d: Figure
    score: Level
    scored_beta: Figure
    """What the six-factor score gives, else Annex D's, whether or not a beta is stated."""
    annex_d: tuple[float, float] | None = None
    beta_d_note: str | None = None
    """The default that beta_d took, if any."""
    weights: tuple[float, ...] = ()
    """By a shock model, the shares of a channel's rate that fail 1 to N channels."""
    alpha_factors: tuple[float, ...] | None = None

    def within(self, own: Betas | None) -> tuple[Figure, Figure]:
        """A group's beta and beta_d, given its `ccf`: its own, else the subsystem's."""
        beta, beta_d = (self.beta, self.beta_d) if own is None or own.beta is None else (own.beta, own.beta)
        return beta, beta_d if own is None or own.beta_d is None else own.beta_d

    def by_model(self, equivalent: float) -> "CommonCause":
        """With the one beta that a shock model or a Markov model amounts to."""
        return self._replace(beta=equivalent, beta_d=equivalent, beta_d_note=None)


def stated_cause(design: "Design") -> CommonCause:
    """`beta` if stated, else from the six-factor score, else from Annex D."""
    ccf = design.stated.ccf
    if ccf is None:
        absent, unscored = design.missing("ccf.beta"), design.missing("ccf.scores")
        return CommonCause(absent, absent, unscored, unscored)
    score = _score(design, ccf)
    has_score = bool(ccf.scores) or ccf.score is not None
    by_score = score if isinstance(score, Unknown) else from_score(SIX_FACTOR, score)
    by_annex = _annex_d(design, ccf.annex_d) if ccf.annex_d else None
    scored = by_annex[0] if by_annex and not has_score else by_score

    beta: Figure
    if ccf.beta is not None:
        beta = ccf.beta
    elif has_score or by_annex:
        beta = scored
    else:
        beta = design.missing("ccf.beta")

    beta_d: Figure
    if ccf.beta_d is not None:
        beta_d, note = ccf.beta_d, None
    elif ccf.annex_d and by_annex and ccf.beta is None and not has_score:  # Annex D gave beta, so it gives this too
        beta_d = by_annex[1]
        note = "Z is 0, as no `ccf.annex_d.z` is stated" if ccf.annex_d.z is None else None
    else:
        beta_d, note = beta, "beta_d equals beta, as no `ccf.beta_d` is stated"

    pair = [value for value in by_annex or () if not isinstance(value, Unknown)]
    return CommonCause(beta, beta_d, score, scored, (pair[0], pair[1]) if pair else None, note)


def _score(design: "Design", ccf: Ccf) -> Level:
    if ccf.score is not None:
        return ccf.score
    if ccf.scores is None:
        return design.missing("ccf.scores")
    factors = ((name, getattr(ccf.scores, name)) for name in FACTORS)
    return across(sum, (design.missing(f"ccf.scores.{name}") if value is None else value for name, value in factors))


def _annex_d(design: "Design", scores: AnnexD) -> tuple[Figure, Figure]:
    (x, y), role = scores.totals(), design.stated.role
    if x is None:
        return (design.missing("ccf.annex_d.x"),) * 2
    if y is None:
        return (design.missing("ccf.annex_d.y"),) * 2
    if role is None:
        return (design.missing("role"),) * 2
    return annex_d(x, y, scores.z or 0, logic=role == "logic")
