from collections.abc import Iterator

from silcheck.plugin import (
    DeviceAnalysis,
    Outcome,
    Route,
    SubsystemAnalysis,
    Unknown,
    across,
    holds,
    need,
    rule,
    show,
    unknown,
)
from silcheck_rules.fault_tolerance import WITHOUT_HFT, certified
from silcheck_rules.sources import IEC_61508_2


@rule("iec61508/sff-constraint", cites=[IEC_61508_2.clause("7.4.4.2"), IEC_61508_2.clause("Tables 2 and 3")])
def sff_constraint(subsystem: SubsystemAnalysis) -> Iterator[Outcome]:
    """Route 1H allows the target SIL, given each device's type and safe failure fraction and the fault tolerance.

    | SFF           | Type A: SIL at HFT 0, 1, 2 | Type B  |
    |---------------|----------------------------|---------|
    | below 60%     | 1, 2, 3                    | 0, 1, 2 |
    | 60% to 90%    | 2, 3, 4                    | 1, 2, 3 |
    | 90% to 99%    | 3, 4, 4                    | 2, 3, 4 |
    | 99% and above | 3, 4, 4                    | 3, 4, 4 |

    A device's fault tolerance is that of the votes that it stands in. It applies where `route` is `1H` or not stated.
    A rated subsystem needs a stated `hft` of 1 or more for SIL 4.
    """
    if "1H" in subsystem.certificate_routes and subsystem.target_sil > WITHOUT_HFT:
        yield from certified(subsystem, 1)
    if "1H" not in subsystem.routes:
        return
    if (lacking := subsystem.lacking_devices) is not None:
        yield unknown(lacking, "the SFF")
    target = subsystem.target_sil
    for device, hft, allowed in _allowed(subsystem):
        if isinstance(allowed, Unknown):
            yield unknown(allowed, "the SIL that Route 1H allows", target, aspect=device.id)
            continue
        facts = f"type {device.type}, SFF {show.percent(need(device.sff), 4)}, HFT {hft}"
        message = f"Route 1H allows {show.sil(allowed)} for {device.id} ({facts}); the target is SIL {target}"
        remedy = _remedy(subsystem, device) if allowed < target else ""
        yield holds(allowed >= target, message, allowed, target, at="voting", aspect=device.id, remedy=remedy)


def _allowed(subsystem: SubsystemAnalysis) -> list[tuple[DeviceAnalysis, int, int | Unknown]]:
    return [(device, hft, device.route_1h_sil(hft)) for device, hft in subsystem.placements]


def _allows(subsystem: SubsystemAnalysis) -> int | Unknown:
    highest = WITHOUT_HFT if subsystem.certificate_routes and not subsystem.hft else 4
    return across(min, [highest, *(allowed for _, _, allowed in _allowed(subsystem))])


ROUTE_1H = Route("1H", sff_constraint, _allows, by_default=True, certificates=True)


def _remedy(subsystem: SubsystemAnalysis, device: DeviceAnalysis) -> str:
    enough = [hft for hft in (1, 2) if need(device.route_1h_sil(hft)) >= subsystem.target_sil]
    ways = [f"raise the fault tolerance to {hft} (1oo{hft + 1} or 2oo{hft + 2})" for hft in enough[:1]]
    rates = device.rates
    if not isinstance(rates, Unknown) and rates.safe is None and device.stated.sff is None:
        ways.append(f"state `lambda_s` or `sff` for {device.id}")
    else:
        ways.append("use a device with a higher SFF")
    if subsystem.stated.route is None:
        ways.append("state `route: iec61511` or `route: 2H` if the device has the evidence for it")
    return "; or ".join(ways)
