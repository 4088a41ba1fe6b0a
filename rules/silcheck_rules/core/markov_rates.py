from collections.abc import Iterator

from silcheck.plugin import Fraction, Options, Outcome, SubsystemAnalysis, Unknown, at_least, option, rule, show
from silcheck_rules.sources import MANUAL

_NAMES = {
    "undetected": "the rate into states that only a test can clear",
    "missed": "the rate into states that no test clears",
    "safe": "the rate into safe states",
}


class Shortfall(Options):
    tolerance: Fraction = option("How far the model may be below the stated figure.", 0.1, stricter="lower")


@rule("core/markov-rates", cites=[MANUAL.clause("models, Markov models")], options=Shortfall)
def markov_rates(subsystem: SubsystemAnalysis, allowed: Shortfall) -> Iterator[Outcome]:
    """A Markov model fails as often as its devices' data, its test's coverage and its stated beta say.

    It compares the transitions out of the initial state; later ones are not checked. A model that is meant to fail
    less, such as one of a cold standby, needs a waiver.
    """
    if not subsystem.stated.markov:
        return
    share, margin = 1 - allowed.tolerance, f"less {show.percent(allowed.tolerance)}"
    for kind, modelled, stated in subsystem.model_rates():
        yield at_least(
            modelled,
            stated if isinstance(stated, Unknown) else stated * share,
            name=_NAMES[kind],
            show=show.per_hour,
            bound=f"the {{}} that the channels' devices give, {margin}",
            at="markov.transitions",
            aspect=kind,
            remedy="correct the rates, or add the states that are missing",
        )
    if subsystem.redundant and subsystem.stated.ccf and (beta := subsystem.stated.ccf.beta) is not None:
        yield at_least(
            subsystem.beta,
            beta * share,
            name="the model's beta",
            show=show.percent,
            bound=f"the {{}} that is stated, {margin}",
            at="ccf.beta",
            aspect="beta",
            remedy="give it a `common_cause` transition to a dangerous state at that share of a channel's rate",
        )
