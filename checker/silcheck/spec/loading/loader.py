"""From a file to its specs: telling specs from other YAML, resolving includes, and validating."""

import os
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from silcheck.spec.loading.defaults import apply_defaults
from silcheck.spec.model.document import Library, Spec
from silcheck.spec.model.record import stated, validate
from silcheck.spec.problems import InputError, KeyPath, Location, Problem, closest, quoted
from silcheck.spec.syntax.nodes import Map, Seq, items_of, locate, place
from silcheck.spec.syntax.parser import YamlDocument, parse
from silcheck.spec.syntax.source import Source, read

_SPEC_KEYS = Spec.model_fields.keys() - Library.model_fields.keys()


class LoadedSpec(NamedTuple):
    """A valid spec, with its defaults applied and its included devices added."""

    model: Spec
    tree: Map
    includes: tuple[Source, ...]

    def locate(self, path: KeyPath) -> Location:
        return locate(self.tree, path)

    def content(self) -> dict[str, Any]:
        """What the spec states, however it was written or split into files."""
        content: dict[str, Any] = stated(self.model)
        return {name: value for name, value in content.items() if name not in ("defaults", "include")}


class Invalid(NamedTuple):
    """A file or document that cannot be checked, with the spec's id if that could be read."""

    id: str | None
    problems: tuple[Problem, ...]


class LoadedFile(NamedTuple):
    """What a file holds. A valid device library holds neither specs nor problems."""

    specs: tuple[LoadedSpec, ...] = ()
    invalid: tuple[Invalid, ...] = ()
    skipped: bool = False
    sha256: str = ""


class _LoadedLibrary(NamedTuple):
    model: Library
    tree: Map


def relative_name(path: Path, root: Path) -> str:
    """A path as reports give it: from the project's folder, with forward slashes."""
    try:
        name = Path(os.path.relpath(path, root)).as_posix()
    except ValueError:  # on another drive
        name = path.as_posix()
    return os.fsencode(name).decode(errors="replace")


def is_inside(path: Path, folder: Path) -> bool:
    """Whether a path is in a folder once every link is followed."""
    return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder))


class Loader:
    """Loads the files of one project. Each library is read once."""

    def __init__(self, root: Path, names: Mapping[str, Any], problems_in: Callable[[Map], Iterable[Problem]]) -> None:
        """`names` holds, by kind, what the project lets a spec refer to, and the check of `extensions`.

        `problems_in` gives what the project has against a spec, whether or not that is otherwise valid."""
        self.root, self.names, self.problems_in = root, names, problems_in
        self._libraries: dict[Path, _LoadedLibrary | InputError] = {}

    def name(self, path: Path) -> str:
        """A path as reports give it."""
        return relative_name(path, self.root)

    def load(self, path: Path, *, named: bool = True, project: Path | None = None) -> LoadedFile:
        """Unless the user `named` the file, YAML that is not ours is skipped. Includes must stay in `project`."""
        try:
            source = read(path, self.name(path))
            documents = parse(source)
        except InputError as error:
            return LoadedFile(invalid=(Invalid(None, error.problems),))
        if not named and not any(_looks_ours(document.root) for document in documents):
            return LoadedFile(skipped=True, sha256=source.sha256)
        if not documents:
            problem = Problem("the file is empty", "a spec starts with `silcheck: 1`", source.span(0, 0))
            return LoadedFile(invalid=(Invalid(None, (problem,)),))
        specs, invalid = [], []
        for document in documents:
            try:
                root = _root(source, document)
                if _is_library(root):
                    _library(root, document, self.names)
                else:
                    specs.append(self._spec(root, document, path.parent, project or self.root))
            except InputError as error:
                identifier = document.root.get("id") if isinstance(document.root, Map) else None
                invalid.append(Invalid(str(identifier) if isinstance(identifier, str) else None, error.problems))
        return LoadedFile(tuple(specs), tuple(invalid), sha256=source.sha256)

    def _spec(self, root: Map, document: YamlDocument, folder: Path, project: Path) -> LoadedSpec:
        apply_defaults(root)
        libraries, problems = self._included(root, folder, project)
        own = root.get("devices", Map(root.source))
        names = None
        if not problems and isinstance(own, Map):
            problems += _clashes(own, libraries)
            names = dict.fromkeys([*map(str.strip, own), *(name for each in libraries for name in each.model.devices)])
        sources = [library.tree.source for library in libraries]
        try:
            sources += self._add_records(root, folder, project)
        except InputError as error:
            problems += error.problems
        functions = dict.fromkeys(
            str(each.get("id")).strip() for each in items_of(root, "functions") if isinstance(each, Map)
        )
        known = {"device": names, "function": functions, **self.names}
        model, wrong = validate(Spec, root, partial(locate, root), known)
        problems += dict.fromkeys(self.problems_in(root))
        if model is None or problems or document.problems:
            raise InputError(*document.problems, *problems, *wrong)
        if libraries:
            devices, root["devices"] = dict(model.devices), own.clone()
            for library in libraries:
                devices.update(library.model.devices)
                root["devices"].update(library.tree["devices"])
            model = model.model_copy(update={"devices": devices})
        return LoadedSpec(model, root, tuple(sources))

    def _add_records(self, root: Map, folder: Path, project: Path) -> list[Source]:
        """Add the rows of `lifecycle.records_file` to `lifecycle.records`."""
        history = root.get("lifecycle")
        if not isinstance(history, Map) or not isinstance(name := history.get("records_file"), str) or not name.strip():
            return []
        from silcheck.spec.model.lifecycle import OperatingRecord
        from silcheck.spec.syntax import csv_rows

        if isinstance(path := _reach(name, folder, project, locate(root, ("lifecycle", "records_file"))), Problem):
            raise InputError(path)
        source = read(path, self.name(path), legacy="cp1252")  # a misread name is then an unknown one
        records, own = csv_rows.records(source, OperatingRecord.model_fields), history.get("records", Seq())
        if isinstance(own, Seq):
            records[:0], records.spans[:0] = own, own.spans
            root["lifecycle"] = history.clone()
            root["lifecycle"]["records"] = records
        return [source]

    def _included(self, root: Map, folder: Path, project: Path) -> tuple[list[_LoadedLibrary], list[Problem]]:
        libraries: dict[Path, _LoadedLibrary] = {}
        problems = []
        for index, name in enumerate(items_of(root, "include")):
            if not isinstance(name, str) or not name.strip():
                continue  # validation reports it
            here = locate(root, ("include", index))
            if isinstance(path := _reach(name, folder, project, here), Problem):
                problems.append(path)
            elif isinstance(library := self._library_at(path), InputError):
                message = f"cannot include {quoted(name)}: it is not a valid device library"
                problems += [Problem(message, "correct that file", here), *library.problems]
            else:
                libraries[path] = library
        return list(libraries.values()), problems

    def _library_at(self, path: Path) -> _LoadedLibrary | InputError:
        if path not in self._libraries:
            try:
                source = read(path, self.name(path))
                documents = parse(source)
                if len(documents) != 1 or not _is_library(root := _root(source, documents[0])):
                    message = "an included file holds one document, with `silcheck:` and `devices:` alone"
                    raise InputError(Problem(message, "move the devices to a file of their own", source.span(0, 0)))
                self._libraries[path] = _library(root, documents[0], self.names)
            except InputError as error:
                self._libraries[path] = error
        return self._libraries[path]


