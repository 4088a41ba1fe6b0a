"""What the rules on common cause judge: every redundancy that a figure takes credit for."""

from collections.abc import Iterable, Iterator

from silcheck.plugin import Outcome, SubsystemAnalysis


def has_own_beta(subsystem: SubsystemAnalysis) -> bool:
    """Whether the subsystem's beta is judged, beside those of its groups."""
    return any(subsystem.hft or not each.inner for each in subsystem.redundancies)


def as_far_as_stated(subsystem: SubsystemAnalysis, outcomes: Iterable[Outcome]) -> Iterator[Outcome]:
    """A certificate's figures hold its common cause, so a rated subsystem is judged only on what it states."""
    return (each for each in outcomes if each.status != "unknown" or subsystem.redundant)
