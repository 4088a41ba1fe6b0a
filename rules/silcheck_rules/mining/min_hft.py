from collections.abc import Iterator

from silcheck.plugin import (
    DeviceAnalysis,
    Outcome,
    Route,
    SubsystemAnalysis,
    Unknown,
    across,
    at_least,
    holds,
    rule,
    unknown,
)
from silcheck_rules.fault_tolerance import WITHOUT_HFT, certified, highest_sil
from silcheck_rules.sources import NIOSH

TABLE_14 = {
    # For simple (type A) and complex (type B) devices, SIL: least HFT. It does not cover SIL 4.
    "A": {1: 0, 2: 0, 3: 1},
    "B": {1: 0, 2: 1, 3: 2},
}


@rule("mining/min-hft", cites=[NIOSH.clause("Table 14"), NIOSH.clause("6.4.5")])
def min_hft(subsystem: SubsystemAnalysis) -> Iterator[Outcome]:
    """The hardware fault tolerance is at least what Table 14 asks for, or a documented exception applies.

    For SIL 1, 2 and 3, a simple (type A) device needs 0, 0 and 1, and a complex (type B) one 0, 1 and 2. SIL 4 is
    not covered. It applies where `route` is `mining`.

    There are three exceptions. A device may be `inherently_safe`, or have a service history in `prior_use`; each
    must name its document, and `assumed` is none. Where the SFF is known, NIOSH prefers Route 1H: state `route: 1H`.
    `standard: mining` knows no Route 2H. A certificate's stated `hft` is held to the row for simple devices.
    """
    if {"1H", "2H"} <= subsystem.routes | subsystem.certificate_routes:
        message = "NIOSH knows no Route 2H, so Route 1H applies too"
        yield holds(False, message, at="route", remedy="state `route: 1H` or `route: mining`", warning=True)
    if "mining" in subsystem.certificate_routes:
        yield from (
            certified(subsystem, TABLE_14["A"][subsystem.target_sil]) if subsystem.target_sil < 4 else [_beyond(None)]
        )
    if "mining" not in subsystem.routes:
        return
    if (lacking := subsystem.lacking_devices) is not None:
        yield unknown(lacking, "the fault tolerance needed")
    for device, hft in subsystem.placements:
        sil = subsystem.target_sil
        if sil not in TABLE_14["A"]:
            yield _beyond(device.id)
            continue
        row = _least_hft(device)
        basis = _exception(device) or f"type {device.type}"
        yield at_least(
            hft,
            row if isinstance(row, Unknown) else row[sil],
            name="fault tolerance",
            bound=f"the {{}} that SIL {sil} needs for {device.id} ({basis})",
            at="voting",
            aspect=device.id,
            remedy=f"add channels; or name the document for an exception in the `prior_use` or `inherently_safe` of "
            f"{device.id}; or, if its SFF is known, use `route: 1H`",
        )


def _beyond(aspect: str | None) -> Outcome:
    return holds(False, "Table 14 does not cover SIL 4", 4, 3, at="route", aspect=aspect, remedy="use `route: 1H`")


def _exception(device: DeviceAnalysis) -> str | None:
    if document := device.documents(device.stated.inherently_safe):
        return f"inherently safe: {document}"
    if document := device.documents(device.stated.prior_use):
        return f"service history: {document}"
    return None


def _least_hft(device: DeviceAnalysis) -> dict[int, int] | Unknown:
    if _exception(device):
        return dict.fromkeys(TABLE_14["A"], 0)
    return device.type if isinstance(device.type, Unknown) else TABLE_14[device.type]


def _allows(subsystem: SubsystemAnalysis) -> int | Unknown:
    if subsystem.certificate_routes:
        return WITHOUT_HFT if subsystem.hft is None else highest_sil(TABLE_14["A"], subsystem.hft)
    if (lacking := subsystem.lacking_devices) is not None:
        return lacking
    rows = ((_least_hft(device), hft) for device, hft in subsystem.placements)
    return across(min, (row if isinstance(row, Unknown) else highest_sil(row, hft) for row, hft in rows))


ROUTE = Route("mining", min_hft, _allows, certificates=True)
