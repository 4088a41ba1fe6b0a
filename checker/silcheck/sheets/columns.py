"""The columns that a sheet may have, and the headers that they go by."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple, get_args, get_origin

from silcheck.spec.model.device import Device, FailureMode
from silcheck.spec.model.document import Spec
from silcheck.spec.model.equipment import Unit
from silcheck.spec.model.function import Function
from silcheck.spec.model.hazard import Hazard
from silcheck.spec.model.lopa import Cause, Layer
from silcheck.spec.model.record import Record
from silcheck.spec.model.subsystem import Subsystem
from silcheck.spec.values.scalars import Fraction, Id, Number, Text, Value, value_of

MODELS: dict[str, type[Record]] = {
    "spec": Spec,
    "function": Function,
    "subsystem": Subsystem,
    "device": Device,
    "mode": FailureMode,
    "unit": Unit,
    "hazard": Hazard,
    "cause": Cause,
    "layer": Layer,
}


class Column(NamedTuple):
    """What a column means: a dotted key of one kind of object, or with no key, something that takes working out."""

    owner: str
    key: str
    headers: str
    """The first is the one that `export` writes. They are compared without case, punctuation or word order."""
    kind: object = None
    """Of its cells, if not that of its key."""

    @property
    def value(self) -> Value:
        """How its cells are read."""
        found = value_of([self.kind]) if self.kind else _keys_of(self.owner).get(self.key, (None,))[0]
        found = found or value_of([Id if self.key == "id" else Text])
        assert found
        return found

    @property
    def listed(self) -> bool:
        return not self.kind and _keys_of(self.owner).get(self.key, (None, False))[1]

    @property
    def header(self) -> str:
        return self.headers.partition("|")[0]


@cache
def _keys_of(owner: str) -> dict[str, tuple[Value, bool]]:
    """Each dotted key that holds one value, or a list of them."""
    return dict(_scalars(MODELS[owner], ""))


def _scalars(model: type[Record], prefix: str) -> Iterator[tuple[str, tuple[Value, bool]]]:
    for name, field in model.model_fields.items():
        name, listed = prefix + (field.alias or name), get_origin(field.annotation) is list
        inner = [
            each
            for each in (field.annotation, *get_args(field.annotation))
            if isinstance(each, type) and issubclass(each, Record)
        ]
        if inner and not listed and get_origin(field.annotation) is not dict:
            yield from _scalars(inner[0], f"{name}.")
        elif not inner and (value := value_of([field.annotation, *field.metadata])):
            yield name, (value, listed)


def _rate(letters: str, *words: str) -> str:
    names = [
        f"Lambda {letters.upper()}",
        f"l{letters}",
        *(f"{x}|{x} rate|{x} failure rate|{x} failures|lambda {x}" for x in words),
    ]
    return "|".join([*names, letters, f"{letters} rate", f"{letters} failure rate"] if len(letters) == 2 else names)


def _named(owner: str, label: str, keys: str) -> dict[str, Column]:
    """Columns that go by their keys' own words."""
    words = {key: f"{label} {key}".replace(".", " ").replace("_", " ").strip() for key in keys.split()}
    return {text.replace(" ", "_"): Column(owner, key, text.capitalize()) for key, text in words.items()}


