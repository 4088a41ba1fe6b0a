from collections.abc import Iterator

from silcheck.plugin import Fraction, Options, Outcome, SubsystemAnalysis, at_least, option, rule, show
from silcheck_rules.sources import IEC_61508_6


class Floor(Options):
    least_beta: Fraction = option("The lowest beta that may be assumed.", 0.005)


@rule("iec61508/common-cause", cites=[IEC_61508_6.clause("Annex D"), IEC_61508_6.clause("Table D.4")], options=Floor)
def common_cause(subsystem: SubsystemAnalysis, floor: Floor) -> Iterator[Outcome]:
    """Redundant channels assume a beta of at least 0.5%, the lowest that Annex D gives.

    Common cause is usually most of a redundant subsystem's PFD, so leaving it out can gain a whole SIL on paper.
    A stated `beta_d` is held to the same floor.
    """
    if not subsystem.redundant:
        return
    betas = {"beta": subsystem.beta}
    if subsystem.stated.ccf and subsystem.stated.ccf.beta_d is not None:
        betas["beta_d"] = subsystem.beta_d
    for name, beta in betas.items():
        yield at_least(
            beta,
            floor.least_beta,
            name=name,
            show=show.percent,
            bound="the {} floor for redundant channels",
            at=f"ccf.{name}",
            aspect=None if name == "beta" else name,
            remedy="assess the common cause; Annex D gives from 1% to 10% for field devices, 0.5% to 5% for logic",
        )
