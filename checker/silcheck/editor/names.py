"""Where a plant's files define and use their names."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from silcheck.editor.cursor import NAME
from silcheck.spec.problems import InputError, Location
from silcheck.spec.syntax.nodes import Map, items_of, locate
from silcheck.spec.syntax.parser import parse
from silcheck.spec.syntax.source import Source
from silcheck.spec.values.tags import tag_key
from silcheck.studies.draft import SECTIONS


class Defined(NamedTuple):
    name: str
    section: str
    location: Location


@lru_cache(maxsize=4096)
def definitions(file: str, data: bytes) -> tuple[Defined, ...] | None:
    """None if the file does not parse."""
    try:
        roots = [each.root for each in parse(Source(file, data)) if isinstance(each.root, Map)]
    except InputError:
        return None
    found = []
    for root in roots:
        for section in SECTIONS:
            own = root.get(section)
            found += [Defined(x, section, locate(root, (section, x))) for x in (own if isinstance(own, Map) else ())]
            for at, each in enumerate(items_of(root, section)):
                if isinstance(each, Map) and isinstance(each.get("id"), str):
                    found.append(Defined(each["id"], section, locate(root, (section, at))))
    return tuple(found)


def uses(source: Source, name: str) -> Iterator[Location]:
    """Each place outside a comment where it stands, however a tag is spelt."""
    wanted = tag_key(name)
    for number, line in enumerate(source.lines):
        for each in NAME.finditer(f" {line}".partition(" #")[0][1:]):
            if tag_key(each[0]) == wanted:
                yield source.span(number, each.start(), each.end())
