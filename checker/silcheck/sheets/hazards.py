"""Hazards from the rows of a LOPA, a risk matrix or an ASIL sheet."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from math import prod

from silcheck.sheets.cells import Cell, Data, Entry, keys_of, place_of, unique
from silcheck.sheets.columns import TABLES
from silcheck.sheets.devices import TOTAL
from silcheck.sheets.headers import LAYER_KINDS
from silcheck.sheets.table import ReadRow
from silcheck.spec.model.default_tables import level_kind
from silcheck.spec.problems import Problem, did_you_mean, quoted
from silcheck.spec.syntax.sheets import in_cell
from silcheck.spec.values.scalars import fold

COLUMNS = TABLES["risks"] | TABLES["lopa"]
_TAG = re.compile(r"\b(?!SIF|IPL|IEC|SIL)[A-Z]{1,5}-\d{2,6}[A-Z]?\b")
_CAUSE_KINDS = {
    "bpcs": r"bpcs|dcs|control (?:loop|valve|system)|loop fail|\b[A-Z]{1,2}IC-?\d",
    "operator": "operator|human",
}
_OF_ALL_MODIFIERS = re.compile(r"(?i)total|product|combined|overall|^(?:conditional )?modifiers\b")
_STRICTEST: dict[str, Callable[..., Cell]] = {"required_rrf": max, "required_sil": max, "required_pfd": min}
_AXES = {
    "asil": {"severity": "severity", "exposure": "exposure", "controllability": "controllability"},
    "risk_matrix": {"severity": "severity", "frequency": "likelihood"},
}


class SheetHazards:
    """Collects rows into hazards. A scenario may have a row for each cause, and a cause a row for each layer."""

    def __init__(
        self, levels: Mapping[str, Collection[str]], defaults: Entry, problems: list[Problem], notes: list[str]
    ) -> None:
        self.levels, self.defaults, self.problems, self.notes = levels, defaults, problems, notes
        self.rows: dict[tuple[str, str], list[ReadRow]] = {}

    def add(self, lines: Iterable[ReadRow]) -> None:
        """A blank scenario repeats the one above."""
        lines, spec, name = list(lines), "", ""
        column = next((x for x in ("hazard", "hazard_title", "function") if any(x in own for own, _ in lines)), "")
        for line in lines:
            own = line.own
            if (
                any(TOTAL.fullmatch(own[x].text) for x in ("hazard", "hazard_title", "cause") if x in own)
                and "cause_frequency" not in own
            ):
                line = ReadRow(
                    {
                        x: cell
                        for x, cell in own.items()
                        if COLUMNS[x].owner != "cause" and x not in ("hazard", "hazard_title")
                    },
                    {},
                )
            elif column in own and len(own) == 1 and not line.groups:
                self.notes.append(f"{own[column].place}: {quoted(own[column].text)} was taken for a heading")
                name = own[column].text
                continue
            else:
                spec = own["spec"].text if "spec" in own else spec
                name = own[column].text if column in own else name or f"H{len(self.rows) + 1}"
            self.rows.setdefault((spec, name), []).append(line)

    def hazards(self, resolve: Callable[[str, Cell], list[str]]) -> Iterable[tuple[str, Data]]:
        """Each with its spec. `resolve` gives the functions that a cell names."""
        for (spec, name), lines in self.rows.items():
            facts, functions = (
                self._facts(name, lines),
                [resolve(spec, own["function"]) for own, _ in lines if "function" in own],
            )
            if any(each != functions[0] for each in functions):
                message = f"the causes of {name} have different functions"
                self.problems.append(
                    in_cell(place_of(lines[-1].own), message, "give each function a scenario of its own")
                )
            hazard = {
                "id": name,
                **({"functions": functions[0]} if functions else {}),
                **keys_of(facts, COLUMNS, "hazard"),
            }
            if rrf := facts.get("required_rrf"):
                claims = hazard.setdefault("claims", {})
                claims["pfd"] = (
                    f"{min(1 / max(rrf.value, 1), facts['required_pfd'].value if 'required_pfd' in facts else 1):.6g}"
                )
            if causes := self._causes(lines, inferring=not spec):
                if "tolerable" not in facts:
                    remedy = "add a column, or pass `--set tolerable=VALUE`, such as `1e-5/y`"
                    self.problems.append(
                        in_cell(place_of(lines[0].own), "a scenario has no tolerable frequency", remedy)
                    )
                hazard.setdefault("lopa", {})["causes"] = causes
            elif "tolerable" in facts and not facts["tolerable"].place.startswith("--"):
                self.problems.append(
                    in_cell(facts["tolerable"].place, "this scenario has no cause with a frequency", "fill it in")
                )
            else:
                hazard.pop("lopa", None)
            yield spec, hazard | self._classes(facts)

    def _facts(self, name: str, lines: list[ReadRow]) -> Entry:
        """Of the figures that its causes each require, the strictest is the sheet's claim."""
        facts: Entry = {}
        for key, cell in (pair for own, _ in lines for pair in own.items() if COLUMNS[pair[0]].owner == "hazard"):
            first = facts.setdefault(key, cell)
            if key in _STRICTEST:
                facts[key] = _STRICTEST[key](first, cell, key=lambda each: each.value)
            elif first.value != cell.value and key in ("hazard_notes", "hazard_title"):
                facts[key] = first if cell.text in first.text else first._replace(text=f"{first.text}; {cell.text}")
            elif first.value != cell.value:
                message = f"{cell.place}: {key} of {name} is {cell.text} here, but {first.text} at {first.place}"
                self.problems.append(Problem(message, "correct one, or give each its own scenario"))
        return {**{key: cell for key, cell in self.defaults.items() if key in COLUMNS}, **facts}

    def _causes(self, lines: list[ReadRow], *, inferring: bool) -> list[Data]:
        causes: list[Data] = []
        above: Entry = {}
        for own, groups in lines:
            # A merged cell repeats its cause on each of its layers' rows, and keeps the place of its top.
            repeated = "cause" in own and all(
                x in above and own[x].value == above[x].value for x in ("cause", "cause_frequency") if x in own
            )
            if "cause_frequency" in own and own["cause_frequency"] != above.get("cause_frequency"):
                words, above = own["cause"].text if "cause" in own else "cause", own
                cause = {"id": unique(words, [each["id"] for each in causes]), **keys_of(own, COLUMNS, "cause")}
                causes.append(_inferred(words, _CAUSE_KINDS, None) | cause if inferring else cause)
            elif ("cause" in own and not repeated) or (groups and not causes):
                self.problems.append(
                    in_cell(place_of(own or next(iter(groups.values()))), "this cause has no frequency", "fill it in")
                )
                continue
            for group, cells in groups.items():
                if "modifier" in cells and self._is_subtotal(group, groups):
                    continue
                if "modifier" in cells:
                    causes[-1].setdefault("modifiers", {})[group] = cells["modifier"].text
                elif layer := self._layer(group, cells, inferring=inferring):
                    causes[-1].setdefault("layers", []).append(layer)
        return [{"id": each["id"], **each} for each in causes]

    def _is_subtotal(self, group: str, groups: Mapping[str, Entry]) -> bool:
        """Whether a modifier is only the product of the others."""
        cell = groups[group]["modifier"]
        others = [each["modifier"].value for name, each in groups.items() if name != group and "modifier" in each]
        if not (others and _OF_ALL_MODIFIERS.search(group)):
            return False
        if abs(prod(others) - cell.value) > max(0.02 * cell.value, min(cell.slack, 0.2 * cell.value)):
            remedy = "correct it; if it is a modifier of its own, name it for what it is"
            self.problems.append(in_cell(cell.place, "this is not the product of the other modifiers", remedy))
        return True

    def _layer(self, group: str, cells: Entry, *, inferring: bool) -> Data | None:
        name, layer = cells["layer"].text if "layer" in cells else group, keys_of(cells, COLUMNS, "layer")
        figures = [cells["layer_pfd"].value] if "layer_pfd" in cells else []
        figures += [1 / max(cells["layer_rrf"].value, 1)] if "layer_rrf" in cells else []
        figures += [10 ** -min(cells["layer_credits"].value, 30)] if "layer_credits" in cells else []
        if "layer_rrf" in cells and 0 < cells["layer_rrf"].value < 1:
            self.problems.append(
                in_cell(
                    cells["layer_rrf"].place,
                    "a risk reduction factor is below 1",
                    "if these are PFDs, map the column to `layer_pfd`",
                )
            )
        elif figures and max(figures) > 1.05 * min(figures):
            self.problems.append(
                in_cell(place_of(cells), "this layer's PFD and risk reduction disagree", "correct one")
            )
        if not figures:
            self.notes.append(f"{place_of(cells)}: the layer {quoted(name)} has no PFD, and earns nothing")
        if not figures or (inferring and min(figures) == 1):
            return None
        layer.setdefault("pfd", f"{figures[0]:.6g}")
        return {"id": name, **(_inferred(f"{name} {group}", LAYER_KINDS, "other") if inferring else {}), **layer}

    def _classes(self, facts: Entry) -> Data:
        if "likelihood" in facts and "severity" not in facts and "hazard_title" in facts:
            facts = {**facts, "severity": facts["hazard_title"]}  # it was headed `Consequence`
        table = "asil" if facts.keys() & {"exposure", "controllability"} else "risk_matrix"
        if not (present := [facts[name] for name in _AXES[table].values() if name in facts]):
            return {}
        found = {}
        for axis, name in _AXES[table].items():
            known, cell = self.levels[level_kind(table, axis)], facts.get(name)
            spelt = {fold(cell.text), fold(f"{axis[0]}{cell.text}")} if cell else set()
            if level := next((each for each in known if fold(each) in spelt), None):
                found[axis] = level
            else:
                remedy = (
                    f"{did_you_mean(cell.text if cell else '', known)}; `--replace` renames one, and "
                    f"`[tables.{table}]` sets your own"
                )
                message = (
                    f"{quoted(cell.text)} is no {axis} of the {table} table" if cell else f"this row has no {axis}"
                )
                self.problems.append(in_cell((cell or present[0]).place, message, remedy))
        return {table: found}


def _inferred(words: str, kinds: Mapping[str, str], otherwise: str | None) -> Data:
    """The kind that a cause's or layer's words give it, and the tags among them."""
    kind = next((kind for kind, pattern in kinds.items() if re.search(pattern, words, re.IGNORECASE)), otherwise)
    tags = [tag for tag in dict.fromkeys(_TAG.findall(words)) if not words.startswith(f"{tag} IPL")]
    return {**({"kind": kind} if kind else {}), **({"uses": tags} if tags else {})}
