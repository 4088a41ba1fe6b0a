"""What other specs need to know of a document, as plain data that is small enough to keep for a whole project."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from silcheck.analysis.subsystems.calculation import Facts
from silcheck.spec.problems import Location
from silcheck.spec.syntax.nodes import Map, Seq, items_of, locate

Hardware = Sequence[Sequence[tuple[str, Facts]]]
"""Each channel's equipment, by name and data."""
COMPARED_TESTS = ("proof_test.interval", "proof_test.coverage", "partial_test.interval", "partial_test.coverage")
COMPARED_DATES = ("proof_test.last", "installed")
_PLAIN = r" +(\w(?:[\w./ -]*[\w.])?) *(?: #.*)?(?=\n|$)"


class HazardOutline(NamedTuple):
    id: str
    functions: Sequence[str]
    layers: Sequence[str]
    """Its layers' ids and `uses`, any of which may name a function."""
    sifs: Sequence[str]
    """The ids of its layers of the kind `sif`."""
    causes: Sequence[str]
    """Its causes' ids and `uses`."""
    others: Sequence[str]
    """Its causes' `uses`, its modifiers and its event tree's branches, any of which may name a function too."""


class TagUse(NamedTuple):
    """What one subsystem says of the equipment under its tags."""

    function: str
    subsystem: str
    tags: Sequence[str]
    role: str | None
    hardware: Hardware
    assumed: Mapping[str, float]
    """The tests, and the beta, that it gives equipment of which a register says nothing."""
    taken: Sequence[tuple[str | None, str, float, str]]
    """What it counts on: the tag, or None for all; the compared key; its value or a date's ordinal; its own key."""
    location: Location


class UnitOutline(NamedTuple):
    """A unit of a register."""

    tag: str
    devices: Sequence[tuple[str, Facts]]
    tests: Mapping[str, float]
    details: Mapping[str, str]
    """Its `service`, `installed` and `proof_test.last`."""
    location: Location
    spare: bool = False
    """Whether the spec lists it only because no spec uses it."""


class Outline(NamedTuple):
    """The first five fields come from the text alone, so even an invalid document has them."""

    id: str | None = None
    """None for a library."""
    site: str | None = None
    functions: Sequence[str] = ()
    hazards: Sequence[HazardOutline] = ()
    control: Sequence[tuple[str, Location]] = ()
    uses: Sequence[TagUse] = ()
    units: Sequence[UnitOutline] = ()
    """Its own, and those of its libraries that it uses."""
    libraries: Mapping[str, int] = {}
    """How many units each of its libraries has."""
    words: Sequence[str] | None = None
    """For an invalid document, all of its text that could be a tag."""
    unreadable: bool = False
    aloof: bool = False
    """Whether it is only the head of a document, which none of those that are linked can name."""


def sketch(root: object) -> Outline:
    """The outline of a document that has only been parsed."""
    if not isinstance(root, Map) or (name := _text(root, "id")) is None:
        return Outline()
    control = enumerate(items_of(root.get("control_system"), "tags"))
    return Outline(
        name,
        _text(root, "site"),
        [own for each in items_of(root, "functions") if (own := _text(each, "id"))],
        [_hazard(each, own) for each in items_of(root, "hazards") if (own := _text(each, "id"))],
        [
            (_clean(tag), brief(locate(root, ("control_system", "tags", at))))
            for at, tag in control
            if isinstance(tag, str)
        ],
    )


def may_link(data: bytes) -> bool:
    """Whether a file's text may hold something that bears on how other files are judged."""
    return b"hazards" in data or b"control_system" in data


def skim(data: bytes) -> Outline | None:
    """A guess at `sketch` from the text alone, for a plainly written file with no hazards; None for any other."""
    text = "\n" + data.decode(errors="replace").replace("\r", "")
    if may_link(data) or "\n---" in text or "\n<<" in text or "\nsilcheck:" not in text:
        return None
    top = {name: re.search(rf"\n{name}:{_PLAIN}", text) for name in ("id", "site")}
    if any(f"\n{name}:" in text and not found for name, found in top.items()):
        return None
    if not top["id"]:
        return Outline()
    if not (listed := re.search(r"\nfunctions: *(?:#.*)?((?:\n *(?:#.*)?(?=\n))*\n( *)- (?:.*\n(?![a-z]))*.*)", text)):
        return None
    item = f"\n{listed[2]}- "
    functions = re.findall(rf"{item}id:{_PLAIN}", listed[1])
    site = top["site"][1] if top["site"] else None
    return Outline(top["id"][1], site, functions) if len(functions) == listed[1].count(item) else None


def of_invalid(root: Map | None) -> Outline:
    return sketch(root)._replace(words=sorted(set(_words(root))), unreadable=root is None)


def brief(location: Location) -> Location:
    return Location(*location[:5])


def restored(data: Sequence[Any]) -> Outline:
    """An outline that has been through JSON."""
    outline = Outline(*data)
    if not (outline.hazards or outline.control or outline.uses or outline.units):
        return outline
    _, _, _, hazards, control, uses, units, *_ = data
    return outline._replace(
        hazards=[HazardOutline(*each) for each in hazards],
        control=[(tag, Location(*place)) for tag, place in control],
        uses=[TagUse._make([*each[:-1], Location(*each[-1])]) for each in uses],
        units=[UnitOutline._make([*each[:4], Location(*each[4]), each[5]]) for each in units],
    )


def _clean(text: str) -> str:
    return text.replace("\u00a0", " ").strip()


def _text(node: object, key: str) -> str | None:
    value = node.get(key) if isinstance(node, Map) else None
    return _clean(value) or None if isinstance(value, str) else None


def _names(items: Sequence[object]) -> list[str]:
    return [name for each in items if isinstance(each, str) and (name := _clean(each))]


def _hazard(hazard: Map, name: str) -> HazardOutline:
    causes = items_of(hazard.get("lopa"), "causes")
    layers = [layer for cause in causes for layer in items_of(cause, "layers")]

    def named(owners: Sequence[object]) -> list[str]:
        return _names([text for each in owners for text in (_text(each, "id"), *items_of(each, "uses"))])

    sifs = _names([_text(each, "id") for each in layers if (_text(each, "kind") or "").lower() == "sif"])
    others = [name for cause in causes for name in items_of(cause, "uses")]
    others += [
        name for x in causes if isinstance(x, Map) and isinstance(x.get("modifiers"), Map) for name in x["modifiers"]
    ]
    others += [_text(each, "id") for each in items_of(hazard.get("event_tree"), "branches")]
    functions = _names(items_of(hazard, "functions"))
    return HazardOutline(name, functions, named(layers), sifs, named(causes), _names(others))


def _words(node: object) -> Iterator[str]:
    if isinstance(node, Map):
        for key, value in node.items():
            if key == "equipment" and isinstance(value, Map):
                yield from value
            yield from _words(value)
    elif isinstance(node, Seq):
        for item in node:
            yield from [item] if isinstance(item, str) else _words(item)
