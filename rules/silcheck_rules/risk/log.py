from collections.abc import Iterator
from math import prod

from silcheck.plugin import HazardAnalysis, Outcome, Tag, holds, rule, show
from silcheck_rules.sources import MANUAL, NIOSH, OVERVIEW


@rule("risk/hazard-log", cites=[NIOSH.clause("Appendix C"), NIOSH.clause("4.3")])
def hazard_log(hazard: HazardAnalysis) -> Iterator[Outcome]:
    """A closed hazard names who approved closing it.

    It also warns if a hazard found by HAZOP lacks its deviation or guide word.
    """
    stated = hazard.stated
    if stated.status == "closed":
        message = (
            f"its closing was approved by {stated.approved_by}"
            if stated.approved_by
            else "it is closed, but names no approver"
        )
        yield holds(
            bool(stated.approved_by), message, stated.approved_by, at="status", remedy="add `approved_by`, or reopen it"
        )
    if stated.found_by == "hazop":
        absent = [key for key in ("deviation", "guide_word") if not getattr(stated, key)]
        message = f"its HAZOP entry has no {show.keys(absent, 'or')}" if absent else "its HAZOP entry is complete"
        yield holds(not absent, message, len(absent), 0, at="found_by", aspect="hazop", remedy="add it", warning=True)


@rule("risk/calibration", cites=[OVERVIEW.clause("(issues with the risk graph)")], severity="warning")
def calibration(hazard: HazardAnalysis) -> Iterator[Outcome]:
    """A risk graph or severity matrix is the project's own, not silcheck's example.

    Both must be calibrated against the project's tolerable risk.
    """
    for name, requirement in hazard.requirements.items():
        if requirement.uncalibrated:
            remedy = f"set `[tables.{name}]` in the configuration; `silcheck explain {name}` prints the example"
            yield holds(False, f"its {name} is only silcheck's example", at=name, aspect=name, remedy=remedy)


@rule(
    "risk/weak-assessment",
    cites=[NIOSH.clause("5.6"), NIOSH.clause("9.9.5"), MANUAL.clause("rules")],
    severity="warning",
)
def weak_assessment(hazard: HazardAnalysis) -> Iterator[Outcome]:
    """Nothing that silcheck cannot verify, or that an assessor would question, carries a hazard's pass.

    That is: an ASIL above QM; a partial loop as protection; more than one alarm, or modifiers below 0.01 together,
    for one cause or tree; an outcome of failed protection that has no tolerable frequency where no other has one;
    a function that is credited as a modifier or a branch; a function of another site; and a frequency class that is
    more than tenfold from the hazard's own study, or from its function's `demand_rate`.
    """
    relied_on = (*hazard.functions, *(each for layer in hazard.function_layers for each in layer.functions))
    doubts = {f"{each.id} is only part of a loop": "functions" for each in relied_on if each.stated.scope == "partial"}
    if hazard.functions and (asil := hazard.cell("asil")) not in (None, "QM"):
        doubts[f"ASIL {asil} is no SIL, and silcheck does not verify it"] = "asil"
    causes, tree_stated = hazard.stated.lopa.causes if hazard.stated.lopa else [], hazard.stated.event_tree
    factors = {name: "lopa.causes" for cause in causes for name in cause.modifiers}
    factors |= {x.id: "event_tree" for x in (tree_stated.branches if tree_stated else ()) if not x.protection_fails}
    for name in (name for name in factors if name in hazard.neighbours):
        doubts[f"{name} is a function, but is credited as a plain probability"] = factors[name]
    for each in (x for x in relied_on if x.spec.site and hazard.site and Tag(x.spec.site) != hazard.site):
        doubts[
            f"{each.id} is at the site {each.spec.site}, whose tags are not compared with those of {hazard.site}"
        ] = "functions"
    if prod(factor for branch, factor in hazard.branch_credits if not branch.layer_kind) < 0.00999:
        doubts["its tree takes more than a hundredfold credit for branches with no `kind`"] = "event_tree"
    for branch in (x for x, _ in hazard.branch_credits if x.kind == "sif" and x.id not in hazard.neighbours):
        doubts[f"the branch {branch.id} is a function whose PFD is not checked"] = "event_tree"
    doubts |= dict.fromkeys(_against_its_class(hazard), "risk_class")
    for cause in causes:
        if sum(layer.kind == "alarm" for layer in cause.layers) > 1:
            doubts[f"{cause.id} credits more than one alarm, which one operator answers"] = "lopa.causes"
        if prod(cause.modifiers.values()) < 0.00999:
            doubts[f"{cause.id} takes more than a hundredfold credit for modifiers"] = "lopa.causes"
    if (
        hazard.functions
        and (tree := hazard.requirements.get("event_tree"))
        and not _judges_failure(hazard)
        and tree.pfd
    ):
        doubts["no outcome that follows from failed protection has a tolerable frequency"] = "event_tree"
    for doubt, at in doubts.items():
        yield holds(False, doubt, at=at, aspect=doubt, remedy="correct it, or record why it stands in a waiver")


def _against_its_class(hazard: HazardAnalysis) -> Iterator[str]:
    if (rate := hazard.class_rate) is None:
        return
    for name, each in hazard.requirements.items():
        if each.demand and each.demand.least > 10 * rate:
            yield f"its `{name}` makes it far more frequent than its frequency class says"
    for function in hazard.functions:
        if function.measure == "pfd" and rate > 10 * (function.stated.demand_rate or rate):
            yield f"its frequency class is far above the `demand_rate` of {function.id}"


def _judges_failure(hazard: HazardAnalysis) -> bool:
    tree = hazard.stated.event_tree
    assert tree
    failing = [branch.id for branch in tree.branches if branch.protection_fails]
    judged = [path for each in tree.outcomes if each.tolerable_frequency is not None for path in each.paths]
    return not failing or any(path.get(failing[0]) for path in judged)
