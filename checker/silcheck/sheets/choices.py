"""What the user has settled about a workbook, on the command line or in the configuration."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from silcheck.sheets.columns import TABLES
from silcheck.sheets.headers import Heading, combined, recognise, role_in, units_in
from silcheck.spec.syntax.sheets import Sheet, letters


class Choices(NamedTuple):
    mapping: Mapping[str, str] = {}
    """By header or column letter, after `SHEET!` if need be: a column's name, or `ignore`."""
    units: Mapping[str, str] = {}
    defaults: Mapping[str, str] = {}
    replacements: Mapping[str, str] = {}
    """By a cell's text, or `column:text`."""
    sheets: Sequence[str] = ()
    encoding: str | None = None

    def chosen(self, sheet: Sheet, index: int, texts: Sequence[str]) -> str | None:
        """What a column is mapped to, by the most particular of its names."""
        mapping = {folded(key): to for key, to in self.mapping.items()}
        return (
            next((mapping[key] for key in names_of(sheet, index, texts) if key in mapping), None) if mapping else None
        )

    def heading(self, sheet: Sheet, index: int, texts: Sequence[str], kind: str) -> Heading:
        """A column's meaning in one kind of table. A name may start with its group, as `final.voting` does."""
        found = combined(texts, kind)
        if (chosen := self.chosen(sheet, index, texts)) is None:
            return found
        group, _, name = chosen.rpartition(".")
        if name not in TABLES[kind]:
            return Heading()
        header, owner = " ".join(texts), TABLES[kind][name].owner
        if name == "modifier" or owner == "layer":
            group = group or found.group or header or letters(index)
        elif kind == "register" and owner in ("subsystem", "device"):
            group = role_in(group or header)[0]
        understood = (
            found.name
            and recognise(header, kind).name
            and TABLES[kind][found.name].value.unit == TABLES[kind][name].value.unit
        )
        return Heading(name, found.unit if understood else units_in(header), group)


def names_of(sheet: Sheet, index: int, texts: Sequence[str]) -> list[str]:
    """What `--map` may call a column."""
    own = [" ".join(texts), *texts[-1:], str(sheet.lines[index] + 1) if sheet.lines else letters(index)]
    holders = [f"{name}!" for name in (sheet.name, sheet.file) if name]
    return [folded(holder + each) for holder in (*holders, "") for each in own]


def folded(text: str) -> str:
    return " ".join(text.casefold().split())
