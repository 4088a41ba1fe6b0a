"""A parsed document: mappings, lists and text, each of which knows where it was written.

Every scalar stays text, so that `0042`, `1.10` and `NO` keep their spelling until the model says what they are.
A YAML null is the empty text.
"""

from collections.abc import Iterable, Mapping
from typing import Any, Protocol, TypeAlias

from silcheck.spec.problems import KeyPath, Location
from silcheck.spec.syntax.source import Source


class Mark(Protocol):
    """A parser's position, counted from 0."""

    @property
    def line(self) -> int: ...
    @property
    def column(self) -> int: ...


Span: TypeAlias = tuple[Mark, Mark] | tuple[Mark, Mark, Source]
"""Where something starts and ends, with its file if it was taken from another."""
Node: TypeAlias = "Map | Seq | str"
_NONE: Mapping[str, int] = {}


class Quoted(str):
    """A scalar that its author marked as text."""

    __slots__ = ()


class Map(dict[str, Any]):
    """A mapping, with the span of each entry."""

    __slots__ = ("borrowed", "source", "spans")

    def __init__(self, source: Source) -> None:
        self.source = source
        self.spans: dict[str, Span] = {}
        self.borrowed: Mapping[str, int] = _NONE
        """For the values that come from an anchor, the line that uses it, from 0."""

    def adopt(self, other: "Map", key: str) -> None:
        """Take an entry from another mapping, where it keeps its place."""
        self[key], self.spans[key] = other[key], other.spans[key] if other.source is self.source else other.span_of(key)

    def span_of(self, key: str) -> Span:
        """An entry's span, for use in any file."""
        span = self.spans[key]
        return span if len(span) == 3 else (span[0], span[1], self.source)

    def clone(self) -> "Map":
        """A shallow copy. An alias shares its anchor's mapping, so none is changed in place."""
        twin = Map(self.source)
        twin.update(self)
        twin.spans.update(self.spans)
        twin.borrowed = self.borrowed
        return twin


class Seq(list[Any]):
    """A list, with the span of each item."""

    __slots__ = ("spans",)

    def __init__(self) -> None:
        self.spans: list[Span] = []

    @classmethod
    def of(cls, entries: Iterable[tuple[Any, Span]]) -> "Seq":
        """A list of these items, each at its place."""
        made = cls()
        for item, span in entries:
            made.append(item)
            made.spans.append(span)
        return made

    def holding(self, items: list[Any]) -> "Seq":
        """Other items in the same places."""
        twin = Seq()
        twin.extend(items)
        twin.spans = self.spans
        return twin


def locate(root: Map, path: KeyPath) -> Location:
    """The place of the deepest entry on the path that exists. A spec or list item is found at its id."""
    node: Any = root
    source, span = root.source, next(iter(root.spans.values()), None)
    listed = False
    for step in path:
        if isinstance(node, Map) and isinstance(step, str) and step in node:
            listed = False
            if step in node.spans:
                source, span = node.source, node.spans[step]
                source = span[2] if len(span) == 3 else source
            node = node[step]
        elif isinstance(node, Seq) and isinstance(step, int) and step < len(node):
            span, node, listed = node.spans[step], node[step], True
        else:
            break
        if isinstance(node, Map) and node.source is not source and node.spans:
            source, span = node.source, next(iter(node.spans.values()))
    if isinstance(node, Map) and "id" in node.spans and (listed or node is root):
        source, span = node.source, node.spans["id"]
    return source.span(0, 0) if span is None else place(source, span)


def line_of_use(node: Any, path: KeyPath) -> int | None:
    """If the value at a path comes from an anchor, the line on which that is used."""
    for step in path:
        if isinstance(node, Map) and step in node.borrowed:
            return node.borrowed[str(step)] + 1
        try:
            node = node[step]
        except (LookupError, TypeError):
            break
    return None


def place(source: Source, span: Span) -> Location:
    """A span as a location, cut to its first line."""
    start, end, source = span if len(span) == 3 else (*span, source)
    return source.span(start.line, start.column, end.column if end.line == start.line else None)


def items_of(node: object, key: str) -> list[Any]:
    """The list under a key of a mapping that has not been validated; empty if there is none."""
    items = node.get(key) if isinstance(node, dict) else None
    return items if isinstance(items, list) else []


def dotted(path: KeyPath) -> str:
    """`functions[0].target.sil`"""
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path).lstrip(".")
