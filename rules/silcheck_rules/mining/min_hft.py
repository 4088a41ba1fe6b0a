from collections.abc import Iterator

from silcheck.plugin import Outcome, SubsystemAnalysis, at_least, holds, rule, unknown
from silcheck_rules.sources import NIOSH


@rule("mining/min-hft", cites=[NIOSH.clause("Table 14"), NIOSH.clause("6.4.5")])
def min_hft(subsystem: SubsystemAnalysis) -> Iterator[Outcome]:
    """The hardware fault tolerance is at least what Table 14 asks for, or a documented exception applies.

    For SIL 1, 2 and 3, a simple (type A) device needs 0, 0 and 1, and a complex (type B) one 0, 1 and 2. SIL 4 is
    not covered. It applies where `route` is `mining`.

    There are three exceptions. A device may be `inherently_safe`, or have a service history in `prior_use`; each
    must name its document. Where the SFF is known, NIOSH prefers Route 1H: state `route: 1H`.
    """
    if subsystem.stated.rated or subsystem.stated.route != "mining":
        return
    if not subsystem.devices:
        yield unknown(subsystem.missing("channel"), "the fault tolerance needed")
    for device in subsystem.devices:
        sil = subsystem.target_sil
        if (needed := device.table_14_hft(sil)) is None:
            yield holds(
                False, "Table 14 does not cover SIL 4", sil, 3, at="route", aspect=device.id, remedy="use `route: 1H`"
            )
            continue
        basis = device.table_14_exception or f"type {device.type}"
        yield at_least(
            subsystem.hft,
            needed,
            name="fault tolerance",
            bound=f"the {{}} that SIL {sil} needs for {device.id} ({basis})",
            at="voting",
            aspect=device.id,
            remedy=f"add channels; or name the document for an exception in the `prior_use` or `inherently_safe` of "
            f"{device.id}; or, if its SFF is known, use `route: 1H`",
        )
