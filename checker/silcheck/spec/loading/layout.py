"""Putting each unit's devices in the place of its tag, before validation."""

from collections import Counter
from contextlib import suppress
from typing import Any, NamedTuple

from silcheck.spec.loading.register import Register, Registered
from silcheck.spec.problems import BadValueError, Location, Problem, quoted
from silcheck.spec.syntax.nodes import Map, Seq, Span, place
from silcheck.spec.values.scalars import parse_voting


class Mention(NamedTuple):
    """A tag that stands in a channel or an event."""

    tag: str
    channel: int | None
    """The subsystem's channel that holds it; None where every channel does, or it is a tree's event."""
    times: int
    """How many channels it stands in there."""
    location: Location
    events: tuple[str, ...] = ()


class Layout:
    """Rewrites one subsystem, which must be a copy, and notes what it found."""

    def __init__(self, subsystem: Map, register: Register, *, lenient: bool = False) -> None:
        """If `lenient`, as in a library on its own, an unknown name may be a tag that a spec brings."""
        self.register, self.lenient, self.source = register, lenient, subsystem.source
        self.mentions: list[Mention] = []
        self.spans: dict[str, Span] = {}
        self.problems: list[Problem] = []
        self.devices = Counter[str]()
        """How many of each device it holds."""
        self._vote(subsystem, 1, None, top=True)
        if isinstance(tree := subsystem.get("fault_tree"), Map) and isinstance(tree.get("events"), Map):
            subsystem["fault_tree"] = self._tree(tree.clone())

    def _vote(self, voted: Map, times: int, channel: int | None, *, top: bool = False) -> Map:
        if isinstance(series := voted.get("channel"), Seq):
            voted["channel"] = self._series(series, times * _count(voted), channel)
        if isinstance(channels := voted.get("channels"), Seq):
            made = []
            for index, (each, span) in enumerate(zip(channels, channels.spans, strict=True)):
                if isinstance(each, str) and (self.lenient or self.register.in_place_of_device(each)):
                    each = Seq.of([(each, span)])
                made.append(self._series(each, times, index if top else channel) if isinstance(each, Seq) else each)
            voted["channels"] = channels.holding(made)
        return voted

    def _series(self, series: Seq, times: int, channel: int | None) -> Seq:
        entries: list[tuple[Any, Span]] = []
        for entry, span in zip(series, series.spans, strict=True):
            if isinstance(entry, Map):
                entries.append((self._vote(entry.clone(), times, channel), span))
                continue
            found = self.register.in_place_of_device(entry)
            names = (
                self._brought(found, span, Mention("", channel, times, place(self.source, span))) if found else [entry]
            )
            for name in names:
                entries.append((name, span))
                if isinstance(name, str):
                    self.devices[name.strip()] += times
        return Seq.of(entries)

    def _brought(self, found: Registered, span: Span, mention: Mention) -> list[str]:
        self.mentions.append(mention._replace(tag=found.tag))
        self.spans.setdefault(found.tag, span)
        devices = found.unit.device or []
        if found.tag in self.register.devices and devices != [found.tag]:
            self.problems.append(
                Problem(f"{quoted(found.tag)} is both a device and a tag", "rename the device", mention.location)
            )
        elif not devices and "device" not in found.holder[found.name]:
            self.problems.append(
                Problem(f"the unit {quoted(found.tag)} has no `device`", "add it under `equipment`", mention.location)
            )
        return devices or [found.tag]

    def _tree(self, tree: Map) -> Map:
        """A unit of several devices becomes an `or` gate, with an event for each."""
        events = tree["events"] = tree["events"].clone()
        for name, event in list(events.items()):
            if not isinstance(event, Map) or not isinstance(event.get("device"), str):
                continue
            if not (found := self.register.in_place_of_device(event["device"])):
                self.devices[event["device"].strip()] += 1
                continue
            span, count = events.spans[name], len(found.unit.device or ())
            parts = [f"{name}.{index + 1}" for index in range(count)] if count > 1 else [name]
            devices = self._brought(found, span, Mention("", None, 1, place(self.source, span), tuple(parts)))
            self.devices.update(devices)
            for part, device in zip(parts, devices, strict=True):
                events[part], events.spans[part] = event.clone(), span
                events[part]["device"] = device
            if count > 1:
                del events[name]
                _as_gate(tree, name, parts, span)
        return tree


def _as_gate(tree: Map, name: str, parts: list[str], span: Span) -> None:
    if isinstance(gates := tree.get("gates"), Map):
        gates = tree["gates"] = gates.clone()
        gates[name], gates.spans[name] = Map(tree.source), span
        gates[name]["or"], gates[name].spans["or"] = Seq.of((part, span) for part in parts), span
    if isinstance(groups := tree.get("common_cause"), Seq):
        groups = tree["common_cause"] = groups.holding(
            [each.clone() if isinstance(each, Map) else each for each in groups]
        )
        for group in (each for each in groups if isinstance(each, Map) and isinstance(each.get("events"), Seq)):
            members = zip(group["events"], group["events"].spans, strict=True)
            group["events"] = Seq.of((part, at) for each, at in members for part in (parts if each == name else [each]))


def _count(voted: Map) -> int:
    with suppress(BadValueError):
        return parse_voting(str(voted.get("voting")).strip()).n
    return 1
