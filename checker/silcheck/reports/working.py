"""A function's working, laid out so that an assessor can follow it with a calculator."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from silcheck.engine.report.shape import FunctionReport, HazardReport, SpecReport, SubsystemReport, Working
from silcheck.notation import counted, duration, number, per_hour, per_year, percent, scientific
from silcheck.reports import phrases
from silcheck.reports.phrases import one_line
from silcheck.reports.terminal import paint

LEGEND = (
    "Rates are per hour and times in hours. lDU, lDD, lSD and lSO are a channel's dangerous undetected, dangerous "
    "detected, safe detected and spurious rates. T is the proof-test interval, c its coverage and TM the mission time. "
    "l_partial, l_proof and l_never are the parts of lDU that each test finds, after beta; cc is the common cause."
)
_WORDS = re.compile(r"\b(of|the|in)\b")


class Line(NamedTuple):
    """A step: its formula, the same with the numbers put in, its value, and a term's share of the total."""

    name: str
    formula: str
    substituted: str | None
    value: str
    share: str | None


def lines(working: Working) -> Iterator[Line]:
    """Each step, then each term."""
    values = {name: number(value, 5) for name, value in working["inputs"].items()}
    total = sum(term["value"] for term in working["terms"])
    for step in (*working["steps"], *working["terms"]):
        formula = step["formula"]
        filled = "".join([values.get(each, each) for each in _pieces(formula)])
        filled = re.sub(r"([\d.]+e-?\d+)\^", r"(\1)^", filled) if "^" in filled else filled
        share = percent(step["value"] / total, 2) if total and step in working["terms"] else None
        values[step["name"]] = value = number(step["value"], 5)
        yield Line(step["name"], formula, filled if filled not in ("", formula) else None, value, share)


@lru_cache(maxsize=1024)
def _pieces(formula: str) -> list[str]:
    """Its names, and what is between them. None for a lone name or for words, into which no numbers are put."""
    return re.split(r"\b([A-Za-z]\w*)", formula) if " " in formula and not _WORDS.search(formula) else []


def inputs(working: Working) -> str:
    """`T = 8760, beta = 0.05`"""
    return ", ".join(f"{name} = {number(value, 5)}" for name, value in working["inputs"].items())


def make_up(subsystem: SubsystemReport) -> str:
    """`final, 1oo2 of ball-valve | gate-valve`"""
    channels = dict.fromkeys(" + ".join(dict.fromkeys(channel)) for channel in subsystem["channels"])
    parts = f"{subsystem['voting']} of {' | '.join(channels)}" if channels else None
    tags = ", ".join(subsystem.get("tags", ()))
    return ", ".join(filter(None, [subsystem["role"], parts])) + (f"; tagged {tags}" if tags else "")


def assumptions(function: FunctionReport) -> dict[str, list[str]]:
    """Each assumption once, with the subsystems that make it."""
    found: dict[str, list[str]] = {}
    for part in function["subsystems"]:
        for text in part["assumptions"]:
            found.setdefault(text, []).append(part["id"])
    return found


def architecture(subsystem: SubsystemReport) -> str:
    """`HFT 1, SFF 90%, DC 90%, beta 5%`"""
    shown = {"SFF": subsystem["sff"], "DC": subsystem["dc"], "beta": subsystem["beta"], "beta_d": subsystem["beta_d"]}
    facts = [f"{name} {percent(value)}" for name, value in shown.items() if value is not None]
    if alphas := subsystem["alpha_factors"]:
        facts.append(f"alpha factors {' '.join(number(each, 4) for each in alphas)}")
    return ", ".join([f"HFT {subsystem['hft']}", *facts] if subsystem["hft"] is not None else facts)


def render(spec: SpecReport, function: FunctionReport) -> str:
    """Text with ANSI colours."""
    key, name = ("pfd_avg", "PFDavg") if function["mode"] == "low-demand" else ("pfh", "PFH")
    title = " ".join(filter(None, [spec["id"], function["id"], function["title"] and f"- {function['title']}"]))
    blocks = [[paint(one_line(title), "bold"), f"{function['mode']} mode, target SIL {function['sil']['target']}"]]
    blocks += ([*_subsystem(each, name, each[key], function[key])] for each in function["subsystems"])  # type: ignore[literal-required]
    blocks.append([*_totals(function, name, [each[key] for each in function["subsystems"]])])  # type: ignore[literal-required]
    if relying := [each["hazard"] for each in spec.get("relied_on", ()) if each["function"] == function["id"]]:
        blocks[-1].append(one_line(f"  hazards that rely on it: {', '.join(relying)}"))
    blocks.append([LEGEND.replace(". ", ".\n")])
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"


