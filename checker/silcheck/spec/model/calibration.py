"""Calibration tables. Matrices, graphs and frequency classes are all one thing: axes of levels, and a cell for each
combination that never falls as a level rises."""

import re
from collections.abc import Callable, Iterator, Mapping
from itertools import product

from silcheck.notation import keys
from silcheck.spec.model.default_tables import ASILS, CLASSES, DEFAULT_TABLES
from silcheck.spec.model.record import REQUIRED, Record, key
from silcheck.spec.problems import BadValueError, did_you_mean, quoted
from silcheck.spec.values import quantities
from silcheck.spec.values.scalars import Id, Text, fold


def _sil(notes: str) -> Callable[[str], float]:
    def rank(cell: str) -> float:
        if not re.fullmatch(f"[0-5][{notes}]?" if notes else "[0-5]", cell):
            raise BadValueError(
                f"{quoted(cell)} is not a SIL from 0 to 5{', with any note A, B or C' if notes else ''}"
            )
        return int(cell[0]) + {"A": 0.2, "B": 0.1, "C": -0.1, "": 0}[cell[1:]]

    return rank


def _one_of(scale: tuple[str, ...]) -> Callable[[str], float]:
    def rank(cell: str) -> float:
        if cell not in scale:
            raise BadValueError(f"{quoted(cell)} is not {keys(scale, 'or')}")
        return scale.index(cell)

    return rank


def _rate(cell: str) -> float:
    if not (rate := quantities.frequency(cell)):
        raise BadValueError("a frequency class's rate must be above zero")
    return rate


RANKS: dict[str, Callable[[str], float]] = {
    "risk_matrix": _sil(""),
    "risk_graph": _sil(""),
    "severity_matrix": _sil("ABC"),
    "risk_class": _one_of(CLASSES),
    "frequency_class": _rate,
    "asil": _one_of(ASILS),
    "combination": _sil(""),
}


class Table(Record):
    """A calibration table."""

    source: Text = key("Where it comes from.", REQUIRED)
    axes: dict[Id, list[Id]] = key(
        "Each axis's levels, from the least risk to the most. The last runs along a row.", REQUIRED
    )
    cells: dict[Id, Text] = key(
        "Each row, named by its levels of the other axes, with a space between its cells.", REQUIRED
    )

    def row_name(self, levels: tuple[str, ...]) -> str:
        return " ".join(levels) or "rate"

    def cell(self, levels: Mapping[str, str]) -> str:
        """The cell at one level of each axis."""
        *rows, (last, along) = self.axes.items()
        return self.cells[self.row_name(tuple(levels[axis] for axis, _ in rows))].split()[along.index(levels[last])]

    def problems_as(self, name: str) -> Iterator[BadValueError]:
        """Gaps, stray rows, and cells that run against the trend."""
        if sorted(self.axes) != sorted(wanted := DEFAULT_TABLES[name]["axes"]):
            yield BadValueError(f"{name} has the axes {keys(wanted)}", "name those, in any order", "axes")
            return
        problems = [*self._bad_levels(name)] or [*self._gaps(RANKS[name])]
        yield from problems or self._against_trend(RANKS[name])

    def _bad_levels(self, name: str) -> Iterator[BadValueError]:
        for axis, levels in self.axes.items():
            if not 0 < len(levels) == len(set(map(fold, levels))) <= 20:
                yield BadValueError(f"`{axis}` needs from 1 to 20 levels, each named once", "correct it", "axes", axis)
            elif name == "combination" and not all(
                re.fullmatch(r"\d\d?(\.\d\d?)?%" if axis == "beta" else "[1-4]", each) for each in levels
            ):
                yield BadValueError("its levels are percentages for `beta`, else SILs", "correct them", "axes", axis)

    def _gaps(self, rank: Callable[[str], float]) -> Iterator[BadValueError]:
        *others, along = self.axes.values()
        rows = dict.fromkeys(self.row_name(levels) for levels in product(*others))
        if absent := [row for row in rows if row not in self.cells]:
            yield BadValueError(f"the table has a gap: no row {keys(absent[:10], 'or')}", "add it", "cells")
        for row, text in self.cells.items():
            if row not in rows:
                yield BadValueError(f"unknown row {quoted(row)}", did_you_mean(row, rows), "cells", row)
            elif len(text.split()) != len(along):
                yield BadValueError(
                    f"row `{row}` needs {len(along)} cells", f"give one for {keys(along)}", "cells", row
                )
            for cell in text.split():
                try:
                    rank(cell)
                except BadValueError as error:
                    yield BadValueError(error.message, error.remedy or "correct it", "cells", row)

    def _against_trend(self, rank: Callable[[str], float]) -> Iterator[BadValueError]:
        for levels in product(*self.axes.values()):
            here = dict(zip(self.axes, levels, strict=True))
            for axis, scale in self.axes.items():
                if index := scale.index(here[axis]):
                    cell, milder = self.cell(here), self.cell(here | {axis: scale[index - 1]})
                    if rank(cell) < rank(milder):
                        message = f"{cell} at {', '.join(levels)} runs against the trend: a milder cell has {milder}"
                        remedy = "correct it; levels go from the least risk to the most"
                        yield BadValueError(message, remedy, "cells", self.row_name(levels[:-1]))


def default_table(name: str) -> Table:
    """A table as silcheck ships it."""
    return Table.model_construct(**DEFAULT_TABLES[name])
