"""The plant's tables, each thing once: for the HTML report, and as sheets of `export`."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from functools import lru_cache
from itertools import groupby
from operator import attrgetter
from typing import Any, NamedTuple

from silcheck.engine.report.shape import DeviceReport, EquipmentReport, SpecReport, SubsystemReport
from silcheck.notation import abridged, duration, percent
from silcheck.reliability.numeric import rounded
from silcheck.spec.values.dates import due_after
from silcheck.spec.values.tags import tag_key

Shown = str | float | None
Stated = Mapping[str, Any]


class Listing(NamedTuple):
    """A table with a header."""

    header: Sequence[str]
    rows: list[list[Shown]]


class Member(NamedTuple):
    """A subsystem of a function, as far as the tables need it."""

    spec: str
    site: str | None
    function: str
    trigger: str | None
    id: str
    role: str | None
    voting: str | None
    name: str
    """One that no other subsystem has."""
    names: Sequence[str]
    """Its tags, and its own name for any channel that has none."""
    tests: Mapping[str, float | None] | None
    """None where its tags stand for all of it."""
    last: str | None
    certificate: Sequence[Shown]


class Stock(NamedTuple):
    """What one spec brings to the tables. It is plain data, and small beside the spec's report."""

    spec: str
    members: Sequence[Member]
    devices: Sequence[Sequence[Shown]]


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
        return _due(self.last, interval) if self.last and interval else None

    def overdue(self, today: str) -> bool:
        return (self.due or today) < today


def stock_of(spec: SpecReport) -> Stock:
    """Of a spec's whole report."""
    members = [
        _member(spec, function["id"], asked.get("trigger"), part, stated)
        for function, asked in zip(spec["functions"], spec["inputs"].get("functions", ()), strict=True)
        for part, stated in zip(function["subsystems"], asked["subsystems"], strict=True)
    ]
    return Stock(spec["id"], members, [_device(x, spec["inputs"]["devices"][x["id"]]) for x in spec.get("devices", ())])


def _member(spec: SpecReport, function: str, trigger: str | None, part: SubsystemReport, stated: Stated) -> Member:
    tags, own = part.get("tags", []), part["id"] if part.get("shared") else f"{function}/{part['id']}"
    name, untagged = f"{spec['id']} {own}", not tags or (part["role"] != "logic" and len(tags) < len(part["channels"]))
    kinds, keys = ("proof_test", "partial_test"), ("interval", "coverage")
    certificate: list[Shown] = []
    if rated := stated.get("rated"):
        terms = _time(rated.get("proof_test_interval")), _share(rated.get("proof_test_coverage"))
        certificate = [rated.get("source") or "not stated", *map(rated.get, ("sil", "hft", "pfd", "pfh")), *terms]
    return Member(
        spec=spec["id"],
        site=spec.get("site"),
        function=function,
        trigger=trigger,
        id=part["id"],
        role=part["role"],
        voting=part["voting"],
        name=name,
        names=[*tags, name] if untagged else tags,
        tests={f"{kind}.{key}": stated.get(kind, {}).get(key) for kind in kinds for key in keys} if untagged else None,
        last=stated.get("proof_test", {}).get("last"),
        certificate=certificate,
    )


def _device(device: DeviceReport, stated: Stated) -> list[Shown]:
    return [
        device["id"],
        *map(stated.get, ("manufacturer", "model", "type")),
        *(x and rounded(x * 1e9) for x in (device["lambda_du"], device["lambda_dd"], device["lambda_s"])),
        _share(device["sff"]),
        stated.get("systematic_capability"),
        _time(stated.get("useful_life")),
        stated.get("source") or "not stated",
        "see its source" if stated.get("prior_use") is True else stated.get("prior_use") or None,
    ]


def equipment(units: Iterable[EquipmentReport]) -> Listing:
    """A row for each tag."""
    rows: list[list[Shown]] = [
        [x["tag"], x["site"], x["service"], ", ".join(x["devices"]), x["installed"], _some(_functions(x))]
        for x in units
    ]
    return Listing(("Tag", "Site", "Service", "Devices", "Installed", "Functions"), rows)