def _reach(name: str, folder: Path, project: Path, here: Location) -> Path | Problem:
    """The file that a spec names, if that exists inside the project."""
    path = Path(os.path.normpath(folder / name.strip().replace("\\", "/").replace("\0", "?")))
    if not is_inside(path, project):
        remedy = "move it inside; the project is the configuration's folder, else the working directory"
        return Problem(f"cannot include {quoted(name)}: it is outside the project", remedy, here)
    if not os.path.exists(path):  # noqa: PTH110 - unlike Path.exists, it never raises
        match = closest(path.name, (file.name for file in folder.glob("*.*")))
        remedy = f"did you mean `{match}`?" if match else "give its path from this file's folder"
        return Problem(f"cannot include {quoted(name)}: there is no such file", remedy, here)
    return path


def _root(source: Source, document: YamlDocument) -> Map:
    """A document's mapping, without the keys that only hold anchors."""
    if not isinstance(document.root, Map):
        message = "this is not a spec: expected a mapping of keys"
        raise InputError(Problem(message, "a spec starts with `silcheck: 1`", place(source, document.span)))
    root = Map(source)
    for key in document.root:
        if not key.startswith("x-"):
            root.adopt(document.root, key)
    if not _looks_ours(root):
        message = "this is not a spec: the key `silcheck` is missing"
        raise InputError(Problem(message, "a spec starts with `silcheck: 1`", place(source, document.span)))
    return root


def _is_library(root: Map) -> bool:
    return "devices" in root and not root.keys() & _SPEC_KEYS


def _library(root: Map, document: YamlDocument, names: Mapping[str, Any]) -> _LoadedLibrary:
    model, problems = validate(Library, root, partial(locate, root), names)
    if model is None or document.problems:
        raise InputError(*document.problems, *problems)
    return _LoadedLibrary(model, root)


def _clashes(own: Map, libraries: list[_LoadedLibrary]) -> list[Problem]:
    """A device is defined once: a silent override could hide a library's correction."""
    homes: dict[str, str] = {}
    problems = []
    for devices in [*(library.tree["devices"] for library in libraries), own]:
        for name in devices:
            if home := homes.get(name.strip()):
                location = place(devices.source, devices.spans[name])
                problems.append(Problem(f"the device {quoted(name)} is also defined in {home}", "rename one", location))
            homes[name.strip()] = devices.source.name
    return problems


def _looks_ours(root: object) -> bool:
    """Whether a document is a spec or a library, or one that lost or misspelt its `silcheck` key."""
    if isinstance(root, Seq):
        return any(isinstance(item, Map) and ("silcheck" in item or "subsystems" in item) for item in root)
    if not isinstance(root, Map):
        return isinstance(root, str) and root.lower().startswith("silcheck")
    if root.keys() & {"silcheck_pack", "silcheck_system"}:
        return False
    if "silcheck" in root or any(value == "1" and closest(key, ["silcheck"]) for key, value in root.items()):
        return True
    if "id" in root and any(isinstance(item, Map) and "id" in item for item in items_of(root, "functions")):
        return True
    return any(_holds(value, 2) for value in root.values())


def _holds(node: object, depth: int) -> bool:
    if isinstance(node, Map):
        target = node.get("target")
        if (isinstance(target, Map) and "sil" in target) or node.keys() & {"lambda_du", "lambda_d", "lopa"}:
            return True
        if "id" in node and node.keys() & {"subsystems", "risk_matrix"}:
            return True
    children = node.values() if isinstance(node, Map) else node if isinstance(node, Seq) else ()
    return depth > 0 and any(_holds(child, depth - 1) for child in children)
