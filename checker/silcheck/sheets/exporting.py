"""`silcheck export`: the register, the figures and the findings as tables."""

import csv
import io
import json
from collections.abc import Iterator, Mapping
from typing import Any

from silcheck.engine.report.figures import figures_of
from silcheck.engine.report.shape import FunctionReport, Report
from silcheck.reports import phrases
from silcheck.sheets.columns import COLUMNS
from silcheck.sheets.reading import RISKY_STARTS
from silcheck.spec.model.channels import listed, names
from silcheck.spec.model.document import Spec
from silcheck.spec.problems import InputError, Problem
from silcheck.spec.written import written

Rows = list[list[Any]]
_LONGEST_CELL = 32767
_OWN_COLUMN = [
    name
    for name, column in COLUMNS.items()
    if column.owner != "mode" and name not in ("lambda", "mtbf", "lambda_d", "dc", "dc_safe", "safe_fraction")
]


def register(specs: list[Spec], report: Report) -> Rows:
    """A row for each subsystem, and one more for each further kind of device in it. `import` reads it back."""
    figures = {(spec["id"], f["id"]): f for spec in report["specs"] for f in spec["functions"]}
    rows = [row for spec in specs for row in _spec_rows(spec, figures)]
    used = [name for name in _OWN_COLUMN if name in ("spec", "function") or any(name in row for row in rows)]
    used.sort(key=lambda name: name.endswith("_keys"))
    headers = [
        f"{COLUMNS[name].headers.partition('|')[0]}{f' ({unit})' if (unit := _unit(name)) else ''}" for name in used
    ]
    computed = ["Computed PFDavg", "Computed PFH", "Computed total PFDavg", "Computed total PFH", "Computed SIL"]
    return [[*headers, *computed], *([*(row.get(name) for name in used), *row.get("computed", ())] for row in rows)]


def _unit(name: str) -> str:
    return {"/h": "1/h"}.get(unit := COLUMNS[name].value.unit, unit)


def _spec_rows(spec: Spec, figures: Mapping[tuple[str, str], Any]) -> Iterator[dict[str, Any]]:
    top = {
        key: value
        for key, value in written(spec).items()
        if key not in ("silcheck", "id", "include", "defaults", "devices", "subsystems", "functions")
    }
    hazards = top.pop("hazards", [])
    top.get("lifecycle", {}).pop("records_file", None)  # its rows are among the records
    trees = (each.fault_tree for function in spec.functions for each in function.subsystems if each.fault_tree)
    units = (unit.device or () for unit in spec.equipment.values())
    if kept_whole := {
        name: written(spec.devices[name]) for each in (*(x.devices() for x in trees), *units) for name in each
    }:
        top["devices"] = kept_whole
    first = {"spec_keys": _json(top)} if top else {}
    for function in spec.functions:
        whole = figures[spec.id, function.id]
        about = _cells("function", {key: value for key, value in written(function).items() if key != "subsystems"})
        for subsystem, part in zip(function.subsystems, whole["subsystems"], strict=True):
            data = written(subsystem)
            layout = data.pop("channels", None) or ([data.pop("channel")] if "channel" in data else None)
            own = _cells("subsystem", data) | ({"channels": _layout(layout)} if layout else {})
            own["computed"] = (part["pfd_avg"], part["pfh"], whole["pfd_avg"], whole["pfh"], whole["sil"]["achieved"])
            own.setdefault("subsystem_keys", "{}")
            for device in dict.fromkeys(name for series in listed(subsystem) for name in names(series)) or [""]:
                rates = written(spec.devices[device]) if device and device not in kept_whole else {}
                ids = {"spec": spec.id, "function": function.id, "subsystem": subsystem.id}
                yield {
                    **first,
                    **about,
                    **own,
                    **ids,
                    **(_cells("device", {**rates, "id": device}) if device else {}),
                }
                first, about, own = {}, {}, {}
    yield from ({"spec": spec.id, "hazard_keys": _json(hazard), **first} for hazard in hazards)


