"""From a file to its specs: resolving includes, assembling, and validating."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from silcheck.spec.loading.assembly import Assembly, Fittings
from silcheck.spec.loading.documents import is_library, looks_ours, root_of
from silcheck.spec.loading.libraries import Libraries, LoadedLibrary, repeated_devices, validated
from silcheck.spec.loading.paths import reach, relative_name
from silcheck.spec.loading.register import Register, units_of
from silcheck.spec.model.device import Device
from silcheck.spec.model.document import Spec
from silcheck.spec.model.record import stated, validate
from silcheck.spec.problems import InputError, KeyPath, Location, Problem
from silcheck.spec.syntax.nodes import Map, Seq, items_of, locate
from silcheck.spec.syntax.parser import YamlDocument
from silcheck.spec.syntax.source import Source, read_bytes


class LoadedSpec(NamedTuple):
    """A valid spec, with its defaults applied, its included devices added, and the included units that it uses."""

    model: Spec
    tree: Map
    includes: tuple[Source, ...]
    register: Register
    fittings: Fittings

    def locate(self, path: KeyPath) -> Location:
        if path[:1] == ("equipment",) and path[1:] and (found := self.register.get(path[1])):
            return locate(found.holder, (found.name, *path[2:])) if path[2:] else found.location
        return locate(self.tree, path)

    def content(self) -> dict[str, Any]:
        """What the spec states, however it was written or split into files."""
        content: dict[str, Any] = stated(self.model)
        return {name: value for name, value in content.items() if name not in ("defaults", "include", "subsystems")}


class Invalid(NamedTuple):
    """A file or document that cannot be checked, with the spec's id and its keys if those could be read."""

    id: str | None
    problems: tuple[Problem, ...]
    tree: Map | None = None


class Standalone(NamedTuple):
    """A library that was met as a file of the project, with the devices that it and its includes state."""

    library: LoadedLibrary
    devices: Mapping[str, Device]
    includes: tuple[Source, ...]


class LoadedFile(NamedTuple):
    """What a file holds."""

    documents: tuple[LoadedSpec | Standalone | Invalid, ...] = ()
    skipped: bool = False
    sha256: str = ""

    @property
    def specs(self) -> list[LoadedSpec]:
        return [each for each in self.documents if isinstance(each, LoadedSpec)]


