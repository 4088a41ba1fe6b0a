"""YAML text to trees, built straight from the parser's events: that is the fastest way, and it keeps spellings."""

import re
import unicodedata
from collections.abc import Callable
from typing import Any, NamedTuple

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.reader import ReaderError

from silcheck.spec.problems import InputError, Problem, did_you_mean, quoted
from silcheck.spec.syntax.nodes import Map, Mark, Node, Quoted, Seq, Span, place
from silcheck.spec.syntax.slips import typographic
from silcheck.spec.syntax.source import Source

MAX_DEPTH = 64
MAX_VALUES = 2_000_000
MAX_ALIASED = 1_000_000
"""How many values a file's aliases may stand for in all."""

_NULLS = frozenset({"~", "null", "Null", "NULL"})
_TAGS = frozenset(f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "map", "seq", "timestamp"))
_ALWAYS_RETRY = 2**18
_INDENT_OR_TAB = re.compile(r"(?m)^([ \t]+)(?=[^\s#])|\t")


class YamlDocument(NamedTuple):
    """One non-empty document, and what is wrong with it as YAML though it parses."""

    root: Node
    span: Span
    problems: list[Problem]


def parse(source: Source) -> list[YamlDocument]:
    """The documents of a file. Raises `InputError` if it does not parse or is past a limit."""
    try:
        try:
            return _documents(source, source.text)
        except YAMLError:
            if "\t" not in source.text:
                raise
            # Both parsers refuse tabs that YAML allows. It forbids only those that indent something.
            return _documents(source, _INDENT_OR_TAB.sub(lambda found: found[1] or " ", source.text))
    except (YAMLError, AssertionError, ValueError, OverflowError) as error:  # the last three: bad escapes, `%YAML 1.9`
        raise InputError(_syntax_problem(source, error)) from None


def _documents(source: Source, text: str) -> list[YamlDocument]:
    try:
        return _Builder(source, _fast_events(text)).documents()
    except (YAMLError, ImportError) as error:
        if not _worth_retrying(source, error):
            raise
        return _Builder(source, iter(YAML(typ="safe", pure=True).parse(text)).__next__).documents()


def _fast_events(text: str) -> Callable[[], Any]:
    from _ruamel_yaml import CParser

    get_event: Callable[[], Any] = CParser(text).get_event
    return get_event


def _worth_retrying(source: Source, error: Exception) -> bool:
    """The C parser refuses some valid YAML 1.2, such as `{a: http://b}`. The pure one is 40 times slower."""
    if len(source.text) < _ALWAYS_RETRY or isinstance(error, ImportError):
        return True
    mark = getattr(error, "problem_mark", None)
    return mark is not None and source.text[mark.index : mark.index + 1] in (":", "?", "%")


def _syntax_problem(source: Source, error: Exception) -> Problem:
    if isinstance(error, ReaderError):
        character = chr(error.character) if isinstance(error.character, int) else str(error.character)
        location = source.span_at(max(source.text.find(character), 0))
        return Problem(f"the control character {character!r} is not allowed in YAML", "remove it", location)
    if not isinstance(error, MarkedYAMLError) or error.problem_mark is None:
        return Problem(f"this is not valid YAML: {error}", "correct the syntax", source.span(0, 0))
    location = source.span(error.problem_mark.line, error.problem_mark.column, 0)
    message = f"this is not valid YAML: {error.problem}"
    if error.context and error.context_mark:
        message += f", {error.context} that starts on line {error.context_mark.line + 1}"
    if location.excerpt.startswith(("<<<<<<<", "=======", ">>>>>>>")) or "\n<<<<<<< " in source.text:
        return Problem(message, "resolve the merge conflict", location)
    if re.match(r" *\t", location.excerpt):
        return Problem(message, "YAML does not take a tab here; use spaces", location)
    lines = (max(location.line - 2, 0), *([error.context_mark.line] if error.context_mark else []))
    if hint := next(
        filter(None, map(typographic, (location.excerpt, *(source.span(x, 0).excerpt for x in lines)))), None
    ):
        return Problem(message, hint, location)
    if value := re.fullmatch(r"[ -]*(\w+): +([<>|%@*!&`].*\S) *", location.excerpt):
        return Problem(message, f'quote text that starts with `{value[2][0]}`: `{value[1]}: "{value[2]}"`', location)
    return Problem(message, "check the indentation and brackets, and quote text that holds `: ` or ` #`", location)


class _Anchor(NamedTuple):
    node: Node
    size: int
    height: int


