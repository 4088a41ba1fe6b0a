"""What any kind of subsystem can say that it has."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import TYPE_CHECKING, NamedTuple

from silcheck.analysis.devices.device import DeviceAnalysis
from silcheck.analysis.unknown import Figure, Unknown
from silcheck.spec.problems import KeyPath
from silcheck.spec.values.tags import Tag

if TYPE_CHECKING:
    from silcheck.analysis.subsystems.design import Design

Channels = tuple[tuple[DeviceAnalysis, ...], ...]


class Placement(NamedTuple):
    """A device, and the least fault tolerance that it has anywhere in the subsystem."""

    device: DeviceAnalysis
    hft: int


class Redundancy(NamedTuple):
    """Channels that back one another up, for which a figure takes credit."""

    path: KeyPath
    """The subsystem or the group that holds them."""
    channels: Channels
    """Empty where they are not described, as under a certificate."""
    beta: Figure
    beta_d: Figure
    inner: bool = False
    """Whether it is a group within the subsystem."""
    states_beta_d: bool = False
    hft: int = 1
    """How many of its channels may fail."""


class ReliedTest(NamedTuple):
    """A periodic test that a figure counts on."""

    name: str
    path: KeyPath
    interval: float | None
    last: date | None = None
    coverages: tuple[float | None, ...] = ()
    """What the figure takes it to find in each device; None where that is not stated."""
    event: str | None = None
    """The part that it is for, if not for the whole."""


class TakenFigure(NamedTuple):
    """A figure that is taken as it is stated, and not worked from devices."""

    name: str
    path: KeyPath
    source: str | None


class Credit(NamedTuple):
    """Something that a figure counts on, and whose evidence is missing or says otherwise."""

    aspect: str
    name: str
    lacking: Unknown
    """What is wrong with its evidence, and what to add."""
    withheld: Callable[["Design"], "Design"]
    """Gives the design without it."""
    refuted: bool = False
    """Whether the spec says otherwise, which is a finding whether or not anything depends on it."""
    warning: bool = False


class Dial(NamedTuple):
    """A key whose value a remedy may lower."""

    key: str
    choices: Sequence[float]
    """Lower values that a plant could have, the highest first."""
    turned: Callable[[float], "Design"]
    show: Callable[[float], str]
    proviso: str = ""


class Redesign(NamedTuple):
    """New values, as they would be typed, that a remedy may propose."""

    values: dict[str, str]
    design: "Design"


class FittedUnit(NamedTuple):
    """A registered unit in a subsystem. Where it states no test or date, it has the subsystem's."""

    tag: Tag
    devices: tuple[DeviceAnalysis, ...]
    proof_test: ReliedTest
    installed: date | None
    path: KeyPath
