"""The figures of a certified subsystem, which hold only on the certificate's terms."""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice

from silcheck.analysis.subsystems.calculation import Calculation, Facts, Measure, SpuriousTrips
from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.subsystems.parts import Credit, Dial, Placement, Redundancy, ReliedTest, TakenFigure
from silcheck.analysis.unknown import Figure, Level
from silcheck.notation import duration, keys, percent, scientific
from silcheck.reliability.numeric import rounded
from silcheck.spec.model.subsystem import ProofTest, Rated

YEAR = 8760.0
_USED = {
    "id",
    "title",
    "notes",
    "extensions",
    "role",
    "rated",
    "proof_test",
    "claims",
    "response_time",
    "tags",
    "installed",
}


class RatedDesign(Design):
    """The kind of a subsystem that states `rated`."""

    @property
    def rated(self) -> Rated:
        assert self.stated.rated
        return self.stated.rated

    def calculate(self, measure: Measure) -> Calculation:
        unused = sorted(self.stated.model_fields_set - _USED)
        if test := self.stated.proof_test:
            unused += (f"proof_test.{name}" for name in ("coverage", "staggered") if name in test.model_fields_set)
        note = f"the rated figures are taken as they stand{', without ' + keys(unused, 'or') if unused else ''}"
        return Calculation(_figure(self, self.rated, measure), "rated", (note,))

    def spurious_trips(self, method: str | None = None) -> SpuriousTrips:
        rate = self.rated.spurious_trip_rate
        return SpuriousTrips(self.missing("rated.spurious_trip_rate") if rate is None else rate, "rated")

    def redundancies(self) -> Iterator[Redundancy]:
        if self.rated.hft:
            yield Redundancy(self.path, (), self.cause.beta, self.cause.beta_d, hft=self.rated.hft)

    def placements(self) -> Iterator[Placement]:
        yield from ()

    @cached_property
    def redundant(self) -> bool:
        return False

    @property
    def known_hft(self) -> int | None:
        return self.rated.hft

    @property
    def certified_sil(self) -> Level:
        return self.missing("rated.sil") if self.rated.sil is None else self.rated.sil

    @property
    def named_method(self) -> None:
        return None

    @property
    def lacking_devices(self) -> None:
        return None

    def hardware(self) -> tuple[tuple[tuple[str, Facts], ...], ...]:
        rated = self.rated
        name = f"a certificate's {'PFD ' + scientific(rated.pfd) if rated.pfd is not None else 'figures'}"
        return (((name, ("rated", rated.pfd, rated.pfh, rated.sil, rated.hft, rated.proof_test_interval)),),)

    def tests(self) -> Iterator[ReliedTest]:
        return islice(super().tests(), 1)  # a partial test earns nothing

    def taken_figures(self) -> Iterator[TakenFigure]:
        yield TakenFigure("its rating", (*self.path, "rated"), self.rated.source)

    def credits(self) -> Iterator[Credit]:
        """Its PFD, and the PFH of redundant channels, hold for a test as good as the certificate assumes."""
        rated, test = self.rated, self.stated.proof_test
        if not (rated.pfd or (rated.pfh and rated.hft != 0)):
            return
        if not (test and test.interval):
            yield Credit("certificate", "a yearly test", self.missing("proof_test.interval"), _as_tested, warning=True)
            return
        coverage, assumed = 1.0 if test.coverage is None else test.coverage, rated.proof_test_coverage
        if assumed is not None and coverage < assumed:
            reason = f"its test finds {percent(coverage)}, but its rating assumes {percent(assumed)}"
            lacking = self.unknown(reason, "test it as the certificate says", "proof_test", "coverage")
            yield Credit("coverage", "its rated figure", lacking, _as_tested, refuted=True)
        elif _growth(self, rated) > 1:
            late = rated.proof_test_interval is None and test.interval > YEAR
            if late or (assumed is None and coverage < 1):
                lacking = self.missing(f"rated.proof_test_{'interval' if late else 'coverage'}")
                yield Credit("certificate", "its rated figure under this proof test", lacking, _as_tested)

    def dials(self) -> Iterator[Dial]:
        yield from ()


def _figure(design: Design, rated: Rated, measure: Measure) -> Figure:
    value = rated.pfd if measure == "pfd" else rated.pfh
    if value is None:
        return design.missing(f"rated.{measure}")
    if not value and not rated.source:
        reason = f"its rated {measure.upper()} is zero, with no `source` to show it"
        return design.unknown(reason, "correct it, or add `rated.source`", "rated", measure)
    if design.stated.proof_test and design.stated.proof_test.duration:
        reason = "rated figures cannot represent time out of service for testing"
        return design.unknown(reason, "include it in the rated figure, and state `duration: 0 h`", "proof_test")
    if longest := rated.proof_test_interval:
        test = design.stated.proof_test
        if not test or not test.interval:
            return design.missing("proof_test.interval")
        if test.interval > longest:
            reason = f"its rated figures hold only if it is tested every {duration(longest)}"
            return design.unknown(reason, "shorten `proof_test.interval`", "proof_test", "interval")
    return value


def _growth(design: Design, rated: Rated) -> float:
    """How much longer a failure stays hidden than the certificate assumes. With no mission time, 25 years is taken."""
    test = design.stated.proof_test or ProofTest.model_construct()
    mission = max(design.stated.mission_time or 25 * YEAR, test.interval or 0)

    def hidden(interval: float, coverage: float | None) -> float:
        return interval if coverage is None else coverage * interval + (1 - coverage) * mission

    return rounded(
        hidden(test.interval or mission, test.coverage)
        / hidden(rated.proof_test_interval or YEAR, rated.proof_test_coverage)
    )


def _as_tested(design: Design) -> Design:
    rated = design.stated.rated
    assert rated
    growth = max(_growth(design, rated), 1)
    pfd, pfh = rated.pfd and min(rated.pfd * growth, 1.0), rated.pfh and rated.pfh * (1 if rated.hft == 0 else growth)
    return design.changed(rated=rated.model_copy(update={"pfd": pfd, "pfh": pfh}))
