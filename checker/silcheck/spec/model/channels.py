"""What a channel is made of: devices, and voted groups of them, in series."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Annotated, Any, Protocol

from pydantic import BeforeValidator, Discriminator, Field, Tag

from silcheck.notation import counted
from silcheck.spec.model.ccf import Betas
from silcheck.spec.model.record import REQUIRED, SpecObject, key
from silcheck.spec.problems import BadValueError, quoted
from silcheck.spec.syntax.nodes import items_of
from silcheck.spec.values.scalars import Id, MooN, Reference, Voting, parse_voting

DeviceName = Annotated[str, Reference("device")]
Devices = Annotated[list[DeviceName], Field(min_length=1)]


def _listed_channel(raw: object) -> object:
    """The loader has made a list of each tag. A lone device is refused: `[solenoid, valve]` may mean one channel."""
    if isinstance(raw, str) and raw.strip():
        remedy = f"write `[{raw}]` if that device is a whole channel; only a tag of `equipment` needs no brackets"
        raise BadValueError(f"expected a list, but found {quoted(raw)}", remedy)
    return raw


def miscounted(raw: Mapping[str, Any]) -> Iterator[BadValueError]:
    """Whether `channels` lists as many as `voting` has."""
    count = len(items_of(raw, "channels"))
    if count > 1 and "voting" not in raw:
        message = f"`channels` lists {count} channels, but `voting` is not stated"
        yield BadValueError(message, f"add `voting`, such as `1oo{count}`", "channels")
    with suppress(BadValueError):  # the voting's own validation reports that
        if count and (voting := parse_voting(str(raw.get("voting")).strip())).n != count:
            message = f"`channels` lists {counted(count, 'channel')}, but {voting} has {voting.n}"
            yield BadValueError(message, "list each channel, or use `channel` for identical ones", "channels")


class Group(SpecObject):
    """A vote within a channel, as when two 2oo3 groups of sensors are voted 1oo2."""

    EXCLUSIVE = (("channel", "channels"),)

    voting: MooN = key("MooN, where M of the group's N channels must work.", REQUIRED)
    channel: Devices | None = key("The devices, in series, of each of N identical channels.")
    channels: list[Annotated[Devices, BeforeValidator(_listed_channel, json_schema_input_type=Devices | Id)]] | None = (
        key("The devices, in series, of each channel in turn, or its tag.", min_length=1)
    )
    ccf: Betas | None = key("The common cause within the group. Default: the subsystem's beta.")

    @classmethod
    def key_problems(cls, raw: Mapping[str, Any]) -> Iterator[BadValueError]:
        yield from super().key_problems(raw)
        yield from miscounted(raw)
        if not raw.keys() & {"channel", "channels"}:
            yield BadValueError("this group has no devices", "add `channel` or `channels`")

    def value_problems(self) -> Iterator[BadValueError]:
        if self.voting.diagnostic:
            yield BadValueError("a group cannot be 1oo2D", "make it a subsystem of its own", "voting")


SeriesItem = Annotated[
    Annotated[DeviceName, Tag("[form]")] | Annotated[Group, Tag("[group]")],
    Discriminator(lambda raw: "[group]" if isinstance(raw, dict | Group) else "[form]"),
]
Series = Annotated[list[SeriesItem], Field(min_length=1)]
OneChannel = Annotated[Series, BeforeValidator(_listed_channel, json_schema_input_type=Series | Id)]


class Voted(Protocol):
    """A subsystem or a group."""

    @property
    def voting(self) -> Voting: ...
    @property
    def channel(self) -> Sequence[str | Group] | None: ...
    @property
    def channels(self) -> Sequence[Sequence[str | Group]] | None: ...


def listed(voted: Voted) -> Sequence[Sequence[str | Group]]:
    """Each channel's entries; empty if none is stated."""
    return voted.channels or ([voted.channel] * voted.voting.n if voted.channel else [])


def names(series: Sequence[str | Group]) -> Iterator[str]:
    """The devices of a channel, with those of its groups."""
    for entry in series:
        yield from [entry] if isinstance(entry, str) else (name for inner in listed(entry) for name in names(inner))


def width(series: Sequence[str | Group]) -> int:
    """How many channels this one counts for against the limit."""
    return sum(entry.voting.n for entry in series if isinstance(entry, Group)) or 1


def label(entry: str | Group) -> str:
    """A device's name, or a group as `2oo3 of (a | b)`."""
    if isinstance(entry, str):
        return entry
    return f"{entry.voting} of ({' | '.join(dict.fromkeys(' + '.join(names(each)) for each in listed(entry)))})"
