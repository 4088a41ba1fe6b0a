from collections.abc import Iterator

from silcheck.plugin import Outcome, SubsystemAnalysis, at_least, at_most, rule, show
from silcheck_rules.sources import IEC_61508_2, NIOSH


@rule("iec61508/rated-sil", cites=[IEC_61508_2.clause("7.4.4"), NIOSH.clause("6.9")])
def rated_sil(subsystem: SubsystemAnalysis) -> Iterator[Outcome]:
    """A rated subsystem is certified for the target SIL, and tested as often as its certificate assumes.

    A function's SIL is never above that of any of its parts. The architecture rules judge only its stated `hft`.
    """
    if not (rated := subsystem.stated.rated):
        return
    yield at_least(
        subsystem.certified_sil,
        subsystem.target_sil,
        name="the rated SIL",
        bound="the target of SIL {}",
        at="rated.sil",
        remedy=f"use a subsystem certified for SIL {subsystem.target_sil}",
    )
    if longest := rated.proof_test_interval:
        test = subsystem.stated.proof_test
        yield at_most(
            (test and test.interval) or subsystem.missing("proof_test.interval"),
            longest,
            name="the proof-test interval",
            show=show.duration,
            bound="the {} that its rating assumes",
            at="proof_test.interval",
            aspect="proof_test_interval",
            remedy=f"test it every {show.duration(longest)}",
        )
