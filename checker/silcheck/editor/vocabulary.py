"""The keys and choices that may stand at a place, from the JSON Schema."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from silcheck.spec.schema import spec_schema

_schema = cache(spec_schema)
NAMED_BY = {
    **dict.fromkeys(("channel", "channels", "device"), ("devices", "equipment")),
    "tags": ("equipment",),
    "uses": ("equipment", "functions"),
    "subsystems": ("subsystems",),
    "functions": ("functions",),
    "function": ("functions",),
}
"""For each key whose value is a name, the sections that define such names."""


def _forms(node: Any) -> Iterator[dict[str, Any]]:
    """A schema with its alternatives, and those of a list's items."""
    if isinstance(node, dict):
        yield node
        target = _schema()["$defs"].get(node.get("$ref", "").rpartition("/")[2])
        for each in (target, node.get("items"), *node.get("anyOf", ()), *node.get("oneOf", ())):
            yield from _forms(each)


def _at(keys: Sequence[str]) -> list[dict[str, Any]]:
    forms = [_schema()]
    for key in keys:
        inner = (each.get("properties", {}).get(key, each.get("additionalProperties")) for each in forms)
        forms = [form for each in inner for form in _forms(each)]
    return forms


def keys_under(keys: Sequence[str]) -> dict[str, str]:
    """Each key, with its meaning."""
    return {key: each.get("description", "") for form in _at(keys) for key, each in form.get("properties", {}).items()}


def choices_of(keys: Sequence[str]) -> list[str]:
    return list(dict.fromkeys(str(each) for form in _at(keys) for each in form.get("enum", ())))
