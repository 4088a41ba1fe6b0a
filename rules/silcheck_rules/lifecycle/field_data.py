from collections.abc import Iterator

from silcheck.plugin import (
    FunctionAnalysis,
    Observed,
    Outcome,
    SubsystemAnalysis,
    Unknown,
    at_least,
    holds,
    rule,
    show,
    unknown,
)
from silcheck_rules.sources import IEC_61511_1


@rule("lifecycle/field-data", cites=[IEC_61511_1.clause("16")], always=True)
def field_data(subject: FunctionAnalysis | SubsystemAnalysis) -> Iterator[Outcome]:
    """Experience does not contradict what the design assumes.

    It fails where the observed rate is above the assumed one with 90% confidence, and warns with 70%. A device's
    failures are held against the part of its undetected rate that proof tests can find. A function's demands are held
    against `demand_rate`, its failed demands against the PFDavg, and its spurious trips against the target, else the
    calculated rate. The finding's figure is the lower 70% bound.
    It also warns if the observed failure rates would miss the target SIL.

    It needs no calendar, so it runs wherever there are records, whichever rule sets are on.
    """
    if isinstance(subject, SubsystemAnalysis):
        for device in subject.devices:
            if device.observed:
                coverage, rates = subject.coverage(device), device.rates
                assumed = rates if isinstance(rates, Unknown) else rates.du * (1 if coverage is None else coverage)
                yield _test(f"failures of {device.id}", device.observed, assumed, show.per_hour)
        return
    stated, trips = subject.stated, subject.spurious_limit
    low_demand = 1 / 8760 if stated.mode == "low-demand" else subject.missing("demand_rate")
    assumptions = {
        "demands": (low_demand if stated.demand_rate is None else stated.demand_rate, show.per_year),
        "spurious_trips": (subject.spurious_trip_rate if trips is None else trips, show.per_year),
        "failed_demands": (subject.pfd_avg, show.scientific),
    }
    for name, observed in subject.observed.items():
        yield _test(name.replace("_", " "), observed, *assumptions[name])
    if estimate := subject.with_experience.get("rate"):
        yield at_least(
            estimate.sil.achieved,
            subject.target_sil,
            name="with the observed failure rates, SIL",
            bound="the target of {}",
            at="target.sil",
            aspect="sil",
            warning=True,
            remedy="find the failures' cause, or test more often",
        )


def _test(name: str, observed: Observed, assumed: float | Unknown, notation: show.Notation) -> Outcome:
    if isinstance(assumed, Unknown):
        return unknown(assumed, f"the assumed rate of {name}", aspect=name)
    confidence = "90%" if observed.lower_90 > assumed else "70%" if observed.lower_70 > assumed else None
    verdict = f"is above the assumed {notation(assumed, 3)} with {confidence} confidence"
    message = f"{name}: {observed.events} observed, a rate of {notation(observed.rate, 3)}, which " + (
        verdict if confidence else f"does not contradict the assumed {notation(assumed, 3)}"
    )
    remedy = f"find the cause, and redo the design with {notation(observed.upper_70, 3)}, the upper 70% bound"
    return holds(
        not confidence,
        message,
        observed.lower_70,
        assumed,
        show=notation,
        aspect=name,
        remedy=remedy,
        warning=confidence == "70%",
    )
