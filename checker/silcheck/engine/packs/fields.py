"""What expressions can see. Times are in hours, rates per hour, distances in metres, and shares from 0 to 1."""

from collections.abc import Callable, Iterator
from enum import Enum
from typing import Any, NamedTuple, get_args

from silcheck import notation
from silcheck.analysis.hazards.methods import METHODS
from silcheck.analysis.unknown import Unknown
from silcheck.engine.plugins.registry import closed_names
from silcheck.engine.report.figures import figures_of
from silcheck.engine.report.shape import FunctionReport, HazardReport, SubsystemReport
from silcheck.spec.model.device import Device
from silcheck.spec.model.document import Spec
from silcheck.spec.model.equipment import Unit
from silcheck.spec.model.function import Function
from silcheck.spec.model.hazard import Hazard
from silcheck.spec.model.record import Record
from silcheck.spec.model.subsystem import Subsystem
from silcheck.spec.values import kinds, scalars
from silcheck.spec.values.scalars import Value, value_of


class FieldType(Enum):
    """What an expression takes a field for. The values are the manual's words."""

    NUMBER = "number"
    TEXT = "text"
    FLAG = "true or false"
    LIST = "list"
    MAP = "map"


class Field(NamedTuple):
    """A value of a subject. `value` reads it as it would be typed; there is none for free data."""

    description: str
    value: Value | None
    get: Callable[[Any], Any]
    at: str = ""
    listed: bool = False

    @property
    def type(self) -> FieldType:
        if self.listed:
            return FieldType.LIST
        if self.value is None:
            return FieldType.MAP
        if self.value is scalars.FLAG:
            return FieldType.FLAG
        return FieldType.NUMBER if self.value.quantity else FieldType.TEXT

    @property
    def quantity(self) -> kinds.Quantity | None:
        return self.value.quantity if self.value else None

    def shown(self, value: Any) -> str:
        """A value for a message."""
        if isinstance(value, float | int) and not isinstance(value, bool):
            quantity = self.quantity or kinds.NUMBER
            return (
                notation.scientific(value, 4)
                if quantity is kinds.SHARE and 0 < value < 1e-3
                else quantity.show(value, 4)
            )
        return ", ".join(map(str, value)) or "empty" if isinstance(value, list) else str(value)


def _stated(
    model: type[Record], keys: str, owner: Callable[[Any], Any] = lambda each: each.stated, prefix: str = ""
) -> Iterator[tuple[str, Field]]:
    """Fields that are a model's own keys, which may be dotted."""
    for dotted in keys.split():
        holder = model
        for name in dotted.split("."):
            info = holder.model_fields[name]
            holder = next(
                (each for each in get_args(info.annotation) if isinstance(each, type) and issubclass(each, Record)),
                holder,
            )

        def get(subject: Any, path: str = dotted) -> Any:
            value = owner(subject)
            for step in path.split("."):
                parent, value = value, getattr(value, step, None)
            if value == [] and step not in parent.model_fields_set:
                return None  # a list that is not stated is not known to be empty
            return {} if value is None and path == "extensions" else value

        value, listed = (
            value_of([info.annotation, *info.metadata]),
            getattr(info.annotation, "__origin__", None) is list,
        )
        yield prefix + dotted, Field(info.description or "", value, get, "" if prefix else dotted, listed)


def _figure(description: str, kind: Any, get: Callable[[Any], Any], at: str = "") -> Field:
    return Field(description, value_of([kind]), get, at)


def _names(description: str, get: Callable[[Any], Any]) -> Field:
    return Field(description, value_of([scalars.Id]), get, listed=True)


def _declared(shape: type) -> Iterator[tuple[str, Field]]:
    for figure in figures_of(shape):
        declared = figure.declared
        yield (
            declared.in_packs or figure.name,
            _figure(declared.description, declared.kind, figure.analysed, declared.at),
        )


def _rate(name: str) -> Callable[[Any], Any]:
    return lambda device: device.rates if isinstance(device.rates, Unknown) else getattr(device.rates, name)


