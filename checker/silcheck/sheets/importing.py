"""`silcheck import`: from sheets to the data of spec files."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from silcheck.sheets.cells import TAG, Entry, bare, read_cell
from silcheck.sheets.choices import Choices, folded, names_of
from silcheck.sheets.columns import NAMES, TABLES
from silcheck.sheets.devices import SheetLibrary
from silcheck.sheets.hazards import SheetHazards
from silcheck.sheets.layout import is_figure, tables_of
from silcheck.sheets.register import SheetRegister
from silcheck.sheets.table import LIKE_A_RATE, SheetTable
from silcheck.spec.problems import BadValueError, Problem, did_you_mean, quoted
from silcheck.spec.syntax.sheets import Sheet, in_cell, letters
from silcheck.spec.syntax.source import read_bytes
from silcheck.spec.syntax.tables import read_tables

RESULTS = ("Figures", "Findings", "Equipment list", "Device data", "Certificates", "Cause and effect", "Test schedule")
"""The sheets that `export` writes and `import` does not read."""
_ORDER = ("devices", "equipment", "subsystems", "functions", "hazards", "lifecycle", "waivers")


class Imported(NamedTuple):
    """The documents to write, by file, unless there are problems; and an account of how the sheets were read."""

    files: dict[str, dict[str, Any]]
    mapping: list[str]
    notes: list[str]
    problems: list[Problem]


def convert(paths: Sequence[Path], choices: Choices, levels: Mapping[str, Collection[str]]) -> Imported:
    """`levels` are those of the project's risk tables. Raises `InputError` if a file cannot be read at all."""
    problems, notes = [*_unknown_columns(choices)], list[str]()
    if problems:
        return Imported({}, [], notes, problems)
    defaults, sheets = _defaults(choices, problems), _sheets(paths, choices, notes, problems)
    found = [(x, [SheetTable(each, choices, problems) for each in tables_of(x, choices.heading)]) for x in sheets]
    tables = [table for _, own in found for table in own]
    problems += _unsettled(found, choices)
    library, hazards = SheetLibrary(problems), SheetHazards(levels, defaults, problems, notes)
    register, units = SheetRegister(library, defaults, problems, notes), list[Entry]()
    for table in sorted(
        (each for each in tables if each.kind), key=lambda each: (each.kind != "devices", "spec" not in each.names)
    ):
        table.refuse_what_is_unread()
        lines = list(table.lines())
        if table.kind == "devices":
            own = {
                name: cell
                for name, cell in defaults.items()
                if name in table.known and table.known[name].owner == "device"
            }
            library.add([{**own, **each.own} for each in lines], table.sheet.name or Path(table.sheet.file).stem)
        elif table.kind == "register":
            register.add(
                lines, exact="spec" in table.names and bool(table.names & {"channels", "subsystem_keys", "rated_pfd"})
            )
        elif table.kind == "equipment":
            units += (each.own for each in lines)
        else:
            hazards.add(lines)
    specs = {} if problems else register.documents(units)
    name = paths[0].stem
    specs = {spec or name: data for spec, data in specs.items()}
    for spec, hazard in () if problems else hazards.hazards(register.named):
        specs.setdefault(spec or f"{name}-hazards", {}).setdefault("hazards", []).append(hazard)
    if not (specs or library.devices or problems):
        remedy = 'it needs a function or a failure-rate column; name them with `--map "HEADER=function"` and the like'
        problems.append(Problem("no table of subsystems, devices or hazards was found", remedy))
    mapping = [line for sheet, own in found for line in _account(sheet, own)]
    distinct = {(each.key or each.message, each.remedy): each for each in reversed(problems)}
    return Imported(_files(specs, library), mapping, list(dict.fromkeys(notes)), list(distinct.values())[::-1])


def _files(specs: Mapping[str, dict[str, Any]], library: SheetLibrary) -> dict[str, dict[str, Any]]:
    files: dict[str, dict[str, Any]] = (
        {"devices.yaml": {"silcheck": 1, "devices": library.devices}} if library.devices else {}
    )
    for name, data in specs.items():
        stem = re.sub(r"[^\w-]+", "-", name).strip("-").lower()[:80] or "spec"
        stem += f"-{len(files)}" if f"{stem}.yaml" in {*files, "devices.yaml"} else ""
        keys = sorted(
            (key for key in data if data[key] not in ([], {})), key=lambda key: key in _ORDER and _ORDER.index(key) + 1
        )
        files[f"{stem}.yaml"] = {"silcheck": 1, "id": name, **{key: data[key] for key in keys}}
    return files


