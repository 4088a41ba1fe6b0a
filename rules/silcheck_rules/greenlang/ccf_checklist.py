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

    A `yes` fails where the subsystem's own devices, `separation` or `software_diversity` say otherwise.
    """
    if not subsystem.redundant:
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
    refuted = _refuted(subsystem)
    for item, answer in answers.items():
        if answer == "no" or (answer == "yes" and refuted.get(item)):
            message = f"`{item}` is answered {answer}{', but the spec says otherwise' if answer == 'yes' else ''}"
            remedy = "put the defence in place, or correct the answer"
            yield holds(False, message, "no", "yes", at=f"ccf_checklist.{item}", aspect=item, remedy=remedy)


def _refuted(subsystem: SubsystemAnalysis) -> dict[str, bool]:
    stated, apart = subsystem.stated, subsystem.stated.separation
    return {
        "different_manufacturers": stated.role == "sensor" and subsystem.differs("manufacturer") is False,
        "separate_cable_routes": bool(apart and apart.cable == "same-tray"),
        "independent_power": bool(apart and "shared" in (apart.mains, apart.ups, apart.dc)),
        "diverse_logic": stated.role == "logic" and len({tuple(d.id for d in c) for c in subsystem.channels}) == 1,
        "diverse_software": stated.software_diversity == "none",
    }