def render_hazard(spec: SpecReport, hazard: HazardReport) -> str:
    """The same for a hazard."""
    lines = [
        paint(
            one_line(" ".join(filter(None, [spec["id"], hazard["id"], hazard["title"] and f"- {hazard['title']}"]))),
            "bold",
        )
    ]
    for method in hazard["methods"]:
        lines += [f"  {method['method'].replace('_', ' ')}", *(one_line(f"    {line}") for line in method["working"])]
    for outcome in (each for each in hazard["outcomes"] if each["frequency"] is not None):
        lines.append(one_line(f"  with its protection, {outcome['id']} happens {per_year(outcome['frequency'] or 0)}"))
    if (frequency := hazard.get("frequency")) is not None:
        lines.append(
            f"  with every function, and no layer better than the LOPA states, the harm happens {per_year(frequency)}"
        )
    if (pfd := hazard["pfd_avg"]) is not None:
        lines.append(f"  its protection has a target of SIL {hazard['target_sil']} and a PFDavg of {scientific(pfd)}")
    lines.append(
        one_line(f"  needs: {phrases.needs(hazard)}; functions: {', '.join(hazard['functions']) or 'no function'}")
    )
    return "\n".join(lines) + "\n"


def _subsystem(subsystem: SubsystemReport, name: str, figure: float | None, whole: float | None) -> Iterator[str]:
    yield paint(one_line(subsystem["id"]), "bold") + one_line(f" ({make_up(subsystem)})")
    facts = [architecture(subsystem), f"architecture allows {phrases.level(subsystem['architecture_sil'])}"]
    yield "  " + "; ".join(filter(None, facts))
    if figure is None:
        yield one_line(f"  {name} is unknown: {subsystem['unknown']}")
    else:
        share = f", {percent(figure / whole, 2)} of the function's" if whole else ""
        yield f"  {name} = {scientific(figure, 5)} by the {subsystem['method']} method{share}"
        yield from _working(subsystem["working"])
    if tree := subsystem["fault_tree"]:
        yield f"  the likeliest of {counted(tree['minimal_cut_sets'], 'minimal cut set')}, at mean unavailabilities:"
        yield from (one_line(f"    {scientific(x['probability'])}  {', '.join(x['events'])}") for x in tree["cut_sets"])
    if (rate := subsystem["spurious_trip_rate"]) is not None:
        spurious = subsystem["spurious"]
        others = [
            f"{method} {per_hour(each)}"
            for method, each in spurious["by_method"].items()
            if each is not None and method != spurious["method"]
        ]
        yield f"  spurious trips = {per_hour(rate, 5)} by the {spurious['method']} method" + (
            f" ({', '.join(others)})" if others else ""
        )
        yield from _working(spurious["working"])
    yield from (one_line(f"  assumed: {assumption}") for assumption in subsystem["assumptions"])


def _working(working: Working | None) -> Iterator[str]:
    if working:
        if working["inputs"]:
            yield one_line(f"    with {inputs(working)}")
        for line in lines(working):
            result = f"{line.value}{f'  [{line.share}]' if line.share else ''}"
            yield one_line(f"    {line.name} = {line.formula}{'' if line.substituted else f' = {result}'}")
            if line.substituted:
                yield f"    {' ' * len(line.name)} = {line.substituted} = {result}"


def _totals(function: FunctionReport, name: str, figures: list[float | None]) -> Iterator[str]:
    sil = function["sil"]
    yield paint("The function", "bold")
    parts = " + ".join("unknown" if figure is None else scientific(figure, 4) for figure in figures)
    origin = f", from the hazard {hazard}" if (hazard := function.get("limiting_hazard")) else ""
    yield f"  {name} = {parts} = {phrases.figure(function)}; the limit is {scientific(function['limit'])}{origin}"
    if spread := function["uncertainty"]:
        yield f"  {phrases.spread(spread)}"
    if (rate := function["spurious_trip_rate"]) is not None:
        false = function["false_demand_trip_rate"]
        share = f", of which false demands give {per_year(false)}" if false else ""
        yield f"  spurious trips = {per_year(rate)}{share}; MTTFS = {duration(function['mttfs'] or 0)}"
    systematic = phrases.level(sil["systematic"]) if sil["systematic"] else "not stated"
    probability, architecture = phrases.level(sil["probability"]), phrases.level(sil["architecture"])
    yield f"  probability: {probability}; architecture: {architecture}; systematic capability: {systematic}"
    yield f"  achieved: {phrases.level(sil['achieved'])}"
