"""A table under its mapping: which columns are read, which must be settled first, and each row's cells."""

import re
import shlex
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from silcheck.sheets.cells import TAG, Entry, bare, read_cell, synonym
from silcheck.sheets.choices import Choices
from silcheck.sheets.columns import TABLES
from silcheck.sheets.headers import RESULT, ROLES, Heading
from silcheck.sheets.layout import FoundTable, is_figure
from silcheck.sheets.units import scale_of
from silcheck.spec.problems import BadValueError, Problem, quoted
from silcheck.spec.syntax.sheets import Doubtful, Row, certain, in_cell, letters, overlong
from silcheck.spec.values import kinds

_BLANK = frozenset({"", "-", "\u2013", "\u2014", "--", "n/a", "na", "n.a.", "ng"})
_DITTO = frozenset({'"', "''", "\u3003", "\u201d", "ditto", "idem", "as above"})
_HARMLESS = re.compile(
    r"(?i)set ?point|trip (?:point|setting|level|value)|\b(?:range|date|rev|revision|remarks?|comments?|notes?|p&?id"
    r"|drawing|serial|cost|price|severity|category|status|result|procedure)\b"
)
_LABEL = re.compile(
    r"(?i)^(?:item|no|nr|#|s/?n|row|line|id|ref|page|sheet|node|area|unit|plant|cabinet|rack|slot|size|year|moc|zone|doc\w*)"
    r"(?: ?(?:no|nr|number|#|id|ref))?\W*(?:\(.*\))?$"
)
LIKE_A_RATE = re.compile(r"(?i)λ|lamb?da|\b(?:rates?|fit|mt[bt]f\w*|pf[dh]\w*|rrf|tmel)\b|[^\x00-\x7f]d[ud]\b")
_OF_A_FIGURE = re.compile(r"(?i)β|\b(?:qty|quantity|factor|prob\w*|interval|coverage|voting|beta|share|frequency)\b")
_OF_CREDIT = re.compile(r"(?i)\bipl|credit|independen|effective|auditab|valid")
_NO_CREDIT = re.compile(r"(?i)\b(?:not|no|non)[- ](?:an? )?(?:credit|ipl)")
_OF_EQUIPMENT = re.compile(r"(?i)valve|solenoid|actuator|sensor|transmitter|switch|relay|contactor|barrier|element")
_A_UNIT = re.compile(r"(?i)(?:/|per )?(?:h|hr|hour|d|day|week|mo|month|y|yr|year)s?|fit")
_A_COUNT_OF_TESTS = re.compile(r"(?i)test.*(?:per |/ ?|\ba )(?:y|yr|year|annum)\b")
_CANDIDATES = {
    r"pfd": "claimed_pfd claimed_total target_pfd layer_pfd required_pfd",
    r"rrf|reduction": "claimed_rrf target_rrf layer_rrf required_rrf",
    r"λ|lamb?da|rate|fit|dang": "lambda_du lambda_dd lambda_d lambda_s lambda demand_rate cause_frequency",
    r"interval|test|time|month|year|hour": "interval partial_interval mttr mission_time response_time",
    r"%|factor|prob|cover|share": "beta dc coverage distribution modifier layer_pfd",
}


class ReadRow(NamedTuple):
    """A row's cells that are not blank: its own, and those of each group of columns."""

    own: Entry
    groups: dict[str, Entry]


