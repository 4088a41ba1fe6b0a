from collections.abc import Iterator

from silcheck.plugin import Outcome, SubsystemAnalysis, at_least, rule
from silcheck_rules.sources import IEC_61508_2


@rule("iec61508/systematic-capability", cites=[IEC_61508_2.clause("7.4.3")])
def systematic_capability(subsystem: SubsystemAnalysis) -> Iterator[Outcome]:
    """The devices' systematic capability covers the target SIL.

    Redundancy does nothing against a design fault that every channel shares. The lowest stated capability counts,
    with one more where the channels are diverse and independent. A device that rests on `prior_use` instead states
    none, and is not judged here.
    """
    if subsystem.systematic_sil:
        weakest = min(subsystem.devices, key=lambda device: device.stated.systematic_capability or 5)
        yield at_least(
            subsystem.systematic_sil,
            subsystem.target_sil,
            name="systematic capability",
            bound="the target of SIL {}",
            at="voting",
            remedy=f"{weakest.id} needs SC {subsystem.target_sil}; diverse, independent channels add one",
        )
