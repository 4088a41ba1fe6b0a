"""Specs as the sheets that `import` reads back. What has no column of its own goes into a last one, as JSON."""

import copy
import json
from collections.abc import Iterator, Mapping
from typing import Any

from silcheck.engine.report.shape import Report
from silcheck.sheets.cells import Data, tags_in
from silcheck.sheets.columns import TABLES, Column
from silcheck.sheets.saving import Rows
from silcheck.spec.model.channels import listed, names
from silcheck.spec.model.document import Spec
from silcheck.spec.values import kinds, quantities
from silcheck.spec.written import written

_COMPUTED = ("PFDavg", "PFH", "total PFDavg", "total PFH", "SIL")
_BLANK = ("-", "n/a", "na", "n.a.", "ng", "none", '"', "ditto", "idem", "as above")


def sheets_of(specs: list[Spec], report: Report, *, one_sheet: bool) -> dict[str, Rows]:
    """The register, and unless it must hold everything, the equipment and the hazard studies."""
    figures = {(spec["id"], each["id"]): each for spec in report["specs"] for each in spec["functions"]}
    rows: dict[str, list[Data]] = {"register": [], "equipment": [], "lopa": []}
    for spec in specs:
        top = {
            x: value
            for x, value in written(spec).items()
            if x not in ("silcheck", "id", "include", "defaults", "devices", "subsystems", "functions")
        }
        top.get("lifecycle", {}).pop("records_file", None)  # its rows are among the records
        hazards = top.pop("hazards", [])
        studies = [] if one_sheet else [_lopa_rows(each) for each in hazards]
        if studies and all(studies):
            rows["lopa"] += ({"spec": spec.id, **row} for each in studies for row in each)
            hazards = []
        units = [] if one_sheet else [_unit_row(tag, unit) for tag, unit in top.get("equipment", {}).items()]
        if units and all(units):
            rows["equipment"] += ({"spec": spec.id, **row} for row in units)
            del top["equipment"]
        rows["register"] += _register_rows(spec, top, figures)
        rows["register"] += ({"spec": spec.id, "hazard_keys": _json(each)} for each in hazards)
    titles = {"register": "Register", "equipment": "Equipment", "lopa": "LOPA"}
    return {titles[kind]: _table(kind, own) for kind, own in rows.items() if own or kind == "register"}


def _table(kind: str, rows: list[Data]) -> Rows:
    columns, used = TABLES[kind], dict.fromkeys(name for row in rows for name in row)
    needed = ("spec", "function", "channels") if kind == "register" else ()
    known = sorted(
        (name for name in columns if name in used or name in needed), key=lambda name: name.endswith("_keys")
    )
    order = [*known, *(name for name in used if name not in columns)]
    headers = [columns[name].header + _unit(columns[name]) if name in columns else name for name in order]
    return [headers, *([row.get(name) for name in order] for row in rows)]


def _unit(column: Column) -> str:
    return " (FIT)" if column.value.quantity is kinds.FAILURE_RATE and column.owner == "device" else ""


def _register_rows(spec: Spec, top: Data, figures: Mapping[tuple[str, str], Any]) -> Iterator[Data]:
    parts = [each for function in spec.functions for each in function.subsystems]
    in_rows = {name for each in parts for series in listed(each) for name in names(series)}
    others = (
        *(x.fault_tree.devices() for x in parts if x.fault_tree),
        *(x.device or () for x in spec.equipment.values()),
    )
    if apart := {name: written(spec.devices[name]) for each in others for name in each if name not in in_rows}:
        top["devices"] = apart
    first = _cells("register", "spec", top)
    for function in spec.functions:
        whole = figures[spec.id, function.id]
        about = _cells(
            "register", "function", {x: value for x, value in written(function).items() if x != "subsystems"}
        )
        for subsystem, part in zip(function.subsystems, whole["subsystems"], strict=True):
            data = written(subsystem)
            layout = data.pop("channels", None) or ([data.pop("channel")] if "channel" in data else None)
            own = _cells("register", "subsystem", data) | ({"channels": _layout(layout)} if layout else {})
            computed = (part["pfd_avg"], part["pfh"], whole["pfd_avg"], whole["pfh"], whole["sil"]["achieved"])
            own |= {f"Computed {name}": value for name, value in zip(_COMPUTED, computed, strict=True)}
            for device in dict.fromkeys(name for series in listed(subsystem) for name in names(series)) or [""]:
                rates = _cells("register", "device", {**written(spec.devices[device]), "id": device}) if device else {}
                yield {
                    **first,
                    **about,
                    **own,
                    "spec": spec.id,
                    "function": function.id,
                    "subsystem": subsystem.id,
                    **rates,
                }
                first, about, own = {}, {}, {}
    if first:
        yield {"spec": spec.id, **first}


