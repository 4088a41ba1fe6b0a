"""The requirement that IEC 61511 Table 6 and Route 2H share."""

from collections.abc import Iterator

from silcheck.plugin import (
    DeviceAnalysis,
    Fraction,
    Options,
    Outcome,
    SubsystemAnalysis,
    Unknown,
    across,
    at_least,
    option,
    show,
    unknown,
)

LEAST_HFT = {
    # IEC 61511-1 11.4.5 Table 6, and IEC 61508-2 7.4.4.3.1. For each mode, SIL: least HFT.
    "low-demand": {1: 0, 2: 0, 3: 1, 4: 2},
    "high-demand": {1: 0, 2: 1, 3: 1, 4: 2},
    "continuous": {1: 0, 2: 1, 3: 1, 4: 2},
}
WITHOUT_HFT = 3
"""The highest SIL of a certificate that does not state its fault tolerance."""


class Diagnostics(Options):
    least_dc: Fraction = option("The lowest diagnostic coverage of a type B device.", 0.6, stricter="higher")


def highest_sil(least_hft: dict[int, int], hft: int) -> int:
    """The highest SIL that a table of least fault tolerance allows."""
    return max(sil for sil, needed in least_hft.items() if hft >= needed)


def allows(subsystem: SubsystemAnalysis, options: Diagnostics) -> int | Unknown:
    """The highest SIL at which `judged` would pass."""
    if subsystem.hft is None:
        return WITHOUT_HFT
    levels: list[int | Unknown] = [highest_sil(LEAST_HFT[subsystem.function.mode], subsystem.hft)]
    for device in _needing_diagnostics(subsystem):
        enough = _diagnosed(device, options)
        levels.append(enough if isinstance(enough, Unknown) else 4 * enough)
    return across(min, levels)


def judged(subsystem: SubsystemAnalysis, options: Diagnostics, other_way: str = "") -> Iterator[Outcome]:
    """The fault tolerance suits the mode and the target SIL. On a stated route, complex devices have diagnostics."""
    needed = LEAST_HFT[subsystem.function.mode][subsystem.target_sil]
    if subsystem.certificate_routes:
        yield from certified(subsystem, needed)
        return
    yield at_least(
        subsystem.hft,
        needed,
        name="fault tolerance",
        bound=f"the {{}} that SIL {subsystem.target_sil} needs in {subsystem.function.mode} mode",
        at="voting",
        remedy=f"vote 1oo{needed + 1} or 2oo{needed + 2}{other_way}",
    )
    if subsystem.stated.route and (lacking := subsystem.lacking_devices) is not None:
        yield unknown(lacking, "the diagnostic coverage", aspect="dc")
    for device in _needing_diagnostics(subsystem):
        if isinstance(device.type, Unknown) and _diagnosed(device, options) is device.type:
            yield unknown(device.type, "whether it needs diagnostics", aspect=f"dc:{device.id}")
            continue
        yield at_least(
            device.dc,
            options.least_dc,
            name=f"{device.id}'s diagnostic coverage",
            show=show.percent,
            bound="the {} that a type B device needs on this route",
            at="route",
            aspect=f"dc:{device.id}",
            remedy="add diagnostics, or use `route: 1H`",
        )


def certified(subsystem: SubsystemAnalysis, needed: int) -> Iterator[Outcome]:
    """A certificate's stated fault tolerance meets the route. Leaving it out is a warning, and at SIL 4 an error."""
    if subsystem.hft is not None or needed:
        yield at_least(
            subsystem.missing("rated.hft") if subsystem.hft is None else subsystem.hft,
            needed,
            name="the rated fault tolerance",
            bound=f"the {{}} that SIL {subsystem.target_sil} needs on this route",
            at="rated.hft",
            remedy="use a subsystem that is certified with more fault tolerance",
            warning=subsystem.hft is None and subsystem.target_sil <= WITHOUT_HFT,
        )


def _needing_diagnostics(subsystem: SubsystemAnalysis) -> list[DeviceAnalysis]:
    return [device for device in subsystem.devices if not device.known_simple] if subsystem.stated.route else []


def _diagnosed(device: DeviceAnalysis, options: Diagnostics) -> bool | Unknown:
    if isinstance(device.dc, Unknown):
        return device.dc
    if device.dc >= options.least_dc:
        return True
    return device.type if isinstance(device.type, Unknown) else False
