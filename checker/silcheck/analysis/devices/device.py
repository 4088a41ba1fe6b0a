"""A device's failure rates by class, its SFF and its DC, whichever form its data takes."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from silcheck.analysis.released import ReleasedDevice
from silcheck.analysis.unknown import Figure, Level, Unknown, missing
from silcheck.reliability.architecture import diagnostic_coverage, route_1h, safe_failure_fraction
from silcheck.reliability.experience import Observed
from silcheck.reliability.numeric import rounded
from silcheck.spec.model.device import Device, DeviceType
from silcheck.spec.problems import KeyPath
from silcheck.spec.values.tags import tag_key

_NO_DOCUMENT = re.compile(r"(?i)^\W*(assum|guess|estimated?\W*$|engineering judg|expert judg)|\bassumed\W*$")


class Rates(NamedTuple):
    """Failure rates per hour. `safe` is None where the data gives none; `sd` is its detected part."""

    du: float
    dd: float
    safe: float | None
    sd: float


@dataclass(frozen=True)
class DeviceAnalysis(ReleasedDevice):
    """A device as stated, and its figures."""

    id: str
    stated: Device
    type: DeviceType | Unknown
    rates: Rates | Unknown
    sff: Figure
    dc: Figure
    assumptions: tuple[str, ...]
    observed: Observed | None = None
    """Its dangerous undetected failures in the operating records, if it has any records."""

    def at(self, *keys: str) -> KeyPath:
        """The place of one of its keys, for an outcome's `at`."""
        return ("devices", self.id, *keys)

    @property
    def data_key(self) -> str:
        """The same for devices that differ only in name or batch, whose true rates are one unknown."""
        stated = self.stated
        return repr((self.rates, stated.source, stated.manufacturer, stated.model, stated.technology))

    @property
    def known_simple(self) -> bool:
        """Whether it is stated to be type A."""
        return self.stated.type == "A"

    @property
    def may_detect(self) -> bool:
        """Whether it has diagnostics, or its rates are missing so that it may."""
        return isinstance(self.dc, Unknown) or self.dc > 0

    @cached_property
    def facts(self) -> tuple[str | float | None, ...]:
        """Its data, by which it is told from other devices whatever it is called. None is not stated."""
        stated, rates = self.stated, (None,) * 3 if isinstance(self.rates, Unknown) else self.rates[:3]
        names = (name and tag_key(name) for name in (stated.manufacturer, stated.model))
        return ("device", *rates, stated.type, stated.sff, stated.systematic_capability, stated.useful_life, *names)

    def with_du(self, du: float) -> "DeviceAnalysis":
        """The device with another dangerous undetected rate, and the SFF and DC that follow."""
        rates = self.rates
        if isinstance(rates, Unknown) or isinstance(self.sff, Unknown):
            return replace(self, observed=None)
        from_sheet = rates.safe is None and self.sff < 1
        benign = rates.du * self.sff / (1 - self.sff) if from_sheet else (rates.safe or 0) + rates.dd
        sff, dc = safe_failure_fraction(du, 0, benign), diagnostic_coverage(du, rates.dd)
        return replace(self, rates=rates._replace(du=du), sff=sff, dc=dc, observed=None)

    def undiagnosed(self) -> "DeviceAnalysis":
        """The device with its detected dangerous failures counted as undetected, in its rates and its SFF."""
        rates = self.rates
        if isinstance(rates, Unknown) or isinstance(self.sff, Unknown):
            return self
        from_sheet = rates.safe is None and self.sff < 1
        safe = max(rates.du * self.sff / (1 - self.sff) - rates.dd, 0) if from_sheet else rates.safe or 0
        du = rounded(rates.du + rates.dd)
        return replace(self, rates=rates._replace(du=du, dd=0.0), sff=safe_failure_fraction(du, 0, safe))

    def late(self, share: float) -> "DeviceAnalysis":
        """The device with a share of its detected dangerous failures counted as undetected, in its rates alone."""
        if isinstance(rates := self.rates, Unknown):
            return self
        return replace(self, rates=rates._replace(du=rates.du + share * rates.dd, dd=(1 - share) * rates.dd))

    def route_1h_sil(self, hft: int) -> Level:
        """The highest SIL that Route 1H allows it at a fault tolerance."""
        if isinstance(self.type, Unknown):
            return self.type
        return self.sff if isinstance(self.sff, Unknown) else route_1h(self.type, self.sff, hft)

    def documents(self, evidence: str | bool | None) -> str | None:
        """The document behind a statement such as `prior_use`: the text itself, or `source` for a bare `true`."""
        named = self.stated.source if evidence is True else evidence or None
        return named if is_document(named) else None


