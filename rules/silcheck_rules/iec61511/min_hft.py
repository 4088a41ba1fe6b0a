from collections.abc import Iterator

from silcheck.plugin import Outcome, Route, SubsystemAnalysis, rule
from silcheck_rules.fault_tolerance import Diagnostics, allows, judged
from silcheck_rules.sources import IEC_61511_1


@rule("iec61511/min-hft", cites=[IEC_61511_1.clause("11.4"), IEC_61511_1.clause("Table 6")], options=Diagnostics)
def min_hft(subsystem: SubsystemAnalysis, options: Diagnostics) -> Iterator[Outcome]:
    """The hardware fault tolerance is at least what Table 6 asks for.

    That is 0 for SIL 1; 0 for SIL 2 in low-demand mode, else 1; 1 for SIL 3; and 2 for SIL 4.
    It applies where `route` is `iec61511` or not stated. On the stated route, type B devices also need diagnostics.
    A certificate's stated `hft` is held to it too.
    """
    if "iec61511" in subsystem.routes | subsystem.certificate_routes:
        other_way = "" if subsystem.stated.route else "; or state `route: 1H` to be judged by the SFF alone"
        yield from judged(subsystem, options, other_way)


TABLE_6 = Route("iec61511", min_hft, allows, by_default=True, certificates=True)
