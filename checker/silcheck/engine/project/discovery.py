"""Finding the files to check."""

import os
import re
from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

from silcheck.engine.project.config import Config
from silcheck.spec.loading.paths import is_inside
from silcheck.spec.problems import Problem, closest

_NOT_SEARCHED = frozenset({"node_modules", "__pycache__"})


class Candidate(NamedTuple):
    """A file to load."""

    path: Path
    named: bool
    """Whether the user named the file itself, in which case it must be a spec."""
    project: Path
    """The folder that its includes must stay in."""
    origins: tuple[str, ...] = ()
    """The given paths that lead to it; none if it is only part of the project."""
    outsider: bool = False
    """Whether it was named, and is not among the configuration's paths."""


class Found(NamedTuple):
    """Each file once, in a fixed order; the given paths that exist; and what stood in the way."""

    candidates: list[Candidate]
    origins: list[str]
    problems: list[Problem]


def discover(
    paths: Iterable[str | os.PathLike[str]], config: Config, start: Path | None = None, enclosure: Path | None = None
) -> Found:
    """The files under the paths, else under the configuration's. With a configuration, those are always added."""
    given = [os.fspath(path) for path in paths]
    if not given:
        return _search(config.root, config.settings.paths, config, enclosure)
    named = _search(start or Path.cwd(), given, config, enclosure)
    if not config.source:
        return named
    present = [
        each
        for each in config.settings.paths
        if os.path.lexists(path := config.root / each) and is_inside(path, enclosure or path)
    ]
    whole = _search(config.root, present, config, enclosure)
    others = {os.path.realpath(each.path): each._replace(origins=()) for each in whole.candidates}
    own = [each._replace(outsider=others.pop(os.path.realpath(each.path), None) is None) for each in named.candidates]
    candidates = sorted([*own, *others.values()], key=lambda candidate: candidate.path.parts)
    return Found(candidates, named.origins, list(dict.fromkeys([*named.problems, *whole.problems])))


def _search(base: Path, given: Iterable[str], config: Config, enclosure: Path | None) -> Found:
    found: dict[str, Candidate] = {}
    origins: list[str] = []
    problems: list[Problem] = []
    for name in given:
        path = Path(os.path.normpath(base / name))
        if not os.path.lexists(path):
            match = closest(path.name, (each.name for each in path.parent.glob("*")))
            remedy = f"did you mean `{Path(name).with_name(match).as_posix()}`?" if match else "check the path"
            problems.append(Problem(f"there is no such file or folder: {name}", remedy))
            continue
        origins.append(name)
        folder = os.path.isdir(path)  # noqa: PTH112 - unlike Path.is_dir, it never raises
        project = enclosure or (config.root if is_inside(path, config.root) else path if folder else path.parent)
        for file, real in _Search(config, path, problems).walk(path) if folder else [(path, os.path.realpath(path))]:
            first, named, home, before, _ = found.get(real, Candidate(file, False, project))
            found[real] = Candidate(first, named or not folder, home, (*before, name))
    return Found(sorted(found.values(), key=lambda candidate: candidate.path.parts), origins, problems)


class _Search:
    def __init__(self, config: Config, top: Path, problems: list[Problem]) -> None:
        self.root, self.problems = config.root, problems
        self.seen: set[str] = set()
        patterns = [re.sub(r"^\./|/+(\*\*)?$", "", each.replace("\\", "/")) for each in config.settings.exclude]
        # Naming an excluded folder asks for it.
        named = [folder for folder in (top, *top.parents) if folder.is_relative_to(self.root) and folder != self.root]
        self.patterns = [each for each in patterns if not any(self.matches(folder, each) for folder in named)]

    def matches(self, path: Path, pattern: str) -> bool:
        """A pattern with a slash is matched from the project's root; one without, against any name."""
        if "/" not in pattern:
            return fnmatchcase(path.name, pattern)
        name = path.relative_to(self.root).as_posix() if path.is_relative_to(self.root) else path.as_posix()
        return fnmatchcase(name, pattern.lstrip("/")) or fnmatchcase(name, pattern.removeprefix("**/"))

    def walk(self, top: Path) -> Iterator[tuple[Path, str]]:
        """Each YAML file, and its real path."""
        for folder, folders, files in os.walk(top, onerror=self.unreadable, followlinks=True):
            real = os.path.realpath(folder)
            if real in self.seen or (self.seen and "pyvenv.cfg" in files):
                folders.clear()
                continue
            self.seen.add(real)
            if {"dossier.sha256", "manifest.json"} <= set(files) and "inputs" in folders:
                folders.remove("inputs")  # a dossier's copies
            parent = Path(folder)
            visible = (name for name in folders if not name.startswith(".") and name not in _NOT_SEARCHED)
            folders[:] = sorted(name for name in visible if self.wanted(parent / name))
            for name in sorted(files):
                is_yaml = name.lower().endswith((".yaml", ".yml")) and not name.startswith(("._", ".#"))
                if is_yaml and self.wanted(file := parent / name):
                    yield file, os.path.realpath(file) if file.is_symlink() else f"{real}{os.sep}{name}"

    def wanted(self, path: Path) -> bool:
        return not self.patterns or not any(self.matches(path, pattern) for pattern in self.patterns)

    def unreadable(self, error: OSError) -> None:
        self.problems.append(Problem(f"cannot search {error.filename}: {error.strerror}", "check its permissions"))
