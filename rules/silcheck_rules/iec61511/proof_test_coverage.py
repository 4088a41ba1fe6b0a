from collections.abc import Iterator

from silcheck.plugin import Fraction, Options, Outcome, SubsystemAnalysis, below, holds, option, rule, show
from silcheck_rules.sources import IEC_61511_1, MANUAL


class Plausible(Options):
    below: Fraction = option("The coverage from which a test is not believed.", 1.0, stricter="lower")


@rule(
    "iec61511/proof-test-coverage",
    cites=[IEC_61511_1.clause("16.3.1"), MANUAL.clause("methods")],
    options=Plausible,
    severity="warning",
)
def proof_test_coverage(subsystem: SubsystemAnalysis, plausible: Plausible) -> Iterator[Outcome]:
    """The proof test's coverage is stated, and is below 100%.

    Few real tests find every failure, and what they miss builds up for the whole mission time: at 90% coverage,
    yearly tests and a 20-year mission, a single channel's PFD is nearly three times the perfect test's.
    """
    coverages = subsystem.tests[0].coverages
    if not coverages or (subsystem.function.mode != "low-demand" and not subsystem.redundant):
        return
    stated = [coverage for coverage in coverages if coverage is not None]
    remedy = "state the coverage that the test procedure achieves, and `mission_time`"
    if None in coverages:
        message = "no proof-test coverage is stated, so 100% is assumed"
        yield holds(False, message, 1.0, plausible.below, at="proof_test", remedy=remedy)
    else:
        yield below(
            max(stated),
            plausible.below,
            name="proof-test coverage",
            show=show.percent,
            bound="{}",
            at="proof_test.coverage",
            remedy=remedy,
        )
