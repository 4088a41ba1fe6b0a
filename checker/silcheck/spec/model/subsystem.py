"""A subsystem: voted channels of devices, or a certified unit."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Annotated, Any, Literal

from silcheck.spec.model.ccf import Ccf, CcfChecklist, Separation, TotalScore
from silcheck.spec.model.channels import OneChannel, Series, listed, miscounted, width
from silcheck.spec.model.deferred import deferred
from silcheck.spec.model.record import REQUIRED, SpecObject, key
from silcheck.spec.problems import BadValueError
from silcheck.spec.values.dates import Date
from silcheck.spec.values.scalars import (
    MAX_CHANNELS,
    Duration,
    Fact,
    FailureRate,
    FaultTolerance,
    Flag,
    Fraction,
    Frequency,
    Id,
    Interval,
    MooN,
    Reference,
    SilOrNone,
    Voting,
    choice,
)

if TYPE_CHECKING:
    from silcheck.spec.model.fault_tree import FaultTree
    from silcheck.spec.model.markov import Markov
else:
    FaultTree, Markov = deferred("fault_tree", "FaultTree"), deferred("markov", "Markov")

Role = Literal["sensor", "logic", "final"]
Method = Literal["auto", "simplified", "iec61508", "time-dependent"]
OnFailure = Literal["repair-one", "test-all"]
SpuriousMethod = Literal["lundteigen-rausand", "pds", "isa"]
FaultResponse = Literal["repair", "trip-if-lost", "vote-to-trip"]
SoftwareDiversity = Literal["none", "data-diversity", "recovery-blocks", "n-version"]

MAKE_UP = ("rated", "fault_tree", "channel", "channels")
"""The ways to say what a subsystem is made of."""


class ProofTest(SpecObject):
    """The periodic test that finds undetected failures."""

    interval: Interval | None = key("The time between tests.")
    coverage: Fraction | None = key("The share of undetected failures that it finds. Default: 100%.")
    staggered: Flag = key("Whether the channels' tests are spread evenly over the interval.", False)
    on_failure: Annotated[OnFailure, choice(OnFailure)] = key(
        "`test-all` if a failure found in one channel has the others tested too.", "repair-one"
    )
    last: Date | None = key("When it was last done.")
    duration: Duration | None = key("How long each channel in turn is out of service while the plant runs.")


class PartialTest(SpecObject):
    """A more frequent test that finds less, such as a partial stroke."""

    interval: Interval | None = key("The time between tests.")
    coverage: Fraction | None = key("The share of undetected failures that it finds; at most the proof test's.")


class Spurious(SpecObject):
    """How the spurious trip rate is calculated."""

    method: Annotated[SpuriousMethod, choice(SpuriousMethod)] = key("Whose formulas to use.", "lundteigen-rausand")
    beta: Fraction | None = key("The share of spurious operations that hit every channel. Default: beta.")


class Rated(SpecObject):
    """A whole subsystem's certified figures."""

    pfd: Fraction | None = key("Its PFDavg.")
    pfh: FailureRate | None = key("Its PFH.")
    spurious_trip_rate: Frequency | None = key("Its spurious trip rate.")
    sil: SilOrNone | None = key("The highest SIL that it is certified for.")
    hft: FaultTolerance | None = key("Its hardware fault tolerance.")
    proof_test_interval: Interval | None = key(
        "The longest proof-test interval for which the figures hold. Default: a year."
    )
    proof_test_coverage: Fraction | None = key("The proof-test coverage that the figures assume. Default: 100%.")
    source: Fact = key("The certificate or report.")


class SubsystemClaims(SpecObject):
    """What a document says of a subsystem. Each figure is recomputed and compared."""

    pfd: Fraction | None = key("The claimed PFDavg.")
    pfh: FailureRate | None = key("The claimed PFH.")
    sff: Fraction | None = key("The claimed safe failure fraction.")
    beta: Fraction | None = key("The claimed beta.")
    ccf_score: TotalScore | None = key("The claimed six-factor score.")


