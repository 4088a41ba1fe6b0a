"""From a subsystem's design to the plain numbers that the formulas take, noting each default and each gap."""

from collections.abc import Iterable, Mapping
from copy import copy
from typing import Self

from silcheck.analysis.devices.device import DeviceAnalysis
from silcheck.analysis.subsystems.calculation import Measure
from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.unknown import Figure, Unknown
from silcheck.notation import duration, percent
from silcheck.reliability.voting import Channel, Regime
from silcheck.spec.model.subsystem import ProofTest

_NO_TEST = ProofTest.model_construct()


def fault_response(design: Design) -> str | None:
    """What a detected fault leads to. 1oo2D trips once both channels are lost, whatever is stated."""
    return "trip-if-lost" if design.stated.voting.diagnostic else design.stated.on_detected_fault


class Inputs:
    """Each device's rates and the regime, for one figure. They mean nothing while there are `gaps`."""

    timeless = False
    """Whether the figure is a sum of rates, whatever the tests and repairs."""
    uses_beta = True
    uses_repairs = True

    def __init__(self, design: Design, measure: Measure, *, perfect_test: bool = False) -> None:
        self.design, self.stated, self.measure, self.perfect_test = design, design.stated, measure, perfect_test
        self.assumptions: list[str] = []
        self.gaps: list[Unknown] = []
        self.cause = design.cause
        runs_on = measure == "pfh" and self.stated.on_detected_fault == "repair"  # even in 1oo2D, as it is the worse
        self.response = "repair" if runs_on else fault_response(design) or "repair"
        self.parts = {device.id: self._part(device) for device in design.devices}
        self.detected = any(part.dd for part in self.parts.values())
        self.imperfect = any(part.never for part in self.parts.values())
        self._note_defaults()
        self._arrange()
        self.regime = self._regime()

    def tested_every(self, hours: float) -> Self:
        """The same with another proof-test interval."""
        twin = copy(self)
        twin.assumptions, twin.gaps = [*self.assumptions], [*self.gaps]
        twin.regime = self.regime._replace(interval=hours, mission=hours if self.timeless else twin._mission(hours))
        return twin

    def _arrange(self) -> None:
        """Put the parts together, as the kind does."""
        if self.stated.switchover is not None and not self.stated.voting.diagnostic:
            self.assumptions.append("`switchover` is not used: it applies to 1oo2D alone")

    def take(self, value: Figure | None, key: str = "") -> float:
        """The value. One that is missing goes among the gaps."""
        if value is None or isinstance(value, Unknown):
            self.gaps.append(self.design.missing(key) if value is None else value)
            return 1.0
        return value

    def _part(self, device: DeviceAnalysis) -> Channel:
        """One device's rates, split by the test that finds them."""
        if isinstance(device.rates, Unknown):
            self.gaps.append(device.rates)
            return Channel(0.0, 0.0, 0.0)
        proof, partial = self.design.coverage(device, "proof_test"), 0.0
        if proof is None and not self.timeless:
            self.assumptions.append("the proof test finds every failure, as no `proof_test.coverage` is stated")
        proof = 1.0 if proof is None or self.perfect_test else proof
        if self.stated.partial_test and not self.timeless:
            partial = min(self.take(self.design.coverage(device, "partial_test"), "partial_test.coverage"), proof)
        du, dd = device.rates.du, 0.0 if self.response == "vote-to-trip" else device.rates.dd
        return Channel(du * partial, du * (proof - partial), du * (1 - proof), dd, device.rates.sd)

    def _note_defaults(self) -> None:
        stated, note = self.stated, self.assumptions.append
        if stated.on_detected_fault not in (None, self.response):
            note(f"1oo2D trips once both channels are lost, so `{stated.on_detected_fault}` is not used")
        if self.response == "vote-to-trip":
            note("a faulty channel votes to trip, so detected failures count as spurious only")
        if self.detected and self.measure == "pfh" and not fault_response(self.design):
            note("the plant runs on after detected faults, as no `on_detected_fault` is stated")
        if stated.ccf and not self.uses_beta:
            note(f"beta is not applied to {self.measure.upper()}: {stated.voting} tolerates no fault")
        elif self.detected and self.cause.beta_d_note and stated.method != "simplified":
            note(self.cause.beta_d_note)
        test, own = stated.proof_test or _NO_TEST, [each.stated.proof_test_coverage for each in self.design.devices]
        if test.coverage is None and None in own and any(each is not None for each in own):
            note("a device with no `proof_test_coverage` takes the lowest of the others'")
        if test.staggered and self.design.groups:
            note("a group's channels are tested together: only the subsystem's own are staggered")
        if self.cause.annex_d and stated.ccf and (scores := stated.ccf.annex_d):
            x, y = scores.totals()
            betas = " and ".join(map(percent, self.cause.annex_d))
            note(f"Annex D: X = {x:g}, Y = {y:g} and Z = {scores.z or 0:g} give a beta and beta_d of {betas}")
        if any(not group.ccf or group.ccf.beta is None for _, group in self.design.groups):
            note("a group with no beta of its own takes the subsystem's")

    def in_series(self, names: Iterable[str], scales: Mapping[str, float]) -> Channel:
        """The rates of some devices together, with each named one's dangerous rates multiplied."""
        partial = proof = never = dd = sd = 0.0
        for name in names:
            part, scale = self.parts[name], scales.get(name, 1.0)
            partial, proof = partial + part.by_partial * scale, proof + part.by_proof * scale
            never, dd, sd = never + part.never * scale, dd + part.dd * scale, sd + part.sd
        return Channel(partial, proof, never, dd, sd)

    def _regime(self) -> Regime:
        runs_on, test, partial = self.response == "repair", self.stated.proof_test or _NO_TEST, self.stated.partial_test
        if self.timeless:
            return Regime(test.interval or 1.0, test.interval or 1.0, runs_on=runs_on)
        interval = self.take(test.interval, "proof_test.interval")
        mttr, mrt = self._repair_times() if self.uses_repairs else (0.0, 0.0)
        return Regime(
            interval,
            self._mission(interval),
            mttr,
            mrt,
            runs_on,
            partial_interval=self.take(partial.interval, "partial_test.interval") if partial else None,
            staggered=test.staggered and self.stated.voting.n > 1,
            test_all=test.on_failure == "test-all",
            duration=test.duration or 0.0,
        )

    def _mission(self, interval: float) -> float:
        if not self.imperfect:
            return interval
        mission = self.take(self.stated.mission_time, "mission_time")
        if self.stated.mission_time and mission < interval:
            self.assumptions.append(f"the mission time is one proof-test interval, {duration(interval)}, not less")
        return max(mission, interval)

    def _repair_times(self) -> tuple[float, float]:
        mttr, mrt = self.stated.mttr, self.stated.mrt
        if mrt is None:
            self.assumptions.append("MRT equals MTTR, as no `mrt` is stated")
        elif not self.detected and not self.stated.voting.diagnostic:
            return mttr or 0.0, mrt
        restoration = self.take(mttr, "mttr")
        return restoration, restoration if mrt is None else mrt
