from collections.abc import Iterator

from silcheck.plugin import (
    Fraction,
    Options,
    Outcome,
    RuleSetsOn,
    SubsystemAnalysis,
    Unknown,
    at_least,
    holds,
    option,
    rule,
    show,
)
from silcheck_rules.redundancy import has_own_beta
from silcheck_rules.sources import IEC_61508_6


class Floor(Options):
    least_beta: Fraction = option("The lowest beta that may be assumed.", 0.005, stricter="higher")
    least_field_beta: Fraction = option("The same for sensors and final elements.", 0.01, stricter="higher")


@rule("iec61508/common-cause", cites=[IEC_61508_6.clause("Annex D"), IEC_61508_6.clause("Table D.4")], options=Floor)
def common_cause(subsystem: SubsystemAnalysis, floors: Floor, on: RuleSetsOn) -> Iterator[Outcome]:
    """Redundant channels assume a beta of at least Annex D's lowest: 0.5% for logic, and 1% for any other role.

    Common cause is usually most of a redundant subsystem's PFD, so leaving it out can gain a whole SIL on paper.
    A stated `beta_d`, and the betas of groups within a channel, are held to the same floor. Where `annex_d` is
    scored, no beta in use may be below the one that it gives. The same holds for a six-factor score.

    A shock model or a Markov model is judged by its equivalent beta, with a warning if the shocks that defeat the vote
    are below the floor. In a fault tree, events that back one another up must be in a common-cause group.
    """
    if not subsystem.redundant:
        return
    floor = max(floors.least_beta, 0 if subsystem.stated.role == "logic" else floors.least_field_beta)
    for index, (place, beta) in enumerate(subsystem.group_betas, 1):
        yield _floored(beta, floor, "a group's beta")._replace(at=place, aspect=f"group:{index}")
    yield from _as_scored(subsystem)
    if "greenlang" not in on:
        yield from _by_six_factors(subsystem)
    if apart := subsystem.ungrouped:
        message = f"no common cause fails {show.listing(apart, 'or')} together with enough backups to defeat the tree"
        remedy = "under `common_cause`, group each with the events that back it up"
        yield holds(False, message, at="fault_tree", aspect="ungrouped", remedy=remedy)
        return
    if not has_own_beta(subsystem):
        return
    if subsystem.defeating_share is not None:
        lethal = _floored(
            subsystem.defeating_share, floors.least_beta, "the share of failures that defeat the vote at once"
        )
        yield lethal._replace(at="ccf", aspect="lethal", warning=True)
    outcome = _floored(subsystem.beta, floor, "beta")
    if subsystem.model_rates() and outcome.status == "fail":
        outcome = outcome._replace(remedy="give its model a `common_cause: true` transition to a dangerous state")
    yield outcome
    if subsystem.stated.ccf and subsystem.stated.ccf.beta_d is not None:
        yield _floored(subsystem.beta_d, floor, "beta_d")._replace(at="ccf.beta_d", aspect="beta_d")


def _as_scored(subsystem: SubsystemAnalysis) -> Iterator[Outcome]:
    if not subsystem.annex_d:
        return
    own = [((*subsystem.path, "ccf", name), getattr(subsystem, name)) for name in ("beta", "beta_d")]
    for place, beta in (*own, *subsystem.group_betas):
        yield at_least(
            beta,
            subsystem.annex_d[place[-1] == "beta_d"],
            name=str(place[-1]),
            show=show.percent,
            bound="the {} that its Annex D score gives",
            at=place,
            aspect=f"annex_d:{place[-1]}",
            remedy="state no other beta or score, so that Annex D sets it",
        )


def _by_six_factors(subsystem: SubsystemAnalysis) -> Iterator[Outcome]:
    """The `greenlang` rules judge a score in full. Without them, it must at least not contradict the spec."""
    ccf, apart = subsystem.stated.ccf, subsystem.stated.separation
    if not ccf or isinstance(subsystem.ccf_score, Unknown):
        return
    if ccf.beta is not None:
        bound, remedy = "the {} that its six-factor score gives", "state one of them, or correct it"
        scored = subsystem.scored_beta
        assert not isinstance(scored, Unknown)
        yield at_least(
            ccf.beta, scored, name="beta", show=show.percent, bound=bound, at="ccf.beta", aspect="score", remedy=remedy
        )
    elif apart and "shared" in vars(apart).values():
        message = "its beta comes from a score that no rule checks, although its channels share an installation"
        yield holds(False, message, at="ccf", aspect="score", remedy="add `greenlang` to `rulesets`", warning=True)


def _floored(beta: float | Unknown, floor: float, name: str) -> Outcome:
    return at_least(
        beta,
        floor,
        name=name,
        show=show.percent,
        bound="the {} floor for redundant channels",
        at="ccf.beta",
        remedy="assess the common cause; Annex D gives from 1% to 10% for field devices, 0.5% to 5% for logic",
    )
