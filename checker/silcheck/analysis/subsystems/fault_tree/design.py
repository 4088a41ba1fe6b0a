"""A subsystem that is a fault tree."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from silcheck.analysis.devices.device import DeviceAnalysis, is_document
from silcheck.analysis.subsystems.calculation import Calculation, Facts, Measure, SpuriousTrips
from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.subsystems.fault_tree.logic import TreeLogic, tree_logic
from silcheck.analysis.subsystems.fault_tree.probability import METHOD, group_betas, tree_figure
from silcheck.analysis.subsystems.parts import Credit, Dial, Placement, Redundancy, ReliedTest
from silcheck.analysis.unknown import Unknown
from silcheck.spec.model.subsystem import Subsystem
from silcheck.spec.problems import KeyPath


class TreeDesign(Design):
    """The kind of a subsystem that states `fault_tree`. Its redundancies are its common-cause groups."""

    logic: TreeLogic

    def __init__(self, stated: Subsystem, path: KeyPath, library: Mapping[str, DeviceAnalysis]) -> None:
        super().__init__(stated, path, library)
        assert stated.fault_tree
        self.tree, self.logic = stated.fault_tree, tree_logic(stated.fault_tree)
        self.devices, self.hft = tuple(library[name] for name in self.tree.devices()), self.logic.hft

    def _devices(self, events: Sequence[str]) -> tuple[DeviceAnalysis, ...]:
        return tuple(self.library[device] for name in events if (device := self.tree.events[name].device))

    def calculate(self, measure: Measure) -> Calculation:
        return tree_figure(self, self.tree, measure)

    def spurious_trips(self, method: str | None = None) -> SpuriousTrips:
        reason = "a fault tree of dangerous failures gives no spurious trip rate"
        return SpuriousTrips(self.unknown(reason, "use a vote or a Markov model", "fault_tree"), METHOD)

    def redundancies(self) -> Iterator[Redundancy]:
        for index, group in enumerate(self.tree.common_cause):
            channels = self.logic.channels[index] if self.logic.channels else ()
            if channels or self.logic.unsolved:
                place, own_beta_d = (*self.path, "fault_tree", "common_cause", index), group.ccf and group.ccf.beta_d
                devices, spare = tuple(map(self._devices, channels)), self.logic.spare(channels)
                yield Redundancy(place, devices, *group_betas(self, group), True, own_beta_d is not None, spare)
        if channels := self.logic.apart:
            devices, cause = tuple(map(self._devices, channels)), self.cause
            yield Redundancy(self.path, devices, cause.beta, cause.beta_d, hft=self.logic.spare(channels))

    def placements(self) -> Iterator[Placement]:
        least: dict[str, int] = {}
        for name, event in self.tree.events.items():
            if event.device:
                hft = self.logic.tolerances.get(name, 0)
                least[event.device] = min(hft, least.get(event.device, hft))
        return (Placement(self.library[name], hft) for name, hft in least.items())

    def ungrouped(self) -> tuple[str, ...]:
        return self.logic.ungrouped

    def hardware(self) -> tuple[tuple[tuple[str, Facts], ...], ...]:
        return (tuple((device.id, device.facts) for device in self._devices(list(self.tree.events))),)

    def tests(self) -> Iterator[ReliedTest]:
        yield from (whole := list(super().tests()))
        for name, event in self.tree.events.items():
            if event.interval or event.last:
                place = (*self.path, "fault_tree", "events", name)
                interval, last = event.interval or whole[0].interval, event.last or whole[0].last
                yield ReliedTest(f"the test of {name}", place, interval, last, event=name)

    def credits(self) -> Iterator[Credit]:
        for name in (name for name in self.logic.reliefs if not is_document(self.tree.events[name].source)):
            lacking = self.unknown(f"the `source` of {name} is no document", "name one", "fault_tree", "events", name)
            yield Credit(name, f"the probability of {name}", lacking, partial(_made_certain, name))

    def dials(self) -> Iterator[Dial]:
        """The subsystem's interval may not be shorter than an event's own."""
        longest = max((each.interval or 0 for each in self.tree.events.values()), default=0)
        return (dial._replace(choices=[x for x in dial.choices if x >= longest]) for dial in super().dials())

    def missing(self, key: str) -> Unknown:
        if key == "channel":
            return self.unknown("its tree has no device", "give the events that are hardware a `device`", "fault_tree")
        return super().missing(key)


def _made_certain(name: str, design: Design) -> Design:
    tree = design.stated.fault_tree
    assert tree
    events = tree.events | {name: tree.events[name].model_copy(update={"probability": 1.0})}
    return design.changed(fault_tree=tree.model_copy(update={"events": events}))
