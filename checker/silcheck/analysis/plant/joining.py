"""Putting a spec's figures into their surroundings."""

from collections import ChainMap
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from silcheck.analysis.functions.function import FunctionAnalysis
from silcheck.analysis.plant.project import Home
from silcheck.analysis.spec import SpecAnalysis
from silcheck.analysis.surroundings import ControlTag, ControlView, Ref, Surroundings
from silcheck.notation import keys
from silcheck.spec.problems import KeyPath, Problem, quoted
from silcheck.spec.syntax.nodes import Map, dotted, items_of, locate
from silcheck.spec.values.tags import Tag

if TYPE_CHECKING:
    from silcheck.spec.model.calibration import Table
    from silcheck.spec.model.hazard import Hazard

Lookup = Callable[[Home], SpecAnalysis | None]
"""Gives another spec's figures; None if it is invalid."""


def joined(
    spec: SpecAnalysis, home: Home, surroundings: Surroundings, lookup: Lookup, tables: Mapping[str, "Table"]
) -> SpecAnalysis:
    """The spec with its hazards, and with what the rest of the plant says of its functions and equipment."""
    control = _control(spec, surroundings)
    if surroundings.clashes or control:
        functions = tuple(_placed(each, surroundings, control) for each in spec.functions)
        spec = replace(
            spec, functions=functions, clashes=tuple(each for each in surroundings.clashes if not each.subject)
        )
    if not surroundings.hazards:
        return spec
    from silcheck.analysis.hazards.assessment import Assessment, Resolved

    specs: dict[Home, SpecAnalysis | None] = {home: spec}
    functions_of: dict[Ref, FunctionAnalysis] = {}
    hazards_of: dict[Ref, tuple[str, int, Hazard]] = {}
    for each in (Home.of(ref) for link in surroundings.hazards for ref in (link.ref, *link.functions.values())):
        if each not in specs:
            specs[each] = lookup(each)
    for at, found in specs.items():
        if found:
            functions_of |= {Ref(*at, each.id): each for each in found.functions}
            hazards_of |= {
                Ref(*at, each.id): (found.id, index, each) for index, each in enumerate(found.stated.hazards)
            }
    resolved = {}
    for ref, names, doubts in surroundings.hazards:
        # A hazard that rests on an invalid spec cannot be judged. That spec is reported, and the run ends in an error.
        if (
            ref in hazards_of
            and all(each in functions_of for each in names.values())
            and names.keys() >= set(hazards_of[ref][2].functions)
        ):
            resolved[ref] = Resolved(
                *hazards_of[ref], {name: functions_of[each] for name, each in names.items()}, doubts
            )
    assessment = Assessment(list(resolved.values()), tables)
    functions = tuple(map(assessment.function, spec.functions))
    own = sorted((each for ref, each in resolved.items() if Home.of(ref) == home), key=lambda each: each.position)
    tags, neighbours = (
        [each.tag for each in control.tags.values() if each.firm] if control else [],
        {each.id: each for each in functions},
    )
    site = Tag(spec.stated.site) if spec.stated.site else None
    hazards = (
        replace(
            each,
            site=site,
            control_system=control,
            control_tags=tags,
            neighbours=ChainMap(neighbours, dict(each.neighbours)),
        )
        for each in map(assessment.hazard, own)
    )
    return replace(spec, functions=functions, hazards=tuple(hazards))


def _control(spec: SpecAnalysis, surroundings: Surroundings) -> ControlView | None:
    own = spec.stated.control_system
    if not (own or surroundings.control or surroundings.controlled is not None):
        return None
    stated = (ControlTag(tag, ("control_system", "tags", at)) for at, tag in enumerate(own.tags if own else ()))
    firm = True if own else surroundings.controlled
    return ControlView({Tag(each.tag): each for each in (*surroundings.control, *stated)}, firm)


def _placed(function: FunctionAnalysis, surroundings: Surroundings, control: ControlView | None) -> FunctionAnalysis:
    subsystems = function.subsystems
    if surroundings.clashes:
        subsystems = tuple(
            replace(each, clashes=tuple(x for x in surroundings.clashes if x.subject == each.subject))
            for each in subsystems
        )
    return replace(function, subsystems=subsystems, control_system=control)


def unresolved(root: Map, home: Home, surroundings: Surroundings) -> Iterator[Problem]:
    """The names in a spec's hazards' `functions` that stand for no one function, or for one a second time."""
    links = {each.ref.id: each for each in surroundings.hazards if Home.of(each.ref) == home}
    for i, hazard in enumerate(items_of(root, "hazards")):
        link, seen = links.get(str(hazard.get("id")).strip()) if isinstance(hazard, Map) else None, dict[Ref, str]()
        for j, raw in enumerate(items_of(hazard, "functions")):
            if link is None or not isinstance(raw, str) or not (name := raw.strip()):
                continue
            path: KeyPath = ("hazards", i, "functions", j)
            if name not in link.functions:
                meant = link.doubts.get(name, ())
                if len(meant) > 1:
                    message, remedy = f"several functions are called {quoted(name)}", f"write {keys(meant, 'or')}"
                else:
                    message = f"`functions`: unknown function {quoted(name)}"
                    remedy = (
                        f"did you mean `{meant[0]}`?" if meant else "check the name, and that its file is checked too"
                    )
                yield Problem(message, remedy, locate(root, path), dotted(path))
            elif seen.setdefault(link.functions[name], name) != name:
                yield Problem("a function is listed twice", "list it once", locate(root, path), dotted(path))
