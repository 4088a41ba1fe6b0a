"""What the rest of the project says about one spec. It is plain data, so it can go to a worker and key a cache."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from silcheck.spec.problems import KeyPath, Location
from silcheck.spec.values.tags import Tag


class Ref(NamedTuple):
    """A function or a hazard: its file, its document there, and its id."""

    path: str
    document: int
    id: str


class LinkedHazard(NamedTuple):
    """A hazard, and the function that each of its names stands for."""

    ref: Ref
    functions: Mapping[str, Ref]
    doubts: Mapping[str, tuple[str, ...]]
    """Names that stand for no one function, each with the functions that may have been meant."""


class ControlTag(NamedTuple):
    """A tag of the control system."""

    tag: str
    location: Location | KeyPath
    firm: bool = True
    """False where the specs might be of different plants that reuse the tag."""


class ControlView(NamedTuple):
    """A site's control system, as far as one spec is concerned."""

    tags: Mapping[Tag, ControlTag]
    """The spec's own, and those of other specs that it names."""
    firm: bool | None
    """As for a tag; None if it is known only by some tags of another site's."""


class Clash(NamedTuple):
    """Two places that say different things of one unit."""

    subject: str
    """The subsystem on this side; empty for a unit of the register."""
    about: Literal["devices", "tests"]
    tag: str
    key: str
    """The dotted key on this side."""
    ours: str
    theirs: str
    other: str
    """What the other side is called."""
    location: Location
    """Where the other side is."""
    firm: bool
    """False where it may be no contradiction."""
    with_register: bool = False
    """Whether the other side is a register, which has no finding of its own."""


class Surroundings(NamedTuple):
    hazards: tuple[LinkedHazard, ...] = ()
    """Its own, those that rely on its functions, and those that rely on the other functions of either."""
    control: tuple[ControlTag, ...] = ()
    """Those of other specs' control tags that it names."""
    controlled: bool | None = None
    """Whether another spec's control system is firmly its own too; None if no other spec has one that may be."""
    clashes: tuple[Clash, ...] = ()
    spare: Mapping[str, tuple[str, ...]] = {}
    """Libraries whose unused units it answers for, each with the keys of the tags that are in use."""


ALONE = Surroundings()
