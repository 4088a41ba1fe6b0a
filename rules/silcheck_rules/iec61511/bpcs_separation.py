from collections.abc import Iterator

from silcheck.plugin import FunctionAnalysis, Outcome, fold, holds, rule, show, unknown
from silcheck_rules.sources import NIOSH


@rule("iec61511/bpcs-separation", cites=[NIOSH.clause("9.8"), NIOSH.clause("9.9.3")])
def bpcs_separation(function: FunctionAnalysis) -> Iterator[Outcome]:
    """The function shares no equipment with the control system.

    One failure of shared equipment both causes a demand and defeats the answer to it. It applies where the spec
    lists `control_system.tags`; each subsystem then needs its `tags`. Case, spaces, `-` and `_` do not tell tags apart.
    """
    if not (control := function.spec.control_system):
        return
    theirs = set(map(fold, control.tags))
    for subsystem in function.subsystems:
        if not subsystem.stated.tags:
            yield unknown(subsystem.missing("tags"), "what it shares with the control system", aspect=subsystem.id)
            continue
        shared = [tag for tag in subsystem.stated.tags if fold(tag) in theirs]
        message = f"{subsystem.id} shares {show.listing(shared) or 'nothing'} with the control system"
        remedy = "give the safety function equipment of its own"
        yield holds(
            not shared, message, len(shared), 0, at=(*subsystem.path, "tags"), aspect=subsystem.id, remedy=remedy
        )
