"""Applying a spec's `defaults` to its subsystems, before validation, so that each value keeps its place."""

from typing import Any

from silcheck.spec.model.subsystem import MAKE_UP
from silcheck.spec.syntax.nodes import Map, Seq


def apply_defaults(root: Map) -> None:
    """Replace the root's functions with copies whose subsystems hold the defaults."""
    defaults, functions = root.get("defaults"), root.get("functions")
    if isinstance(defaults, Map) and isinstance(functions, Seq):
        root["functions"] = functions.holding([_function(function, defaults) for function in functions])


def _function(function: Any, defaults: Map) -> Any:
    if not isinstance(function, Map) or not isinstance(subsystems := function.get("subsystems"), Seq):
        return function
    function = function.clone()
    function["subsystems"] = subsystems.holding([_subsystem(subsystem, defaults) for subsystem in subsystems])
    return function


def _subsystem(subsystem: Any, defaults: Map) -> Any:
    if not isinstance(subsystem, Map):
        return subsystem
    # A subsystem that says what it is made of takes no other make-up from the defaults.
    own = subsystem.keys() & MAKE_UP
    barred = set(MAKE_UP) - own if own else set()
    if own - {"channel", "channels"}:
        barred.add("voting")
    return _merged(subsystem, defaults, barred)


def _merged(own: Map, defaults: Map, barred: set[str]) -> Map:
    merged = own.clone()
    for key, default in defaults.items():
        if key not in own:
            if key not in barred:
                merged.adopt(defaults, key)
        elif key != "ccf" and isinstance(default, Map) and isinstance(own[key], Map):
            merged[key] = _merged(own[key], default, set())
    return merged
