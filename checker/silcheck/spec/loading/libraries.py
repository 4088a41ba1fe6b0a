"""The libraries that documents include. Each is read once."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from silcheck.spec.loading.assembly import Assembly
from silcheck.spec.loading.documents import is_library, root_of
from silcheck.spec.loading.paths import reach, relative_name
from silcheck.spec.loading.register import Register, Units, units_of
from silcheck.spec.model.document import Library
from silcheck.spec.model.record import validate
from silcheck.spec.problems import InputError, Problem, did_you_mean, quoted
from silcheck.spec.syntax.nodes import Map, items_of, locate, place
from silcheck.spec.syntax.parser import YamlDocument, parse
from silcheck.spec.syntax.source import read


class LoadedLibrary(NamedTuple):
    """A valid library. Whether the devices that it names exist depends on the spec that includes it."""

    model: Library
    tree: Map
    units: Units
    borrowed: Mapping[str, str]
    """Each device that its units name and it does not state, and the key of one such unit."""

    def unknown_devices(self, known: Mapping[str, object]) -> Iterator[Problem]:
        for device, name in self.borrowed.items():
            if device not in known:
                location = locate(self.tree, ("equipment", name, "device"))
                yield Problem(f"`device`: unknown device {quoted(device)}", did_you_mean(device, known), location)


def validated(root: Map, document: YamlDocument, names: Mapping[str, Any]) -> LoadedLibrary:
    """Raises `InputError`."""
    problems = list(document.problems)
    units = units_of(root, problems)
    assembly = Assembly(root, (), Register([units], root.get("devices") or ()), lenient=True)
    model, wrong = validate(Library, assembly.root, partial(locate, assembly.root), names)
    if model is None or problems or assembly.problems:
        raise InputError(*problems, *assembly.problems, *wrong)
    named = ((device, each.name) for each in units.values() for device in each.unit.device or ())
    return LoadedLibrary(model, root, units, {device: name for device, name in named if device not in model.devices})


class Libraries:
    """Those of one project."""

    def __init__(self, root: Path, names: Mapping[str, Any]) -> None:
        self.root, self.names = root, names
        self._read: dict[Path, LoadedLibrary | InputError] = {}

    def included(self, root: Map, folder: Path, project: Path, problems: list[Problem]) -> list[LoadedLibrary]:
        """What a document includes, and what those include, each once."""
        found: dict[Path, LoadedLibrary] = {}
        pending = [(root, folder)]
        for includer, base in pending:
            for index, name in enumerate(items_of(includer, "include")):
                if not isinstance(name, str) or not name.strip():
                    continue  # validation reports it
                here = locate(includer, ("include", index))
                if isinstance(path := reach(name, base, project, here), Problem):
                    problems.append(path)
                elif isinstance(library := self._at(path), InputError):
                    message = f"cannot include {quoted(name)}: it is not a valid library"
                    problems += [Problem(message, "correct that file", here), *library.problems]
                elif path not in found:
                    found[path] = library
                    pending.append((library.tree, path.parent))
        return list(found.values())

    def _at(self, path: Path) -> LoadedLibrary | InputError:
        if path not in self._read:
            try:
                source = read(path, relative_name(path, self.root))
                documents = parse(source)
                if len(documents) != 1 or not is_library(root := root_of(source, documents[0])):
                    message = (
                        "an included file holds one document, with `devices`, `equipment` or `subsystems` and no `id`"
                    )
                    raise InputError(Problem(message, "move what is shared to a file of its own", source.span(0, 0)))
                self._read[path] = validated(root, documents[0], self.names)
            except InputError as error:
                self._read[path] = error
        return self._read[path]


def repeated_devices(own: Map, libraries: Sequence[LoadedLibrary]) -> Iterator[Problem]:
    """A device is defined once: a silent override could hide a library's correction."""
    homes: dict[str, str] = {}
    for devices in [*(each.tree["devices"] for each in libraries if each.model.devices), own]:
        for name in devices:
            if home := homes.get(name.strip()):
                location = place(devices.source, devices.spans[name])
                yield Problem(f"the device {quoted(name)} is also defined in {home}", "rename one", location)
            homes[name.strip()] = devices.source.name
