"""The equipment that a spec can name: its own and its libraries'."""

from collections import ChainMap
from collections.abc import Container, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from silcheck.spec.problems import Location, Problem, quoted
from silcheck.spec.syntax.nodes import Map, place
from silcheck.spec.values.tags import tag_key

if TYPE_CHECKING:
    from silcheck.spec.model.equipment import Unit


class Registered(NamedTuple):
    """A unit, under its tag as the register spells it."""

    tag: str
    unit: "Unit"
    holder: Map
    """The `equipment` that states it."""
    name: str
    """Its key there."""

    @property
    def location(self) -> Location:
        return place(self.holder.source, self.holder.spans[self.name])


Units = dict[str, Registered]
"""By the key of the tag."""


def units_of(root: Map, problems: list[Problem], names: Mapping[str, Any] | None = None) -> Units:
    """A document's own units. One that is invalid counts as empty here, and validation reports it."""
    holder, found = root.get("equipment"), Units()
    if not isinstance(holder, Map):
        return found
    from silcheck.spec.model.equipment import Unit

    for name, raw in holder.items():
        try:
            unit = Unit.model_validate(raw, context=names)
        except ValueError:
            unit = Unit.model_construct()
        entry = Registered(name.strip(), unit, holder, name)
        if (first := found.setdefault(tag_key(entry.tag), entry)) is not entry:
            problems.append(_twice(entry, first))
    return found


class Register:
    """Looks a name up among the units."""

    def __init__(self, parts: Sequence[Units], devices: Container[str]) -> None:
        self.parts, self.devices = [part for part in parts if part], devices
        self.units = ChainMap(*self.parts)

    def __bool__(self) -> bool:
        return bool(self.parts)

    def get(self, tag: object) -> Registered | None:
        if isinstance(tag, str):
            key = tag_key(tag.strip())
            for part in self.parts:
                if key in part:
                    return part[key]
        return None

    def in_place_of_device(self, name: object) -> Registered | None:
        """The unit that a channel's entry names. A device's exact name wins over a tag that is spelt otherwise."""
        found = self.get(name)
        return None if found and (spelt := str(name).strip()) != found.tag and spelt in self.devices else found

    def problems(self) -> Iterator[Problem]:
        """A unit is stated once: a silent override could hide a correction."""
        for index, part in enumerate(self.parts):
            for other in self.parts[:index]:
                yield from (_twice(part[key], other[key]) for key in sorted(part.keys() & other.keys()))


def _twice(entry: Registered, first: Registered) -> Problem:
    there = first.location
    message = f"the unit {quoted(entry.tag)} is also stated as {quoted(first.tag)} at {there.path}:{there.line}"
    return Problem(message, "keep one", entry.location)
