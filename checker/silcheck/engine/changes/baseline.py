"""A baseline: the findings that a plant had when it adopted silcheck. It hides those alone, and only while no worse."""

from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Literal, NamedTuple, NotRequired, get_args

from typing_extensions import TypedDict

from silcheck.engine.judging.waivers import no_worse
from silcheck.engine.report.shape import OPEN, Finding, Scalar, Severity, Status
from silcheck.engine.report.stored import json_text, load_json
from silcheck.spec.syntax.source import Source, read


class BaselineEntry(TypedDict):
    """A finding as it stood."""

    fingerprint: str
    spec: str | None
    subject: str
    rule: str
    aspect: str | None
    status: Status
    severity: Severity
    actual: Scalar
    limit: Scalar
    message: str
    inputs_sha256: NotRequired[str]


class BaselineFile(TypedDict):
    """The findings that a project has accepted for now."""

    silcheck_baseline: Literal[1]
    findings: list[BaselineEntry]


class Baseline(NamedTuple):
    source: Source
    entries: dict[str, BaselineEntry]


def load_baseline(path: Path, name: str) -> Baseline:
    """Raises `InputError` if it is missing or damaged."""
    source = read(path, name)
    stored = load_json(source, BaselineFile, "a silcheck baseline")
    return Baseline(source, {entry["fingerprint"]: entry for entry in stored["findings"]})


def entry_of(finding: Finding) -> BaselineEntry:
    """A finding as a baseline keeps it, with the status that it has apart from any waiver."""
    entry = BaselineEntry(
        fingerprint=finding["fingerprint"],
        spec=finding["spec"],
        subject=finding["subject"],
        rule=finding["rule"],
        aspect=finding["aspect"],
        status=finding["waiver"]["status"] if finding["waiver"] else finding["status"],
        severity=finding["severity"],
        actual=finding["actual"],
        limit=finding["limit"],
        message=finding["message"],
    )
    if "inputs_sha256" in finding:
        entry["inputs_sha256"] = finding["inputs_sha256"]
    return entry


def got_worse(old: BaselineEntry, new: BaselineEntry) -> bool:
    """Whether an open finding is worse than it was, or cannot be shown to be no worse."""
    graver = get_args(Severity).index(new["severity"]) < get_args(Severity).index(old["severity"])
    if graver or (old["status"], old["limit"]) != (new["status"], new["limit"]):
        return True
    if "inputs_sha256" in old and "inputs_sha256" in new:  # with no figure, any change may be for the worse
        return old["inputs_sha256"] != new["inputs_sha256"]
    if old["actual"] != new["actual"]:
        return not no_worse(new["actual"], old["actual"], new["limit"])
    # An equal count or level may be of other things; only the message tells.
    return not isinstance(new["actual"], float) and old["message"] != new["message"]


def covers(baseline: Baseline, finding: Finding, waivable: Collection[str]) -> bool:
    """Whether the baseline hides a finding."""
    old = baseline.entries.get(finding["fingerprint"])
    return bool(
        old and finding["status"] in OPEN and finding["rule"] in waivable and not got_worse(old, entry_of(finding))
    )


def baseline_text(entries: Iterable[BaselineEntry]) -> str:
    """A baseline file, in an order that makes small diffs."""
    ordered = sorted(
        entries, key=lambda entry: (entry["spec"] or "", entry["subject"], entry["rule"], entry["fingerprint"])
    )
    return json_text(BaselineFile(silcheck_baseline=1, findings=ordered))
