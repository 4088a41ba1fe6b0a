"""Beta, from what a subsystem states about common cause."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.unknown import Figure, Level, Unknown, across
from silcheck.reliability.beta import SIX_FACTOR, annex_d, from_score
from silcheck.reliability.common_cause import alpha_factors
from silcheck.reliability.numeric import rounded
from silcheck.spec.model.ccf import FACTORS, AnnexD, Ccf
from silcheck.spec.model.channels import Group
from silcheck.spec.problems import KeyPath

if TYPE_CHECKING:
    from silcheck.spec.model.fault_tree import CauseGroup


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
    stated: Ccf | None = None
    weights: tuple[float, ...] = ()
    """By a shock model, the shares of a channel's rate that fail 1 to N channels."""
    alpha_factors: tuple[float, ...] | None = None

    def weights_within(self, group: "CauseGroup") -> tuple[float, ...]:
        """Those of a tree's group: by its own model, else the subsystem's."""
        model = group.ccf or self.stated
        return model.weights(len(group.events), staggered=False) if model else ()

    def within(self, group: "Group | CauseGroup") -> tuple[Figure, Figure]:
        """A group's beta and beta_d: its own, else the subsystem's."""
        if not isinstance(group, Group) and (weights := self.weights_within(group)):
            return (equivalent := rounded(1 - weights[0])), equivalent
        beta, beta_d = (group.ccf.beta, group.ccf.beta_d) if group.ccf else (None, None)
        if beta is None:
            return self.beta, self.beta_d if beta_d is None else beta_d
        return beta, beta if beta_d is None else beta_d


def common_cause(design: Design) -> CommonCause:
    """As stated. A shock model or a Markov model gives the equivalent beta that the rules judge."""
    stated, cause = design.stated, _stated(design)
    if not (stated.fault_tree or stated.markov or (stated.ccf and stated.ccf.has_shocks)):
        return cause
    cause, beta = cause._replace(stated=stated.ccf), cause.beta
    if stated.fault_tree:
        return cause
    if stated.markov:
        beta = rounded(stated.markov.beta(stated.voting.n))
    elif stated.ccf and stated.voting.n > 1:
        staggered = bool(stated.ccf.alpha and stated.proof_test and stated.proof_test.staggered)
        weights = stated.ccf.weights(stated.voting.n, staggered=staggered)
        alphas = tuple(map(rounded, alpha_factors(weights, staggered=staggered)))
        cause, beta = cause._replace(weights=weights, alpha_factors=alphas), rounded(1 - weights[0])
    return cause._replace(beta=beta, beta_d=beta, beta_d_note=None)


def _stated(design: Design) -> CommonCause:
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
    groups: list[tuple[KeyPath, Group | CauseGroup]] = [
        (path, group) for path, group in design.groups if group.voting.m < group.voting.n
    ]
    if tree := design.stated.fault_tree:
        groups += (
            ((*design.path, "fault_tree", "common_cause", at), each) for at, each in enumerate(tree.common_cause)
        )
    for path, group in groups:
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