def devices(stocks: Iterable[Stock]) -> Listing:
    """A row for each device, with the rates that the calculation uses."""
    users: dict[tuple[Shown, ...], list[str]] = defaultdict(list)
    for each in stocks:
        for row in each.devices:
            users[tuple(row)].append(each.spec)
    header = ("Device", "Maker", "Model", "Type", "λDU (FIT)", "λDD (FIT)", "λS (FIT)", "SFF", "SC", "Useful life")
    return Listing((*header, "Source", "Prior use", "Specs"), [[*row, _some(names)] for row, names in users.items()])


def certificates(stocks: Iterable[Stock]) -> Listing:
    """A row for each subsystem that is taken at its rated figures."""
    users: dict[tuple[Shown, ...], list[str]] = defaultdict(list)
    for each in (x for stock in stocks for x in stock.members if x.certificate):
        users[", ".join(each.names), *each.certificate].append(each.function)
    header = ("Equipment", "Certificate", "SIL", "HFT", "PFD", "PFH (1/h)", "Assumes a test every", "That finds")
    return Listing((*header, "Functions"), [[*row, _some(names)] for row, names in users.items()])


def cause_and_effect(stocks: Iterable[Stock], widest: int) -> Iterator[Listing]:
    """Sensors by the final elements that they trip. A new matrix starts with each site, and when one grows too wide."""
    loops = (list(loop) for each in stocks for _, loop in groupby(each.members, attrgetter("function")))
    block: list[list[Member]] = []
    columns: dict[str, str] = {}
    for loop in loops:
        effects = _effects(loop)
        if block and (block[0][0].site != loop[0].site or len(columns.keys() | effects.keys()) > widest):
            yield _matrix(block, columns)
            block, columns = [], {}
        block.append(loop)
        columns = columns | effects | columns
    if block:
        yield _matrix(block, columns)


def _effects(loop: Sequence[Member]) -> dict[str, str]:
    """The final elements' names, by their keys."""
    return {tag_key(name): name for each in loop if each.role == "final" for name in each.names}


def _matrix(block: Sequence[Sequence[Member]], columns: Mapping[str, str]) -> Listing:
    rows: list[list[Shown]] = []
    for loop in block:
        first, effects = loop[0], _effects(loop)
        sensors = (each for each in loop if each.role == "sensor")
        cause = "; ".join(f"{x.voting or ''} {', '.join(x.names)}".strip() for x in sensors)
        named = [f"{first.spec} {first.function}", cause, first.trigger]
        rows.append([*named, *("X" if tag in effects else None for tag in columns)])
    return Listing(("Function", "Sensors", "Trigger", *columns.values()), rows)


def proof_tests(stocks: Iterable[Stock], units: Iterable[EquipmentReport]) -> list[DueTest]:
    """The soonest first. Where only its subsystems say when a tag was tested, the earliest date counts."""
    lasts: dict[tuple[str, str, str], str | None] = {}
    found: dict[str, DueTest] = {}
    for each in (x for stock in stocks for x in stock.members):
        lasts[each.spec, each.function, each.id] = each.last
        if each.tests is not None:
            test = DueTest(each.name, each.site, each.tests, each.last, [])
            found.setdefault(test.name, test).holders.append((each.spec, each.function))
    listed = list(found.values())
    for unit in units:
        own = (lasts.get((x["spec"], x["function"], x["subsystem"])) for x in unit["used_by"])
        last = unit["last_tested"] or min(filter(None, own), default=None)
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


@lru_cache(maxsize=4096)
def _due(last: str, interval: float) -> str:
    return str(due_after(date.fromisoformat(last), interval))


def _functions(unit: EquipmentReport) -> list[str]:
    return [each["function"] for each in unit["used_by"]]


def _some(names: Iterable[str]) -> str:
    return abridged(list(dict.fromkeys(names)), 12)


@lru_cache(maxsize=256)
def _time(hours: float | None) -> str | None:
    return None if hours is None else duration(hours)


@lru_cache(maxsize=256)
def _share(value: float | None) -> str | None:
    return None if value is None else percent(value)