def _sheets(paths: Sequence[Path], choices: Choices, notes: list[str], problems: list[Problem]) -> list[Sheet]:
    """Those that were asked for, without the sheets of results that `export` adds."""
    sheets = [x for path in paths for x in read_tables(path.name, read_bytes(path, path.name), choices.encoding, notes)]
    names, wanted = [each.name for each in sheets if each.name], set(map(folded, choices.sheets))
    for name in (name for name in choices.sheets if folded(name) not in map(folded, names)):
        problems.append(Problem(f"`--sheet`: there is no sheet {quoted(name)}", did_you_mean(name, names)))
    if wanted:
        return [each for each in sheets if not each.name or folded(each.name) in wanted]
    exported = {"Register", "Figures", "Findings"} <= set(names)
    return [each for each in sheets if not (exported and each.name in RESULTS)]


def _unsettled(found: Sequence[tuple[Sheet, list[SheetTable]]], choices: Choices) -> Iterator[Problem]:
    """What would otherwise be dropped without a word."""
    tables = [table for _, own in found for table in own]
    for sheet, own in found:
        leave = "; or leave the sheet out, by naming the others with `--sheet`" if sheet.name else ""
        for table in (each for each in own if not each.kind and each.names & {"target_sil", "voting", "claimed_total"}):
            message = "this looks like a register, but has no function column"
            yield in_cell(sheet.cell(table.header, 0), message, f'name it with `--map "HEADER=function"`{leave}')
            break
        else:
            rates = (
                (row, at)
                for row in sheet.rows[:30]
                for at, x in enumerate(row.cells)
                if len(x) < 40 and LIKE_A_RATE.search(x)
            )
            for row in (x for x in sheet.rows if not any(each.kind for each in own) and _like_a_function(x.cells)):
                message = "this row may be a function, but its table is not understood"
                yield in_cell(sheet.cell(row, 0), message, f'name its columns with `--map "HEADER=NAME"`{leave}')
            figures = any(is_figure(text) for row in sheet.rows for text in row.cells)
            if figures and not any(each.kind for each in own) and (place := next(rates, None)):
                message = f"{quoted(place[0].cells[place[1]])} may head figures, but its table is not understood"
                yield in_cell(sheet.cell(*place), message, f'name its columns with `--map "HEADER=NAME"`{leave}')
    headers = {
        name
        for x in tables
        for at in range(len(x.texts) + 9)
        for name in names_of(
            x.sheet, min(at, len(x.texts) - 1) if x.sheet.lines else at, x.texts[at] if at < len(x.texts) else []
        )
    }
    for key in (key for key in choices.mapping if folded(key) not in headers):
        yield Problem(f"`--map`: no column is headed {quoted(key)}", did_you_mean(key, sorted(headers)))
    texts = {text for table in tables for row in table.body for text in row.cells} if choices.replacements else set()
    for old in choices.replacements:
        column, _, text = old.partition(":")
        if not (text in texts if column in NAMES else old in texts and bare(old) is None):
            remedy = "give the cell's whole text; for a number, name its column, as in `voting:2=1oo2`"
            yield Problem(f"`--replace`: {quoted(old)} matches no cell", remedy)


def _like_a_function(cells: Sequence[str]) -> bool:
    levels = [each for each in cells if re.fullmatch("SIL ?[1-4]", each)]
    return bool(levels) and any(TAG.fullmatch(each) for each in cells if each not in levels)


def _unknown_columns(choices: Choices) -> list[Problem]:
    names = [
        *(x.rpartition(".")[2] for x in choices.mapping.values() if x != "ignore"),
        *choices.units,
        *choices.defaults,
    ]
    return [Problem(f"unknown column {quoted(x)}", did_you_mean(x, sorted(NAMES))) for x in names if x not in NAMES]


def _defaults(choices: Choices, problems: list[Problem]) -> Entry:
    defaults = {}
    for name, text in choices.defaults.items():
        try:
            defaults[name] = read_cell(name, next(x[name] for x in TABLES.values() if name in x), text, "", "--set")
        except BadValueError as error:
            problems.append(Problem(f"`--set {name}`: {error.message}", error.remedy))
    return defaults


def _account(sheet: Sheet, tables: list[SheetTable]) -> Iterator[str]:
    if sheet.rows and not any(each.kind for each in tables):
        yield f"{sheet.title}: not used"
    for table in (each for each in tables if each.kind):
        lines = table.sheet.lines
        place = f"column {letters(table.header.line)}" if lines else f"row {table.header.line + 1}"
        yield f"{sheet.title}, header in {place}:"
        for index, (name, unit, group) in table.columns.items():
            meaning = f"{name}{f' of {group}' if group and name != 'modifier' else ''}{f' in {unit}' if unit else ''}"
            yield f"  {lines[index] + 1 if lines else letters(index):>2}  {table.title(index)} -> {meaning}"
        if unused := [
            f"{lines[at] + 1 if lines else letters(at)} ({table.title(at) or 'no header'})" for at in table.unused()
        ]:
            yield f"  not used: {', '.join(unused)}"
