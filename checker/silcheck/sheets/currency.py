"""Whether imported specs still say what their workbook does."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from silcheck.engine.project.policy import Policy
from silcheck.notation import listing
from silcheck.sheets.choices import Choices
from silcheck.sheets.importing import convert
from silcheck.sheets.updating import RECORD, texts_for
from silcheck.spec.problems import InputError
from silcheck.spec.syntax.source import read


def outdated(workbooks: Sequence[Path], folder: Path, choices: Choices, levels: Mapping[str, Any]) -> list[str]:
    """The files that an import would change. Raises `InputError` if it would be refused."""
    imported = convert(workbooks, choices, levels)
    if imported.problems:
        raise InputError(*imported.problems)
    texts = texts_for(folder, imported.files, "", [])
    return [
        name
        for name, text in texts.items()
        if name != RECORD and not (os.path.lexists(folder / name) and read(folder / name, name).text == text)
    ]


def behind(names: Sequence[str], workbooks: Sequence[Path]) -> str:
    """What to tell the user of them."""
    sources = listing(each.name for each in workbooks)
    return f"{listing(names)} would change if {sources} were imported again; run `silcheck import`"


def doubt_of_saved_import(policy: Policy) -> str | None:
    """Why the specs may not say what the configuration's workbook does."""
    root, saved = policy.config.root, policy.config.settings.importing
    if not (saved and saved.files and saved.output):
        return None
    workbooks = [root / each for each in saved.files]
    choices = Choices(saved.map, saved.unit, saved.set, saved.replace, saved.sheets, saved.encoding)
    try:
        names = outdated(workbooks, root / saved.output, choices, policy.tables.levels())
    except InputError as error:
        return f"the specs could not be compared with their workbook: {error.problems[0].message}"
    return behind(names, workbooks) if names else None
