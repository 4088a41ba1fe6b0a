"""`silcheck import`: from sheets to the text of spec files."""

import io
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq

from silcheck.sheets.columns import COLUMNS
from silcheck.sheets.devices import RATES, library_of
from silcheck.sheets.reading import letters, read_sheets
from silcheck.sheets.register import SheetRegister
from silcheck.sheets.table import Choices, Entry, SheetTable, read_cell, split
from silcheck.spec.problems import BadValueError, Problem, did_you_mean, quoted
from silcheck.spec.values.quantities import NUMBER


class Imported(NamedTuple):
    """The files to write, unless there are problems; and an account of how the sheets were read."""

    files: dict[str, str]
    mapping: list[str]
    notes: list[str]
    problems: list[Problem]


def convert(paths: Sequence[Path], choices: Choices, encoding: str | None) -> Imported:
    """Raises `InputError` if a file cannot be read at all."""
    problems, notes = [*_unknown_columns(choices)], list[str]()
    if problems:
        return Imported({}, [], notes, problems)
    defaults = _defaults(choices, problems)
    sheets = [sheet for path in paths for sheet in read_sheets(path, encoding, notes)]
    tables = [SheetTable(part, choices, problems) for sheet in sheets for part in split(sheet)]
    headers = {
        name.casefold()
        for table in tables
        for index, text in enumerate(table.header.cells)
        for name in (text, letters(index))
    }
    problems += (
        Problem(f"`--map`: no column is headed {quoted(key)}", did_you_mean(key, sorted(headers)))
        for key in choices.mapping
        if key.casefold() not in headers
    )
    registers = [
        table for table in tables if "function" in table.columns and table.sheet.name not in ("Findings", "Figures")
    ]
    lists = [table for table in tables if "function" not in table.columns and table.columns.keys() & set(RATES)]
    problems += _unsettled(tables, registers, choices)
    library: dict[str, dict[str, Any]] = {}
    for table in lists:
        entries = [{**defaults, **entry} for entry in table.entries()]
        library_of(entries, table.sheet.name or Path(table.sheet.file).stem, library, problems)
    register = SheetRegister(paths[0].stem, library, defaults, problems, notes)
    for table in sorted(registers, key=lambda table: "spec" not in table.columns):
        register.add(table.entries())
    documents = {} if problems else register.documents()
    if not (documents or library or problems):
        remedy = 'it needs a function or a failure-rate column; name them with `--map "HEADER=function"` and the like'
        problems.append(Problem("no table of subsystems or devices was found", remedy))
    origin = ", ".join(path.name for path in paths)
    files = {"devices.yaml": _yaml({"silcheck": 1, "devices": library}, origin)} if library else {}
    for name, document in documents.items():
        stem = re.sub(r"[^\w-]+", "-", name).strip("-").lower()[:80] or "spec"
        files[f"{stem}.yaml" if f"{stem}.yaml" not in {*files, "devices.yaml"} else f"{stem}-{len(files)}.yaml"] = (
            _yaml(document, origin)
        )
    mapping = [line for table in tables for line in _account(table, table in registers or table in lists)]
    return Imported(
        files,
        mapping,
        list(dict.fromkeys(notes)),
        list({(p.key or p.message, p.remedy): p for p in reversed(problems)}.values())[::-1],
    )


def _unsettled(tables: list[SheetTable], registers: list[SheetTable], choices: Choices) -> list[Problem]:
    """What would otherwise be dropped without a word."""
    problems = []
    for table in tables:
        if "function" not in table.columns and table.columns.keys() & {"target_sil", "voting", "claimed_total"}:
            message = f"{table.sheet.cell(table.header, 0)}: this looks like a register, but has no function column"
            problems.append(Problem(message, 'name it with `--map "HEADER=function"`'))
        if table in registers and not table.columns.keys() & set(RATES):
            table.refuse_unread_figures()
    texts = {text for table in tables for row in table.body for text in row.cells} if choices.replacements else set()
    for old in choices.replacements:
        column, _, text = old.partition(":")
        if not (text in texts if column in COLUMNS else old in texts and not re.fullmatch(NUMBER, old)):
            remedy = "give the cell's whole text; for a number, name its column, as in `voting:2=1oo2`"
            problems.append(Problem(f"`--replace`: {quoted(old)} matches no cell", remedy))
    return problems


def _unknown_columns(choices: Choices) -> list[Problem]:
    names = [*(name for name in choices.mapping.values() if name != "ignore"), *choices.units, *choices.defaults]
    return [
        Problem(f"unknown column {quoted(name)}", did_you_mean(name, COLUMNS)) for name in names if name not in COLUMNS
    ]


def _defaults(choices: Choices, problems: list[Problem]) -> Entry:
    defaults = {}
    for name, text in choices.defaults.items():
        try:
            defaults[name] = read_cell(name, text, "", "--set")
        except BadValueError as error:
            problems.append(Problem(f"`--set {name}`: {error.message}", error.remedy))
    return defaults


def _account(table: SheetTable, used: bool) -> list[str]:
    name = " ".join(filter(None, [table.sheet.file, table.sheet.name]))
    if not used:
        return [f"{name}: not used"] if table.sheet.rows else []
    lines = [f"{name}, header in row {table.header.line + 1}:"]
    for column, index in table.columns.items():
        unit = f" in {table.units[column]}" if table.units[column] else ""
        lines.append(f"  {letters(index):>2}  {table.header.cells[index]} -> {column}{unit}")
    unused = [f"{letters(index)} ({header or 'no header'})" for index, header in table.unused().items()]
    return [*lines, *([f"  not used: {', '.join(unused)}"] if unused else [])]


def _yaml(data: dict[str, Any], origin: str) -> str:
    writer, stream = YAML(), io.StringIO()
    writer.indent(mapping=2, sequence=4, offset=2)
    writer.width = 4096
    writer.dump(_tidy(data, 0), stream)
    return f"# Imported from {''.join(filter(str.isprintable, origin))}.\n{stream.getvalue()}"


def _tidy(value: Any, depth: int) -> Any:
    """Short collections of scalars go on one line, and numbers lose their quotes."""
    if not isinstance(value, dict | list):
        return int(value) if isinstance(value, str) and re.fullmatch("0|[1-9][0-9]{0,8}", value) else value
    node: Any = (
        CommentedMap({key: _tidy(item, depth + 1) for key, item in value.items()})
        if isinstance(value, dict)
        else CommentedSeq([_tidy(item, depth + 1) for item in value])
    )
    if depth > 1 and len(str(value)) < 110 and "'id'" not in str(value):
        node.fa.set_flow_style()
    return node
