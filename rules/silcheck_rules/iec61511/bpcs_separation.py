from collections.abc import Iterator

from silcheck.plugin import FunctionAnalysis, Outcome, holds, rule, show, unknown
from silcheck_rules.sources import IEC_61511_1, NIOSH


@rule("iec61511/bpcs-separation", cites=[IEC_61511_1.clause("9.4"), NIOSH.clause("9.8"), NIOSH.clause("9.9.3")])
def bpcs_separation(function: FunctionAnalysis) -> Iterator[Outcome]:
    """The function shares no equipment with the control system.

    One failure of shared equipment both causes a demand and defeats the answer to it. It applies where any spec
    of the site lists `control_system.tags`; each subsystem then needs its `tags`. Between specs that state no `site`
    and do not refer to each other, it is a warning.
    """
    if not (control := function.control_system):
        return
    for subsystem in function.subsystems:
        if not subsystem.tags:
            if control.firm is not None:
                gap = subsystem.missing("tags")
                yield unknown(
                    gap, "what it shares with the control system", aspect=subsystem.id, warning=not control.firm
                )
            continue
        shared = [tag for tag in subsystem.tags if tag in control.tags]
        yield holds(
            not shared,
            f"{subsystem.id} shares {show.listing(map(str, shared)) or 'nothing'} with the control system",
            len(shared),
            0,
            at=(*subsystem.path, "tags"),
            related=[control.tags[tag].location for tag in shared],
            aspect=subsystem.id,
            remedy="give the safety function equipment of its own",
            warning=bool(shared) and not any(control.tags[tag].firm for tag in shared),
        )
