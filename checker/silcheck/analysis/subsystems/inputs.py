"""From a subsystem's design to the plain numbers that the formulas take, noting each default and each gap."""

from collections.abc import Mapping, Sequence

from silcheck.analysis.devices.device import DeviceAnalysis
from silcheck.analysis.subsystems.calculation import Measure
from silcheck.analysis.subsystems.ccf import common_cause
from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.unknown import Figure, Unknown
from silcheck.notation import duration, percent
from silcheck.reliability.beta import moon_factor
from silcheck.reliability.voting import Channel, Regime, Vote
from silcheck.spec.model.channels import Group, Voted, listed
from silcheck.spec.model.subsystem import ProofTest

DEFAULT_SWITCHOVER = 0.98
_NO_TEST = ProofTest.model_construct()


def fault_response(design: Design) -> str | None:
    """What a detected fault leads to. 1oo2D trips once both channels are lost, whatever is stated."""
    return "trip-if-lost" if design.stated.voting.diagnostic else design.stated.on_detected_fault


class Inputs:
    """The vote and the regime for one figure. They mean nothing while there are `gaps`."""

    def __init__(self, design: Design, measure: Measure, *, perfect_test: bool = False) -> None:
        self.design, self.stated, self.measure, self.perfect_test = design, design.stated, measure, perfect_test
        self.assumptions: list[str] = []
        self.gaps: list[Unknown] = [] if design.listed or design.logic else [design.missing("channel")]
        self.cause = common_cause(design)
        # The PFH of a vote with no spare channel is a sum of rates, whatever the tests and repairs.
        self.timeless = measure == "pfh" and not (design.hft or design.groups or design.logic)
        self.response = fault_response(design) or "repair"
        self.parts = {device.id: self._part(device) for device in design.devices}
        self.detected = any(part.dd for part in self.parts.values())
        self.imperfect = any(part.never for part in self.parts.values())
        self._note_defaults()
        self.switchover = self._switchover()
        self.vote = self.scaled({})
        self.regime = self._regime()

    def scaled(self, scales: Mapping[str, float]) -> Vote:
        """The vote, with each named device's dangerous rates multiplied."""
        return self._vote(self.stated, (self.cause.beta, self.cause.beta_d), scales)._replace(
            switchover=self.switchover,
            weights=self.cause.weights if self.stated.voting.m < self.stated.voting.n else (),
        )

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
        if stated.ccf and not (self.design.hft or self.design.groups or self.design.logic):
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

    def _vote(self, voted: Voted, betas: tuple[Figure, Figure], scales: Mapping[str, float]) -> Vote:
        m, n, _ = voted.voting
        if voted.channel:
            channels = (self.channel(voted.channel, scales),) * n
        else:
            channels = tuple(self.channel(series, scales) for series in listed(voted))
        if m == n or not channels:
            return Vote(m, channels)
        table = self.stated.ccf.moon if self.stated.ccf else None
        factor = moon_factor(table, m, n) if table else 1.0
        if factor is None:
            self.gaps.append(
                self.design.unknown(
                    f"the {table} MooN factors stop short of {voted.voting}", "remove `moon`", "ccf", "moon"
                )
            )
        return Vote(m, channels, self.take(betas[0]), self.take(betas[1]), None, factor or 1.0)

    def channel(self, series: Sequence[str | Group], scales: Mapping[str, float]) -> Channel:
        """The rates of devices and groups in series."""
        partial = proof = never = dd = sd = 0.0
        groups = []
        for entry in series:
            if isinstance(entry, str):
                part, scale = self.parts[entry], scales.get(entry, 1.0)
                partial, proof = partial + part.by_partial * scale, proof + part.by_proof * scale
                never, dd, sd = never + part.never * scale, dd + part.dd * scale, sd + part.sd
            else:
                groups.append(self._vote(entry, self.cause.within(entry), scales))
        return Channel(partial, proof, never, dd, sd, tuple(groups))

    def _switchover(self) -> float | None:
        if not self.stated.voting.diagnostic:
            if self.stated.switchover is not None:
                self.assumptions.append("`switchover` is not used: it applies to 1oo2D alone")
            return None
        if self.design.groups:
            self.gaps.append(self.design.unknown("1oo2D channels cannot hold groups", "vote them 1oo2", "voting"))
        if not any(part.sd for part in self.parts.values()):
            self.assumptions.append("no safe failure is detected, as no `lambda_sd` or `dc_safe` is stated")
        if self.stated.switchover is None:
            self.assumptions.append(f"switchover works {percent(DEFAULT_SWITCHOVER)} of the time, as none is stated")
            return DEFAULT_SWITCHOVER
        return self.stated.switchover

    def _regime(self) -> Regime:
        runs_on, test, partial = self.response == "repair", self.stated.proof_test or _NO_TEST, self.stated.partial_test
        if test.duration and self.measure == "pfh" and self.vote.r == 1 and not self.design.logic:
            reason = "a PFH cannot represent a test that takes the only channel out of service"
            self.gaps.append(
                self.design.unknown(reason, "test it while the plant is stopped", "proof_test", "duration")
            )
        if self.timeless or (self.design.logic and not self.parts):
            return Regime(test.interval or 1.0, test.interval or 1.0, runs_on=runs_on)
        interval = self.take(test.interval, "proof_test.interval")
        mttr, mrt = (0.0, 0.0) if self.stated.method == "simplified" and not self.design.logic else self._repair_times()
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
        elif not self.detected and self.switchover is None:
            return mttr or 0.0, mrt
        restoration = self.take(mttr, "mttr")
        return restoration, restoration if mrt is None else mrt
