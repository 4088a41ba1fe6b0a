"""From voted channels to the `Vote` that the formulas take."""

from collections.abc import Mapping, Sequence

from silcheck.analysis.subsystems.calculation import Measure
from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.subsystems.inputs import Inputs
from silcheck.analysis.unknown import Figure
from silcheck.notation import percent
from silcheck.reliability.beta import moon_factor
from silcheck.reliability.voting import Channel, Vote
from silcheck.spec.model.channels import Group, Voted, listed

DEFAULT_SWITCHOVER = 0.98


class VoteInputs(Inputs):
    """The inputs, and the vote that they make."""

    def __init__(self, design: Design, measure: Measure, *, perfect_test: bool = False) -> None:
        self.uses_beta = bool(design.hft or design.groups)
        self.timeless = measure == "pfh" and not self.uses_beta
        self.uses_repairs = design.stated.method != "simplified"
        super().__init__(design, measure, perfect_test=perfect_test)

    def _arrange(self) -> None:
        super()._arrange()
        if not self.design.listed:
            self.gaps.append(self.design.missing("channel"))
        self.switchover = self._switchover() if self.stated.voting.diagnostic else None
        self.vote = self.scaled({})
        if self.stated.proof_test and self.stated.proof_test.duration and self.measure == "pfh" and self.vote.r == 1:
            reason = "a PFH cannot represent a test that takes the only channel out of service"
            self.gaps.append(
                self.design.unknown(reason, "test it while the plant is stopped", "proof_test", "duration")
            )

    def scaled(self, scales: Mapping[str, float]) -> Vote:
        """The vote, with each named device's dangerous rates multiplied."""
        return self._vote(self.stated, (self.cause.beta, self.cause.beta_d), scales)._replace(
            switchover=self.switchover,
            weights=self.cause.weights if self.stated.voting.m < self.stated.voting.n else (),
        )

    def _vote(self, voted: Voted, betas: tuple[Figure, Figure], scales: Mapping[str, float]) -> Vote:
        m, n, _ = voted.voting
        if voted.channel:
            channels = (self._channel(voted.channel, scales),) * n
        else:
            channels = tuple(self._channel(series, scales) for series in listed(voted))
        if m == n or not channels:
            return Vote(m, channels)
        table = self.stated.ccf.moon if self.stated.ccf else None
        factor = moon_factor(table, m, n) if table else 1.0
        if factor is None:
            reason = f"the {table} MooN factors stop short of {voted.voting}"
            self.gaps.append(self.design.unknown(reason, "remove `moon`", "ccf", "moon"))
        return Vote(m, channels, self.take(betas[0]), self.take(betas[1]), None, factor or 1.0)

    def _channel(self, series: Sequence[str | Group], scales: Mapping[str, float]) -> Channel:
        channel = self.in_series([each for each in series if isinstance(each, str)], scales)
        groups = [self._vote(each, self.cause.within(each.ccf), scales) for each in series if not isinstance(each, str)]
        return channel._replace(groups=tuple(groups)) if groups else channel

    def _switchover(self) -> float:
        if self.design.groups:
            self.gaps.append(self.design.unknown("1oo2D channels cannot hold groups", "vote them 1oo2", "voting"))
        if not any(part.sd for part in self.parts.values()):
            self.assumptions.append("no safe failure is detected, as no `lambda_sd` or `dc_safe` is stated")
        if self.stated.switchover is None:
            self.assumptions.append(f"switchover works {percent(DEFAULT_SWITCHOVER)} of the time, as none is stated")
            return DEFAULT_SWITCHOVER
        return self.stated.switchover
