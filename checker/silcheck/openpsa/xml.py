"""XML as elements that know their lines. No entity is ever expanded or fetched."""

import re
from pathlib import Path
from typing import NamedTuple
from xml.parsers import expat

from silcheck.spec.problems import InputError, Location, Problem
from silcheck.spec.syntax.source import encoding_of, read_bytes

MAX_DEPTH = 64


class Element(NamedTuple):
    tag: str
    attributes: dict[str, str]
    children: list["Element"]
    path: str
    line: int
    column: int

    def problem(self, message: str, remedy: str | None = None) -> InputError:
        return InputError(
            Problem(message, remedy, Location(self.path, self.line, self.column, self.line, self.column + 1))
        )

    def attribute(self, name: str) -> str:
        if not (value := self.attributes.get(name, "").strip()):
            raise self.problem(f"`<{self.tag}>` has no `{name}`", "add it")
        return value

    def parts(self) -> list["Element"]:
        """Its children, without those that only describe it."""
        return [child for child in self.children if child.tag not in ("label", "attributes")]

    def only_part(self) -> "Element":
        if len(parts := self.parts()) != 1:
            raise self.problem(f"`<{self.tag}>` must hold exactly one element, not {len(parts)}")
        return parts[0]


def read_xml(path: Path) -> Element:
    """A file's root element. Raises `InputError`."""
    name, parser = path.as_posix(), expat.ParserCreate("utf-8")
    stack = [Element("", {}, [], name, 1, 1)]

    def here(tag: str = "", attributes: dict[str, str] | None = None) -> Element:
        return Element(tag, attributes or {}, [], name, parser.CurrentLineNumber, parser.CurrentColumnNumber + 1)

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(stack) > MAX_DEPTH:
            raise here().problem(
                f"nesting is past the depth limit of {MAX_DEPTH}", "give inner formulas gates of their own"
            )
        stack[-1].children.append(element := here(tag, attributes))
        stack.append(element)

    def entity(*_: object) -> None:
        raise here().problem("XML entities are not supported, and are never expanded", "write their text in place")

    def text(data: str) -> None:
        if data.strip() and stack[-1].tag != "label":
            raise here().problem(f"`<{stack[-1].tag}>` holds text, which would not be read", "put it in a `<label>`")

    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = (
        start,
        lambda _: stack.pop(),
        text,
    )
    parser.EntityDeclHandler = parser.SkippedEntityHandler = entity
    try:
        parser.Parse(_as_utf8(read_bytes(path, name)), True)
    except (expat.ExpatError, LookupError, ValueError) as error:
        cause = expat.ErrorString(error.code) if isinstance(error, expat.ExpatError) else str(error)
        raise here().problem(
            f"this is not valid XML: {cause}", "check the syntax, and that it is in the encoding that it declares"
        ) from None
    return stack[0].children[0]


def _as_utf8(data: bytes) -> bytes:
    """By its byte-order mark, else its declaration. expat itself knows few encodings."""
    declared = re.match(rb"\s*<\?xml[^>]*encoding *= *[\"']([\w.:-]+)", data)
    return data.decode(declared[1].decode() if declared else encoding_of(data)).lstrip("\ufeff \t\r\n").encode()
