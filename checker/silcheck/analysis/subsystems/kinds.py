"""The one place where a subsystem's kind is chosen."""

from collections.abc import Mapping
from functools import cache
from importlib import import_module

from silcheck.analysis.devices.device import DeviceAnalysis
from silcheck.analysis.subsystems.design import Design
from silcheck.spec.model.subsystem import Subsystem
from silcheck.spec.problems import KeyPath

KINDS = {"rated": "RatedDesign", "fault_tree": "TreeDesign", "markov": "MarkovDesign"}
"""The key that picks a kind, which names its folder too, and its class there. With none, a subsystem is voted."""


def design_of(stated: Subsystem, path: KeyPath, library: Mapping[str, DeviceAnalysis]) -> Design:
    """A subsystem as its kind sees it."""
    folder = next((key for key in KINDS if getattr(stated, key)), "voted")
    return _kind(folder)(stated, path, library)


@cache
def _kind(folder: str) -> type[Design]:
    """A kind is imported when it is first met, since some need numpy."""
    kind: type[Design] = getattr(import_module(f"{__package__}.{folder}.design"), KINDS.get(folder, "VotedDesign"))
    return kind
