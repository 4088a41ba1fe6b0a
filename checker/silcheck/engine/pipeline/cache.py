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
from collections.abc import Iterator, Mapping
from contextlib import suppress
from io import BytesIO
from pathlib import Path
from typing import Any

import silcheck
from silcheck.analysis.plant.outline import restored
from silcheck.atomic import write_atomically
from silcheck.engine.judging.rule import code_digest
from silcheck.engine.pipeline.checker import CheckedFile, CheckedSpec
from silcheck.engine.pipeline.request import Request
from silcheck.engine.pipeline.shares import name_of
from silcheck.engine.plugins.registry import plugin_packages
from silcheck.engine.project.discovery import Candidate
from silcheck.engine.project.policy import Policy
from silcheck.engine.report.provenance import package_digest
from silcheck.spec.loading.paths import is_inside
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
        self.root, self.today = policy.config.root, request.as_of.toordinal()
        detail = request.brief, bool(request.tabulate), list(map(name_of, request.sharers))
        self.folder = _home() / f"results-{_sha(self.root, detail)[:24]}"
        rules = [(name, code_digest(rule)) for name, rule in policy.registry.rules.items()]
        plugins = [policy.registry.plugins, *map(package_digest, plugin_packages())]
        settings = [sorted(policy.common), *((each.name, each.sha256) for each in policy.sources)]
        self.key = _sha(*_installation(), rules, plugins, settings)
        self._hashes: dict[tuple[str, Path | None], str] = {}

    def get(self, candidate: Candidate) -> CheckedFile | None:
        """A file's outlines if they still hold, and its results if those do too in the same surroundings."""
        try:
            seal, _, body = self._entry(candidate).read_bytes().partition(b"\n")
            if seal != self._seal(candidate, _content(candidate.path), body):
                return None
        except (OSError, InputError):
            return None
        text, _, blobs = body.partition(b"\n")
        days, outlines, *rest = json.loads(text)
        file = CheckedFile([restored(each) for each in outlines], *rest)
        if not self._unchanged(file.includes, candidate.project):
            return None
        dated = not all(first <= self.today <= last for first, last in days)
        if file.specs is None or dated or not self._unchanged(file.neighbours or {}, None):
            return file._replace(specs=None)
        kept: list[Any] = file.specs
        specs, read = (
            [CheckedSpec(report, Location(*place), *more) for report, place, *more in kept],
            BytesIO(blobs).read,
        )
        return file._replace(specs=[x._replace(shares=[list(map(read, sizes)) for sizes in x.shares]) for x in specs])

    def _unchanged(self, hashes: Mapping[str, str], project: Path | None) -> bool:
        for name, sha256 in hashes.items():
            if (name, project) not in self._hashes:
                path, self._hashes[name, project] = Path(os.path.normpath(self.root / name)), ""
                with suppress(OSError, InputError):
                    if project is None or is_inside(path, project):
                        self._hashes[name, project] = _content(path)
            if self._hashes[name, project] != sha256:
                return False
        return True

    def put(self, candidate: Candidate, checked: CheckedFile) -> None:
        """Keep a file's results, unless it or a file that it needs is invalid, or a rule crashed on it."""
        specs = checked.specs or []
        valid = checked.neighbours is not None and all(each.words is None for each in checked.outlines)
        if checked.sha256 and valid and all(spec.report and not spec.crashes for spec in specs):
            days = [spec.days for spec in specs]
            with suppress(OSError, TypeError):
                sized = [x._replace(shares=[list(map(len, each)) for each in x.shares]) for x in specs]
                text = json.dumps([days, *checked._replace(specs=checked.specs and sized)], separators=(",", ":"))
                body = b"".join([text.encode(), b"\n", *(blob for x in specs for each in x.shares for blob in each)])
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
