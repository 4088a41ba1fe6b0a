"""Applying `defaults` to a subsystem, before validation, so that each value keeps its place."""

from silcheck.spec.model.subsystem import MAKE_UP
from silcheck.spec.syntax.nodes import Map


def with_defaults(subsystem: Map, defaults: object) -> Map:
    """A copy of the subsystem that holds the defaults."""
    if not isinstance(defaults, Map):
        return subsystem.clone()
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
