"""A vote's spurious trip rate."""

from silcheck.analysis.subsystems.calculation import SpuriousTrips
from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.subsystems.inputs import fault_response
from silcheck.analysis.unknown import Figure, Unknown, gap, missing
from silcheck.reliability.numeric import rounded
from silcheck.reliability.spurious import COMPARED, Coincidence, compared, lundteigen_rausand
from silcheck.reliability.voting import Result
from silcheck.spec.model.channels import Group, Voted, listed


def voted_trips(design: Design, method: str | None) -> SpuriousTrips:
    """By the named method, else the subsystem's."""
    method = method or (design.stated.spurious.method if design.stated.spurious else "lundteigen-rausand")
    if not design.listed:
        return SpuriousTrips(design.missing("channel"), method)
    working = _Working(design)
    result = working.lundteigen_rausand() if method == "lundteigen-rausand" else working.compared(method)
    if (unknown := gap(working.gaps)) is not None:
        return SpuriousTrips(unknown, method)
    return SpuriousTrips(rounded(result.total), method, tuple(working.assumptions), result)


class _Working:
    def __init__(self, design: Design) -> None:
        self.design, self.cause, self.response = design, design.cause, fault_response(design)
        self.stated_beta = design.stated.spurious.beta if design.stated.spurious else None
        self.assumptions: list[str] = []
        self.gaps: list[Unknown] = []
        self.waits = False
        self.so: dict[str, float] = {}
        self.dd: dict[str, float] = {}
        for device in design.devices:
            rates = device.rates
            if isinstance(rates, Unknown) or rates.safe is None:
                self.gaps.append(
                    rates if isinstance(rates, Unknown) else missing(f"device {device.id}", device.at(), "lambda_s")
                )
                self.so[device.id] = self.dd[device.id] = 0.0
            elif self.response == "vote-to-trip":
                self.so[device.id], self.dd[device.id] = rates.safe + rates.dd, 0.0
            else:
                self.so[device.id], self.dd[device.id] = rates.safe, rates.dd

    def take(self, value: Figure) -> float:
        if isinstance(value, Unknown):
            self.gaps.append(value)
            return 0.0
        return value

    def lundteigen_rausand(self) -> Result:
        stated, detected = self.design.stated, None
        operation = self.vote(stated, detected=False)
        if self.response != "repair" and any(self.dd.values()):
            detected = self.vote(stated, detected=True)
            if self.response is None:
                self.assumptions.append(
                    "detected faults count towards spurious trips, as no `on_detected_fault` is stated"
                )
        if stated.voting.n > 1 and self.stated_beta is None:
            self.assumptions.append("spurious operations share beta, as no `spurious.beta` is stated")
        if stated.voting.diagnostic:
            self.assumptions.append("1oo2D trips spuriously as 1oo2 does")
        mdt = self.take(self.design.missing("mttr") if stated.mttr is None else stated.mttr) if self.waits else 0.0
        return lundteigen_rausand(operation, detected, mdt)

    def vote(self, voted: Voted, *, detected: bool) -> Coincidence:
        m, n, _ = voted.voting
        rates, needed = (self.dd, n - m + 1) if detected else (self.so, m)
        self.waits |= needed > 1
        beta, beta_d = self.cause.within(voted.ccf if isinstance(voted, Group) else None)
        if detected:
            shared = beta_d
        elif self.stated_beta is not None:
            shared = self.stated_beta
        else:
            shared = beta
        channels = tuple(
            (
                sum(rates[entry] for entry in series if isinstance(entry, str)),
                tuple(self.vote(entry, detected=detected) for entry in series if not isinstance(entry, str)),
            )
            for series in listed(voted)
        )
        return Coincidence(needed, channels, self.take(shared) if n > 1 else 0.0)

    def compared(self, method: str) -> Result:
        m, n, _ = voting = self.design.stated.voting
        if (m, n) not in COMPARED[method] or self.design.groups:
            reason = f"the {method} spurious-trip method covers only plain 1oo1, 1oo2, 2oo3 and 2oo4, not this {voting}"
            self.gaps.append(self.design.unknown(reason, "remove `spurious.method`", "spurious", "method"))
            return Result({}, (), ())
        if self.stated_beta is not None:
            self.assumptions.append(f"the {method} method takes the dangerous failures' beta, not `spurious.beta`")
        if method == "pds" and any(self.dd.values()):
            self.assumptions.append("the pds method leaves detected dangerous failures out of the spurious trip rate")
        so, dd = (
            max(sum(rates[d.id] for d in channel) for channel in self.design.channels) for rates in (self.so, self.dd)
        )
        return compared(method, m, n, so, dd, self.take(self.cause.beta) if COMPARED[method][m, n][1] else 0.0)
