"""Hashes: SHA-256 over RFC 8785 JSON."""

import hashlib
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from silcheck.engine.report.canonical import canonical, spelt
from silcheck.engine.report.shape import Finding, Report

_CODE = (".py", ".html", ".css", ".js")


def digest(data: Any) -> str:
    """The hash of JSON data."""
    return hashlib.sha256(canonical(data)).hexdigest()


def pieces_digest(pieces: Iterable[bytes]) -> str:
    """The hash of a document that comes in pieces."""
    sha = hashlib.sha256()
    for each in pieces:
        sha.update(each)
    return sha.hexdigest()


def fingerprint_of(spec: str, rule: str, subject: str, aspect: str | None) -> str:
    """A finding's identity. A large plant has a million, so the canonical JSON is spelt out."""
    text = f'{{"aspect":{spelt(aspect)},"rule":{spelt(rule)},"spec":{spelt(spec)},"subject":{spelt(subject)}}}'
    return hashlib.sha256(text.encode()).hexdigest()


def finding_digest(finding: Finding, content_sha256: str, rules_sha256: str) -> str:
    """A finding's seal, spelt out likewise."""
    text = (
        f'{{"actual":{spelt(finding["actual"])},"content_sha256":"{content_sha256}",'
        f'"fingerprint":"{finding["fingerprint"]}","limit":{spelt(finding["limit"])},'
        f'"rules_sha256":"{rules_sha256}","status":"{finding["status"]}"}}'
    )
    return hashlib.sha256(text.encode()).hexdigest()


def report_digest(report: Report) -> str:
    """The hash of a report without that hash itself."""
    return digest(unsealed(report))


def unsealed(report: Report) -> dict[str, Any]:
    return {**report, "provenance": {"rules_sha256": report["provenance"]["rules_sha256"]}}


@cache
def package_digest(name: str) -> str:
    """The hash of an imported package's or module's source, whatever its line ends."""
    module = sys.modules[name]
    if folders := getattr(module, "__path__", None):
        files = {
            file.relative_to(top).as_posix(): file
            for top in folders
            for file in Path(top).rglob("*.*")
            if file.suffix in _CODE
        }
    else:
        files = {name: Path(module.__file__)} if module.__file__ else {}
    sha = hashlib.sha256()
    for label in sorted(files):
        sha.update(b"\0".join([label.encode(), files[label].read_bytes().replace(b"\r\n", b"\n"), b""]))
    return sha.hexdigest()