class _Builder:
    def __init__(self, source: Source, next_event: Callable[[], Any]) -> None:
        self.source, self.next_event = source, next_event
        self.anchors: dict[str, _Anchor | None] = {}
        self.problems: list[Problem] = []
        self.size = self.aliased = self.deepest = 0

    def documents(self) -> list[YamlDocument]:
        found = []
        while not isinstance(event := self.next_event(), events.StreamEndEvent):
            if isinstance(event, events.DocumentStartEvent):
                self.anchors, self.problems = {}, []
                first = self.next_event()
                root, end = self.node(first, 1)
                if root != "":
                    found.append(YamlDocument(root, (first.start_mark, end), self.problems))
        return found

    def node(self, event: Any, depth: int) -> tuple[Node, Mark]:
        """The value that starts with this event, and where it ends."""
        kind = type(event)
        if kind is events.AliasEvent:
            return self.alias(event, depth), event.end_mark
        self.size += 1
        if self.size > MAX_VALUES:
            raise self.problem(f"the file is past the limit of {MAX_VALUES:,} keys and values", "split it", event)
        if event.ctag is not None:
            if str(event.ctag) not in _TAGS:
                self.report(f"the tag {quoted(str(event.ctag))} is not supported", "remove it", event)
        elif (
            kind is events.ScalarEvent and event.anchor is None and not event.style and (text := event.value).isascii()
        ):
            return "" if text in _NULLS else text, event.end_mark  # most of any file
        if event.anchor is None:
            return (self.scalar(event), event.end_mark) if kind is events.ScalarEvent else self.collection(event, depth)
        self.anchors[event.anchor] = None
        size, deepest, self.deepest = self.size, self.deepest, depth
        built = (self.scalar(event), event.end_mark) if kind is events.ScalarEvent else self.collection(event, depth)
        self.anchors[event.anchor] = _Anchor(built[0], self.size - size + 1, self.deepest - depth)
        self.deepest = max(deepest, self.deepest)
        return built

    def scalar(self, event: Any) -> str:
        text: str = event.value
        if not text.isascii():
            text = unicodedata.normalize("NFC", text.encode("utf-16", "surrogatepass").decode("utf-16", "replace"))
        if event.style or (event.ctag is not None and str(event.ctag).endswith(":str")):
            return Quoted(text)
        return "" if text in _NULLS else text

    def collection(self, event: Any, depth: int) -> tuple[Node, Mark]:
        self.reach(depth, event)
        if type(event) is events.MappingStartEvent:
            return self.mapping(depth)
        items = Seq()
        while type(event := self.next_event()) is not events.SequenceEndEvent:
            item, end = self.node(event, depth + 1)
            items.append(item)
            items.spans.append((event.start_mark, end))
        return items, event.end_mark

    def mapping(self, depth: int) -> tuple[Node, Mark]:
        entries = Map(self.source)
        next_event, node, depth = self.next_event, self.node, depth + 1
        while type(event := next_event()) is not events.MappingEndEvent:
            key, key_end = node(event, depth)
            value, end = node(first := next_event(), depth)
            if not isinstance(key, str):
                self.report("a key must be text", "quote it, or remove the doubled brackets", event)
            elif key in entries:
                line = entries.spans[key][0].line + 1
                self.report(f"the key {quoted(key)} is repeated: it is also on line {line}", "keep one", event)
            else:
                entries[key] = value
                entries.spans[key] = (event.start_mark, end if end.line == key_end.line else key_end)
                if type(first) is events.AliasEvent:
                    entries.borrowed = {**entries.borrowed, key: event.start_mark.line}
        if "<<" in entries:
            self.merge(entries)
        return entries, event.end_mark

    def merge(self, entries: Map) -> None:
        """The mapping's own keys win, then the earlier of the merged mappings."""
        merged, span = entries.pop("<<"), entries.spans.pop("<<")
        for other in merged if isinstance(merged, Seq) else [merged]:
            if not isinstance(other, Map):
                location = place(self.source, span)
                self.problems.append(Problem("`<<` merges mappings only", "give it an alias of a mapping", location))
                continue
            for key in other:
                if key not in entries:
                    entries.adopt(other, key)
                    entries.borrowed = {**entries.borrowed, key: span[0].line}

    def alias(self, event: Any, depth: int) -> Node:
        name = event.anchor
        if name not in self.anchors:
            raise self.problem(f"the alias `*{name}` has no anchor before it", did_you_mean(name, self.anchors), event)
        anchor = self.anchors[name]
        if anchor is None:
            raise self.problem(f"the alias `*{name}` is recursive: it is inside its own anchor", "remove it", event)
        self.size += anchor.size
        self.aliased += anchor.size
        if self.aliased > MAX_ALIASED:
            message = f"aliases expand past the limit of {MAX_ALIASED:,} values"
            raise self.problem(message, "use `defaults`, or split the file", event)
        self.reach(depth + anchor.height, event)
        return anchor.node

    def reach(self, depth: int, event: Any) -> None:
        if depth > self.deepest:
            self.deepest = depth
            if depth > MAX_DEPTH:
                raise self.problem(f"nesting is past the depth limit of {MAX_DEPTH}", "flatten it", event)

    def report(self, message: str, remedy: str, event: Any) -> None:
        self.problems.append(Problem(message, remedy, place(self.source, (event.start_mark, event.end_mark))))

    def problem(self, message: str, remedy: str, event: Any) -> InputError:
        self.report(message, remedy, event)
        return InputError(self.problems[-1])
