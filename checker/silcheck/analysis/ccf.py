"""Beta, from what a subsystem states about common cause."""

from typing import NamedTuple

from silcheck.analysis.design import Design
from silcheck.analysis.unknown import Figure, Level, Unknown, across
from silcheck.reliability.beta import SIX_FACTOR, from_score
from silcheck.spec.ccf import FACTORS, Ccf


class CommonCause(NamedTuple):
    """The beta factors in use, and the evidence for them."""

    beta: Figure
    beta_d: Figure
    score: Level
    scored_beta: Figure
    """What the scores give, whether or not a beta is stated."""


def common_cause(design: Design) -> CommonCause:
    """`beta` if stated, else from the scores."""
    ccf = design.stated.ccf
    if ccf is None:
        beta, scores = design.missing("ccf.beta"), design.missing("ccf.scores")
        return CommonCause(beta, beta, scores, scores)
    score = _score(design, ccf)
    scored = score if isinstance(score, Unknown) else from_score(SIX_FACTOR, score)
    if ccf.beta is not None:
        used: Figure = ccf.beta
    else:
        used = scored if ccf.scores or ccf.score is not None else design.missing("ccf.beta")
    return CommonCause(used, used if ccf.beta_d is None else ccf.beta_d, score, scored)


def _score(design: Design, ccf: Ccf) -> Level:
    if ccf.score is not None:
        return ccf.score
    if ccf.scores is None:
        return design.missing("ccf.scores")
    factors = ((name, getattr(ccf.scores, name)) for name in FACTORS)
    return across(sum, (design.missing(f"ccf.scores.{name}") if value is None else value for name, value in factors))
