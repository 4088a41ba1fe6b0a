"""The requirement that IEC 61511 Table 6 and Route 2H share."""

from collections.abc import Iterator

from silcheck.plugin import Fraction, Options, Outcome, SubsystemAnalysis, Unknown, at_least, option, show, unknown


class Diagnostics(Options):
    least_dc: Fraction = option("The lowest diagnostic coverage of a type B device.", 0.6, stricter="higher")


def least_hft(subsystem: SubsystemAnalysis, other_way: str = "") -> Outcome:
    """The fault tolerance suits the mode and the target SIL."""
    needed = subsystem.least_hft
    return at_least(
        subsystem.hft,
        needed,
        name="fault tolerance",
        bound=f"the {{}} that SIL {subsystem.target_sil} needs in {subsystem.function.mode} mode",
        at="voting",
        remedy=f"vote 1oo{needed + 1} or 2oo{needed + 2}{other_way}",
    )


def diagnosed(subsystem: SubsystemAnalysis, options: Diagnostics) -> Iterator[Outcome]:
    """Each complex device has enough diagnostic coverage."""
    if not subsystem.devices:
        yield unknown(subsystem.missing("channel"), "the diagnostic coverage", aspect="dc")
    for device in subsystem.devices:
        if device.known_simple:
            continue
        outcome = at_least(
            device.dc,
            options.least_dc,
            name=f"{device.id}'s diagnostic coverage",
            show=show.percent,
            bound="the {} that a type B device needs on this route",
            at="route",
            aspect=f"dc:{device.id}",
            remedy="add diagnostics, or use `route: 1H`",
        )
        if outcome.status == "fail" and isinstance(device.type, Unknown):
            outcome = unknown(device.type, "whether it needs diagnostics", aspect=outcome.aspect)
        yield outcome
