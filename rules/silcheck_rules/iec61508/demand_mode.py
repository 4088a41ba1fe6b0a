from collections.abc import Iterator

from silcheck.plugin import Frequency, FunctionAnalysis, Number, Options, Outcome, at_most, holds, option, rule, show
from silcheck_rules.sources import NIOSH


class LowDemand(Options):
    highest_rate: Frequency = option("The highest demand rate of low-demand mode.", 1 / 8760, stricter="lower")
    demands_per_test: Number = option("The most demands in one proof-test interval.", 2.0, stricter="lower")


@rule("iec61508/demand-mode", cites=[NIOSH.clause("note 11")], options=LowDemand)
def demand_mode(function: FunctionAnalysis, low: LowDemand) -> Iterator[Outcome]:
    """The mode fits the demand rate and the test interval.

    Low demand is at most once a year. More than two demands between proof tests is a warning, since a demand is
    then likelier than a test to find a failure. It applies where `demand_rate` is stated.
    """
    rate = function.stated.demand_rate
    if rate is None:
        return
    if function.stated.mode != "low-demand":
        yield holds(True, f"{function.stated.mode} mode suits any demand rate", rate, at="demand_rate")
        return
    yield at_most(
        rate,
        low.highest_rate,
        name="the demand rate",
        show=show.per_year,
        bound="the {} limit of low-demand mode",
        at="demand_rate",
        remedy="state `mode: high-demand`, so that it is judged by its PFH",
    )
    tests = (subsystem.stated.proof_test for subsystem in function.subsystems)
    if longest := max((test.interval or 0 for test in tests if test), default=0):
        yield at_most(
            rate * longest,
            low.demands_per_test,
            name="the count of demands between proof tests",
            bound="the limit of {}",
            at="demand_rate",
            aspect="proof-test",
            warning=True,
            remedy=lambda: (
                f"test every {max(int(low.demands_per_test / rate / 730), 1)} mo, or state `mode: high-demand`"
            ),
        )
