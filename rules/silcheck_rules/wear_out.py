"""The requirement that a design does not count on a device past its useful life."""

from collections.abc import Iterator

from silcheck.plugin import Outcome, SubsystemAnalysis, at_most, show


def within_useful_life(subsystem: SubsystemAnalysis) -> Iterator[Outcome]:
    """The longest span that the calculation assumes is within each stated useful life."""
    mission, test = subsystem.stated.mission_time or 0, subsystem.stated.proof_test
    span = max(mission, (test and test.interval) or 0)
    for device in subsystem.devices:
        if span and (life := device.stated.useful_life):
            yield at_most(
                span,
                life,
                name="the mission time" if span == mission else "the proof-test interval",
                show=show.duration,
                bound=f"the {{}} useful life of {device.id}",
                at="mission_time" if span == mission else "proof_test.interval",
                aspect=device.id,
                remedy=f"plan to replace or overhaul {device.id} within {show.duration(life)}, and state that",
            )
