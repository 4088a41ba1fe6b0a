"""The plant's tables, each thing once: for the HTML report, and as sheets of `export`."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from typing import Any, NamedTuple

from silcheck.engine.report.shape import EquipmentReport, FunctionReport, SpecReport, SubsystemReport
from silcheck.notation import abridged, duration, percent
from silcheck.reliability.numeric import rounded
from silcheck.spec.values.dates import due_after
from silcheck.spec.values.tags import Tag

Shown = str | float | None
Stated = Mapping[str, Any]


class Listing(NamedTuple):
    """A table with a header."""

    header: Sequence[str]
    rows: list[list[Shown]]


class Member(NamedTuple):
    """A subsystem of a function, with what the spec states of each."""

    spec: SpecReport
    function: FunctionReport
    asked: Stated
    part: SubsystemReport
    stated: Stated

    @property
    def names(self) -> list[str]:
        """Its tags, and its own name for any channel that has none."""
        tags = self.part.get("tags", [])
        short = self.part["role"] != "logic" and len(tags) < len(self.part["channels"])
        return [*tags, self.name] if short or not tags else tags

    @property
    def name(self) -> str:
        """One that no other subsystem has."""
        own = self.part["id"] if self.part.get("shared") else f"{self.function['id']}/{self.part['id']}"
        return f"{self.spec['id']} {own}"


class DueTest(NamedTuple):
    """The proof test of a tag, or of a subsystem that has none."""

    name: str
    site: str | None
    tests: Mapping[str, float | None]
    last: str | None
    holders: list[tuple[str, str]]
    """The spec and the id of each function that counts on it."""

    @property
    def due(self) -> str | None:
        interval = self.tests.get("proof_test.interval")
        return str(due_after(date.fromisoformat(self.last), interval)) if self.last and interval else None

    def overdue(self, today: str) -> bool:
        return (self.due or today) < today


def members(specs: Iterable[SpecReport]) -> Iterator[Member]:
    """Each subsystem of each function."""
    for spec in specs:
        for function, asked in zip(spec["functions"], spec["inputs"].get("functions", ()), strict=True):
            for part, stated in zip(function["subsystems"], asked["subsystems"], strict=True):
                yield Member(spec, function, asked, part, stated)


def equipment(units: Iterable[EquipmentReport]) -> Listing:
    """A row for each tag."""
    rows: list[list[Shown]] = [
        [x["tag"], x["site"], x["service"], ", ".join(x["devices"]), x["installed"], _some(_functions(x))]
        for x in units
    ]
    return Listing(("Tag", "Site", "Service", "Devices", "Installed", "Functions"), rows)


def devices(specs: Iterable[SpecReport]) -> Listing:
    """A row for each device, with the rates that the calculation uses."""
    users: dict[tuple[Shown, ...], list[str]] = defaultdict(list)
    for spec in specs:
        for device in spec.get("devices", ()):
            stated = spec["inputs"]["devices"][device["id"]]
            row = (
                device["id"],
                *map(stated.get, ("manufacturer", "model", "type")),
                *(x and rounded(x * 1e9) for x in (device["lambda_du"], device["lambda_dd"], device["lambda_s"])),
                _share(device["sff"]),
                stated.get("systematic_capability"),
                _time(stated.get("useful_life")),
                stated.get("source") or "not stated",
                "see its source" if stated.get("prior_use") is True else stated.get("prior_use") or None,
            )
            users[row].append(spec["id"])
    header = ("Device", "Maker", "Model", "Type", "λDU (FIT)", "λDD (FIT)", "λS (FIT)", "SFF", "SC", "Useful life")
    return Listing((*header, "Source", "Prior use", "Specs"), [[*row, _some(names)] for row, names in users.items()])


def certificates(specs: Iterable[SpecReport]) -> Listing:
    """A row for each subsystem that is taken at its rated figures."""
    users: dict[tuple[Shown, ...], list[str]] = defaultdict(list)
    for each in members(specs):
        if rated := each.stated.get("rated"):
            terms = _time(rated.get("proof_test_interval")), _share(rated.get("proof_test_coverage"))
            figures = map(rated.get, ("sil", "hft", "pfd", "pfh"))
            row = (", ".join(each.names), rated.get("source") or "not stated", *figures, *terms)
            users[row].append(each.function["id"])
    header = ("Equipment", "Certificate", "SIL", "HFT", "PFD", "PFH (1/h)", "Assumes a test every", "That finds")
    return Listing((*header, "Functions"), [[*row, _some(names)] for row, names in users.items()])


def cause_and_effect(specs: Iterable[SpecReport], widest: int) -> Iterator[Listing]:
    """Sensors by the final elements that they trip. A new matrix starts with each site, and when one grows too wide."""
    loops: dict[int, list[Member]] = defaultdict(list)
    for each in members(specs):
        loops[id(each.function)].append(each)
    block: list[list[Member]] = []
    columns: dict[Tag, str] = {}
    for loop in loops.values():
        moved = block and block[0][0].spec.get("site") != loop[0].spec.get("site")
        if moved or (block and len(columns.keys() | _effects(loop).keys()) > widest):
            yield _matrix(block, columns)
            block, columns = [], {}
        block.append(loop)
        columns = columns | _effects(loop) | columns
    if block:
        yield _matrix(block, columns)


def _effects(loop: Sequence[Member]) -> dict[Tag, str]:
    return {Tag(name): name for each in loop if each.part["role"] == "final" for name in each.names}


def _matrix(block: Sequence[Sequence[Member]], columns: Mapping[Tag, str]) -> Listing:
    rows: list[list[Shown]] = []
    for loop in block:
        first, effects = loop[0], _effects(loop)
        sensors = (each for each in loop if each.part["role"] == "sensor")
        cause = "; ".join(f"{x.part['voting'] or ''} {', '.join(x.names)}".strip() for x in sensors)
        named = [f"{first.spec['id']} {first.function['id']}", cause, first.asked.get("trigger")]
        rows.append([*named, *("X" if tag in effects else None for tag in columns)])
    return Listing(("Function", "Sensors", "Trigger", *columns.values()), rows)


def proof_tests(specs: Iterable[SpecReport], units: Iterable[EquipmentReport]) -> list[DueTest]:
    """The soonest first. Where only its subsystems say when a tag was tested, the earliest date counts."""
    holders: dict[tuple[str, str, str], Member] = {}
    found: dict[str, DueTest] = {}
    for each in members(specs):
        holders[each.spec["id"], each.function["id"], each.part["id"]] = each
        if each.name in each.names:
            kinds, keys = ("proof_test", "partial_test"), ("interval", "coverage")
            tests = {f"{kind}.{key}": each.stated.get(kind, {}).get(key) for kind in kinds for key in keys}
            test = DueTest(each.name, each.spec.get("site"), tests, _last(each), [])
            found.setdefault(test.name, test).holders.append((each.spec["id"], each.function["id"]))
    listed = list(found.values())
    for unit in units:
        own = (holders.get((x["spec"], x["function"], x["subsystem"])) for x in unit["used_by"])
        last = unit["last_tested"] or min(filter(None, map(_last, filter(None, own))), default=None)
        listed.append(
            DueTest(
                unit["tag"], unit["site"], unit["tests"], last, [(x["spec"], x["function"]) for x in unit["used_by"]]
            )
        )
    return sorted(listed, key=lambda each: each.due or "never")


def schedule(tests: Iterable[DueTest], today: str) -> Listing:
    """A row for each proof test."""
    rows: list[list[Shown]] = [
        [
            *(x.name, x.site, _time(x.tests.get("proof_test.interval")), _share(x.tests.get("proof_test.coverage"))),
            *(_time(x.tests.get("partial_test.interval")), x.last, x.due, "OVERDUE" if x.overdue(today) else None),
            _some(name for _, name in x.holders),
        ]
        for x in tests
    ]
    return Listing(
        ("Tag", "Site", "Every", "Finds", "Partial test", "Last done", "Next due", "Status", "Functions"), rows
    )


def _last(member: Member) -> str | None:
    last: str | None = member.stated.get("proof_test", {}).get("last")
    return last


def _functions(unit: EquipmentReport) -> list[str]:
    return [each["function"] for each in unit["used_by"]]


def _some(names: Iterable[str]) -> str:
    return abridged(list(dict.fromkeys(names)), 12)


def _time(hours: float | None) -> str | None:
    return None if hours is None else duration(hours)


def _share(value: float | None) -> str | None:
    return None if value is None else percent(value)
