"""Stating once what a register's rows repeat: each tagged unit, and each subsystem that functions share."""

import copy
import json
from collections import Counter, defaultdict
from collections.abc import Iterator

from silcheck.sheets.cells import Data, Entry, keys_of, unique
from silcheck.sheets.columns import TABLES
from silcheck.sheets.devices import SheetLibrary
from silcheck.spec.problems import Problem, quoted
from silcheck.spec.syntax.sheets import in_cell
from silcheck.spec.values.scalars import parse_voting
from silcheck.spec.values.tags import Tag


def add_units(spec: Data, entry: Entry, library: SheetLibrary, problems: list[Problem]) -> None:
    """A row of an equipment list."""
    unit = keys_of(entry, TABLES["equipment"], "unit")
    if cell := entry.get("device"):
        own = spec.get("devices", {})
        names = (
            [cell.text] if cell.text in own or library.find(cell.text) else [x.strip() for x in cell.text.split("+")]
        )
        unit = {"device": [each if each in own else library.find(each) or each for each in names], **unit}
        for name in (each for each in unit["device"] if each not in own):
            spec["include"] = ["devices.yaml"]
            if name not in library.devices:
                remedy = (
                    f"did you mean `{nearest}`?" if (nearest := library.nearest(name)) else "add it to the device list"
                )
                problems.append(in_cell(cell.place, f"no device is called {quoted(name)}", remedy))
    for tag in entry["tags"].text:
        if spec.setdefault("equipment", {}).setdefault(tag, copy.deepcopy(unit)) != unit:
            problems.append(in_cell(entry["tags"].place, f"{tag} is listed twice", "keep one row"))


def too_many_tags(part: Data) -> bool:
    """Whether it names more units than its figure would count."""
    count = parse_voting(part.get("voting", "1oo1")).n
    devices = sum(map(len, part.get("channels") or [part.get("channel", ())] * count))
    return bool(devices) and part.get("role") != "logic" and len(part.get("tags", ())) > devices


def register_units(spec: Data, parts: list[Data], library: SheetLibrary) -> None:
    """Put each tag in its channel. Where rows disagree about a tag, it stays a plain tag, and `check` says so."""
    listed = {Tag(tag): tag for tag in spec.get("equipment", ())}
    for part in parts:
        tags = [listed.get(Tag(tag)) for tag in part.get("tags", ())]
        if (
            tags
            and not part.keys() & {"channel", "channels", "rated"}
            and all(tag and "device" in spec["equipment"][tag] for tag in tags)
        ):
            part |= (
                {"channels": [[tag] for tag in tags]}
                if len(tags) == parse_voting(part.get("voting", "1oo1")).n > 1
                else {"channel": tags}
            )
            del part["tags"]
    said: dict[Tag, list[tuple[list[str], Data]]] = defaultdict(list)
    for part in parts:
        for tag, devices in _channels(part):
            said[Tag(tag)].append((devices, part))
    names = set(map(Tag, (*library.devices, *spec.get("devices", ()))))
    agreed = {tag for tag, uses in said.items() if tag not in names and all(each == uses[0][0] for each, _ in uses)}
    agreed -= {
        tag
        for tag in agreed
        if tag in listed and spec["equipment"][listed[tag]].get("device", said[tag][0][0]) != said[tag][0][0]
    }
    intervals = {tag: {part.get("proof_test", {}).get("interval") for _, part in said[tag]} for tag in agreed}
    for part, units in [(part, list(_channels(part))) for part in parts]:
        if not units or not agreed.issuperset(Tag(tag) for tag, _ in units):
            continue
        tested = all(len(intervals[Tag(tag)]) == 1 and Tag(tag) not in listed for tag, _ in units)
        interval = part.get("proof_test", {}).pop("interval", None) if tested else None
        for tag, devices in units:
            unit = spec.setdefault("equipment", {}).setdefault(
                listed.get(Tag(tag)) or next(x.text for x in said if x == tag), {}
            )
            unit |= {"device": list(devices), **({"proof_test": {"interval": interval}} if interval else {})}
        for key in ("tags", "channel", "channels", *(["proof_test"] if part.get("proof_test") == {} else [])):
            part.pop(key, None)
        part |= {"channels": [tag for tag, _ in units]} if units[1:] else {"channel": [units[0][0]]}


def _channels(part: Data) -> Iterator[tuple[str, list[str]]]:
    """Each tag with its devices, if there is one for each channel. A logic solver may have one for all."""
    tags, count = part.get("tags", ()), parse_voting(part.get("voting", "1oo1")).n
    if "channels" in part and len(tags) == len(part["channels"]):
        yield from zip(tags, part["channels"], strict=True)
    elif "channel" in part and (len(tags) == count or (len(tags) == 1 and part.get("role") == "logic")):
        yield from ((tag, part["channel"]) for tag in tags)


def share_subsystems(spec: Data, shareable: set[int]) -> None:
    """Those of the same equipment that several functions state alike become one. `shareable` are their identities."""
    functions = spec.get("functions", [])
    alike = {
        id(part): json.dumps(part, sort_keys=True)
        for each in functions
        for part in each["subsystems"]
        if id(part) in shareable
    }
    counts, names = Counter(alike.values()), dict[str, str]()
    for function in functions:
        for at, part in enumerate(function["subsystems"]):
            if counts[text := alike.get(id(part), "")] > 1:
                if text not in names:
                    rivals = [
                        x
                        for each in functions
                        for x in each["subsystems"]
                        if isinstance(x, dict) and alike.get(id(x)) != text
                    ]
                    taken = {*(x["id"] for x in rivals), *names.values()}
                    first = next(
                        (
                            each
                            for key in ("tags", "channels", "channel")
                            for each in part.get(key, ())
                            if isinstance(each, str)
                        ),
                        "shared",
                    )
                    names[text] = unique(f"{part['id']} {first}" if part["id"] in taken else part["id"], taken)
                    spec.setdefault("subsystems", {})[names[text]] = {
                        key: value for key, value in part.items() if key != "id"
                    }
                function["subsystems"][at] = names[text]
