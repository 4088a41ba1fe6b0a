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
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import Any

from pydantic_core import from_json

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
        self._content, self._inside = cache(_content), cache(is_inside)

    def get(self, candidate: Candidate) -> CheckedFile | None:
        """A file's outlines if they still hold, and its results if those do too in the same surroundings."""
        if (body := self.read(str(candidate.path), _facts(candidate))) is None:
            return None
        text, _, blobs = body.partition(b"\n")
        file, read = decoded(from_json(text)), BytesIO(blobs).read
        if not self._same_text(candidate, file):
            return None
        if file.specs is None or not self._same_results(file):
            return file._replace(specs=None)
        specs = [each._replace(shares=[list(map(read, sizes)) for sizes in each.shares]) for each in file.specs]
        return file._replace(specs=specs)

    def put(self, candidate: Candidate, checked: CheckedFile) -> None:
        """Keep a file's results, if they are sound."""
        if is_sound(checked):
            specs = checked.specs or []
            sized = [x._replace(shares=[list(map(len, each)) for each in x.shares]) for x in specs]
            blobs = (blob for x in specs for each in x.shares for blob in each)
            with suppress(TypeError, ValueError):
                text = encoded(checked._replace(specs=checked.specs and sized))
                self.write(str(candidate.path), _facts(candidate), b"".join([text, b"\n", *blobs]))

    def still_holds(self, candidate: Candidate, file: CheckedFile) -> bool:
        """Whether a file would get these results today, in the same surroundings."""
        return self._same_text(candidate, file) and self._same_results(file)

    def read(self, name: str, facts: object) -> bytes | None:
        """What was written under a name, if that was with the same facts and is whole."""
        try:
            seal, _, body = self._entry(name).read_bytes().partition(b"\n")
        except OSError:
            return None
        return body if seal == self._seal(name, facts, body) else None

    def write(self, name: str, facts: object, body: bytes) -> None:
        with suppress(OSError):
            write_atomically(self._entry(name), [self._seal(name, facts, body), b"\n", body], durable=False)

    def _same_text(self, candidate: Candidate, file: CheckedFile) -> bool:
        return self._content(str(candidate.path)) == file.sha256 and self._unchanged(file.includes, candidate.project)

    def _same_results(self, file: CheckedFile) -> bool:
        in_date = all(each.days[0] <= self.today <= each.days[1] for each in file.specs or ())
        return in_date and self._unchanged(file.neighbours or {}, None)

    def _unchanged(self, hashes: Mapping[str, str], project: Path | None) -> bool:
        for name, sha256 in hashes.items():
            path = os.path.normpath(os.path.join(self.root, name))  # noqa: PTH118 - a Path costs more than the read
            if self._content(path) != sha256 or (project and not self._inside(path, project)):
                return False
        return True

    def tidy(self) -> None:
        """Mark this project's entries as in use, and remove those of projects that have lain idle for 30 days."""
        with suppress(OSError):
            os.utime(self.folder)
            for other in self.folder.parent.glob("results-" + "[0-9a-f]" * 24):
                if other.stat().st_mtime < time.time() - _KEPT_IDLE:
                    shutil.rmtree(other)

    def _entry(self, name: str) -> Path:
        return self.folder / _sha(name)[:32]

    def _seal(self, name: str, facts: object, body: bytes) -> bytes:
        return _sha(self.key, name, facts, hashlib.sha256(body).hexdigest()).encode()


def is_sound(file: CheckedFile) -> bool:
    """Whether it and the files that it needs are valid, and no rule crashed on it."""
    valid = file.neighbours is not None and all(each.words is None for each in file.outlines)
    return bool(file.sha256) and valid and all(spec.report and not spec.crashes for spec in file.specs or ())


def encoded(data: object) -> bytes:
    """On one line."""
    return json.dumps(data, ensure_ascii=False, separators=(",", ":")).encode()


def decoded(data: Sequence[Any]) -> CheckedFile:
    """A file's outlines and results that have been through JSON."""
    file = CheckedFile(list(map(restored, data[0])), *data[1:])
    kept: list[Any] | None = file.specs
    return file._replace(specs=kept and [CheckedSpec(report, Location(*place), *more) for report, place, *more in kept])


def _facts(candidate: Candidate) -> object:
    return candidate.named, str(candidate.project)


def _content(path: str) -> str:
    with suppress(OSError, InputError):
        return hashlib.sha256(read_bytes(path, "")).hexdigest()
    return "unreadable"
