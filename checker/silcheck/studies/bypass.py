"""A plant with a unit out of service, which never votes to trip."""

from collections.abc import Iterator
from typing import Any

from silcheck.engine.report.shape import Report, SpecReport, SubsystemReport
from silcheck.notation import listing
from silcheck.spec.problems import InputError, Problem, did_you_mean, quoted
from silcheck.spec.syntax.nodes import items_of
from silcheck.spec.values.scalars import parse_voting
from silcheck.spec.values.tags import Tag
from silcheck.studies.draft import Address, Draft

_NOTHING = {"pfd": "1", "sil": "0", "hft": "0", "spurious_trip_rate": "0 /y", "source": "out of service"}


def without_unit(draft: Draft, report: Report, name: str) -> Draft:
    """Each subsystem that holds the unit loses its channel, and each layer that uses it earns nothing.

    `report` is that of the plant as it stands.
    """
    units = report.get("equipment", [])
    site, _, own = name.rpartition(":")
    found = [each for each in units if Tag(own) == each["tag"] and site in ("", each["site"])]
    layers = dict.fromkeys(_layers(draft, Tag(own), site), "1")
    if not (found or layers):
        remedy = did_you_mean(own, (each["tag"] for each in units))
        raise InputError(Problem(f"no unit is called {quoted(name)}", remedy))
    if found[1:]:
        ways = listing((f"`{each['site']}:{own}`" for each in found), "or")
        raise InputError(Problem(f"{quoted(own)} is at more than one site", f"write {ways}"))
    holders = {(each["spec"], each["function"], each["subsystem"]) for unit in found for each in unit["used_by"]}
    values: dict[Address, Any] = {**layers}
    for spec in report["specs"]:
        for function in spec["functions"]:
            for part in (x for x in function["subsystems"] if (spec["id"], function["id"], x["id"]) in holders):
                address = _address(draft, spec, function["id"], part)
                values[address] = _reduced(draft.value(address), part, Tag(own))
    return draft.changed(values)


def _layers(draft: Draft, tag: Tag, site: str) -> Iterator[Address]:
    """The PFD of each LOPA layer that is the unit, or uses it."""
    for name, at in (each for file in draft.sources for each in draft.stated(file, "hazards")):
        hazard, home = draft.value(at), draft.documents(at.file)[at.document].get("site", site)
        if site and home.strip() != site:
            continue
        if any(tag == each["id"].strip() for each in items_of(hazard.get("event_tree"), "branches")):
            remedy = f"give that branch's probability with `--set {name}.event_tree.branches.{tag}.probability=`"
            raise InputError(Problem(f"{tag} is a branch of the event tree of {name}", remedy))
        for i, cause in enumerate(items_of(hazard.get("lopa"), "causes")):
            for j, layer in enumerate(items_of(cause, "layers")):
                if _names([layer["id"], *items_of(layer, "uses")], tag):
                    yield at.at("lopa", "causes", i, "layers", j, "pfd")


def _address(draft: Draft, spec: SpecReport, function: str, part: SubsystemReport) -> Address:
    if not part.get("shared"):
        stated = draft.stated(spec["path"], "functions")
        own = (at for name, at in stated if name == f"{function}/{part['id']}")
        return next(at for at in own if draft.value(at._replace(path=("id",))).strip() == spec["id"])
    files = (each["path"] for each in (spec, *spec["includes"]) if each["path"] in draft.sources)
    return next(at for file in files for name, at in draft.stated(file, "subsystems") if name == part["id"])


def _reduced(stated: dict[str, Any], part: SubsystemReport, tag: Tag) -> dict[str, Any]:
    """Where it cannot be told which channel the unit is, the whole subsystem is taken to be lost."""
    tags = items_of(stated, "tags")
    left: dict[str, Any] | None = None
    if stated.get("rated") == _NOTHING:
        return stated
    if part["voting"] and not stated.keys() & {"fault_tree", "markov", "rated"}:
        voted = {"voting": part["voting"], **stated}
        count = parse_voting(voted["voting"].strip()).n
        if _names(voted, tag):
            left = _vote(voted, tag)
        elif "channels" not in stated and len(tags) == count:  # identical channels, with a tag each
            left = _fewer(voted, count - 1)
    if left is None:
        kept: dict[str, Any] = {key: stated[key] for key in ("id", "title", "role", "response_time") if key in stated}
        return {**kept, "rated": _NOTHING}
    return left | ({"tags": [each for each in tags if tag != each]} if tags else {})


def _names(node: Any, tag: Tag) -> bool:
    """Whether the tag stands in a vote, a channel or an entry."""
    if isinstance(node, dict):
        return _names(node.get("channel", []), tag) or _names(node.get("channels", []), tag)
    return any(_names(each, tag) for each in node) if isinstance(node, list) else tag == node.strip()


def _vote(node: Any, tag: Tag) -> Any:
    """A vote, a channel or an entry without the unit; None if it can then never trip."""
    if not _names(node, tag):
        return node
    if isinstance(node, list):
        series = [_vote(each, tag) for each in node]
        return None if None in series else series
    if isinstance(node, str):
        return None
    if "channel" in node:
        return (channel := _vote(node["channel"], tag)) and {**node, "channel": channel}
    channels = list(filter(None, (_vote(each, tag) for each in node["channels"])))
    return _fewer({**node, "channels": channels}, len(channels))


def _fewer(voted: dict[str, Any], count: int) -> dict[str, Any] | None:
    voting = parse_voting(voted["voting"].strip())
    return voted if count == voting.n else {**voted, "voting": f"{voting.m}oo{count}"} if count >= voting.m else None
