from collections.abc import Iterator

from silcheck.plugin import Outcome, SubsystemAnalysis, holds, rule, show
from silcheck_rules.sources import MANUAL
from silcheck_rules.wear_out import within_useful_life


@rule("iec61508/mission-time", cites=[MANUAL.clause("methods")])
def mission_time(subsystem: SubsystemAnalysis) -> Iterator[Outcome]:
    """The mission time, and the proof-test interval, are within each device's useful life.

    Every method takes failure rates as constant, which they are only until a device wears out. It applies to
    devices that state a `useful_life`. A mission shorter than the interval of an imperfect test fails too, since it
    would
    cancel what the test misses.
    """
    yield from within_useful_life(subsystem)
    mission, test = subsystem.stated.mission_time, subsystem.stated.proof_test
    if mission and test and test.interval and mission < test.interval and (test.coverage or 1) < 1:
        message = f"its mission of {show.duration(mission)} ends before its first proof test"
        remedy = "state the time until it is overhauled or replaced"
        yield holds(False, message, at="mission_time", aspect="shorter", remedy=remedy)