def is_document(source: str | None) -> bool:
    """Whether a source is something that an assessor could ask to see. `assumed` is not."""
    return bool(source and not _NO_DOCUMENT.search(source))


_recent: dict[tuple[str, int], DeviceAnalysis] = {}
"""By name and identity: a library's devices are the same objects in every spec. Each entry keeps its device alive."""


def analyse_device(name: str, device: Device) -> DeviceAnalysis:
    """A device's figures."""
    if (key := (name, id(device))) not in _recent:
        if len(_recent) > 2000:
            _recent.clear()
        _recent[key] = _analysed(name, device)
    return _recent[key]


def _analysed(name: str, device: Device) -> DeviceAnalysis:
    owner, path = f"device {name}", ("devices", name)
    kind = device.type or missing(owner, path, "type")
    rates = _rates(device, owner, path)
    if not isinstance(rates, Unknown) and not rates.du and not device.source:
        reason = f"{owner} has no dangerous undetected failures, and no `source` to show it"
        rates = Unknown(reason, f"correct the rates of {owner}, or add their `source`", (*path, "lambda_du"))
    elif not isinstance(rates, Unknown) and not (rates.du or rates.dd or rates.safe):
        rates = Unknown(f"{owner} never fails in any way", f"give the rates of {owner}", path)
    if isinstance(rates, Unknown):
        return DeviceAnalysis(name, device, kind, rates, rates if device.sff is None else device.sff, rates, ())
    assumptions = []
    if device.lambda_dd is None and device.dc is None and not device.failure_modes:
        assumptions.append(f"{name}: no detected dangerous failures, as no `lambda_dd` or `dc` is stated")
    if any(mode.effect == "dangerous" and mode.dc is None for mode in device.failure_modes or ()):
        assumptions.append(f"{name}: a dangerous failure mode with no `dc` goes undetected")
    if device.error_factor:
        assumptions.append(f"{name}: its rates are medians, with an error factor of {device.error_factor:g}")
    if rates.safe is None and device.sff is None:
        assumptions.append(f"{name}: no safe failures count in its SFF, as no `lambda_s` or `sff` is stated")
    if rates.safe is None and device.sff is not None:
        sff = device.sff
    else:
        sff = safe_failure_fraction(rates.du, rates.dd, rates.safe or 0) if rates.du else 1.0
    dc = diagnostic_coverage(rates.du, rates.dd) if rates.du else 1.0
    return DeviceAnalysis(name, device, kind, rates, sff, dc, tuple(assumptions))


def _rates(device: Device, owner: str, path: KeyPath) -> Rates | Unknown:
    if modes := device.failure_modes:
        dangerous = [(mode.rate, mode.dc or 0) for mode in modes if mode.effect == "dangerous"]
        benign = [(mode.rate, mode.dc or 0) for mode in modes if mode.effect == "safe"]
        return _rounded(
            sum(rate * (1 - dc) for rate, dc in dangerous),
            sum(rate * dc for rate, dc in dangerous),
            sum(rate for rate, _ in benign) if benign else None,
            sum(rate * dc for rate, dc in benign),
        )
    safe, dangerous_rate = device.lambda_s, device.lambda_d
    if device.lambda_su is not None or device.lambda_sd is not None:
        safe = (device.lambda_su or 0) + (device.lambda_sd or 0)
    if (overall := 1 / device.mtbf if device.mtbf else device.lambda_total) is not None:
        if device.safe_fraction is None:
            return missing(owner, path, "safe_fraction")
        safe, dangerous_rate = overall * device.safe_fraction, overall * (1 - device.safe_fraction)
    safe_detected = device.lambda_sd or (safe or 0) * (device.dc_safe or 0)
    if dangerous_rate is not None:
        dc = device.dc or 0
        return _rounded(dangerous_rate * (1 - dc), dangerous_rate * dc, safe, safe_detected)
    if device.lambda_du is None:
        return missing(owner, path, "lambda_du" if device.dc is None else "lambda_d")
    return Rates(device.lambda_du, device.lambda_dd or 0.0, safe, safe_detected)


def _rounded(du: float, dd: float, safe: float | None, sd: float) -> Rates:
    return Rates(rounded(du), rounded(dd), None if safe is None else rounded(safe), rounded(sd))
