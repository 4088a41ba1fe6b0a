"""A plant's files in memory, to change by name and check again."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from silcheck.engine.pipeline.request import Request
from silcheck.engine.pipeline.results import Results
from silcheck.engine.pipeline.run import run
from silcheck.engine.report.reading import files_of
from silcheck.engine.report.shape import Report
from silcheck.notation import keys
from silcheck.spec.model.device import Device
from silcheck.spec.model.subsystem import Subsystem
from silcheck.spec.problems import InputError, KeyPath, Problem, did_you_mean, quoted
from silcheck.spec.syntax.nodes import items_of
from silcheck.spec.syntax.parser import parse
from silcheck.spec.syntax.source import Source, drafted, read_bytes
from silcheck.spec.syntax.splicing import Assignment, spliced
from silcheck.spec.values.tags import tag_key

SECTIONS = ("equipment", "devices", "subsystems", "functions", "hazards")
"""The keys under which a file gives things their names."""


class Address(NamedTuple):
    """Where something is stated."""

    file: str
    document: int
    path: KeyPath

    def at(self, *steps: str | int) -> "Address":
        return self._replace(path=(*self.path, *steps))


class Draft:
    """Nothing in it is changed in place, or on disk."""

    def __init__(self, request: Request, root: Path, sources: Mapping[str, bytes], edited: Iterable[str] = ()) -> None:
        self.request, self.root, self.sources, self.edited = request, root, sources, frozenset(edited)
        self._trees: dict[str, list[Any]] = {}

    @classmethod
    def of(cls, request: Request, results: Results) -> "Draft":
        """The YAML files of a run."""
        files = files_of(results.report)
        names = dict.fromkeys(x["path"] for x in files if not x["path"].lower().endswith((".csv", ".xlsx", ".tsv")))
        return cls(request, results.root, {name: read_bytes(results.root / name, name) for name in names})

    def documents(self, file: str) -> list[Any]:
        if file not in self._trees:
            self._trees[file] = [each.root for each in parse(Source(file, self.sources[file]))]
        return self._trees[file]

    def value(self, address: Address) -> Any:
        node = self.documents(address.file)[address.document]
        for step in address.path:
            node = node[step]
        return node

    def changed(self, values: Mapping[Address, Any]) -> "Draft":
        """Another draft, with these values."""
        by_file: dict[str, list[Assignment]] = defaultdict(list)
        for (file, document, path), value in values.items():
            by_file[file].append(Assignment(document, path, value))
        sources = {name: spliced(name, self.sources[name], own) for name, own in by_file.items()}
        return Draft(self.request, self.root, {**self.sources, **sources}, self.edited | sources.keys())

    def contents(self) -> dict[Path, bytes]:
        """The files that differ from those on disk."""
        return {self.root / name: self.sources[name] for name in sorted(self.edited)}

    def check(self, *, brief: bool = False) -> Report:
        """The report that `check` would give if the files were written; if `brief`, without passes or hashes."""
        with drafted(self.contents()):
            return run(self.request._replace(jobs=1, cache=False, brief=brief, subsystems=True)).report

    def stated(self, file: str, *sections: str) -> Iterator[tuple[str, Address]]:
        """What a file states under these keys, each by its name."""
        for index, root in enumerate(self.documents(file)):
            for section in sections if isinstance(root, dict) else ():
                held, home = root.get(section), Address(file, index, (section,))
                if isinstance(held, dict):
                    yield from ((name.strip(), home.at(name)) for name in held)
                for at, each in enumerate(items_of(root, section)):
                    yield each["id"].strip(), home.at(at)
                    for position, part in enumerate(items_of(each, "subsystems")):
                        if isinstance(part, dict):
                            yield f"{each['id'].strip()}/{part['id'].strip()}", home.at(at, "subsystems", position)

    def _within(self, address: Address, steps: Iterable[str]) -> Address:
        """An item of a list is named by its id."""
        node = self.value(address)
        for step in steps:
            if isinstance(node, list):
                ids = [str(each.get("id")).strip() if isinstance(each, dict) else "" for each in node]
                if step not in ids:
                    remedy = did_you_mean(step, filter(None, ids)) if any(ids) else "set the whole list, as `[a, b]`"
                    raise InputError(Problem(f"`{address.path[-1]}` has no item {quoted(step)}", remedy))
                address, node = address.at(at := ids.index(step)), node[at]
            else:
                address, node = address.at(step), node.get(step) if isinstance(node, dict) else None
        return address

    def _tagged(self, tag: str, named: Iterable[tuple[str, Address]]) -> list[Address]:
        """The subsystem that a tag stands for where it is not registered, as after an import."""
        holders = {at: (own, tags) for own, at in named if (tags := items_of(self.value(at), "tags"))}
        holders = {at: each for at, each in holders.items() if tag_key(tag) in (tag_key(x.strip()) for x in each[1])}
        if len(holders) > 1 or any(tags[1:] for _, tags in holders.values()):
            names = keys(dict.fromkeys(own for own, _ in holders.values()))
            message = f"{quoted(tag)} is not under `equipment`, and is not all of one subsystem"
            raise InputError(Problem(message, f"set the key for {names} instead"))
        return list(holders)

    def find(self, dotted: str) -> Address:
        """The key that `NAME.key.key` or `FILE:NAME.key` stands for. Raises `InputError`."""
        file, _, dotted = dotted.rpartition(":")
        if file and file not in self.sources:
            raise InputError(Problem(f"the plant has no file {quoted(file)}", did_you_mean(file, self.sources)))
        named = [each for name in ([file] if file else self.sources) for each in self.stated(name, *SECTIONS)]
        steps = dotted.split(".")
        for cut in range(len(steps) - 1, 0, -1):
            name = ".".join(steps[:cut])
            exact = [at for own, at in named if own == name]
            found = exact or [x for own, x in named if x.path[0] == "equipment" and tag_key(own) == tag_key(name)]
            if steps[cut] in Subsystem.model_fields and all(x.path[0] == "devices" for x in found):
                of_device = found and steps[cut] in Device.model_fields
                found = found if of_device else self._tagged(name, named) or found
            if found:
                if found[1:]:
                    ways = keys(dict.fromkeys(f"{each.file}:{name}" for each in found), "or")
                    raise InputError(Problem(f"{quoted(name)} is stated more than once", f"write {ways}"))
                return self._within(found[0], steps[cut:])
        known, (_, slash, part) = [own for own, _ in named], steps[0].partition("/")
        if slash and part in known:
            raise InputError(
                Problem(f"{quoted(part)} is shared", f"write `{part}`, which changes it for every function")
            )
        if self._tagged(steps[0], named):
            message = f"{quoted(steps[0])} is not under `equipment`, so only a subsystem's keys can be set for it"
            raise InputError(Problem(message, "to change a failure rate, name the device"))
        message = f"no tag, device, subsystem, function or hazard is called {quoted(steps[0])}"
        raise InputError(Problem(message, did_you_mean(steps[0], known)))
