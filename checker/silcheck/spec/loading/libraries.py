"""The libraries that documents include. Each is read as seldom as memory allows."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache, partial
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
from silcheck.spec.syntax.source import Source, read

_KEPT = 24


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
    units = units_of(root, problems, names)
    assembly = Assembly(root, (), Register([units], root.get("devices") or ()), lenient=True)
    raw: dict[str, Any] = assembly.root
    if valid := {each.name: each.unit for each in units.values() if each.unit.model_fields_set}:
        raw = assembly.root.clone()
        raw["equipment"] = root["equipment"].clone()
        raw["equipment"].update(valid)  # or they would be validated twice
    model, wrong = validate(Library, raw, partial(locate, assembly.root), names)
    if model is None or problems or assembly.problems:
        raise InputError(*problems, *assembly.problems, *wrong)
    named = ((device, each.name) for each in units.values() for device in each.unit.device or ())
    return LoadedLibrary(model, root, units, {device: name for device, name in named if device not in model.devices})


class Libraries:
    """Those of one project."""

    def __init__(self, root: Path, names: Mapping[str, Any]) -> None:
        self.root, self.names = root, names
        self.parsed = lru_cache(maxsize=16)(self._parse)
        self.at = lru_cache(maxsize=_KEPT)(self._at)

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
                elif isinstance(library := self.at(path), InputError):
                    message = f"cannot include {quoted(name)}: it is not a valid library"
                    problems += [Problem(message, "correct that file", here), *library.problems]
                elif path not in found:
                    found[path] = library
                    pending.append((library.tree, path.parent))
        return list(found.values())

    def _parse(self, path: Path) -> tuple[Source, list[YamlDocument]]:
        source = read(path, relative_name(path, self.root))
        return source, parse(source)

    def _at(self, path: Path) -> LoadedLibrary | InputError:
        try:
            source, documents = self.parsed(path)
            if len(documents) != 1 or not is_library(root := root_of(source, documents[0])):
                message = "an included file holds one document, with `devices`, `equipment` or `subsystems` and no `id`"
                raise InputError(Problem(message, "move what is shared to a file of its own", source.span(0, 0)))
            return validated(root, documents[0], self.names)
        except InputError as error:
            return error


def repeated_devices(own: Map, libraries: Sequence[LoadedLibrary]) -> Iterator[Problem]:
    """A device is defined once: a silent override could hide a library's correction."""
    homes: dict[str, str] = {}
    for devices in [*(each.tree["devices"] for each in libraries if each.model.devices), own]:
        for name in devices:
            if home := homes.get(name.strip()):
                location = place(devices.source, devices.spans[name])
                yield Problem(f"the device {quoted(name)} is also defined in {home}", "rename one", location)
            homes[name.strip()] = devices.source.name
