"""A fault tree, as a report gives it."""

from collections.abc import Mapping
from itertools import islice
from typing import cast

from silcheck.analysis.subsystems.fault_tree.logic import solved
from silcheck.analysis.subsystems.fault_tree.probability import TreeModel
from silcheck.analysis.subsystems.subsystem import SubsystemAnalysis
from silcheck.engine.report.shape import CutSet, EventImportance, TreeNode, TreeReport
from silcheck.notation import scientific
from silcheck.reliability.numeric import rounded
from silcheck.reliability.trees.diagram import importances

LISTED = 10


def tree_report(subsystem: SubsystemAnalysis) -> TreeReport | None:
    """None if its figure is unknown."""
    if not isinstance(model := subsystem.calculation.model, TreeModel):
        return None
    tree, chances = model.tree, model.mean_chances()
    diagram, cut_sets = solved(model.gates, tree.top)
    names: Mapping[str, str] = {name: each.events[0] for name, each in model.causes.items() if len(each.events) == 1}
    nodes = [
        TreeNode(id=name, label=f"{least} of {len(inputs)}" if least else operator, inputs=list(inputs))
        for name, (operator, inputs, least) in tree.logic().items()
    ]
    nodes += (
        TreeNode(id=name, label=event.device or scientific(event.probability or 0), inputs=[])
        for name, event in tree.events.items()
    )
    return TreeReport(
        top=tree.top,
        nodes=nodes,
        groups=[group.events for group in tree.common_cause],
        minimal_cut_sets=cut_sets.count(),
        cut_sets=[
            CutSet(events=sorted(names.get(name, name) for name in events), probability=rounded(chance))
            for chance, events in cut_sets.likeliest(chances, LISTED)
        ],
        importance=[
            cast(EventImportance, each.reported() | {"event": names.get(each.event, each.event)})
            for each in islice(importances(diagram, chances), LISTED)
        ],
    )
