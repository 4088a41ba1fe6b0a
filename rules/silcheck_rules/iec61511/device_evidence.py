from collections.abc import Callable, Iterator
from typing import Annotated

from silcheck.plugin import DeviceAnalysis, Options, Outcome, SubsystemAnalysis, choice, holds, option, rule, show
from silcheck_rules.sources import IEC_61508_2, IEC_61511_1, MANUAL

STATED: dict[str, Callable[[DeviceAnalysis], object]] = {
    "source": lambda device: device.stated.source,
    "systematic_capability": lambda device: (
        device.stated.systematic_capability or device.documents(device.stated.prior_use)
    ),
    "useful_life": lambda device: device.stated.useful_life,
}


class Evidence(Options):
    required: list[Annotated[str, choice(tuple(STATED))]] = option(
        "What each device must state.", list(STATED), stricter="higher"
    )


@rule(
    "iec61511/device-evidence",
    cites=[IEC_61511_1.clause("11.9.3"), IEC_61508_2.clause("7.4.3"), MANUAL.clause("credits")],
    options=Evidence,
    severity="warning",
)
def device_evidence(subsystem: SubsystemAnalysis, evidence: Evidence) -> Iterator[Outcome]:
    """Each device says where its data comes from, why it is fit for safety use, and how long it lasts.

    Documented `prior_use` takes the place of a `systematic_capability`. A rated subsystem needs its `source`.
    """
    for name, place, source in subsystem.taken_figures if "source" in evidence.required else ():
        message = f"{name} {'names its' if source else 'has no'} `source`"
        yield holds(bool(source), message, int(not source), 0, at=place, remedy="name the certificate")
    for device in subsystem.devices:
        absent = [key for key in evidence.required if not STATED[key](device)]
        message = f"{device.id} states no {show.keys(absent, 'or')}" if absent else f"{device.id} has its evidence"
        remedy = "take them from its safety manual; documented `prior_use` may stand in for a systematic capability"
        yield holds(not absent, message, len(absent), 0, at=device.at(), aspect=device.id, remedy=remedy)
