"""What `silcheck tree` finds of each top gate."""

from itertools import islice
from typing import Any

from silcheck.openpsa.model import OpenPsaModel
from silcheck.reliability.numeric import rounded
from silcheck.reliability.trees.cut_sets import MAX_STEPS, CutSets
from silcheck.reliability.trees.diagram import build, importances, probability
from silcheck.reliability.trees.graph import bottom_up
from silcheck.reliability.voting import OutOfReachError, TooManyNodesError, TooManyStepsError
from silcheck.spec.problems import InputError, Problem, quoted

QUICK_STEPS = 200_000
_REMEDIES = {TooManyNodesError: "raise `--max-nodes`, or split the tree", TooManyStepsError: "leave out `--cut-sets`"}


def solve(model: OpenPsaModel, top: str, max_nodes: int, listed: int | None) -> dict[str, Any]:
    """With `listed`, so many cut sets and importances too. Without, cut sets are counted only if that is quick."""
    cut_sets = None
    for name in bottom_up(model.gates, top) if model.unread else ():
        if name in model.unread:
            raise model.unread[name]
    try:
        diagram = build(model.gates, top, max_nodes)
        found: dict[str, Any] = {"id": top, "probability": rounded(probability(diagram, model.events))}
        try:
            cut_sets = CutSets(diagram, QUICK_STEPS if listed is None else MAX_STEPS)
        except OutOfReachError:
            if listed is not None:
                raise
    except MemoryError:
        raise InputError(Problem(f"{quoted(top)}: out of memory", "split the tree, or allow more")) from None
    except OutOfReachError as error:
        raise InputError(Problem(f"{quoted(top)}: {error}", _REMEDIES.get(type(error)))) from None
    found["minimal_cut_sets"] = cut_sets.count() if cut_sets else None
    if cut_sets and listed is not None:
        likeliest = cut_sets.likeliest(model.events, listed)
        found["cut_sets"] = [{"events": sorted(events), "probability": rounded(p)} for p, events in likeliest]
        found["importance"] = [each.reported() for each in islice(importances(diagram, model.events), listed)]
    return found
