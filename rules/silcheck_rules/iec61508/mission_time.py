from collections.abc import Iterator

from silcheck.plugin import Outcome, SubsystemAnalysis, rule
from silcheck_rules.sources import MANUAL
from silcheck_rules.wear_out import within_useful_life


@rule("iec61508/mission-time", cites=[MANUAL.clause("methods")])
def mission_time(subsystem: SubsystemAnalysis) -> Iterator[Outcome]:
    """The mission time, and the proof-test interval, are within each device's useful life.

    Every method takes failure rates as constant, which they are only until a device wears out. It applies to
    devices that state a `useful_life`.
    """
    return within_useful_life(subsystem)
