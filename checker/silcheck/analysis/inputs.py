"""From a subsystem's design to the plain numbers that the formulas take, noting each default and each gap."""

from silcheck.analysis.calculation import Measure
from silcheck.analysis.ccf import common_cause
from silcheck.analysis.design import Design
from silcheck.analysis.device import DeviceAnalysis
from silcheck.analysis.unknown import Figure, Unknown
from silcheck.notation import duration, percent
from silcheck.reliability.voting import Channel, Regime, Vote

DEFAULT_SWITCHOVER = 0.98


class Inputs:
    """The vote and the regime for one figure. They mean nothing while there are `gaps`."""

    def __init__(self, design: Design, measure: Measure, *, perfect_test: bool = False) -> None:
        self.design, self.stated, self.measure = design, design.stated, measure
        self.assumptions: list[str] = []
        self.gaps: list[Unknown] = []
        # The PFH of a vote with no spare channel is a sum of rates, whatever the tests and repairs.
        self.timeless = measure == "pfh" and not design.hft()
        self.repairs_count = not self.timeless and self.stated.method != "simplified"
        self.response = self._response()
        self.coverage = 1.0 if perfect_test else self._coverage()
        self.vote = self._vote()
        self.regime = self._regime()

    def _take(self, value: Figure | None, key: str = "") -> float:
        if value is None or isinstance(value, Unknown):
            self.gaps.append(self.design.missing(key) if value is None else value)
            return 1.0
        return value

    def _response(self) -> str:
        stated = self.stated.on_detected_fault
        if self.stated.voting.diagnostic:
            if stated not in (None, "trip-if-lost"):
                self.assumptions.append(f"1oo2D trips once both channels are lost, so `{stated}` is not used")
            return "trip-if-lost"
        if stated == "vote-to-trip":
            self.assumptions.append("a faulty channel votes to trip, so detected failures count as spurious only")
        return stated or "repair"

    def _coverage(self) -> float:
        test = self.stated.proof_test
        if test and test.coverage is not None:
            return test.coverage
        if not self.timeless:
            self.assumptions.append("the proof test finds every failure, as no `proof_test.coverage` is stated")
        return 1.0

    def _channel(self, devices: tuple[DeviceAnalysis, ...]) -> Channel:
        du = dd = sd = 0.0
        for device in devices:
            if isinstance(device.rates, Unknown):
                self.gaps.append(device.rates)
            else:
                du, dd, sd = du + device.rates.du, dd + device.rates.dd, sd + device.rates.sd
        if self.response == "vote-to-trip":
            dd = 0.0
        return Channel(0.0, du * self.coverage, du * (1 - self.coverage), dd, sd)

    def _vote(self) -> Vote:
        voting, ccf = self.stated.voting, self.stated.ccf
        if not self.design.listed():
            self.gaps.append(self.design.missing("channel"))
        channels = tuple(map(self._channel, self.design.channels()))
        detected = self.stated.method != "simplified" and any(channel.dd for channel in channels)
        if detected and self.measure == "pfh" and not (self.stated.on_detected_fault or voting.diagnostic):
            self.assumptions.append("the plant runs on after detected faults, as no `on_detected_fault` is stated")
        if self.stated.switchover is not None and not voting.diagnostic:
            self.assumptions.append("`switchover` is not used: it applies to 1oo2D alone")
        if voting.m == voting.n:
            if ccf:
                self.assumptions.append(f"beta is not applied: {voting} tolerates no fault")
            return Vote(voting.m, channels)
        cause = common_cause(self.design)
        if detected and ccf and ccf.beta_d is None:
            self.assumptions.append("beta_d equals beta, as no `ccf.beta_d` is stated")
        return Vote(voting.m, channels, self._take(cause.beta), self._take(cause.beta_d), self._switchover())

    def _switchover(self) -> float | None:
        if not self.stated.voting.diagnostic:
            return None
        if not any(isinstance(device.rates, Unknown) or device.rates.sd for device in self.design.devices()):
            self.assumptions.append("no safe failure is detected, as no `lambda_sd` or `dc_safe` is stated")
        if self.stated.switchover is None:
            self.assumptions.append(f"switchover works {percent(DEFAULT_SWITCHOVER)} of the time, as none is stated")
            return DEFAULT_SWITCHOVER
        return self.stated.switchover

    def _regime(self) -> Regime:
        runs_on, test = self.response == "repair", self.stated.proof_test
        interval = test.interval if test else None
        if self.timeless:
            return Regime(interval or 1.0, interval or 1.0, runs_on=runs_on)
        interval = self._take(interval, "proof_test.interval")
        mttr, mrt = self._repair_times() if self.repairs_count else (0.0, 0.0)
        return Regime(interval, self._mission(interval), mttr, mrt, runs_on)

    def _mission(self, interval: float) -> float:
        if self.coverage == 1:
            return interval
        mission = self._take(self.stated.mission_time, "mission_time")
        if self.stated.mission_time and mission < interval:
            self.assumptions.append(f"the mission time is one proof-test interval, {duration(interval)}, not less")
        return max(mission, interval)

    def _repair_times(self) -> tuple[float, float]:
        mttr, mrt = self.stated.mttr, self.stated.mrt
        if mrt is None:
            self.assumptions.append("MRT equals MTTR, as no `mrt` is stated")
        elif not any(channel.dd or channel.sd for channel in self.vote.channels):
            return mttr or 0.0, mrt
        restoration = self._take(mttr, "mttr")
        return restoration, restoration if mrt is None else mrt
