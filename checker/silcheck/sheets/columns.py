"""The columns that a register may have, and recognising their headers."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple, get_args

from silcheck.spec.model.device import Device, FailureMode
from silcheck.spec.model.function import Function
from silcheck.spec.model.record import Record
from silcheck.spec.model.subsystem import Subsystem
from silcheck.spec.values.scalars import Id, Text, Value, value_of

_MODELS: dict[str, type[Record]] = {"function": Function, "subsystem": Subsystem, "device": Device, "mode": FailureMode}


class Column(NamedTuple):
    """What a column means: a dotted key of one kind of object. `headers` are compared without case or punctuation."""

    owner: str
    key: str
    headers: str

    @property
    def value(self) -> Value:
        """How its cells are read."""
        model, found = _MODELS.get(self.owner), None
        for name in self.key.split("."):
            info = (
                next((f for key, f in model.model_fields.items() if name == (f.alias or key)), None) if model else None
            )
            found = value_of([info.annotation, *info.metadata]) if info and name != "channels" else None
            model = (
                next(
                    (each for each in get_args(info.annotation) if isinstance(each, type) and issubclass(each, Record)),
                    None,
                )
                if info
                else None
            )
        plain = value_of([Id if self.key == "id" else Text])
        assert plain
        return found or plain


def _rate(letters: str, *words: str) -> str:
    names = [
        f"lambda {letters}",
        f"lamda {letters}",
        f"l{letters}",
        *(f"{word}|{word} rate|{word} failure rate" for word in words),
    ]
    return "|".join([*names, letters, f"{letters} rate"] if len(letters) == 2 else names)


COLUMNS = {
    # The first header is the one that `export` writes.
    "spec": Column("spec", "id", "Spec|spec id|agent"),
    "function": Column(
        "function", "id", "Function|sif|sif id|sif no|sif number|sif tag|function id|safety function|loop|loop id"
    ),
    "title": Column(
        "function",
        "title",
        "Title|description|sif description|function description|sif name|function name|service|guards against",
    ),
    "mode": Column("function", "mode", "Mode|demand mode|mode of operation|operating mode"),
    "target_sil": Column(
        "function", "target.sil", "Target SIL|sil target|required sil|sil required|sil req|assigned sil"
    ),
    "target_pfd": Column("function", "target.pfd", "Target PFD|pfd target|required pfd|pfd required|pfd below"),
    "target_rrf": Column("function", "target.rrf", "Target RRF|rrf target|required rrf|rrf required"),
    "safe_state": Column("function", "safe_state", "Safe state"),
    "process_safety_time": Column("function", "process_safety_time", "Process safety time|pst"),
    "demand_rate": Column("function", "demand_rate", "Demand rate|demand frequency"),
    "claimed_sil": Column(
        "function", "claims.sil", "Claimed SIL|sil|achieved sil|sil achieved|calculated sil|sil claimed|verified sil"
    ),
    "claimed_total": Column(
        "function",
        "claims.pfd",
        "Claimed total PFD|claimed total|total pfd|total pfdavg|pfd total|pfdavg total|"
        "sif pfd|sif pfdavg|loop pfd|function pfd|overall pfd",
    ),
    "claimed_rrf": Column("function", "claims.rrf", "Claimed RRF|rrf|achieved rrf|rrf achieved"),
    "subsystem": Column("subsystem", "id", "Subsystem|part|subsystem id|subsystem name|element|group|group name"),
    "role": Column("subsystem", "role", "Role|subsystem type|element type"),
    "voting": Column("subsystem", "voting", "Voting|architecture|moon|koon|vote|configuration|voting logic|arch"),
    "channels": Column("subsystem", "channels", "Channel layout"),
    "beta": Column("subsystem", "ccf.beta", "Beta|beta factor|ccf|ccf beta|common cause|common cause factor|beta du"),
    "beta_d": Column("subsystem", "ccf.beta_d", "Beta D|beta dd|beta d factor"),
    "interval": Column(
        "subsystem",
        "proof_test.interval",
        "Proof-test interval|ti|t1|pti|test|test interval|proof test|test period|proof test period|tau",
    ),
    "coverage": Column("subsystem", "proof_test.coverage", "Proof-test coverage|ptc|cpt|test coverage"),
    "partial_interval": Column(
        "subsystem", "partial_test.interval", "Partial-test interval|pst interval|pvst interval|partial stroke interval"
    ),
    "partial_coverage": Column(
        "subsystem", "partial_test.coverage", "Partial-test coverage|pst coverage|pvst coverage|partial stroke coverage"
    ),
    "mttr": Column("subsystem", "mttr", "MTTR|mean time to repair|mean time to restore|repair time"),
    "mrt": Column("subsystem", "mrt", "MRT"),
    "mission_time": Column("subsystem", "mission_time", "Mission time|mission|mt"),
    "method": Column("subsystem", "method", "Method"),
    "claimed_pfd": Column(
        "subsystem",
        "claims.pfd",
        "Claimed PFD|pfd|pfdavg|pfdavg part|subsystem pfd|subsystem pfdavg|calculated pfd|claimed pfdavg|achieved pfd",
    ),
    "claimed_pfh": Column("subsystem", "claims.pfh", "Claimed PFH|pfh|pfhd"),
    "notes": Column("subsystem", "notes", "Notes|note|comment|comments|remarks"),
    "device": Column(
        "device", "id", "Device|devices|component|component name|equipment|instrument|tag|tags|tag no|device name"
    ),
    "type": Column("device", "type", "Device type|type|type a b|a b"),
    "lambda_du": Column("device", "lambda_du", "Lambda DU|" + _rate("du", "dangerous undetected")),
    "lambda_dd": Column("device", "lambda_dd", "Lambda DD|" + _rate("dd", "dangerous detected")),
    "lambda_s": Column("device", "lambda_s", "Lambda S|" + _rate("s", "lambda safe") + "|safe failure rate|safe rate"),
    "lambda_su": Column("device", "lambda_su", "Lambda SU|" + _rate("su", "safe undetected")),
    "lambda_sd": Column("device", "lambda_sd", "Lambda SD|" + _rate("sd", "safe detected")),
    "lambda_d": Column(
        "device", "lambda_d", "Lambda D|" + _rate("d", "lambda dangerous") + "|dangerous failure rate|dangerous rate"
    ),
    "lambda": Column("device", "lambda", "Lambda total|lambda|failure rate|total failure rate|rate|fit"),
    "mtbf": Column("device", "mtbf", "MTBF|mttf"),
    "safe_fraction": Column("device", "safe_fraction", "Safe fraction|safe|lambda safe fraction|percent safe"),
    "dc": Column("device", "dc", "DC|diagnostic coverage|dc dang|dc dangerous|dcd"),
    "dc_safe": Column("device", "dc_safe", "DC safe|dcs"),
    "sff": Column("device", "sff", "SFF|safe failure fraction"),
    "systematic_capability": Column("device", "systematic_capability", "Systematic capability|sc"),
    "useful_life": Column("device", "useful_life", "Useful life|useful lifetime"),
    "manufacturer": Column("device", "manufacturer", "Manufacturer|maker|vendor|make"),
    "model": Column("device", "model", "Model|model no"),
    "source": Column("device", "source", "Source|data source|certificate"),
    "failure_mode": Column("mode", "mode", "Failure mode"),
    "effect": Column("mode", "effect", "Effect|failure effect|classification|failure class|safe dangerous"),
    # These hold, as JSON, whatever has no column of its own, so that an export loses nothing.
    **{
        f"{owner}_keys": Column(owner, "", f"Other {owner} keys")
        for owner in ("spec", "function", "subsystem", "device", "hazard")
    },
}


def squashed(text: str) -> str:
    """What two spellings of a header have in common."""
    text = (
        unicodedata.normalize("NFKC", text)
        .lower()
        .replace("λ", "lambda")
        .replace("β", "beta")
        .replace("ß", "beta")
        .replace("τ", "tau")
    )
    return re.sub(r"[\W_]", "", text)


_WIDE_BRACKETS = str.maketrans("\uff08\uff09\uff3b\uff3d\uff05", "()[]%")
_BY_HEADER = {squashed(header): name for name, column in COLUMNS.items() for header in column.headers.split("|")}


@lru_cache(maxsize=4096)
def recognise(header: str) -> tuple[str | None, str]:
    """The column that a header names, and what it holds that may be a unit."""
    header = header.translate(_WIDE_BRACKETS)
    brackets = re.findall(r"[(\[]([^)\]]*)[)\]]", header)
    rest = " ".join(re.sub(r"[(\[][^)\]]*[)\]]", " ", header).split())
    unit = "%" if "%" in header else brackets[-1].strip() if brackets else ""
    if brackets and (name := _BY_HEADER.get(squashed(header))) and unit != "%":
        return name, ""  # `λ (DU)`, where the bracket is part of the name
    if len(brackets) > 1 and (name := _BY_HEADER.get(squashed(f"{rest} {brackets[0]}"))):
        return name, unit
    if name := _BY_HEADER.get(squashed(rest)):
        return name, unit or ("FIT" if squashed(rest) == "fit" else "")
    for split in re.finditer(r"[ _,]+(?:in )?|(?=/)", rest):
        name, tail = _BY_HEADER.get(squashed(rest[: split.start()])), rest[split.end() :]
        if name and COLUMNS[name].value.unit and scale_of(COLUMNS[name], tail):
            return name, tail
    return None, unit


def scale_of(column: Column, unit: str) -> float | None:
    """What 1 of a unit such as `months`, `1/h` or `1e-6/h` is in base units; None if it is no unit of this column."""
    unit = re.sub(r"^(?:failures|f) ?(?=/|per)|^[x×*] ?", "", unit.strip(), flags=re.IGNORECASE)
    unit = re.sub(r"^(?:fpmh|(?:per |/ ?)(?:million|10\^6|1e\+?0?6) h\w*)$", "1e-6/h", unit, flags=re.IGNORECASE)
    unit = re.sub(r"^(h|hr|y|yr)(?:\^?-1|⁻¹)$", r"/\1", unit)
    for text in (f"1 {unit}", unit) if re.search("[a-zA-Z]", unit.replace("e-", "").replace("E-", "")) else ():
        try:
            scale = column.value.read(text)
        except ValueError:
            continue
        return scale if isinstance(scale, float) and scale else None
    return None
