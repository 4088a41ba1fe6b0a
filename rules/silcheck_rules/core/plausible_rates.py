from collections.abc import Iterator
from typing import Annotated

from silcheck.plugin import (
    DEVICE_KINDS,
    FailureRate,
    Options,
    Outcome,
    SubsystemAnalysis,
    Unknown,
    at_least,
    choice,
    holds,
    option,
    rule,
    show,
)
from silcheck_rules.sources import IEC_61511_1, MANUAL, SILSAFE

FIT = 1e-9
LEAST = {"transmitter": 20e-9, "switch": 50e-9, "actuator": 120e-9, "valve": 300e-9}
SLIP = 1e-12


class Believable(Options):
    least_du: dict[Annotated[str, choice(DEVICE_KINDS)], FailureRate] = option(
        "The lowest dangerous undetected rate of each `kind` of device.",
        dict.fromkeys(DEVICE_KINDS, 0.0) | LEAST,
        stricter="higher",
    )
    least_final: FailureRate = option("The same for a final element's channel.", FIT, stricter="higher")


@rule(
    "core/plausible-rates",
    cites=[IEC_61511_1.clause("11.9.3"), SILSAFE.clause("(lower bounds)"), MANUAL.clause("credits")],
    options=Believable,
)
def plausible_rates(subsystem: SubsystemAnalysis, believable: Believable) -> Iterator[Outcome]:
    """No failure rate is too low to believe.

    A rate between 0 and 0.001 FIT is a slip of unit, such as `6e-7 FIT` for 6e-7 an hour. It is a warning if a final
    element's channel is below 1 FIT, or if a device is below the lowest rate that field data supports for its `kind`.
    """
    rated = subsystem.stated.rated
    stated = [("its rated PFH", rated.pfh if rated else None, (*subsystem.path, "rated", "pfh"), "pfh")]
    undetected = {}
    for device in subsystem.devices:
        if not isinstance(rates := device.rates, Unknown):
            undetected[device.id] = rates.du
            classes = (("lambda_du", rates.du), ("lambda_dd", rates.dd), ("lambda_s", rates.safe))
            stated += ((f"{device.id}'s `{key}`", x, device.at(key), f"{device.id}:{key}") for key, x in classes)
    slips = [each for each in stated if each[1] and each[1] < SLIP]
    for name, rate, at, aspect in slips:
        remedy = "check its unit: 1 FIT is 1e-9 /h"
        yield at_least(
            rate, SLIP, name=name, show=show.fit, bound="{}, so it is a slip", at=at, aspect=aspect, remedy=remedy
        )
    if slips:
        return
    remedy = "use field data, or waive this with the evidence for so low a rate"
    if rated and subsystem.stated.role == "final" and rated.source and 0 in (rated.pfd, rated.pfh):
        yield holds(False, "a final element is rated as never failing", at="rated", remedy=remedy, warning=True)
    for device in subsystem.devices:
        if (kind := device.stated.kind) and believable.least_du[kind] and device.id in undetected:
            yield at_least(
                undetected[device.id],
                believable.least_du[kind],
                name=f"{device.id}'s dangerous undetected rate",
                show=show.fit,
                bound=f"the {{}} lower bound of the kind `{kind}`",
                at=device.at("lambda_du"),
                aspect=device.id,
                remedy=remedy,
                warning=True,
            )
    if subsystem.stated.role == "final" and undetected and len(undetected) == len(subsystem.devices):
        channels = (
            subsystem.channels or [x for each in subsystem.redundancies for x in each.channels] or [subsystem.devices]
        )
        weakest = min(sum(undetected[device.id] for device in channel) for channel in channels)
        name = "a final element's dangerous undetected rate"
        outcome = at_least(
            weakest, believable.least_final, name=name, show=show.fit, bound="{}", remedy=remedy, warning=True
        )
        if outcome.status == "fail":
            yield outcome
