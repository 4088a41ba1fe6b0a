"""A unit of equipment, for `silcheck explain`."""

from collections.abc import Iterator, Mapping
from typing import Any

from silcheck.engine.report.reading import judged_figure
from silcheck.engine.report.shape import OPEN, EquipmentReport, Report
from silcheck.notation import duration, fit, percent
from silcheck.reports import phrases
from silcheck.reports.phrases import one_line
from silcheck.reports.terminal import paint, table
from silcheck.spec.model.device import Device
from silcheck.spec.values import kinds
from silcheck.spec.values.scalars import value_of
from silcheck.spec.values.tags import Tag


def render(report: Report, unit: EquipmentReport) -> str:
    """Its data, its tests, and what relies on it, as text with ANSI colours."""
    place, site = unit["location"], f" at {unit['site']}" if unit["site"] else ""
    origin = "registered" if unit["registered"] else "not registered under `equipment`; first used"
    head = [paint(one_line(unit["tag"] + site + (f" - {unit['service']}" if unit["service"] else "")), "bold")]
    head += map(one_line, [f"  {origin} at {place['path']}:{place['line']}", *_devices(report, unit), *_tests(unit)])
    blocks = [head, *_reliance(report, unit), list(_findings(report, unit))]
    return "\n\n".join("\n".join(block) for block in blocks if block) + "\n"


def render_shared(report: Report, name: str) -> list[str]:
    """For a shared subsystem's name, each of its units."""
    parts = (part for spec in report["specs"] for each in spec["functions"] for part in each["subsystems"])
    tags = {
        Tag(tag) for part in parts if part.get("shared") and Tag(name) == part["id"] for tag in part.get("tags", ())
    }
    return [render(report, unit) for unit in report.get("equipment", ()) if Tag(unit["tag"]) in tags]


def render_mention(report: Report, name: str) -> str | None:
    """For a tag that is no part of any function: where the control system or a hazard study names it."""
    tag, lines = Tag(name), []
    for spec in report["specs"]:
        if tag in spec["inputs"].get("control_system", {}).get("tags", ()):
            lines.append(f"  part of the control system, in {spec['path']}")
        for hazard in spec["inputs"].get("hazards", ()):
            for cause in hazard.get("lopa", {}).get("causes", ()):
                for kind, user in (("cause", cause), *(("layer", each) for each in cause.get("layers", ()))):
                    if tag in (user["id"], *user.get("uses", ())):
                        lines.append(f"  the {kind} {user['id']} of the hazard {spec['id']} {hazard['id']}")
    page = [paint(one_line(name), "bold"), *map(one_line, dict.fromkeys(lines)), "", "No function uses it.", ""]
    return "\n".join(page) if lines else None


def _devices(report: Report, unit: EquipmentReport) -> Iterator[str]:
    homes = {each["spec"] for each in unit["used_by"]}
    specs = sorted(report["specs"], key=lambda each: each["id"] not in homes)
    for name in unit["devices"]:
        data: Mapping[str, Any] = next(
            (x["inputs"]["devices"][name] for x in specs if name in x["inputs"].get("devices", ())), {}
        )
        facts = ", ".join(
            f"{key} {_shown(key, value)}" for key, value in data.items() if not isinstance(value, dict | None)
        )
        yield f"  {'device' if unit['registered'] else 'its subsystem has'} {name}: {facts}"


def _shown(key: str, value: Any) -> str:
    if isinstance(value, list):
        return f"({len(value)})"
    field = next(each for name, each in Device.model_fields.items() if key == (each.alias or name))
    quantity = getattr(value_of([field.annotation, *field.metadata]), "quantity", None)
    return fit(value, 4) if quantity is kinds.FAILURE_RATE else quantity.show(value, 4) if quantity else str(value)


def _tests(unit: EquipmentReport) -> Iterator[str]:
    tests = unit["tests"]
    for key, name in (("proof_test", "proof test"), ("partial_test", "partial test")):
        if interval := tests.get(f"{key}.interval"):
            coverage = f", finds {percent(share)}" if (share := tests.get(f"{key}.coverage")) is not None else ""
            last = f", last done {unit['last_tested']}" if unit["last_tested"] and key == "proof_test" else ""
            yield f"  {name} every {duration(interval)}{coverage}{last}"
    if unit["installed"]:
        yield f"  installed {unit['installed']}"


def _reliance(report: Report, unit: EquipmentReport) -> Iterator[list[str]]:
    results = phrases.results(report)
    functions = {(spec["id"], each["id"]): each for spec in report["specs"] for each in spec["functions"]}
    hazards = {(spec["id"], each["id"]): each for spec in report["specs"] for each in spec["hazards"]}
    rows: list[tuple[str, ...]] = []
    for holder in unit["used_by"]:
        if not (function := functions.get(key := (holder["spec"], holder["function"]))):
            rows.append((*key, holder["subsystem"], "-", "-", "-", "-", "not checked"))
            continue
        part = next(each for each in function["subsystems"] if each["id"] == holder["subsystem"])
        own, whole = judged_figure(function, part), judged_figure(function)
        share = percent(own / whole, 2) if isinstance(own, float) and isinstance(whole, float) and whole else "-"
        cells = (phrases.level(function["sil"]["target"]), phrases.figure(function), share, phrases.margin(function))
        rows.append((*key, f"{part['id']} {part['voting'] or ''}".strip(), *cells, results.get(key, "pass")))
    header = ("Spec", "Function", "Subsystem", "Target", "PFD or PFH", "Its share", "Margin", "Result")
    yield table(header, rows, status=True) if rows else ["No function uses it."]
    names = [key for each in unit["hazards"] if (key := (each["spec"], each["id"])) in hazards]
    if lines := [
        (*key, hazards[key]["title"] or "", phrases.needs(hazards[key]), results.get(key, "pass")) for key in names
    ]:
        yield table(("Spec", "Hazard", "Title", "Needs", "Result"), lines, status=True)


def _findings(report: Report, unit: EquipmentReport) -> Iterator[str]:
    subjects = {(each["spec"], f"{each['function']}/{each['subsystem']}") for each in unit["used_by"]}
    own = (x for x in report["findings"] if (x["spec"], x["subject"]) in subjects or Tag(x["subject"]) == unit["tag"])
    for each in phrases.merged(x for x in own if x["status"] in OPEN):
        yield paint(f"{each['severity']}[{each['rule']}]", each["severity"]) + one_line(
            f" {phrases.subjects(each)}: {each['message']}"
        )
