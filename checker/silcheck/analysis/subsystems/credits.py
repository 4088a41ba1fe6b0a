"""The credits that a subsystem takes without evidence, and its design without them."""

from collections.abc import Iterable, Iterator
from functools import partial

from silcheck.analysis.devices.device import DeviceAnalysis, Rates, is_document
from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.subsystems.parts import Credit
from silcheck.analysis.subsystems.systematic import systematic_capability
from silcheck.analysis.unknown import Unknown, missing
from silcheck.notation import duration, keys, listing
from silcheck.reliability.numeric import rounded
from silcheck.spec.model.ccf import SEPARATION_SCALES, Separation
from silcheck.spec.model.function import Function

TESTS_PER_DEMAND = 100
"""How often diagnostics must run for each demand, if they are too slow for the process safety time."""


def unevidenced(design: Design, function: Function) -> Iterator[Credit]:
    """Those that any kind may take, then its own kind's."""
    stated = design.stated
    yield from _time_to_detect(design)  # first, so that withholding the diagnostics altogether overrides it
    busy, trips = function.mode != "low-demand", stated.on_detected_fault in ("trip-if-lost", "vote-to-trip")
    if busy or trips:
        alone = [x for x, hft in design.placements() if not hft and isinstance(x.rates, Rates) and x.rates.dd]
        if alone and trips and stated.role in ("final", None) and not is_document(stated.second_shutdown_path):
            name = "a trip on the final element's own fault"
            yield Credit("second_shutdown_path", name, design.missing("second_shutdown_path"), _running_on)
        for device in alone if busy else ():
            yield from _diagnostics(device, function)
    if stated.route == "2H" and (bare := [x.id for x in _devices(design) if not is_document(x.stated.source)]):
        reason = f"no document is the `source` of {listing(bare, 'or')}"
        lacking = design.unknown(reason, "name the field data in `source`, or take another route", "route")
        yield Credit("2H", "Route 2H's field data", lacking, lambda same: same.changed(route="1H"), warning=True)
    if stated.voting.diagnostic and stated.on_detected_fault == "repair":
        reason = "1oo2D trips once both channels are lost, but `repair` says that the plant runs on"
        lacking = design.unknown(reason, "state `on_detected_fault: trip-if-lost`, or vote 1oo2", "on_detected_fault")
        yield Credit("1oo2D", "1oo2D's own trip", lacking, lambda same: same, refuted=True, warning=True)
    if design.redundant and systematic_capability(design)[1]:
        yield from _independence(design)
    yield from design.credits()


def without(credits: Iterable[Credit], design: Design) -> Design:
    """The design with none of these."""
    for each in credits:
        design = each.withheld(design)
    return design


def _devices(design: Design) -> list[DeviceAnalysis]:
    return list({device.id: device for device, _ in design.placements()}.values())


def _time_to_detect(design: Design) -> Iterator[Credit]:
    """An MTTR includes the time to find a fault. Slower diagnostics hide it for their share of the test interval."""
    test = design.stated.proof_test
    for device in _devices(design):
        interval = device.stated.diagnostic_interval or 0
        if interval > (design.stated.mttr or 0) and isinstance(device.rates, Rates) and device.rates.dd:
            reason = f"they take {duration(interval)}, which its `mttr` does not include"
            lacking = Unknown(reason, "run them more often, or add that to `mttr`", device.at("diagnostic_interval"))
            late = device.late(min(interval / ((test and test.interval) or interval), 1.0))
            yield Credit(f"detection:{device.id}", f"prompt diagnostics of {device.id}", lacking, partial(_with, late))


def _with(device: DeviceAnalysis, design: Design) -> Design:
    return design.with_device(device)


def _running_on(design: Design) -> Design:
    return design.changed(on_detected_fault="repair")


def _independence(design: Design) -> Iterator[Credit]:
    if absent := [key for key in SEPARATION_SCALES if getattr(design.stated.separation, key, None) is None]:
        lacking = design.unknown(f"its `separation` leaves out {keys(absent)}", "state them", "separation")
        yield Credit("capability", "one more SC for independent channels", lacking, _not_apart, warning=True)


def _not_apart(design: Design) -> Design:
    return design.changed(separation=Separation.model_construct(cabinet="shared"))


def _diagnostics(device: DeviceAnalysis, function: Function) -> Iterator[Credit]:
    """With no other channel to act meanwhile, a fault must be found in time (IEC 61508-2 7.4.4.1)."""
    credit = partial(Credit, f"diagnostics:{device.id}", f"the diagnostics of {device.id}")
    withheld, interval = partial(_with, device.undiagnosed()), device.stated.diagnostic_interval
    if interval is None:
        yield credit(missing(f"device {device.id}", device.at(), "diagnostic_interval"), withheld)
        return
    times = [each.response_time for each in function.subsystems]
    taken, allowed = sum(filter(None, times)), function.process_safety_time
    if None in times and function.response_time:
        taken, times = max(taken, function.response_time), []
    open_ways = []
    if allowed is None or rounded(interval + taken) < rounded(allowed):
        open_ways.append(["process_safety_time"] * (allowed is None) + ["response_time"] * (None in times))
    if function.mode == "high-demand" and rounded(interval * (function.demand_rate or 0) * TESTS_PER_DEMAND) <= 1:
        open_ways.append(["demand_rate"] * (function.demand_rate is None))
    place = device.at("diagnostic_interval")
    if not open_ways:
        reason = f"{device.id}'s diagnostics take {duration(interval)}, too long to act before the hazard"
        remedy = "run them more often, or count its detected failures as undetected"
        yield credit(Unknown(reason, remedy, place), withheld, refuted=True)
    elif all(open_ways):
        wanted = " or ".join(map(keys, open_ways))
        yield credit(Unknown(f"function {function.id} states no {wanted}", f"add {wanted} to it", place), withheld)
