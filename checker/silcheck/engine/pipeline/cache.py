"""Each file's results, kept for as long as nothing that they depend on has changed.

The cache is the user's, outside any project, so that no commit can bring results with it. An entry is one file,
replaced in one step and sealed by a hash: one that is damaged, or half-written, is a miss.
"""

import hashlib
import json
import os
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import silcheck
from silcheck.atomic import write_atomically
from silcheck.engine.judging.rule import code_digest
from silcheck.engine.pipeline.checker import CheckedFile, CheckedSpec
from silcheck.engine.pipeline.request import Request
from silcheck.engine.plugins.registry import plugin_packages
from silcheck.engine.project.discovery import Candidate
from silcheck.engine.project.policy import Policy
from silcheck.engine.report.provenance import package_digest
from silcheck.spec.loading.loader import is_inside
from silcheck.spec.problems import InputError, Location
from silcheck.spec.syntax.source import read_bytes

_KEPT_IDLE = 30 * 86400


def _sha(*facts: object) -> str:
    return hashlib.sha256(ascii(facts).encode()).hexdigest()


def _home() -> Path:
    if chosen := os.environ.get("SILCHECK_CACHE_DIR"):
        return Path(chosen).absolute()
    usual = os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME")
    return Path(usual or os.path.expanduser("~/.cache")).absolute() / "silcheck"  # noqa: PTH111 - it never raises


def _installation() -> Iterator[object]:
    """What changes when silcheck's own code does, or when any package is installed or removed."""
    yield silcheck.__version__, sys.version
    folders = [*silcheck.__path__]
    for folder in folders:
        for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
            if entry.name.endswith(".py"):
                yield entry.name, entry.stat().st_mtime_ns, entry.stat().st_size
            elif entry.is_dir() and entry.name != "__pycache__":
                folders.append(entry.path)
    for path in (Path(each) for each in sys.path if each.endswith("-packages")):
        yield path.stat().st_mtime_ns if path.exists() else None


class Cache:
    """For one project and one level of detail. It never raises: what cannot be read or written is computed again."""

    def __init__(self, policy: Policy, request: Request) -> None:
        self.root, self.today = policy.config.root, request.as_of.isoformat()
        self.folder = _home() / f"results-{_sha(self.root, request.brief, bool(request.tabulate), request.curves)[:24]}"
        rules = [(name, code_digest(rule)) for name, rule in policy.registry.rules.items()]
        plugins = [policy.registry.plugins, *map(package_digest, plugin_packages())]
        settings = [sorted(policy.common), *((each.name, each.sha256) for each in policy.sources)]
        self.key = _sha(*_installation(), rules, plugins, settings)
        self._included: dict[tuple[str, Path], str] = {}

    def get(self, candidate: Candidate) -> CheckedFile | None:
        """A file's results, if they still hold."""
        try:
            seal, _, body = self._entry(candidate).read_bytes().partition(b"\n")
            sha256 = _content(candidate.path)
            if seal != self._seal(candidate, sha256, body):
                return None
            day, skipped, specs = json.loads(body)
            for include in (each for spec in specs for each in spec[0]["includes"]):
                if (key := (include["path"], candidate.project)) not in self._included:
                    path = Path(os.path.normpath(self.root / include["path"]))
                    self._included[key] = _content(path) if is_inside(path, candidate.project) else ""
                if self._included[key] != include["sha256"]:
                    return None
        except (OSError, InputError):
            return None
        if day not in (None, self.today):
            return None
        found = [CheckedSpec(report, Location(*place), *rest) for report, place, *rest in specs]
        return CheckedFile(found, skipped, sha256)

    def put(self, candidate: Candidate, checked: CheckedFile) -> None:
        """Keep a file's results, unless it is invalid or a rule crashed on it."""
        if checked.sha256 and all(spec.report and not spec.crashes for spec in checked.specs):
            day = self.today if any(spec.dated for spec in checked.specs) else None
            with suppress(OSError, TypeError):
                body = json.dumps([day, checked.skipped, checked.specs], separators=(",", ":")).encode()
                entry = b"\n".join([self._seal(candidate, checked.sha256, body), body])
                write_atomically(self._entry(candidate), entry, durable=False)

    def tidy(self) -> None:
        """Mark this project's entries as in use, and remove those of projects that have lain idle for 30 days."""
        with suppress(OSError):
            os.utime(self.folder)
            for other in self.folder.parent.glob("results-" + "[0-9a-f]" * 24):
                if other.stat().st_mtime < time.time() - _KEPT_IDLE:
                    shutil.rmtree(other)

    def _entry(self, candidate: Candidate) -> Path:
        return self.folder / _sha(str(candidate.path))[:32]

    def _seal(self, candidate: Candidate, sha256: str, body: bytes) -> bytes:
        facts = (str(candidate.path), candidate.named, str(candidate.project), sha256)
        return _sha(self.key, facts, hashlib.sha256(body).hexdigest()).encode()


def _content(path: Path) -> str:
    return hashlib.sha256(read_bytes(path, "")).hexdigest()
