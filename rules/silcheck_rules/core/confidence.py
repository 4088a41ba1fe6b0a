from collections.abc import Iterator

from silcheck.plugin import Fraction, FunctionAnalysis, Options, Outcome, at_least, option, rule, show
from silcheck_rules.sources import MANUAL


class Confidence(Options):
    confidence: Fraction = option("The least probability of meeting the target.", 0.9, stricter="higher")


@rule("core/confidence", cites=[MANUAL.clause("methods, Uncertainty")], options=Confidence)
def confidence(function: FunctionAnalysis, options: Confidence) -> Iterator[Outcome]:
    """The function is likely enough to meet its target, given how uncertain its failure rates are.

    It applies where a device states an `error_factor`. The limits that its hazards set count too.
    The default of 90% is silcheck's own.
    """
    if spread := function.uncertainty:
        yield at_least(
            spread.probability,
            options.confidence,
            name="the probability of meeting the target",
            show=show.percent,
            bound="the {} confidence asked for",
            at="target",
            remedy=f"the 95th percentile is {show.scientific(spread.p95)} against a limit of "
            f"{show.scientific(function.limit)}: widen the margin, or get better failure data",
        )