_FACTORS = "separation diversity complexity assessment competence environment"
_CHECKLIST = " ".join(
    key for key in _keys_of("subsystem") if key.startswith("ccf_checklist.") and not key.endswith(("title", "notes"))
)
_SPEC = {"spec": Column("spec", "id", "Spec|spec id|agent")}
_FUNCTION = {
    "function": Column(
        "function",
        "id",
        "Function|sif|sif id|sif tag|function id|safety function|safety function id|safety instrumented "
        "function|loop|loop id",
    ),
}
_DEVICE = {
    "device": Column(
        "device", "id", "Device|devices|equipment|instrument|device name|device id|product|component|component name"
    ),
    "tags": Column(
        "subsystem",
        "tags",
        "Tags|tag|tag id|tag ids|tag nos|tag numbers|instrument tags|instrument tag|equipment tag|device tag|"
        "device tags",
    ),
    "type": Column("device", "type", "Device type|type|type a b|a b|hardware type|architecture type"),
    "lambda_du": Column("device", "lambda_du", _rate("du", "dangerous undetected")),
    "lambda_dd": Column("device", "lambda_dd", _rate("dd", "dangerous detected")),
    "lambda_s": Column("device", "lambda_s", _rate("s") + "|lambda safe|safe failure rate|safe rate|safe failures"),
    "lambda_su": Column("device", "lambda_su", _rate("su", "safe undetected")),
    "lambda_sd": Column("device", "lambda_sd", _rate("sd", "safe detected")),
    "lambda_d": Column(
        "device", "lambda_d", _rate("d") + "|lambda dangerous|dangerous failure rate|dangerous rate|dangerous failures"
    ),
    "lambda": Column(
        "device", "lambda", "Lambda total|lambda|failure rate|total failure rate|rate|fit|base failure rate"
    ),
    "mtbf": Column("device", "mtbf", "MTBF|mttf"),
    "safe_fraction": Column("device", "safe_fraction", "Safe fraction|safe|lambda safe fraction|percent safe"),
    "dc": Column("device", "dc", "DC|diagnostic coverage|dc dang|dc dangerous|dcd"),
    "dc_safe": Column("device", "dc_safe", "DC safe|dcs"),
    "sff": Column("device", "sff", "SFF|safe failure fraction"),
    "systematic_capability": Column(
        "device", "systematic_capability", "Systematic capability|sc|sil capability|sil capable"
    ),
    "useful_life": Column("device", "useful_life", "Useful life|useful lifetime|lifetime"),
    "manufacturer": Column("device", "manufacturer", "Manufacturer|maker|vendor|make|supplier"),
    "model": Column("device", "model", "Model|model id|make model|manufacturer model|make and model|vendor model"),
    "source": Column("device", "source", "Source|data source|certificate|certificate id|failure data source"),
    **_named(
        "device", "", "technology batch firmware actuator prior_use inherently_safe error_factor diagnostic_interval"
    ),
    **_named("device", "device", "kind title notes proof_test_coverage partial_test_coverage"),
    "device_keys": Column("device", "", "Other device keys"),
}
_UPKEEP = {
    "beta": Column(
        "subsystem",
        "ccf.beta",
        "Beta|beta factor|ccf|ccf beta|ccf factor|common cause|common cause factor|common cause beta|beta du",
    ),
    "beta_d": Column("subsystem", "ccf.beta_d", "Beta D|beta dd|beta d factor"),
    "interval": Column(
        "subsystem",
        "proof_test.interval",
        "Proof-test interval|ti|t1|pti|tproof|test|test interval|proof test|test period|proof test period|tau|"
        "test frequency|proof test frequency",
    ),
    "coverage": Column(
        "subsystem", "proof_test.coverage", "Proof-test coverage|ptc|cpt|test coverage|proof test effectiveness"
    ),
    "partial_interval": Column(
        "subsystem",
        "partial_test.interval",
        "Partial-test interval|pst interval|pvst interval|partial stroke interval|partial stroke test interval",
    ),
    "partial_coverage": Column(
        "subsystem",
        "partial_test.coverage",
        "Partial-test coverage|pst coverage|pvst coverage|partial stroke coverage|partial stroke test coverage",
    ),
    "mttr": Column(
        "subsystem", "mttr", "MTTR|mean time to repair|mean time to restore|mean time to restoration|repair time"
    ),
    "mrt": Column("subsystem", "mrt", "MRT|mean repair time"),
    "mission_time": Column("subsystem", "mission_time", "Mission time|mission|mt"),
}
_DATES = {
    "last_tested": Column("subsystem", "proof_test.last", "Last tested|last test|last proof test|last test date"),
    "installed": Column("subsystem", "installed", "Installed|installation date|date installed"),
}
_NOTES = {"notes": Column("subsystem", "notes", "Notes|note|comment|comments|remark|remarks")}
_QUANTITY = {"quantity": Column("subsystem", "", "Quantity|qty|count|number off|no off", Number)}
_HAZARD = {
    **_SPEC,
    "hazard": Column("hazard", "id", "Scenario|scenario id|hazard|hazard id|lopa id|id|hazardous event id|case"),
    "hazard_title": Column(
        "hazard",
        "title",
        "Scenario description|description|consequence|consequence description|hazard description|hazardous "
        "event|impact event|title",
    ),
    "function": _FUNCTION["function"],
    "required_sil": Column("hazard", "claims.sil", "Required SIL|sil|sif sil|target sif sil"),
    "hazard_notes": Column("hazard", "notes", _NOTES["notes"].headers),
    **_named("hazard", "hazard", "status found_by deviation guide_word approved_by approved_on"),
}