class Defaults(SpecObject):
    """Values for every subsystem that does not state its own. Mappings merge key by key; `ccf` is replaced whole."""

    EXCLUSIVE = (MAKE_UP, ("rated", "fault_tree", "voting"), ("rated", "fault_tree", "markov"))

    role: Annotated[Role, choice(Role)] | None = key("Its part in the loop.")
    voting: MooN = key("MooN, where M of N channels must work, or 1oo2D.", Voting(1, 1))
    channel: Series | None = key("The devices, in series, of each of N identical channels.")
    channels: list[OneChannel] | None = key(
        "The devices, in series, of each channel in turn, or its tag.", min_length=1
    )
    rated: Rated | None = key("Certified figures, in place of `voting` and channels.")
    method: Annotated[Method, choice(Method)] = key("How PFD and PFH are calculated.", "auto")
    route: Annotated[str, Reference("route", loose=True)] | None = key("The one architecture rule that applies.")
    mttr: Duration | None = key("Mean time to restore a channel after a detected failure.")
    mrt: Duration | None = key("Mean repair time after a proof test finds a failure. Default: `mttr`.")
    mission_time: Interval | None = key("The time until it is as good as new. Needed if coverage is below 100%.")
    proof_test: ProofTest | None = key("Its proof test.")
    partial_test: PartialTest | None = key("Its partial test.")
    on_detected_fault: Annotated[FaultResponse, choice(FaultResponse)] | None = key(
        "The plant runs on during `repair`; it trips once too few channels work (`trip-if-lost`); or the faulty "
        "channel will `vote-to-trip`. Default: the worse of the first two, for each figure."
    )
    second_shutdown_path: Fact = key("What else reaches the safe state when a lone final element has a detected fault.")
    switchover: Fraction | None = key("For 1oo2D, how often the hand-over to the good channel works. Default: 98%.")
    ccf: Ccf | None = key("Its common-cause fraction. Needed where it tolerates a fault.")
    spurious: Spurious | None = key("How its spurious trip rate is calculated.")
    response_time: Duration | None = key("How long it takes to act.")
    installed: Date | None = key("When it was installed or last overhauled.")
    tags: list[Id] = key("The tags of its equipment, by which sharing is found. Those in its channels count too.", [])
    separation: Separation | None = key("How its channels are kept apart.")
    software_diversity: Annotated[SoftwareDiversity, choice(SoftwareDiversity)] | None = key(
        "How its channels' software differs."
    )
    ccf_checklist: CcfChecklist | None = key("Its answers to GreenLang's common-cause checklist.")
    claims: SubsystemClaims | None = key("What a document says of it.")


class SharedSubsystem(Defaults):
    """A subsystem that is stated once, and that functions list by its name."""

    fault_tree: FaultTree | None = key("Its fault tree, in place of `voting` and channels.")
    markov: Markov | None = key("A Markov model, which then gives its figures.")

    @classmethod
    def key_problems(cls, raw: Mapping[str, Any]) -> Iterator[BadValueError]:
        yield from super().key_problems(raw)
        yield from miscounted(raw)

    def value_problems(self) -> Iterator[BadValueError]:
        proof, partial = self.proof_test, self.partial_test
        if proof and partial and proof.coverage is not None and (partial.coverage or 0) > proof.coverage:
            message = "the partial test's coverage is above the proof test's"
            yield BadValueError(message, "a proof test finds all that a partial one does", "partial_test", "coverage")
        if proof and proof.interval and (proof.duration or 0) * self.voting.n >= proof.interval:
            message = "testing every channel takes as long as the interval between tests"
            yield BadValueError(message, "check the units", "proof_test", "duration")
        if self.fault_tree:
            yield from self._against_tree(self.fault_tree)
        elif self.ccf and self.voting.n > 1:
            yield from self.ccf.size_problems(self.voting.n, "ccf")
        if sum(map(width, listed(self))) > MAX_CHANNELS:
            message = f"its groups are past the limit of {MAX_CHANNELS} channels"
            yield BadValueError(message, "split the subsystem", "channels" if self.channels else "channel")

    def _against_tree(self, tree: FaultTree) -> Iterator[BadValueError]:
        longest = self.proof_test and self.proof_test.interval
        for name, event in tree.events.items():
            if longest and event.interval and event.interval > longest:
                message, remedy = (
                    "this interval is longer than the subsystem's",
                    "make `proof_test.interval` the longest",
                )
                yield BadValueError(message, remedy, "fault_tree", "events", name, "interval")
        for index, group in enumerate(tree.common_cause):
            if group.ccf:
                yield from group.ccf.size_problems(len(group.events), "fault_tree", "common_cause", index, "ccf")
            elif self.ccf:
                yield from self.ccf.size_problems(len(group.events), "ccf")


class Subsystem(SharedSubsystem):
    """One link of a function's chain. The function fails if any subsystem does."""

    id: Id = key("Its name, unique in the function.", REQUIRED)