class Loader:
    """Loads the files of one project."""

    def __init__(self, root: Path, names: Mapping[str, Any], problems_in: Callable[[Map], Iterable[Problem]]) -> None:
        """`names` holds, by kind, what the project lets a spec refer to, and the check of `extensions`.

        `problems_in` gives what the project has against a spec, whether or not that is otherwise valid."""
        self.root, self.names, self.problems_in = root, names, problems_in
        self.libraries = Libraries(root, names)
        self.parsed = self.libraries.parsed

    def name(self, path: Path) -> str:
        """A path as reports give it."""
        return relative_name(path, self.root)

    def load(self, path: Path, *, named: bool = True, project: Path | None = None) -> LoadedFile:
        """Unless the user `named` the file, YAML that is not ours is skipped. Includes must stay in `project`."""
        try:
            source, documents = self.parsed(path)
        except InputError as error:
            return LoadedFile((Invalid(None, error.problems),))
        if not named and not any(looks_ours(document.root) for document in documents):
            return LoadedFile(skipped=True, sha256=source.sha256)
        if not documents:
            problem = Problem("the file is empty", "a spec starts with `silcheck: 1`", source.span(0, 0))
            return LoadedFile((Invalid(None, (problem,)),))
        found: list[LoadedSpec | Standalone | Invalid] = []
        for document in documents:
            try:
                root = root_of(source, document)
                if is_library(root):
                    library = validated(root, document, self.names) if documents[1:] else self.libraries.at(path)
                    found.append(self._library(library, path.parent, project or self.root))
                else:
                    found.append(self._spec(root, document, path.parent, project or self.root))
            except InputError as error:
                tree = document.root if isinstance(document.root, Map) else None
                identifier = tree.get("id") if tree else None
                found.append(Invalid(str(identifier) if isinstance(identifier, str) else None, error.problems, tree))
        return LoadedFile(tuple(found), False, source.sha256)

    def _library(self, library: LoadedLibrary | InputError, folder: Path, project: Path) -> Standalone:
        if isinstance(library, InputError):
            raise library
        problems: list[Problem] = []
        included = self.libraries.included(library.tree, folder, project, problems)
        if problems:
            raise InputError(*problems)
        devices = {name: device for each in (*included, library) for name, device in each.model.devices.items()}
        return Standalone(library, devices, tuple(each.tree.source for each in included))

    def _spec(self, written: Map, document: YamlDocument, folder: Path, project: Path) -> LoadedSpec:
        problems: list[Problem] = []
        libraries = self.libraries.included(written, folder, project, problems)
        own, whole = written.get("devices", Map(written.source)), not problems
        devices: dict[str, Any] = dict.fromkeys(map(str.strip, own)) if isinstance(own, Map) else {}
        for library in libraries:
            devices.update(library.model.devices)
        if whole := whole and isinstance(own, Map):
            problems += repeated_devices(own, libraries)
            problems += (problem for each in libraries for problem in each.unknown_devices(devices))
        register = Register([*(each.units for each in libraries), units_of(written, problems)], devices)
        assembly = Assembly(written, [each.tree for each in libraries], register, lenient=not whole)
        root, sources = assembly.root, [each.tree.source for each in libraries]
        problems += [*register.problems(), *assembly.problems]
        try:
            sources += self._add_records(root, folder, project)
        except InputError as error:
            problems += error.problems
        functions = dict.fromkeys(
            str(each.get("id")).strip() for each in items_of(root, "functions") if isinstance(each, Map)
        )
        known: dict[str, Any] = {
            "device": devices if whole else None,
            "function": functions,
            "shared subsystem": assembly.shared,
        }
        known["also device"] = _tags(register)
        model, wrong = validate(Spec, root, partial(locate, root), {**known, **self.names})
        problems += self.problems_in(root)
        if model is None or problems or document.problems:
            raise InputError(*document.problems, *dict.fromkeys(problems), *wrong)
        if libraries:
            root["devices"] = own.clone()
            for library in (each for each in libraries if each.model.devices):
                root["devices"].update(library.tree["devices"])
            added: dict[str, Any] = {"devices": devices | model.devices}
            if used := {each.tag: each.unit for fitting in assembly.fittings.values() for each in fitting.units}:
                added["equipment"] = model.equipment | used
            model = model.model_copy(update=added)
        return LoadedSpec(model, root, tuple(sources), register, assembly.fittings)

    def _add_records(self, root: Map, folder: Path, project: Path) -> list[Source]:
        """Add the rows of `lifecycle.records_file` to `lifecycle.records`."""
        history = root.get("lifecycle")
        if not isinstance(history, Map) or not isinstance(name := history.get("records_file"), str) or not name.strip():
            return []
        from silcheck.spec.model.lifecycle import OperatingRecord
        from silcheck.spec.syntax.records import records as rows_of

        if isinstance(path := reach(name, folder, project, locate(root, ("lifecycle", "records_file"))), Problem):
            raise InputError(path)
        name, encoding, own = self.name(path), history.get("records_encoding"), history.get("records", Seq())
        counts = ("hours", "failures", "demands", "failed_demands", "spurious_trips")
        data, known = read_bytes(path, name), OperatingRecord.model_fields
        source, records = rows_of(name, data, encoding if isinstance(encoding, str) else None, known, counts)
        if isinstance(own, Seq):
            records[:0], records.spans[:0] = own, own.spans
            root["lifecycle"] = history.clone()
            root["lifecycle"]["records"] = records
        return [source]


def _tags(register: Register) -> Callable[[], list[str]]:
    return lambda: [each.tag for each in register.units.values()]
