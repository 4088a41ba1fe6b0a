"""Slips that come from a word processor, a PDF or YAML's own traps, and what to write instead."""

import re
from collections.abc import Iterator

from silcheck.spec.problems import Location
from silcheck.spec.syntax.nodes import Map, Quoted, Seq, place

_PROSE = frozenset({"title", "notes", "trigger", "safe_state", "service", "source", "reason", "description"})


def typographic(text: str) -> str | None:
    """A remedy, if the text holds a character or a power of ten that only looks right."""
    if curly := re.search("[\u2018\u2019\u201c\u201d\u201e]", text):
        return f'`{curly[0]}` is a curly quote, which YAML takes for text: write `"`, or leave it out'
    if power := re.search(r"(\d[\d.]*) *[x\u00d7*] *10 *[-\u2013\u2212] *(\d+)", text):
        return f"the power of ten has lost its raised exponent: write `{power[1]}e-{power[2]}`"
    if dash := re.search("[\u2010-\u2015\u2212\u2022]", text):
        return f"`{dash[0]}` is not a hyphen: write `-`"
    return None


def cut_short(root: Map) -> Iterator[Location]:
    """The values that a `#` ends early, as in `title: Burner #2 trip`."""
    if re.search(r"\S #\w", root.source.text):
        yield from dict.fromkeys(_cut_short(root, set()))


def _cut_short(node: object, seen: set[int]) -> Iterator[Location]:
    if not isinstance(node, Map | Seq) or id(node) in seen:
        return
    seen.add(id(node))
    for item in node.values() if isinstance(node, Map) else node:
        yield from _cut_short(item, seen)
    for key, value in node.items() if isinstance(node, Map) else ():
        if (
            isinstance(node, Map)
            and value
            and isinstance(value, str)
            and not isinstance(value, Quoted)
            and key in node.spans
        ):
            at = place(node.source, node.spans[key])
            if re.match(r" #\w" if key in _PROSE else r" #\d", at.excerpt[at.end_column - 1 :]):
                yield at
