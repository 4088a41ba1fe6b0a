"""Beta, from what a subsystem states about common cause."""

from collections.abc import Iterator
from typing import NamedTuple

from silcheck.analysis.design import Design
from silcheck.analysis.unknown import Figure, Level, Unknown, across
from silcheck.reliability.beta import SIX_FACTOR, annex_d, from_score
from silcheck.spec.ccf import FACTORS, AnnexD, Ccf
from silcheck.spec.channels import Group
from silcheck.spec.problems import KeyPath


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

    def within(self, group: Group) -> tuple[Figure, Figure]:
        """A group's beta and beta_d: its own, else the subsystem's."""
        beta, beta_d = (group.ccf.beta, group.ccf.beta_d) if group.ccf else (None, None)
        if beta is None:
            return self.beta, self.beta_d if beta_d is None else beta_d
        return beta, beta if beta_d is None else beta_d


def common_cause(design: Design) -> CommonCause:
    """`beta` if stated, else from the six-factor score, else from Annex D."""
    ccf = design.stated.ccf
    if ccf is None:
        beta, scores = design.missing("ccf.beta"), design.missing("ccf.scores")
        return CommonCause(beta, beta, scores, scores)
    score, by_annex = _score(design, ccf), _annex_d(design, ccf.annex_d) if ccf.annex_d else None
    six_factors = bool(ccf.scores) or ccf.score is not None
    scored = score if isinstance(score, Unknown) else from_score(SIX_FACTOR, score)
    if by_annex and not six_factors:
        scored = by_annex[0]
    used = ccf.beta if ccf.beta is not None else scored if six_factors or by_annex else design.missing("ccf.beta")
    beta_d: Figure = used
    note: str | None = "beta_d equals beta, as no `ccf.beta_d` is stated"
    if ccf.beta_d is not None:
        beta_d, note = ccf.beta_d, None
    elif ccf.annex_d and by_annex and ccf.beta is None and not six_factors:
        beta_d, note = by_annex[1], "Z is 0, as no `ccf.annex_d.z` is stated" if ccf.annex_d.z is None else None
    pair = [value for value in by_annex or () if not isinstance(value, Unknown)]
    return CommonCause(used, beta_d, score, scored, (pair[0], pair[1]) if pair else None, note)


def group_betas(design: Design, cause: CommonCause) -> Iterator[tuple[KeyPath, Figure]]:
    """Each beta that a redundant group uses, and its place."""
    for path, group in design.groups:
        if group.voting.m < group.voting.n:
            beta, beta_d = cause.within(group)
            yield (*path, "ccf", "beta"), beta
            if group.ccf and group.ccf.beta_d is not None:
                yield (*path, "ccf", "beta_d"), beta_d


def _score(design: Design, ccf: Ccf) -> Level:
    if ccf.score is not None:
        return ccf.score
    if ccf.scores is None:
        return design.missing("ccf.scores")
    factors = ((name, getattr(ccf.scores, name)) for name in FACTORS)
    return across(sum, (design.missing(f"ccf.scores.{name}") if value is None else value for name, value in factors))


def _annex_d(design: Design, scores: AnnexD) -> tuple[Figure, Figure]:
    (x, y), role = scores.totals(), design.stated.role
    if x is None or y is None or role is None:
        absent = design.missing("ccf.annex_d.x" if x is None else "ccf.annex_d.y" if y is None else "role")
        return absent, absent
    return annex_d(x, y, scores.z or 0, logic=role == "logic")
