"""A subsystem: voted channels of devices, or a certified unit."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Annotated, Any, Literal

from pydantic import Field

from silcheck.notation import counted
from silcheck.spec.ccf import Ccf, CcfChecklist, Separation, TotalScore
from silcheck.spec.problems import BadValueError
from silcheck.spec.record import REQUIRED, SpecObject, key
from silcheck.spec.tree import items_of
from silcheck.spec.values import (
    Duration,
    Fact,
    FailureRate,
    FaultTolerance,
    Fraction,
    Id,
    Interval,
    MooN,
    Reference,
    SilOrNone,
    Voting,
    choice,
    parse_voting,
)

Role = Literal["sensor", "logic", "final"]
Method = Literal["auto", "simplified", "iec61508", "time-dependent"]
Route = Literal["1H", "iec61511", "mining"]
FaultResponse = Literal["repair", "trip-if-lost", "vote-to-trip"]
SoftwareDiversity = Literal["none", "data-diversity", "recovery-blocks", "n-version"]

DeviceName = Annotated[str, Reference("device")]
Series = Annotated[list[DeviceName], Field(min_length=1)]
MAKE_UP = ("rated", "channel", "channels")
"""The ways to say what a subsystem is made of."""


def _miscounted(raw: Mapping[str, Any]) -> Iterator[BadValueError]:
    count = len(items_of(raw, "channels"))
    if count > 1 and "voting" not in raw:
        message = f"`channels` lists {count} channels, but `voting` is not stated"
        yield BadValueError(message, f"add `voting`, such as `1oo{count}`", "channels")
    with suppress(BadValueError):  # the voting's own validation reports that
        if count and (voting := parse_voting(str(raw.get("voting")).strip())).n != count:
            message = f"`channels` lists {counted(count, 'channel')}, but {voting} has {voting.n}"
            yield BadValueError(message, "list each channel, or use `channel` for identical ones", "channels")


class ProofTest(SpecObject):
    """The periodic test that finds undetected failures."""

    interval: Interval | None = key("The time between tests.")
    coverage: Fraction | None = key("The share of undetected failures that it finds. Default: 100%.")


class Rated(SpecObject):
    """A whole subsystem's certified figures."""

    pfd: Fraction | None = key("Its PFDavg.")
    pfh: FailureRate | None = key("Its PFH.")
    sil: SilOrNone | None = key("The highest SIL that it is certified for.")
    hft: FaultTolerance | None = key("Its hardware fault tolerance.")
    proof_test_interval: Interval | None = key("The longest proof-test interval for which the figures hold.")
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

    EXCLUSIVE = (MAKE_UP, ("rated", "voting"))

    role: Annotated[Role, choice(Role)] | None = key("Its part in the loop.")
    voting: MooN = key("MooN, where M of N channels must work, or 1oo2D.", Voting(1, 1))
    channel: Series | None = key("The devices, in series, of each of N identical channels.")
    channels: list[Series] | None = key("The devices, in series, of each channel in turn.", min_length=1)
    rated: Rated | None = key("Certified figures, in place of `voting` and channels.")
    method: Annotated[Method, choice(Method)] = key("How PFD and PFH are calculated.", "auto")
    route: Annotated[Route, choice(Route)] | None = key("The one architecture rule that applies.")
    mttr: Duration | None = key("Mean time to restore a channel after a detected failure.")
    mrt: Duration | None = key("Mean repair time after a proof test finds a failure. Default: `mttr`.")
    mission_time: Interval | None = key("The time until it is as good as new. Needed if coverage is below 100%.")
    proof_test: ProofTest | None = key("Its proof test.")
    on_detected_fault: Annotated[FaultResponse, choice(FaultResponse)] | None = key(
        "The plant runs on during `repair`; it trips once too few channels work (`trip-if-lost`); or the faulty "
        "channel will `vote-to-trip`. Default: the worse of the first two, for each figure."
    )
    switchover: Fraction | None = key("For 1oo2D, how often the hand-over to the good channel works. Default: 98%.")
    ccf: Ccf | None = key("Its common-cause fraction. Needed where it tolerates a fault.")
    separation: Separation | None = key("How its channels are kept apart.")
    software_diversity: Annotated[SoftwareDiversity, choice(SoftwareDiversity)] | None = key(
        "How its channels' software differs."
    )
    ccf_checklist: CcfChecklist | None = key("Its answers to GreenLang's common-cause checklist.")
    claims: SubsystemClaims | None = key("What a document says of it.")


class Subsystem(Defaults):
    """One link of a function's chain. The function fails if any subsystem does."""

    id: Id = key("Its name, unique in the function.", REQUIRED)

    @classmethod
    def misshapen(cls, raw: Mapping[str, Any]) -> Iterator[BadValueError]:
        yield from super().misshapen(raw)
        yield from _miscounted(raw)
