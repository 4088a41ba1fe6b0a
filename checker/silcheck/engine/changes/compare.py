"""What changed between two reports, and what caused it."""

from collections.abc import Iterator
from typing import Any, Literal, NotRequired

from typing_extensions import TypedDict

from silcheck.engine.changes.baseline import entry_of, got_worse
from silcheck.engine.report.figures import figures_of
from silcheck.engine.report.shape import (
    OPEN,
    EquipmentReport,
    Finding,
    FunctionReport,
    HazardReport,
    Report,
    SpecReport,
    Verdict,
)
from silcheck.spec.values.tags import Tag

Origin = Literal["specs", "rules", "tool", "date", "baseline"]
Movement = Literal["new", "worse", "better", "downgraded", "waived", "fixed", "removed"]


class Edit(TypedDict):
    """A value that differs, in base units. Null is not stated."""

    key: str
    old: Any
    new: Any


class FunctionChange(TypedDict):
    """The figures of a function or hazard that moved."""

    id: str
    figures: list[Edit]


class SpecChange(TypedDict):
    """A spec that was added, removed or changed, or whose figures moved."""

    id: str
    change: Literal["added", "removed", "changed"]
    causes: list[Origin]
    inputs: list[Edit]
    functions: list[FunctionChange]


class FindingChange(TypedDict):
    """A finding that moved. `removed` means that it is no longer checked, not that it passes."""

    movement: Movement
    causes: list[Origin]
    finding: Finding
    was: str | None


class UnitChange(TypedDict):
    """A unit whose data changed, and the functions that hold it whose figures moved, as `SPEC/FUNCTION`."""

    tag: str
    edits: list[Edit]
    functions: list[str]


class Diff(TypedDict):
    """What `silcheck diff` found."""

    format: Literal[1]
    verdicts: list[Verdict]
    dates: list[str]
    tools: list[Edit]
    rules: list[Edit]
    specs: list[SpecChange]
    equipment: NotRequired[list[UnitChange]]
    findings: list[FindingChange]


def compare(old: Report, new: Report) -> Diff:
    """Specs are matched by id, and findings by fingerprint."""
    tools, rules = list(edits(_versions(old), _versions(new))), list(edits(_settings(old), _settings(new)))
    recalibrated = any(edit["key"].startswith("tables.") for edit in rules)
    others: list[Origin] = ["tool"] if tools else ["rules"] if recalibrated else []
    before, after = ({spec["id"]: spec for spec in report["specs"]} for report in (old, new))
    # One spec's figures and findings may move because another spec changed.
    inputs = ({name: spec["inputs"] for name, spec in each.items()} for each in (before, after))
    otherwise: list[Origin] = [
        "specs" if next(inputs) != next(inputs) or old.get("context") != new.get("context") else "tool"
    ]
    specs = [
        change
        for name in before | after
        if (change := _spec(name, before.get(name), after.get(name), others, otherwise))
    ]
    edited = {change["id"]: change for change in specs}
    recoded = old["provenance"]["rules_sha256"] != new["provenance"]["rules_sha256"] and not (rules or tools)
    hazards = {(spec["id"], each["id"]) for spec in (*old["specs"], *new["specs"]) for each in spec["hazards"]}
    dated = {rule["id"] for rule in new["rules"] if rule["dated"]}

    def causes(finding: Finding, was: Finding | None) -> list[Origin]:
        rule = finding["rule"]
        timed = rule in dated or bool(was and was["waiver"] and was["waiver"]["expires"])
        hidden = [bool(each and each["waiver"] and each["waiver"]["kind"] == "baseline") for each in (was, finding)]
        found: dict[Origin, bool] = {
            "specs": finding["spec"] in edited and _touches(edited[finding["spec"]], finding),
            "rules": (recalibrated and (finding["spec"], finding["subject"]) in hazards)
            or recoded
            or any(edit["key"] == rule or edit["key"].startswith(f"{rule}.") for edit in rules),
            "tool": bool(tools),
            "date": timed and old["as_of"] != new["as_of"],
            "baseline": hidden[0] != hidden[1] and _baseline(old) != _baseline(new),
        }
        return [cause for cause, holds in found.items() if holds] or otherwise

    findings = [
        FindingChange(
            movement=movement, causes=causes(finding, was), finding=finding, was=was["message"] if was else None
        )
        for movement, finding, was in _movements(old["findings"], new["findings"])
    ]
    verdicts, dates = [old["verdict"], new["verdict"]], [old["as_of"], new["as_of"]]
    return Diff(
        format=1,
        verdicts=verdicts,
        dates=dates,
        tools=tools,
        rules=rules,
        specs=specs,
        equipment=list(_units(old, new, specs)),
        findings=findings,
    )


def regressed(diff: Diff, *, strict: bool) -> bool:
    """Whether an error is new or worse; or if `strict`, a warning."""
    counting = ("error", "warning") if strict else ("error",)
    return any(x["movement"] in ("new", "worse") and x["finding"]["severity"] in counting for x in diff["findings"])


