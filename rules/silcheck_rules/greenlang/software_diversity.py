from collections.abc import Iterator
from typing import Annotated

from silcheck.plugin import Options, Outcome, SubsystemAnalysis, choice, holds, option, rule, show, unknown, whole
from silcheck_rules.sources import CCF

HIGHEST_SIL = {"none": 0, "data-diversity": 2, "recovery-blocks": 2, "n-version": 4}


class Suitability(Options):
    highest_sil: dict[Annotated[str, choice(tuple(HIGHEST_SIL))], Annotated[int, whole(0, 4, "SIL")]] = option(
        "The highest SIL that each strategy suits.", HIGHEST_SIL, stricter="lower"
    )


@rule("greenlang/software-diversity", cites=[CCF.clause("6")], options=Suitability, severity="warning")
def software_diversity(subsystem: SubsystemAnalysis, suitability: Suitability) -> Iterator[Outcome]:
    """The software diversity strategy suits the SIL.

    It applies to redundant logic solvers, unless all their devices are type A and so run no software, and to any
    other redundant subsystem that states `software_diversity`.
    """
    strategy, sil = subsystem.stated.software_diversity, subsystem.target_sil
    if not subsystem.redundancies:
        return
    if strategy:
        highest = suitability.highest_sil[strategy]
        suitable = [name for name, level in suitability.highest_sil.items() if level >= sil]
        message = f"software diversity `{strategy}` suits {show.sil(highest)} at most; the target is SIL {sil}"
        remedy = f"use {show.keys(suitable, 'or')}" if suitable else "no strategy is configured for this SIL"
        yield holds(highest >= sil, message, highest, sil, at="software_diversity", remedy=remedy)
    elif subsystem.stated.role == "logic" and not all(device.known_simple for device in subsystem.devices):
        yield unknown(subsystem.missing("software_diversity"), "its software diversity", sil)
