from collections.abc import Iterator

from silcheck.plugin import Outcome, Route, SubsystemAnalysis, rule
from silcheck_rules.fault_tolerance import Diagnostics, allows, judged
from silcheck_rules.sources import IEC_61508_2


@rule(
    "iec61508/route-2h", cites=[IEC_61508_2.clause("7.4.4.3.1"), IEC_61508_2.clause("7.4.4.3.4")], options=Diagnostics
)
def route_2h(subsystem: SubsystemAnalysis, options: Diagnostics) -> Iterator[Outcome]:
    """Route 2H allows the target SIL: there is enough fault tolerance, and type B devices have diagnostics.

    The least fault tolerance is 0 for SIL 1; 0 for SIL 2 in low-demand mode, else 1; 1 for SIL 3; and 2 for SIL 4.
    It applies where `route` is `2H`. The route rests on field data, whose quality is for an assessor to judge.
    """
    if "2H" in subsystem.routes | subsystem.certificate_routes:
        yield from judged(subsystem, options)


ROUTE_2H = Route("2H", route_2h, allows, certificates=True)
