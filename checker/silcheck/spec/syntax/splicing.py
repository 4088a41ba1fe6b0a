"""Changing values in a YAML text, and no other character of it."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, NamedTuple

from ruamel.yaml import YAML, events
from ruamel.yaml.error import YAMLError

from silcheck.spec.problems import InputError, KeyPath, Location, Problem
from silcheck.spec.syntax.nodes import Quoted
from silcheck.spec.syntax.parser import parse
from silcheck.spec.syntax.source import Source


class Assignment(NamedTuple):
    """A new value, made of texts, lists and mappings."""

    document: int
    path: KeyPath
    value: Any


@dataclass(eq=False)
class _Written:
    """A node as it is typed. A mapping's children are its keys and values in turn."""

    event: Any
    start: int
    end: int
    children: list["_Written"] = field(default_factory=list)
    target: "_Written | None" = None
    """For an alias."""


Splice = tuple[int, int, str]
_ENCODINGS = ((b"\xef\xbb\xbf", "utf-8"), (b"\xff\xfe", "utf-16-le"), (b"\xfe\xff", "utf-16-be"), (b"", "utf-8"))


def flow(value: Any) -> str:
    """A value on one line."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{flow(key)}: {flow(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(flow, value))}]"
    plain = re.fullmatch(r"\w[\w .%/+-]*(?<! )|<<", value) and not isinstance(value, Quoted)
    return str(value) if plain else json.dumps(value, ensure_ascii=False)


def spliced(name: str, data: bytes, assignments: Sequence[Assignment]) -> bytes:
    """The file with these values, whose paths do not overlap. What shares an anchor with one keeps its own value."""
    wanted = [document.root for document in parse(Source(name, data))]
    for document, path, value in assignments:
        wanted[document] = _with(wanted[document], path, value)
    mark, encoding = next(each for each in _ENCODINGS if data.startswith(each[0]))
    try:
        typed = data[len(mark) :].decode(encoding)
        text = typed.replace("\r\n", "\n")
        while splices := list(_unsharing(*_read(text), assignments)):
            text = _applied(text, splices)
        roots, _ = _read(text)
        text = _applied(text, [_splice(text, roots[x.document], wanted[x.document], x.path) for x in assignments])
        result = mark + (text.replace("\n", "\r\n") if "\r\n" in typed else text).encode(encoding)
        if [document.root for document in parse(Source(name, result))] == wanted:
            return result
    except (YAMLError, InputError, UnicodeError):
        pass
    raise InputError(Problem("this file cannot be edited safely", "make the change by hand", Location(name)))


def _with(node: Any, path: KeyPath, value: Any) -> Any:
    if not path:
        return value
    if isinstance(node, list) and isinstance(at := path[0], int):
        return [*node[:at], _with(node[at], path[1:], value), *node[at + 1 :]]
    own: dict[Any, Any] = node if isinstance(node, dict) else {}
    return {**own, path[0]: _with(own.get(path[0]), path[1:], value)}


def _read(text: str) -> tuple[list[_Written], list[_Written]]:
    """Each document, and each alias."""
    lines = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
    stack, anchors, aliases = [_Written(None, 0, 0)], dict[str, _Written](), []
    for event in YAML(typ="safe").parse(text):
        start, end = (min(lines[mark.line] + mark.column, len(text)) for mark in (event.start_mark, event.end_mark))
        if isinstance(event, events.CollectionEndEvent):
            done = stack.pop()
            done.end = end if done.event.flow_style else done.children[-1].end
        elif isinstance(event, events.NodeEvent):
            stack[-1].children.append(node := _Written(event, start, end))
            if isinstance(event, events.AliasEvent):
                node.target = anchors[event.anchor]
                aliases.append(node)
            elif event.anchor:
                anchors[event.anchor] = node
            if isinstance(event, events.CollectionStartEvent):
                stack.append(node)
    return stack[0].children, aliases


def _trail(node: _Written, path: KeyPath) -> list[tuple[_Written | None, _Written]]:
    """The key and the node of each step, for as far as the path is typed in place."""
    trail: list[tuple[_Written | None, _Written]] = [(None, node)]
    for step in path:
        if isinstance(node.event, events.SequenceStartEvent) and isinstance(step, int):
            trail.append((None, node.children[step]))
        elif isinstance(node.event, events.MappingStartEvent) and (
            found := [pair for pair in _pairs(node) if getattr(pair[0].event, "value", None) == step]
        ):
            trail.append(found[0])
        else:
            break
        node = trail[-1][1]
    return trail


def _pairs(node: _Written) -> Iterator[tuple[_Written, _Written]]:
    return zip(node.children[::2], node.children[1::2], strict=True)


def _unsharing(roots: list[_Written], aliases: list[_Written], assignments: Sequence[Assignment]) -> Iterator[Splice]:
    """Each alias of a node that is about to change is written out."""
    changing: set[_Written] = set()
    for document, path, _ in assignments:
        trail = [node for _, node in _trail(roots[document], path)]
        changing.update(trail, _within(trail[-1]) if len(trail) > len(path) else ())
    return ((each.start, each.end, flow(_plain(each))) for each in aliases if each.target in changing)


def _within(node: _Written) -> Iterator[_Written]:
    for child in node.children:
        yield from (child, *_within(child))


def _plain(node: _Written) -> Any:
    if node.target:
        return _plain(node.target)
    if isinstance(node.event, events.MappingStartEvent):
        return {_plain(key): _plain(value) for key, value in _pairs(node)}
    if isinstance(node.event, events.SequenceStartEvent):
        return list(map(_plain, node.children))
    return Quoted(node.event.value) if node.event.style else node.event.value


def _splice(text: str, root: _Written, wanted: Any, path: KeyPath) -> Splice:
    trail = _trail(root, path)
    (key, node), depth = trail[-1], len(trail) - 1
    for step in path[:depth]:
        wanted = wanted[step]
    if depth == len(path) or not isinstance(node.event, events.MappingStartEvent) or not node.children:
        in_line = node.end > node.start and getattr(node.event, "flow_style", True)
        ending = "\n" * text[node.start : node.end].endswith("\n")
        return (
            (key.end, node.end, f": {flow(wanted)}{ending}")
            if key and not in_line
            else (node.start, node.end, flow(wanted) + ending)
        )
    entry, first, last = f"{flow(path[depth])}: {flow(wanted[path[depth]])}", node.children[0], node.children[-1]
    if node.event.flow_style:
        return last.end, last.end, f", {entry}"
    indent = " " * (first.start - text.rfind("\n", 0, first.start) - 1)
    end = (text + "\n").index("\n", last.end - 1)
    return end, end, f"\n{indent}{entry}"


def _applied(text: str, splices: Sequence[Splice]) -> str:
    parts, at = [], 0
    for start, end, new in sorted(set(splices)):
        parts += [text[at:start], new]
        at = end
    return "".join([*parts, text[at:]])