def _cells(owner: str, data: dict[str, Any]) -> dict[str, Any]:
    """Move each key that has a column into it; the rest go together as JSON."""
    cells = {}
    for name in (name for name in _OWN_COLUMN if COLUMNS[name].owner == owner and COLUMNS[name].key):
        parent, _, key = COLUMNS[name].key.rpartition(".")
        holder = data.get(parent, {}) if parent else data
        if key in holder and (
            holder[key] == "" or "\n" in str(holder[key]) or str(holder[key]).lower() in ("-", "n/a", "na", "ng")
        ):
            continue
        if key in holder:
            text = holder.pop(key)
            cells[name] = COLUMNS[name].value.read(text) if _unit(name) else text
            if parent and not holder:
                del data[parent]
    return cells | ({f"{owner}_keys": _json(data)} if data else {})


def _layout(channels: list[list[Any]]) -> str:
    simple = all(isinstance(each, str) and not set(each) & set("+|[") for channel in channels for each in channel)
    return " | ".join(" + ".join(channel) for channel in channels) if simple else _json(channels)


def _json(data: object) -> str:
    return json.dumps(data, ensure_ascii=False)


def figures(report: Report) -> Rows:
    """A row for each function."""
    results, listed = phrases.results(report), [each for each in figures_of(FunctionReport) if each.declared.column]
    header = ["Spec", "Function", "Title", "Mode", *(each.declared.column for each in listed), "Limited by", "Result"]
    rows = [
        [
            *(spec["id"], f["id"], f["title"], f["mode"]),
            *(each.reported(f) for each in listed),
            *(phrases.limited_by(f), results.get((spec["id"], f["id"]), "pass")),
        ]
        for spec in report["specs"]
        for f in spec["functions"]
    ]
    return [header, *rows]


def findings(report: Report) -> Rows:
    """A row for each finding."""
    keys = ("spec", "subject", "rule", "aspect", "status", "severity", "message", "actual", "limit", "remedy")
    rows = [
        [
            *(each.get(key) for key in keys),
            phrases.sources(each["citations"]),
            phrases.waived(each),
            f"{each['location']['path']}:{each['location']['line']}",
            each["hash"],
            phrases.also(each),
            phrases.related(each),
        ]
        for each in phrases.merged(report["findings"])
    ]
    return [[*(key.capitalize() for key in keys), "Source", "Waiver", "Place", "Hash", "Also on", "See also"], *rows]


def as_csv(rows: Rows) -> bytes:
    """UTF-8 with a byte-order mark, by which Excel knows it."""
    stream = io.StringIO()
    for row in rows:
        csv.writer(stream).writerow(_csv_cell(cell) for cell in row)
    return stream.getvalue().encode("utf-8-sig")


def _csv_cell(cell: Any) -> Any:
    if isinstance(cell, float):
        return f"{cell:.15g}0" if cell >= 1 and len(f"{cell:.15g}".partition(".")[2]) == 3 else f"{cell:.15g}"
    text = phrases.one_line(cell) if isinstance(cell, str) else cell
    return f"'{text}" if isinstance(text, str) and text.lstrip().startswith((*RISKY_STARTS, "'")) else text


def as_xlsx(sheets: Mapping[str, Rows]) -> bytes:
    """A workbook in which text is never a formula."""
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    book.remove(book.worksheets[0])
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for line, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                if isinstance(value, str) and len(value) > _LONGEST_CELL:
                    raise InputError(Problem(f"{title} row {line} holds more text than a cell can", "export to CSV"))
                cell = sheet.cell(line, column, phrases.one_line(value) if isinstance(value, str) else value)
                if isinstance(value, str):
                    cell.data_type = "s"
                elif isinstance(value, float) and 0 < value < 0.01:
                    cell.number_format = "0.00E+00"
        for column, cell in enumerate(sheet[1], 1):
            cell.font = Font(bold=True)
            widest = max(
                len(each) if isinstance(each := row[column - 1], str) else 9 for row in rows[:200] if len(row) >= column
            )
            sheet.column_dimensions[get_column_letter(column)].width = min(widest + 4, 50)
        sheet.freeze_panes, sheet.auto_filter.ref = "C2", sheet.dimensions
    book.save(stream := io.BytesIO())
    return stream.getvalue()