def edits(old: Any, new: Any, key: str = "") -> Iterator[Edit]:
    """Each value that differs. The items of a list are matched by `id` where all have one."""
    old, new = _by_id(old, new), _by_id(new, old)
    if isinstance(old, dict) and isinstance(new, dict):
        for name in old | new:
            yield from edits(old.get(name), new.get(name), f"{key}.{name}" if key else name)
    elif old != new:
        yield Edit(key=key, old=old, new=new)


def _units(old: Report, new: Report, specs: list[SpecChange]) -> Iterator[UnitChange]:
    moved = {(spec["id"], each["id"]) for spec in specs for each in spec["functions"]}
    earlier, later = _unit_data(old), _unit_data(new)
    for key, (unit, data) in later.items():
        if key in earlier and (changes := list(edits(earlier[key][1], data))):
            holders = ((each["spec"], each["function"]) for each in unit["used_by"])
            yield UnitChange(
                tag=unit["tag"], edits=changes, functions=["/".join(x) for x in dict.fromkeys(holders) if x in moved]
            )


def _unit_data(report: Report) -> dict[tuple[str | None, Tag], tuple[EquipmentReport, dict[str, Any]]]:
    devices = {spec["id"]: spec["inputs"].get("devices", {}) for spec in report["specs"]}
    found = {}
    for unit in report.get("equipment", ()):
        known: dict[str, Any] = next((devices[each["spec"]] for each in unit["used_by"] if each["spec"] in devices), {})
        data = {
            "device": unit["devices"],
            **unit["tests"],
            "installed": unit["installed"],
            "proof_test.last": unit["last_tested"],
        }
        found[unit["site"], Tag(unit["tag"])] = unit, data | {name: known.get(name) for name in unit["devices"]}
    return found


def _baseline(report: Report) -> str | None:
    return report["baseline"]["sha256"] if report["baseline"] else None


def _touches(change: SpecChange, finding: Finding) -> bool:
    """Whether a spec's changes could bear on a finding: not its prose, nor another function's keys."""
    keys = [edit["key"] for edit in change["inputs"] if not edit["key"].endswith(("title", "notes", "revision"))]
    if finding["function"]:
        keys = [
            key
            for key in keys
            if not key.startswith("functions.") or f"{key}.".startswith(f"functions.{finding['function']}.")
        ]
    return bool(keys) or change["change"] != "changed"


def _versions(report: Report) -> dict[str, str]:
    return {each["name"]: each["version"] for each in (report["tool"], *report["plugins"])}


def _settings(report: Report) -> dict[str, Any]:
    own = {each["option"]: each["value"] for each in report["overrides"] if each["rule"] == "tables"}
    return {
        "tables": own,
        **{rule["id"]: {"severity": rule["severity"], **rule["options"]} for rule in report["rules"]},
    }


def _by_id(value: Any, other: Any) -> Any:
    if not isinstance(value, list) or not value or not all(isinstance(item, dict) for item in value):
        return {} if value in (None, []) and isinstance(other, list) and other and isinstance(other[0], dict) else value
    keyed = {str(item.get("id", index)): item for index, item in enumerate(value, 1)}
    return keyed if len(keyed) == len(value) else value


def _spec(
    name: str, old: SpecReport | None, new: SpecReport | None, others: list[Origin], otherwise: list[Origin]
) -> SpecChange | None:
    if old is None or new is None:
        return SpecChange(id=name, change="added" if new else "removed", causes=["specs"], inputs=[], functions=[])
    inputs = list(edits(old["inputs"], new["inputs"]))
    earlier, later = _figures(old), _figures(new)
    moved = (
        FunctionChange(id=each, figures=list(edits(earlier[each], later[each]))) for each in later if each in earlier
    )
    functions = [change for change in moved if change["figures"]]
    if not inputs and not functions:
        return None
    causes: list[Origin] = ["specs"] if inputs else []
    causes += others if inputs else others or otherwise
    return SpecChange(id=name, change="changed", causes=causes, inputs=inputs, functions=functions)


def _figures(spec: SpecReport) -> dict[str, dict[str, object]]:
    return {
        each["id"]: {x.declared.label: x.reported(each) for x in figures_of(shape) if x.declared.label}
        for shape, parts in ((FunctionReport, spec["functions"]), (HazardReport, spec["hazards"]))
        for each in parts
    }


def _movements(old: list[Finding], new: list[Finding]) -> Iterator[tuple[Movement, Finding, Finding | None]]:
    earlier = {finding["fingerprint"]: finding for finding in old}
    for finding in new:
        was = earlier.pop(finding["fingerprint"], None)
        failed, fails = (bool(each and each["status"] in (*OPEN, "waived")) for each in (was, finding))
        if finding["status"] in OPEN and (not was or was["status"] not in OPEN):
            yield "new", finding, was
        elif was and failed and fails and got_worse(entry_of(was), entry_of(finding)):
            yield "worse", finding, was
        elif finding["status"] == "waived" and (not was or was["status"] != "waived"):
            yield "waived", finding, was
        elif failed and not fails:
            yield "fixed" if finding["status"] == "pass" else "removed", finding, was
        elif was and failed and was["severity"] != finding["severity"]:
            yield "downgraded", finding, was
        elif was and failed and was["actual"] != finding["actual"]:
            yield "better", finding, was
    yield from (("removed", finding, None) for finding in earlier.values() if finding["status"] in (*OPEN, "waived"))
