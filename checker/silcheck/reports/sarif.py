"""SARIF 2.1.0, with all that GitHub code scanning requires. It holds open findings only: GitHub would show a pass
or a suppressed result as an alert."""

import re
from typing import Any
from urllib.parse import quote

from silcheck.engine.report.shape import Place, Report, RuleReport
from silcheck.engine.report.stored import json_text
from silcheck.reports import phrases

SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
MOST_RESULTS = 5_000
"""GitHub shows no more."""


def render(report: Report) -> str:
    """The gravest findings come first."""
    findings = phrases.open_findings(report)
    index = {rule["id"]: position for position, rule in enumerate(report["rules"])}
    notes = [f"{error['message']}{'; ' + error['remedy'] if error['remedy'] else ''}" for error in report["errors"]]
    if len(findings) > MOST_RESULTS:
        notes.append(f"only the first {MOST_RESULTS:,} of {len(findings):,} findings are listed")
    invocation = {
        "executionSuccessful": report["verdict"] != "error",
        "toolExecutionNotifications": [{"level": "error", "message": _message(note)} for note in notes],
    }
    run = {
        "tool": {"driver": {**report["tool"], "rules": [_rule(rule) for rule in report["rules"]]}},
        "invocations": [invocation],
        "columnKind": "unicodeCodePoints",
        "results": [_result(finding, index[finding["rule"]]) for finding in findings[:MOST_RESULTS]],
        "properties": {"verdict": report["verdict"], **{name: x for name, x in report["provenance"].items() if x}},
    }
    return json_text({"$schema": SCHEMA, "version": "2.1.0", "runs": [run]})


def _message(text: str) -> dict[str, str]:
    """In a SARIF message, square brackets make a link, and braces a placeholder."""
    return {"text": re.sub(r"([\\\[\]])", r"\\\1", phrases.one_line(text)).replace("{", "{{").replace("}", "}}")}


def _rule(rule: RuleReport) -> dict[str, Any]:
    page = "\n\n".join(
        filter(None, [rule["summary"], rule["description"], f"Source: {phrases.sources(rule['citations'])}"])
    )
    return {
        "id": rule["id"],
        "name": rule["id"][:255],
        "shortDescription": {"text": rule["summary"][:1024]},
        "fullDescription": {"text": page[:1024]},
        "help": {"text": page},
        "defaultConfiguration": {"level": rule["severity"]},
        "properties": {"tags": ["functional-safety", rule["id"].partition("/")[0]]},
    }


def _located(place: Place) -> dict[str, Any]:
    region = {
        "startLine": place["line"],
        "startColumn": place["column"],
        "endLine": place["end_line"],
        "endColumn": place["end_column"],
    }
    return {"physicalLocation": {"artifactLocation": {"uri": quote(place["path"])}, "region": region}}


def _result(finding: phrases.Merged, index: int) -> dict[str, Any]:
    others = [{"id": at, **_located(each)} for at, each in enumerate(finding.get("related", ()))]
    return {
        "ruleId": finding["rule"],
        "ruleIndex": index,
        "level": finding["severity"],
        "message": _message(phrases.sentence(finding)),
        "locations": [_located(finding["location"])],
        **({"relatedLocations": others} if others else {}),
        # GitHub reads this fingerprint alone. Its own, a hash of the line, would merge findings that share a line.
        "partialFingerprints": {"primaryLocationLineHash": f"{finding['fingerprint'][:32]}:1"},
        "properties": {name: finding[name] for name in ("status", "actual", "limit", "fingerprint")}
        | ({"hash": finding["hash"]} if finding["hash"] else {}),
    }
