"""Hashes: SHA-256 over RFC 8785 JSON."""

import hashlib
import sys
from functools import cache
from pathlib import Path
from typing import Any

import rfc8785

from silcheck.engine.report.shape import Report

_CODE = (".py", ".html", ".css", ".js")


def digest(data: Any) -> str:
    """The hash of JSON data."""
    return hashlib.sha256(rfc8785.dumps(data)).hexdigest()


def report_digest(report: Report) -> str:
    """The hash of a report without that hash itself."""
    return digest({**report, "provenance": {"rules_sha256": report["provenance"]["rules_sha256"]}})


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