TABLES = {
    # For each kind of table, its columns by the names that `--map` gives them.
    "register": {
        **_SPEC,
        **_FUNCTION,
        "title": Column(
            "function",
            "title",
            "Title|description|sif description|function description|sif name|function name|service|guards against",
        ),
        "mode": Column("function", "mode", "Mode|demand mode|mode of operation|operating mode"),
        "target_sil": Column("function", "target.sil", "Target SIL|assigned sil"),
        "target_pfd": Column("function", "target.pfd", "Target PFD|pfd below"),
        "target_pfh": Column("function", "target.pfh", "Target PFH"),
        "target_rrf": Column("function", "target.rrf", "Target RRF|target risk reduction|target risk reduction factor"),
        **_named(
            "function",
            "",
            "target.spurious_trip_rate target.mttfs scope protects_against trigger safe_state trip_direction "
            "supply_monitoring reset bypasses false_demand_rate",
        ),
        "process_safety_time": Column("function", "process_safety_time", "Process safety time|pst"),
        "required_response_time": Column(
            "function", "response_time", "Required response time|sif response time|max response time"
        ),
        "demand_rate": Column("function", "demand_rate", "Demand rate|demand frequency"),
        "claimed_sil": Column("function", "claims.sil", "Claimed SIL|sil"),
        "claimed_total": Column(
            "function",
            "claims.pfd",
            "Claimed total PFD|claimed total|total pfd|sif pfd|claimed sif pfd|loop pfd|function pfd|overall "
            "pfd|system pfd|pfd sys",
        ),
        "claimed_total_pfh": Column("function", "claims.pfh", "Claimed total PFH|total pfh|sif pfh|overall pfh"),
        "claimed_rrf": Column("function", "claims.rrf", "Claimed RRF|rrf|total rrf|sif rrf|risk reduction factor"),
        "function_notes": Column("function", "notes", "Function notes"),
        "subsystem": Column("subsystem", "id", "Subsystem|part|subsystem id|subsystem name|element|group|group name"),
        "role": Column("subsystem", "role", "Role|subsystem type|element type"),
        "voting": Column(
            "subsystem",
            "voting",
            "Voting|architecture|moon|koon|vote|configuration|config|voting logic|arch|voting architecture",
        ),
        "tags": _DEVICE["tags"],
        "channels": Column("subsystem", "channels", "Channel layout", Text),
        **_QUANTITY,
        "hft": Column("subsystem", "", "HFT|hardware fault tolerance|fault tolerance", Number),
        **_UPKEEP,
        **_DATES,
        "method": Column("subsystem", "method", "Method"),
        "response_time": Column("subsystem", "response_time", "Response time|stroke time|closing time"),
        "claimed_pfd": Column("subsystem", "claims.pfd", "Claimed PFD|pfd|pfd part|subsystem pfd"),
        "claimed_pfh": Column("subsystem", "claims.pfh", "Claimed PFH|pfh|pfhd"),
        **_named(
            "subsystem",
            "",
            "route on_detected_fault second_shutdown_path switchover software_diversity proof_test.staggered "
            "proof_test.on_failure proof_test.duration ccf.score ccf.moon claims.sff claims.beta claims.ccf_score",
        ),
        **_named(
            "subsystem",
            "",
            "rated.pfd rated.pfh rated.sil rated.hft rated.spurious_trip_rate rated.proof_test_interval "
            "rated.proof_test_coverage rated.source",
        ),
        **_named("subsystem", "", " ".join(f"ccf.scores.{name}" for name in _FACTORS.split())),
        **_named(
            "subsystem",
            "",
            " ".join(
                f"separation.{name}"
                for name in ["cable", "cable_gap", "junction_box_gap", "cabinet", "environment", "mains", "ups", "dc"]
            ),
        ),
        **_named("subsystem", "", _CHECKLIST),
        **_named("subsystem", "subsystem", "title"),
        **_NOTES,
        **_DEVICE,
        **_named("spec", "spec", "title revision site standard rulesets notes"),
        **_named("spec", "", "control_system.tags lifecycle.last_verified lifecycle.ccf_reviewed"),
        # These hold, as JSON, whatever has no column of its own, so that an export loses nothing.
        **{
            f"{owner}_keys": Column(owner, "", f"Other {owner} keys")
            for owner in ("spec", "function", "subsystem", "hazard")
        },
    },
    "devices": {
        **_DEVICE,
        "component": Column("mode", "", "Component|component name|part|part name|designator|reference designator"),
        "failure_mode": Column("mode", "mode", "Failure mode|mode"),
        "effect": Column(
            "mode", "effect", "Effect|failure effect|classification|failure class|safe dangerous|failure category"
        ),
        "distribution": Column(
            "mode",
            "",
            "Failure distribution|distribution|failure mode distribution|fmd|mode share|share|mode ratio|"
            "failure mode ratio|alpha",
            Fraction,
        ),
        **_QUANTITY,
        **_UPKEEP,
        "device_title": Column("device", "title", "Device title|description"),
        "device_notes": Column("device", "notes", f"Device notes|{_NOTES['notes'].headers}"),
    },
    "equipment": {
        **_SPEC,
        "tags": _DEVICE["tags"],
        "device": _DEVICE["device"]._replace(headers=f"{_DEVICE['device'].headers}|{_DEVICE['model'].headers}"),
        "service": Column("unit", "service", "Service|description"),
        **{
            name: each._replace(owner="unit")
            for name, each in (_UPKEEP | _DATES | _NOTES).items()
            if each.key in _keys_of("unit")
        },
    },
    "lopa": {
        **_HAZARD,
        "tolerable": Column(
            "hazard",
            "lopa.tolerable_frequency",
            "Tolerable frequency|tmel|tef|ft|target frequency|tolerable risk|risk tolerance|risk tolerance "
            "criterion|target mitigated event likelihood|tolerable event frequency|target risk|risk target|"
            "target likelihood",
        ),
        "cause": Column(
            "cause", "id", "Initiating event|cause|initiating cause|initiating event description|cause description|ie"
        ),
        "cause_kind": Column("cause", "kind", "Cause kind"),
        "cause_title": Column("cause", "title", "Cause title"),
        "cause_uses": Column("cause", "uses", "Cause tags|cause tag"),
        "cause_frequency": Column(
            "cause",
            "frequency",
            "Initiating frequency|ief|iel|icl|ie frequency|initiating event frequency|initiating event "
            "likelihood|initiation likelihood|initiating cause frequency|cause frequency|frequency|likelihood",
        ),
        "modifier": Column("cause", "", "Modifier", Fraction),
        "layer": Column("layer", "id", "Name|description|id"),
        "layer_kind": Column("layer", "kind", "Kind"),
        "layer_pfd": Column("layer", "pfd", "PFD"),
        "layer_rrf": Column("layer", "", "RRF|risk reduction|risk reduction factor", Number),
        "layer_credits": Column("layer", "", "Credits|credit", Number),
        "layer_uses": Column("layer", "uses", "Tags|tag"),
        **_named("layer", "layer", "title time_available response_time"),
        "required_pfd": Column("hazard", "claims.pfd", "Required PFD|target sif pfd"),
        "required_rrf": Column(
            "hazard",
            "",
            "Required RRF|target sif rrf|target risk reduction|target risk reduction factor|risk gap",
            Number,
        ),
    },
    "risks": {
        **_HAZARD,
        "severity": Column("hazard", "", "Severity|s|consequence category|severity category|severity class"),
        "likelihood": Column("hazard", "", "Likelihood|frequency|probability|frequency category|likelihood category"),
        "exposure": Column("hazard", "", "Exposure|e|probability of exposure|exposure class"),
        "controllability": Column("hazard", "", "Controllability|c|controllability class"),
        "required_asil": Column("hazard", "claims.asil", "ASIL|target asil"),
    },
}
NAMES = {name for columns in TABLES.values() for name in columns}
RATES = frozenset({"lambda_du", "lambda_d", "lambda", "mtbf"})


def manual() -> str:
    """Every column, as Markdown."""
    blocks = [
        "# Spreadsheet columns",
        "<!-- Generated by `make generate`. -->",
        "These are the names for `--map`, `--unit` and `--set`, with the headers that are understood without them.",
    ]
    titles = {
        "register": "A register",
        "devices": "A device list or FMEDA",
        "equipment": "An equipment list",
        "lopa": "A LOPA",
        "risks": "A risk matrix or ASIL study",
    }
    for kind, columns in TABLES.items():
        rows = (
            f"| `{name}` | {x.owner}{f' `{x.key}`' if x.key else ''} | {x.headers.replace('|', ', ')} |"
            for name, x in columns.items()
        )
        blocks += [f"## {titles[kind]}", "\n".join(["| Name | Gives | Headers |", "|---|---|---|", *rows])]
    return "\n\n".join(blocks) + "\n"
