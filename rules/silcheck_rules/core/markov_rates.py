from collections.abc import Iterator

from silcheck.plugin import Fraction, Options, Outcome, SubsystemAnalysis, Unknown, at_least, holds, option, rule, show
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

    It compares the transitions out of the initial state, and the number of faults that the model and the vote survive.
    `core/credit-evidence` holds the model's figure to the vote's. A model that is meant to fail less, such as one of a
    cold standby, needs a waiver.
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
    if (survived := subsystem.stated.markov.fault_tolerance()) > (subsystem.hft or 0):
        message = f"its model survives {show.counted(survived, 'failure')}, but {subsystem.stated.voting} does not"
        yield holds(False, message, survived, subsystem.hft, at="voting", aspect="vote", remedy="make them agree")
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