class SheetTable:
    def __init__(self, layout: FoundTable, choices: Choices, problems: list[Problem]) -> None:
        self.sheet, self.kind, self.header, self.texts, headings, body = layout
        self.choices, self.problems, self.known = choices, problems, TABLES[layout.kind or "register"]
        self.body: list[Row] = []
        for row in (row for row in body if row.cells != self.header.cells):
            above = zip_longest(row.cells, self.body[-1].cells[: len(row.cells)] if self.body else [], fillvalue="")
            self.body.append(
                Row(row.line, [(before or text) if text.lower() in _DITTO else text for text, before in above])
            )
        self.columns: dict[int, Heading] = {}
        self._repeated: dict[int, int] = {}
        for index, heading in enumerate(headings):
            self._take(index, heading)
        if len({each.group for each in self.columns.values()} - {""}) == 1 and self.kind == "register":
            self.columns = {at: x for at, x in self.columns.items() if not (x.group and self._heads_a_group(at))}
        self.names = {each.name for each in self.columns.values()}

    def _heads_a_group(self, index: int) -> bool:
        """Whether it is headed by a role alone."""
        return bool(re.fullmatch("|".join(ROLES.values()), self.title(index), re.IGNORECASE)) and not self._chosen(
            index
        )

    def title(self, index: int) -> str:
        return " ".join(" ".join(self.texts[index]).split()) if index < len(self.texts) else ""

    def _chosen(self, index: int) -> str | None:
        return self.choices.chosen(self.sheet, index, self.texts[index] if index < len(self.texts) else [])

    def _filled(self, index: int) -> list[str]:
        return [text for row in self.body if (text := row.at(index)).lower() not in _BLANK]

    def _take(self, index: int, heading: Heading) -> None:
        if heading.name and not self._chosen(index):
            heading = self._by_content(index, heading)
        if not heading.name:
            return
        twin = next((at for at, each in self.columns.items() if each[::2] == heading[::2]), None)
        if twin is None:
            self.columns[index] = heading._replace(unit=self.choices.units.get(heading.name, heading.unit))
        elif self.known[heading.name].key.rpartition(".")[2] not in ("title", "notes", "source"):
            self._repeated[index] = twin

    def _by_content(self, index: int, heading: Heading) -> Heading:
        """Some headers mean one thing or another by what stands under or beside them."""
        name, filled, left = heading.name or "", self._filled(index), self.columns.get(index - 1)
        if name == "type" and filled and not any(synonym(name, each).upper() in ("A", "B") for each in filled):
            roles = all(synonym("role", each).lower() in ROLES for each in filled) and self.kind == "register"
            return heading._replace(name="role" if roles else None)
        if name == "hazard" and any(each.name == name for each in self.columns.values()):
            return heading._replace(name="hazard_title")
        if self.known[name].owner != "layer":
            return heading
        if name == "layer" and any(bare(each) is not None for each in filled):
            return heading._replace(
                name="layer_pfd", group=heading.group if heading.group != "IPL" else f"IPL {letters(index)}"
            )
        if heading.group not in ("", "IPL"):
            return heading
        if name != "layer" and left and left.name == "layer":
            return heading._replace(group=left.group)
        return heading._replace(group=f"IPL {letters(index)}") if heading.group else Heading()

    def _raw(self, row: Row, index: int) -> str:
        text, replacements = row.at(index), self.choices.replacements
        if not replacements:
            return text
        general = replacements.get(text, text) if bare(text) is None else text
        return replacements.get(f"{self.columns[index].name}:{text}", general)

    def _report(self, row: Row, index: int, message: str, remedy: str | None) -> None:
        self.problems.append(
            in_cell(
                self.sheet.cell(row, min(index, len(self.sheet.lines) - 1) if self.sheet.lines else index),
                message,
                remedy,
            )
        )

    def _flag(self, index: int, name: str) -> str:
        column = str(self.sheet.lines[index] + 1) if self.sheet.lines else letters(index)
        return f'`--map "{self.sheet.name or self.sheet.file}!{column}={name}"`'

    def unused(self) -> list[int]:
        """The columns that hold something and are not read."""
        filled = {index for row in self.body for index, text in enumerate(row.cells) if text}
        return sorted(filled - self.columns.keys())

    def refuse_what_is_unread(self) -> None:
        """A column that is not understood, and could change a figure, must be mapped or ignored."""
        for row in overlong(self.header, self.body) if self.sheet.spans is None and not self.sheet.lines else ():
            if not self._chosen(len(row.cells) - 1):
                remedy = "quote a number that holds a comma, or give the column a header"
                self._report(row, len(row.cells) - 1, "this row has more cells than its header", remedy)
                return
        for index in (index for index in self.unused() if self._chosen(index) != "ignore"):
            title, filled = self.title(index), self._filled(index)
            if (twin := self._repeated.get(index)) is not None:
                name = self.columns[twin].name
                message = f"{quoted(title)} and {quoted(self.title(twin))} both read as {name}"
                remedy = f"say what each is, as with {self._flag(index, 'NAME')}, where NAME may be like `final.{name}`"
                self._report(self.header, index, message, f"{remedy}; ignore one only if it repeats the other")
            elif chosen := self._chosen(index):
                self._report(
                    self.header, index, f"a table of this kind has no column `{chosen}`", "see docs/columns.md"
                )
            elif caution := self._caution(title, filled):
                self._report(
                    self.header,
                    index,
                    f"{quoted(title)} {caution[0]}",
                    f"{caution[1]}, then pass {self._flag(index, 'ignore')}",
                )
            elif filled and _could_matter(title, filled):
                message = (
                    f"{quoted(title) if title else 'a column with no header'} could change a figure, and is not "
                    f"understood"
                )
                self._report(self.header, index, message, self._settling(index, title))

    def _caution(self, title: str, filled: list[str]) -> tuple[str, str] | None:
        """For a column that no mapping would read rightly, what it does and what to do first."""
        denied = _OF_CREDIT.search(title) and any(each.lower() in ("n", "no", "false") for each in filled)
        if self.kind == "lopa" and (denied or any(map(_NO_CREDIT.search, filled))):
            return "says that a layer earns no credit", "clear each such layer's PFD"
        if self.kind == "register" and _OF_EQUIPMENT.search(title) and any(map(TAG.fullmatch, filled)):
            return "names equipment that would be left out", "put it into a subsystem's tags or devices"
        if self.kind == "register" and re.search(r"(?i)\bunits?\b", title) and any(map(_A_UNIT.fullmatch, filled)):
            return "gives another column's unit row by row", "write each unit beside its number"
        if filled and _A_COUNT_OF_TESTS.search(title):
            return "counts tests, where an interval is needed", "add a column of intervals, such as `6 mo` or `2/yr`"
        return None

    def _settling(self, index: int, title: str) -> str:
        fitting = (names.split() for pattern, names in _CANDIDATES.items() if re.search(pattern, title, re.IGNORECASE))
        names = [name for name in next(fitting, []) if name in self.known and name not in self.names]
        choice = f", which may be {', '.join(names)}" if names else " from docs/columns.md"
        return (
            f"pass {self._flag(index, 'NAME')} with its NAME{choice}; NAME is `ignore` only if no figure depends on it"
        )

    def lines(self) -> Iterator[ReadRow]:
        """A row with a cell that cannot be read is reported, and left out."""
        settled = [index for index in self.columns if self._has_unit(index)]
        for row in self.body:
            line, before = ReadRow({}, {}), len(self.problems)
            for index in (index for index in settled if not self._is_blank(row, index)):
                (name, unit, group), text = self.columns[index], self._raw(row, index)
                assert name
                try:
                    value = self.sheet.number(certain(text)) if self.known[name].value.quantity else certain(text)
                    cell = read_cell(name, self.known[name], value, unit, self.sheet.cell(row, index))
                    (line.groups.setdefault(group, {}) if group else line.own)[name] = cell
                except BadValueError as error:
                    way_out = f"or pass `--replace {shlex.quote(f'{name}:{text[:40]}=VALUE')}`"
                    remedy = (
                        error.remedy
                        if isinstance(text, Doubtful)
                        else f"{error.remedy or 'correct the cell'}; {way_out}"
                    )
                    self._report(row, index, f"{name}: {error.message}", remedy)
            if (line.own or line.groups) and len(self.problems) == before:
                yield line

    def _is_blank(self, row: Row, index: int) -> bool:
        text = self._raw(row, index).lower()
        return text in _BLANK or (
            text == "none" and self.kind in ("lopa", "risks") and self.columns[index].name != "required_sil"
        )

    def _has_unit(self, index: int) -> bool:
        """Whether a column's bare numbers can be read without a guess. If not, that is reported once."""
        name, unit, _ = self.columns[index]
        column, flag, scale = self.known[name or ""], None, scale_of(self.known[name or ""], unit)
        numbers = [(row, number) for row in self.body if (number := bare(self._raw(row, index))) is not None]
        if not numbers or not column.value.quantity:
            return True
        if column.value.unit and not scale:
            flag = {"/h": "FIT, /h, /y or 1e-6/h", "h": "h, mo, y or s"}.get(column.value.unit, "m or mm")
        elif not scale and re.search(r"\d", unit):
            flag = "its scale, such as 1e-3, or fraction"
        elif column.value.quantity is kinds.SHARE and name not in self.choices.units and scale in (None, 0.01):
            highest = max(number for _, number in numbers)
            # A column headed % whose numbers are all below 1 may hold fractions; one above 1 with no % holds none.
            flag = "% or fraction" if (0 < highest < 1 if scale else highest > 1) else None
            numbers = [pair for pair in numbers if pair[1] == highest]
        if flag:
            message = (
                f"the unit of {quoted(self._raw(numbers[0][0], index))} under {quoted(self.title(index))} is not clear"
            )
            message += ": every number in the column is below 1" if unit == "%" else ""
            remedy = f"pass `--unit {name}=UNIT`, with {flag}"
            if name == "layer_pfd":
                remedy = f"if they are risk reduction factors, pass {self._flag(index, 'layer_rrf')}; else {remedy}"
            self._report(numbers[0][0], index, message, remedy)
        return not flag


def _could_matter(title: str, filled: list[str]) -> bool:
    if RESULT.search(title) or _LABEL.match(title) or (_HARMLESS.search(title) and not LIKE_A_RATE.search(title)):
        return False
    return bool(LIKE_A_RATE.search(title) or _OF_A_FIGURE.search(title)) or any(map(is_figure, filled))