_SUBSYSTEM = {
    "target_sil": _figure("Its function's target SIL.", scalars.Sil, lambda s: s.target_sil),
    # `function` is a word of CEL's own.
    **dict(_stated(Function, "id mode extensions", lambda s: s.function, "sif.")),
    "voting": _figure("Such as `2oo3`.", scalars.MooN, lambda s: s.design.voting, "voting"),
    "rated": _figure(
        "Whether it has certified figures in place of channels.", scalars.Flag, lambda s: bool(s.stated.rated)
    ),
    "redundant": _figure(
        "Whether it has channels of which one may fail, at any depth or under a certificate.",
        scalars.Flag,
        lambda s: bool(s.redundancies),
        "voting",
    ),
    **dict(_declared(SubsystemReport)),
    **dict(
        _stated(
            Subsystem,
            "id role route mttr mission_time response_time on_detected_fault software_diversity tags extensions "
            "proof_test.interval proof_test.coverage proof_test.staggered partial_test.interval partial_test.coverage "
            "separation.cable separation.cable_gap separation.junction_box_gap separation.cabinet "
            "separation.environment separation.mains "
            "separation.ups separation.dc",
        )
    ),
}
FIELDS: dict[str, dict[str, Field]] = {
    "spec": {
        **dict(_stated(Spec, "id title revision extensions")),
        "functions": Field(
            "Its functions' ids.", value_of([scalars.Id]), lambda s: [f.id for f in s.functions], listed=True
        ),
        "hazards": Field("Its hazards' ids.", value_of([scalars.Id]), lambda s: [h.id for h in s.hazards], listed=True),
    },
    "function": {
        **dict(_declared(FunctionReport)),
        **dict(
            _stated(
                Function,
                "id title mode scope trigger safe_state trip_direction supply_monitoring "
                "reset bypasses process_safety_time "
                "response_time demand_rate extensions",
            )
        ),
    },
    "subsystem": _SUBSYSTEM,
    "device": {
        "id": _figure("Its name.", scalars.Id, lambda d: d.id),
        "device_type": dict(_stated(Device, "type"))["type"],  # `type` is a word of CEL's own
        "lambda_du": _figure("Its dangerous undetected rate.", scalars.FailureRate, _rate("du")),
        "lambda_dd": _figure("Its dangerous detected rate.", scalars.FailureRate, _rate("dd")),
        "lambda_s": _figure("Its safe rate.", scalars.FailureRate, _rate("safe")),
        "sff": _figure("Its SFF.", scalars.Fraction, lambda d: d.sff),
        "dc": _figure("Its diagnostic coverage.", scalars.Fraction, lambda d: d.dc),
        **dict(
            _stated(
                Device,
                "kind diagnostic_interval source manufacturer model technology actuator "
                "systematic_capability useful_life extensions",
            )
        ),
    },
    "hazard": {
        **dict(_declared(HazardReport)),
        "methods": Field(
            "The methods that assess it, such as `lopa`.",
            scalars.choice(tuple(METHODS)),
            lambda h: list(h.requirements),
            listed=True,
        ),
        **dict(_stated(Hazard, "id title status found_by functions controls lopa.tolerable_frequency extensions")),
    },
    "equipment": {
        "tag": _figure("Its tag, as the register spells it.", scalars.Id, lambda u: u.id),
        "registered": _figure(
            "Whether `equipment` states it, and not only `tags`.", scalars.Flag, lambda u: bool(u.stated)
        ),
        "devices": _names("Its devices, if it is registered with any.", lambda u: [x.id for x in u.devices] or None),
        "functions": _names(
            "The spec's functions that use it.", lambda u: [*dict.fromkeys(x.function.id for x in u.subsystems)]
        ),
        "roles": _names(
            "The roles of the subsystems that hold it.",
            lambda u: sorted({x.stated.role or "" for x in u.subsystems} - {""}),
        ),
        "target_sil": _figure(
            "The highest target SIL of those functions; 0 with none.",
            scalars.SilOrNone,
            lambda u: max((x.target_sil for x in u.subsystems), default=0),
        ),
        "installed": _figure(
            "When it was installed, as `2026-12-20`.",
            scalars.Text,
            lambda u: u.installed and str(u.installed),
            "installed",
        ),
        "proof_test.interval": _figure(
            "Its own test interval, else its subsystems'.",
            scalars.Interval,
            lambda u: u.proof_test_interval,
            "proof_test.interval",
        ),
        **dict(_stated(Unit, "service proof_test.coverage partial_test.interval partial_test.coverage extensions")),
    },
}
OF_ITS_SUBSYSTEM = {name: _SUBSYSTEM[name] for name in ("target_sil", "role", "hft", "rated", "sif.mode")}
"""What a rule about a device also sees."""


def fields_of(scope: str) -> dict[str, Field]:
    """Every field that a rule of this scope sees."""
    fields = {**FIELDS[scope], **(OF_ITS_SUBSYSTEM if scope == "device" else {})}
    if "route" in fields:
        fields["route"] = fields["route"]._replace(value=scalars.choice(tuple(closed_names()["route"])))
    return fields
