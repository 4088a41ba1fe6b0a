"""The highest SIL that a subsystem's architecture allows, by its route."""

from silcheck.analysis.devices.device import DeviceAnalysis
from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.unknown import Level, Unknown, across
from silcheck.reliability.architecture import LEAST_TYPE_B_DC, NIOSH_TABLE_14, TABLE_6, highest_sil
from silcheck.spec.model.function import Mode


def architecture_sil(design: Design, mode: Mode) -> Level:
    """By the stated route, else Route 1H. The weakest device decides."""
    if (certified := design.certified_sil) is not None:
        return certified
    if not design.devices:
        return design.missing("channel")
    hft, devices = design.hft, design.devices
    match design.stated.route:
        case "2H" | "iec61511":
            return across(min, (_table_6_sil(device, hft, mode) for device in devices))
        case "mining":
            return across(min, (_table_14_sil(device, hft) for device in devices))
        case _:
            return across(min, (device.route_1h_sil(hft) for device in devices))


def _table_6_sil(device: DeviceAnalysis, hft: int, mode: Mode) -> Level:
    allowed = highest_sil(TABLE_6[mode], hft)
    if device.known_simple:
        return allowed
    if isinstance(device.dc, Unknown):
        return device.dc
    if device.dc >= LEAST_TYPE_B_DC:
        return allowed
    return device.type if isinstance(device.type, Unknown) else 0


def _table_14_sil(device: DeviceAnalysis, hft: int) -> Level:
    if device.table_14_exception:
        return max(NIOSH_TABLE_14["A"])
    return device.type if isinstance(device.type, Unknown) else highest_sil(NIOSH_TABLE_14[device.type], hft)
