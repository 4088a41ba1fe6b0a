"""What moves when a plant is changed."""

from collections.abc import Iterator, Sequence
from itertools import product
from math import prod
from typing import Any, Literal, NamedTuple

from typing_extensions import TypedDict

from silcheck.engine.changes.compare import Diff, compare
from silcheck.engine.report.shape import HazardReport, Report, Verdict
from silcheck.reliability.numeric import rounded
from silcheck.reports import phrases
from silcheck.spec.problems import InputError, Problem, quoted
from silcheck.spec.syntax.parser import parse
from silcheck.spec.syntax.source import Source
from silcheck.spec.syntax.splicing import flow
from silcheck.studies.bypass import without_unit
from silcheck.studies.draft import Draft

MOST_SCENARIOS = 64


class Standing(TypedDict):
    """A function's or a hazard's figures. Rates are per hour."""

    result: str
    sil: int | None
    """What a function achieves, or a hazard needs."""
    pfd_avg: float | None
    pfh: float | None
    margin: float | None
    frequency: float | None
    """Of a hazard's harm."""


class Move(TypedDict):
    kind: Literal["function", "hazard"]
    spec: str
    id: str
    before: Standing | None
    after: Standing | None


class Scenario(TypedDict):
    """One choice of values."""

    set: dict[str, str]
    out_of_service: list[str]
    verdict: Verdict
    moves: list[Move]
    diff: Diff


class Tried(NamedTuple):
    values: dict[str, str]
    report: Report


def tried(draft: Draft, before: Report, settings: Sequence[str], bypassed: Sequence[str]) -> Iterator[Tried]:
    """The plant with each combination of the values. Raises `InputError` if a name or a value cannot be used."""
    choices = dict(map(_choices, settings))
    if len({draft.find(name) for name in choices}) < len(settings):
        raise InputError(Problem("one key is set twice", "give its values together, as `1 y,2 y`"))
    if prod(map(len, choices.values())) > MOST_SCENARIOS:
        raise InputError(Problem(f"that is more than {MOST_SCENARIOS} combinations", "try fewer values at a time"))
    for values in product(*choices.values()):
        changed = draft
        for name, value in zip(choices, values, strict=True):
            changed = changed.changed({changed.find(name): value})
        report = changed.check() if values else before
        for tag in dict.fromkeys(bypassed) if report["verdict"] != "error" else ():
            changed = without_unit(changed, report, tag)
        yield Tried(dict(zip(choices, map(flow, values), strict=True)), changed.check() if bypassed else report)


def _choices(setting: str) -> tuple[str, list[Any]]:
    name, _, text = setting.partition("=")
    try:
        values = parse(Source("--set", f"values: [{text}]".encode()))[0].root
    except InputError:
        values = ""
    if "." not in name or not isinstance(values, dict) or not values["values"]:
        raise InputError(Problem(f"{quoted(setting)} is no change", "write it like `XV-101.proof_test.interval=4 y`"))
    return name.strip(), values["values"]


def scenario(before: Report, after: Tried, bypassed: Sequence[str]) -> Scenario:
    """Every function and hazard whose figures or result differ."""
    old, new = _standings(before), _standings(after.report)
    moves = [
        Move(kind=key[0], spec=key[1], id=key[2], before=old.get(key), after=new.get(key))
        for key in sorted(old | new, key=lambda key: key[0])
        if old.get(key) != new.get(key)
    ]
    diff = compare(before, after.report)
    return Scenario(
        set=after.values, out_of_service=list(bypassed), verdict=after.report["verdict"], moves=moves, diff=diff
    )


def _standings(report: Report) -> dict[tuple[Literal["function", "hazard"], str, str], Standing]:
    results = phrases.results(report)
    found: dict[tuple[Literal["function", "hazard"], str, str], Standing] = {}
    for spec in report["specs"]:
        for each in spec["functions"]:
            low = each["mode"] == "low-demand"
            found["function", spec["id"], each["id"]] = Standing(
                result=results.get((spec["id"], each["id"]), "pass"),
                sil=each["sil"]["achieved"],
                pfd_avg=each["pfd_avg"] if low else None,
                pfh=None if low else each["pfh"],
                margin=each["margin"],
                frequency=None,
            )
        for hazard in spec["hazards"]:
            found["hazard", spec["id"], hazard["id"]] = Standing(
                result=results.get((spec["id"], hazard["id"]), "pass"),
                sil=hazard["required_sil"],
                pfd_avg=hazard["pfd_avg"],
                pfh=None,
                margin=None,
                frequency=_frequency(hazard),
            )
    return found


def _frequency(hazard: HazardReport) -> float | None:
    """By its LOPA, else that of its event tree's least tolerable outcome."""
    if (together := hazard.get("frequency")) is not None:
        return together
    if hazard["lopa"] and (pfd := hazard["pfd_avg"] if hazard["functions"] else 1.0) is not None:
        return rounded(sum(chain[-1]["frequency"] for chain in hazard["lopa"]) * pfd)
    judged = [each for each in hazard["outcomes"] if each["tolerable"]]
    return min(judged, key=lambda each: each["tolerable"] or 0)["frequency"] if judged else None
