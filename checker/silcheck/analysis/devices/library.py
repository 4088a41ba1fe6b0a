"""A spec's devices, each analysed when it is first used: a spec uses few of a shared library's."""

from dataclasses import replace

from silcheck.analysis.devices.device import DeviceAnalysis, analyse_device
from silcheck.analysis.devices.experience import device_experience
from silcheck.spec.model.document import Spec


class DeviceLibrary(dict[str, DeviceAnalysis]):
    def __init__(self, spec: Spec) -> None:
        self.spec = spec

    def __missing__(self, name: str) -> DeviceAnalysis:
        self[name] = analyse_device(name, self.spec.devices[name])
        if observed := device_experience(self.spec, name):
            self[name] = replace(self[name], observed=observed)
        return self[name]