def _unit_row(tag: str, unit: Data) -> Data:
    """Empty if its columns cannot hold it."""
    devices = unit.get("device", ())
    cells = _cells("equipment", "unit", {key: value for key, value in unit.items() if key != "device"})
    fits = "unit_keys" not in cells and tags_in(tag) == [tag] and not any("+" in each for each in devices)
    return {"tags": tag, "device": " + ".join(devices) or None, **cells} if fits else {}


def _lopa_rows(hazard: Data) -> list[Data]:
    """A row for each cause; none if the columns cannot hold it."""
    hazard = copy.deepcopy(hazard)
    causes, functions, rows = hazard.get("lopa", {}).pop("causes", []), hazard.pop("functions", []), list[Data]()
    first = _cells("lopa", "hazard", hazard) | ({"function": ", ".join(functions)} if functions else {})
    for cause in causes:
        modifiers, layers = cause.pop("modifiers", {}), cause.pop("layers", [])
        row = {"hazard": first.get("hazard"), **({} if rows else first), **_cells("lopa", "cause", cause)}
        row |= {f"Modifier: {name}": value for name, value in modifiers.items()}
        for at, layer in enumerate(layers, 1):
            for name, value in _cells("lopa", "layer", layer).items():
                row[
                    name if name == "layer_keys" else f"IPL {at} {TABLES['lopa'][name].header.removeprefix('Layer ')}"
                ] = value
        rows.append(row)
    plain = not any("," in each for each in functions) and not any(
        name.endswith("_keys") for row in rows for name in row
    )
    return rows if plain else []


def _cells(kind: str, owner: str, data: Data) -> Data:
    """Move each key that has a column into it."""
    cells, data = {}, copy.deepcopy(data)
    for name, column in ((name, x) for name, x in TABLES[kind].items() if x.owner == owner and x.key):
        *parents, key = column.key.split(".")
        holders = [data]
        for parent in parents:
            holders.append(holders[-1].get(parent, {}))
        if key in holders[-1] and (cell := _cell(column, holders[-1][key])) is not None:
            cells[name] = cell
            for holder, emptied in reversed(list(zip(holders, (*parents, key), strict=True))):
                if emptied == key or not holder[emptied]:
                    del holder[emptied]
    return cells | ({f"{owner}_keys": _json(data)} if data else {})


def _cell(column: Column, value: Any) -> Any:
    """None if a cell could not give it back."""
    if isinstance(value, list):
        return ", ".join(value) if value and tags_in(", ".join(value)) == value else None
    if isinstance(value, bool):
        return str(value).lower()
    if _unit(column):
        return float(f"{quantities.failure_rate(value) * 1e9:.13g}")
    if (
        column.value.quantity is kinds.TIME
        and column.key.endswith("interval")
        and (hours := quantities.duration(value)) % 730 == 0
    ):
        return f"{hours / 730:.0f} month{'s' * (hours > 730)}"
    unsafe = isinstance(value, str) and (
        not value or value != " ".join(value.split()) or value.lower() in _BLANK or value[0] == "#"
    )
    return None if unsafe and not column.value.choices else value


def _layout(channels: list[list[Any]]) -> str:
    simple = all(isinstance(each, str) and not set(each) & set("+|[") for channel in channels for each in channel)
    return " | ".join(" + ".join(channel) for channel in channels) if simple else _json(channels)


def _json(data: object) -> str:
    return json.dumps(data, ensure_ascii=False)


def blank_sheets() -> dict[str, Rows]:
    """The headers of a workbook to fill in."""
    whole = ["SIF", "Description", "Target SIL", "Trigger", "Safe state", "Process safety time (s)", "Demand rate (/y)"]
    own = (
        "tags",
        "voting",
        "device",
        "test interval (months)",
        "proof-test coverage (%)",
        "beta (%)",
        "response time (s)",
    )
    parts = [f"{role} {name}" for role in ("Sensor", "Logic solver", "Final element") for name in own]
    rates = [f"λ{name} (FIT)" for name in ("DU", "DD", "S")]
    causes = ["Scenario", "Consequence", "Tolerable frequency (/y)", "Initiating event", "Initiating frequency (/y)"]
    return {
        "Register": [[*whole, "MTTR (h)", "Mission time (y)", *parts]],
        "Devices": [["Device", "Device kind", "Type", *rates, "SC", "Useful life (y)", "Source"]],
        "LOPA": [[*causes, "IPL 1", "IPL 1 PFD", "IPL 2", "IPL 2 PFD", "Ignition probability", "Occupancy", "SIF"]],
    }
