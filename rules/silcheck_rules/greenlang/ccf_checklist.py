from collections.abc import Iterator

from silcheck.plugin import Outcome, SubsystemAnalysis, Unknown, holds, rule, show, unknown
from silcheck_rules.sources import CCF

ITEMS = (
    "different_manufacturers",
    "separate_cable_routes",
    "independent_power",
    "diverse_logic",
    "diverse_software",
    "environment_controlled",
    "analysis_documented",
    "training_verified",
    "maintenance_procedures",
    "beta_documented",
)


@rule("greenlang/ccf-checklist", cites=[CCF.clause("Appendix A")], severity="warning")
def ccf_checklist(subsystem: SubsystemAnalysis) -> Iterator[Outcome]:
    """Each of the ten items of `ccf_checklist` is answered `yes` or `not-applicable`.

    A `yes` fails where the subsystem's own devices, scores, `separation` or `software_diversity` say otherwise.
    `not-applicable` fails there too, and wherever the spec shows that the item applies.
    """
    if not (subsystem.redundant or (subsystem.redundancies and subsystem.stated.ccf_checklist)):
        return
    if not (checklist := subsystem.stated.ccf_checklist):
        yield unknown(subsystem.missing("ccf_checklist"), "the CCF checklist")
        return
    answers = {item: getattr(checklist, item) for item in ITEMS}
    if unanswered := [item for item, answer in answers.items() if answer is None]:
        gap = Unknown(f"the CCF checklist leaves out {show.keys(unanswered)}", "answer yes, no or not-applicable")
        yield unknown(gap, at="ccf_checklist")
    else:
        yield holds(True, "every item of the CCF checklist is answered", at="ccf_checklist")
    refuted, applies = _refuted(subsystem), _applies(subsystem)
    for item, answer in answers.items():
        if answer == "no" or (answer and refuted.get(item)) or (answer == "not-applicable" and applies.get(item, True)):
            message = f"`{item}` is answered {answer}{', but the spec says otherwise' if answer != 'no' else ''}"
            remedy = "put the defence in place, or correct the answer"
            yield holds(False, message, "no", "yes", at=f"ccf_checklist.{item}", aspect=item, remedy=remedy)


def _refuted(subsystem: SubsystemAnalysis) -> dict[str, bool]:
    stated, apart = subsystem.stated, subsystem.stated.separation
    scores = stated.ccf.scores if stated.ccf else None
    alike = any(len({tuple(d.id for d in c) for c in each.channels}) == 1 for each in subsystem.redundancies)
    sensors = stated.role == "sensor" and subsystem.redundant
    return {
        "different_manufacturers": sensors and subsystem.differs("manufacturer") is False,
        "separate_cable_routes": bool(apart and (apart.cable == "same-tray" or apart.cable_gap == 0)),
        "independent_power": bool(apart and "shared" in (apart.mains, apart.ups, apart.dc)),
        "diverse_logic": stated.role == "logic" and alike,
        "diverse_software": stated.software_diversity == "none",
        "environment_controlled": bool(scores and scores.environment == 0),
        "analysis_documented": bool(scores and scores.assessment == 0),
        "training_verified": bool(scores and scores.competence == 0),
    }


def _applies(subsystem: SubsystemAnalysis) -> dict[str, bool]:
    """The items that are not listed apply to any redundancy."""
    stated, apart = subsystem.stated, subsystem.stated.separation
    programmable = stated.role == "logic" and not all(device.known_simple for device in subsystem.devices)
    return {
        "different_manufacturers": stated.role == "sensor",
        "separate_cable_routes": bool(apart and apart.cable),
        "independent_power": bool(apart and (apart.mains or apart.ups or apart.dc)),
        "diverse_logic": stated.role == "logic",
        "diverse_software": programmable or bool(stated.software_diversity),
    }
