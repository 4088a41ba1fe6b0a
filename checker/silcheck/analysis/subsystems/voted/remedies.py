"""What a remedy may change in a vote. One under a shock model has no one beta or voting to change."""

from collections.abc import Iterator, Sequence
from functools import partial

from silcheck.analysis.subsystems.calculation import Measure
from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.subsystems.parts import Dial, Redesign
from silcheck.analysis.unknown import known
from silcheck.notation import percent
from silcheck.reliability.beta import ANNEX_D_FIELD, ANNEX_D_LOGIC, SIX_FACTOR
from silcheck.spec.model.ccf import Ccf
from silcheck.spec.values.scalars import MAX_CHANNELS, Voting

ASSUMED_BETA = 0.1
"""For a new redundant channel where no beta is stated: Annex D's worst."""


def betas(design: Design) -> Iterator[Dial]:
    """Beta, and a stated beta_d."""
    ccf = design.stated.ccf
    if not ccf or ccf.has_shocks or not design.redundant:
        return
    table = ANNEX_D_LOGIC if design.stated.role == "logic" else ANNEX_D_FIELD
    scored = ccf.scores or ccf.score is not None
    attainable = sorted((SIX_FACTOR if scored else table).values(), reverse=True)
    proviso = ", if better defences score it," if scored or ccf.annex_d else ", if Annex D's checklist gives it,"
    for key, now in (("beta", known(design.cause.beta)), ("beta_d", ccf.beta_d)):
        if now:
            lower = [each for each in attainable if each < now]
            yield Dial(f"ccf.{key}", lower, partial(_with_ccf, design, key), percent, proviso)


def redesigns(design: Design, measure: Measure) -> Iterator[Sequence[Redesign]]:
    """Another voting, and for a PFH another answer to detected faults."""
    if design.stated.ccf and design.stated.ccf.has_shocks:
        return
    yield list(_votings(design))
    if measure == "pfh":
        yield [Redesign({"on_detected_fault": "trip-if-lost"}, design.changed(on_detected_fault="trip-if-lost"))]


def _with_ccf(design: Design, key: str, value: float) -> Design:
    return design.changed(ccf=(design.stated.ccf or Ccf.model_construct()).model_copy(update={key: value}))


def _votings(design: Design) -> Iterator[Redesign]:
    """One more fault tolerated: by one more channel like the last, or by needing one fewer."""
    m, n, _ = design.stated.voting
    for voting in (Voting(m, n + 1), Voting(m - 1, n)):
        if not voting.m or voting.n > MAX_CHANNELS:
            continue
        values, channels = {"voting": str(voting)}, design.stated.channels
        if channels and voting.n > n:
            channels = [*channels, channels[-1]]
            spelt = ", ".join(f"[{', '.join(map(str, each))}]" for each in channels)
            values["channels"] = "the last one twice" if design.groups else f"[{spelt}]"
        changed = design.changed(voting=voting, channels=channels)
        if known(design.cause.beta) is None:
            values["ccf.beta"], changed = percent(ASSUMED_BETA), _with_ccf(changed, "beta", ASSUMED_BETA)
        yield Redesign(values, changed)
