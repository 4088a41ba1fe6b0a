"""A project's configuration: `silcheck.toml`, or `[tool.silcheck]` in `pyproject.toml`."""

import os
import re
import tomllib
from difflib import SequenceMatcher
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from silcheck.spec.model.deferred import deferred
from silcheck.spec.model.document import Standard
from silcheck.spec.model.record import Record, key, validate
from silcheck.spec.problems import InputError, KeyPath, Location, Problem
from silcheck.spec.syntax.source import Source, read
from silcheck.spec.values.scalars import Id, Prose, Text

if TYPE_CHECKING:
    from silcheck.spec.model.calibration import Table
else:
    Table = deferred("calibration", "Table")


class ImportSettings(Record):
    """How `silcheck import` reads the project's workbook. Each key is like the flag of its name."""

    files: list[Text] = key("The workbooks and CSV files.", [])
    output: Text | None = key("The folder of the specs.")
    sheets: list[Text] = key("The sheets to read. Default: all.", [])
    encoding: Text | None = key("A CSV file's code page.")
    map: dict[Text, Text] = key("What each header means.", {})
    unit: dict[Text, Text] = key("The unit of each column's bare numbers.", {})
    set: dict[Text, Text] = key("The value of each column where it is blank.", {})
    replace: dict[Text, Prose] = key("What to read in place of a cell's text.", {})


class CoverSettings(Record):
    """The cover of the HTML report. What is not stated is left as a line to fill in."""

    project: Text | None = key("The plant or project.")
    document: Text | None = key("The document's number.")
    revision: Text | None = key("Its revision.")
    prepared_by: Text | None = key("Who prepared it.")
    checked_by: Text | None = key("Who is to check it.")
    approved_by: Text | None = key("Who is to approve it.")


class Settings(Record):
    """silcheck's configuration. Paths are relative to its folder."""

    paths: list[Text] = key("What to check when no path is given.", ["."])
    exclude: list[Text] = key("Glob patterns of files and folders to leave out of a search.", [])
    standard: Standard | None = key("The one standard that specs may name.")
    rulesets: list[Id] = key("Rule sets to run on every spec.", [])
    packs: list[Text] = key("Rule packs to run on every spec.", [])
    baseline: Text | None = key("A file of findings that do not count, written by `silcheck baseline`.")
    report: CoverSettings | None = key("The cover of the HTML report.")
    importing: ImportSettings | None = key("How the project's workbook is imported.", alias="import")
    tables: dict[Id, Table] = key("Calibration tables that replace silcheck's, by name.", {})
    rules: dict[Id, dict[str, Any]] = key("For each rule id, its `severity` and options.", {})


class Config(NamedTuple):
    """The settings, and where they were read."""

    root: Path
    settings: Settings
    source: Source | None = None

    def locate(self, path: KeyPath) -> Location:
        """Where a setting is. tomllib keeps no positions, so this follows the keys through the text."""
        if self.source is None:
            return Location("silcheck.toml")
        text = re.sub("(?m)^ *#.*", lambda comment: " " * len(comment[0]), self.source.text)
        offset = max(text.find("tool.silcheck"), 0)
        for step in path:
            if isinstance(step, str) and (
                match := re.compile(rf"(?<![\w-]){re.escape(step)}(?![\w-])").search(text, offset)
            ):
                offset = match.start()
        start = self.source.span_at(offset)
        return self.source.span(start.line - 1, start.column - 1)


def load_config(file: str | None = None, start: Path | None = None, enclosure: Path | None = None) -> Config:
    """The named configuration, else the nearest one upward from `start` within any `enclosure`, else the defaults."""
    here = start or Path.cwd()
    if file is not None:
        path = Path(os.path.normpath(here / file))
        if config := _read(path):
            return config
        raise InputError(Problem("there is no `[tool.silcheck]` table", "add one", Location(path.name)))
    for folder in (each for each in (here, *here.parents) if not enclosure or each.is_relative_to(enclosure)):
        found = [config for name in ("silcheck.toml", "pyproject.toml") if (config := _read_if_there(folder / name))]
        if len(found) > 1:
            message = "silcheck is configured in both silcheck.toml and pyproject.toml"
            raise InputError(Problem(message, "keep one", found[1].locate(())))
        if found:
            return found[0]
    return Config(here, Settings.model_construct())


def _read_if_there(path: Path) -> Config | None:
    return _read(path) if os.path.lexists(path) else None


def _read(path: Path) -> Config | None:
    source, shared = read(path, path.name), path.name == "pyproject.toml"
    for table_name in re.findall(r"(?mi)^\[tool\.(s[\w-]+)", source.text) if shared else ():
        if table_name != "silcheck" and SequenceMatcher(None, table_name.lower(), "silcheck").ratio() > 0.85:
            location = source.span_at(source.text.find(f"tool.{table_name}"))
            raise InputError(Problem(f"unknown table `tool.{table_name}`", "did you mean `tool.silcheck`?", location))
    if shared and "silcheck" not in source.text:
        return None
    try:
        table = tomllib.loads(source.text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        at = re.search(r" \(at line (\d+), column (\d+)\)", str(error))
        location = source.span(int(at[1]) - 1, int(at[2]) - 1) if at else source.span(len(source.lines), 0)
        message = f"this is not valid TOML: {str(error).partition(' (at ')[0]}"
        raise InputError(Problem(message, "correct the syntax", location)) from None
    tools = table.get("tool")
    if isinstance(tools, dict) and "silcheck" in tools and (shared or len(table) == 1):
        table = tools["silcheck"]
    elif shared:
        return None
    config = Config(path.parent, Settings.model_construct(), source)
    settings, problems = validate(Settings, table, config.locate)
    if settings is None:
        raise InputError(*problems)
    return config._replace(settings=settings)
