"""The open files of one project, and what the checker says of them as they are typed."""

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date
from pathlib import Path

from silcheck.editor.names import Defined, definitions, uses
from silcheck.engine.pipeline.request import Request
from silcheck.engine.pipeline.results import Results
from silcheck.engine.pipeline.run import run
from silcheck.engine.report.reading import files_of, judged_figure
from silcheck.engine.report.shape import Finding, FunctionReport, Report
from silcheck.notation import per_hour, scientific
from silcheck.reports import equipment, phrases, working
from silcheck.spec.loading.paths import relative_name
from silcheck.spec.problems import InputError, Location
from silcheck.spec.syntax.source import Source, drafted, read_bytes
from silcheck.spec.values.tags import Tag
from silcheck.studies.draft import Address, Draft

OURS = re.compile(rb"""(?m)^\W*silcheck["']? *[:1]|\blambda_du *:""")
"""A spec or a library, even if its first line is missing or mistyped."""
_SETTING = r"`([\w.]+): ([^`]+)`"
_REMEDY = re.compile(rf"(?P<values>{_SETTING}(?: and {_SETTING})*) in (?P<where>.+?) gives [^;]+")
"""One of the changes in a solved remedy, as `Advice.text` writes it."""


class Desk:
    """`texts` are the open files. Without a configuration, the project is the specs in its folder."""

    def __init__(self, root: Path, *, configured: bool) -> None:
        self.root, self.configured = root, configured
        self.texts: Mapping[Path, bytes] = {}
        self.results: Results | None = None
        self._files: dict[str, None] = {}
        self._defined: dict[str, tuple[Defined, ...]] = {}

    def path(self, name: str) -> Path:
        return Path(os.path.normpath(self.root / name))

    def content(self, name: str) -> bytes:
        with drafted(self.texts), suppress(InputError):
            return read_bytes(self.path(name), name)
        return b""

    def _request(self) -> Request:
        beside = () if self.configured else (x for x in self.root.glob("*.y*ml") if OURS.search(self.content(x.name)))
        paths = tuple(map(str, sorted({*self.texts, *beside})))
        return Request(paths, date.today(), jobs=1, cache=True, brief=True, baseline=True, directory=self.root)

    def check(self, texts: Mapping[Path, bytes]) -> Report:
        """The findings of the open files, and of those that they bear on."""
        self.texts = texts
        with drafted(texts):
            self.results = run(self._request())
        report = self.results.report
        files = files_of(report)
        self._files = dict.fromkeys(
            [*(relative_name(x, self.root) for x in texts), *(x["path"] for x in files), *self._files]
        )
        for name in (relative_name(each, self.root) for each in texts):
            self._defined_in(name)
        return report

    def _defined_in(self, name: str) -> tuple[Defined, ...]:
        """A file that is half typed keeps the names that it last had."""
        if (found := definitions(name, self.content(name))) is not None:
            self._defined[name] = found
        return self._defined.get(name, ())

    def defined(self, file: str) -> list[Defined]:
        """The names that a file can use, its own first. Functions and hazards may be anywhere in the project."""
        text, found = self.content(file).decode(errors="replace"), []
        for name in dict.fromkeys([file, *self._files]):
            near = name == file or Path(name).name in text
            found += [x for x in self._defined_in(name) if near or x.section in ("functions", "hazards")]
        return found

    def uses(self, name: str) -> Iterator[Location]:
        for file in self._files:
            with suppress(InputError):
                yield from uses(Source(file, self.content(file)), name)

    def figures(self, file: str, line: int, name: str) -> str | None:
        """Those of a tag, or of the function, subsystem or hazard that a name on this line stands for."""
        with drafted(self.texts):
            report = run(self._request()._replace(brief=False)).report
        if units := [each for each in report.get("equipment", ()) if Tag(name) == each["tag"]]:
            return "\n".join(equipment.render(report, each) for each in units)
        above = [x for x in self._defined_in(file) if x.section == "functions" and x.location.line <= line]
        specs, results = sorted(report["specs"], key=lambda each: each["path"] != file), phrases.results(report)
        for spec in specs:
            for each in sorted(spec["functions"], key=lambda each: not above or each["id"] != above[-1].name):
                if each["id"] == name:
                    return "\n".join([_function(each, results.get((spec["id"], name), "pass")), *_parts(each)])
                for part, text in zip(each["subsystems"], _parts(each), strict=True):
                    if part["id"] == name:
                        return text
            for hazard in (each for each in spec["hazards"] if each["id"] == name):
                return f"{name} needs {phrases.needs(hazard)}: {results.get((spec['id'], name), 'pass')}"
        return None

    def fixes(self, finding: Finding) -> Iterator[tuple[str, dict[Path, bytes]]]:
        """Each solved remedy, with the files as it would leave them."""
        assert self.results
        spec = next((each for each in self.results.report["specs"] if each["id"] == finding["spec"]), None)
        if not spec:
            return
        files = [each["path"] for each in (spec, *spec["includes"]) if each["path"].lower().endswith((".yaml", ".yml"))]
        draft = Draft(self._request(), self.root, {name: self.content(name) for name in files})
        parts = dict(each for name in files for each in draft.stated(name, "subsystems", "functions"))
        units = {Tag(tag): at for name in files for tag, at in draft.stated(name, "equipment")}
        for remedy in _REMEDY.finditer(finding["remedy"] or ""):
            part, _, registered = remedy["where"].partition(", and in the register for ")
            own = [name for name in parts if re.match(rf"{re.escape(name.rpartition('/')[2])}(?:$|[ ,])", part)]
            tags = [Tag(each) for each in re.split(", | and ", registered.rstrip(",")) if each]
            homes: list[Address] = [parts[x] for x in own if x.rpartition("/")[0] == finding["function"]] or [
                parts[x] for x in own if "/" not in x
            ]
            if homes and all(each in units for each in tags):
                with suppress(InputError):
                    changed = draft
                    for key, value in re.findall(_SETTING, remedy["values"]):
                        for home in (homes[0], *(units[each] for each in tags)):
                            changed = changed.changed({home.at(*key.split(".")): value})
                    yield remedy[0].replace("`", ""), changed.contents()


def _function(function: FunctionReport, result: str) -> str:
    levels = f"{phrases.level(function['sil']['achieved'])} against SIL {function['sil']['target']}"
    return f"{function['id']}: {phrases.figure(function)}, {levels}, margin {phrases.margin(function)}: {result}"


def _parts(function: FunctionReport) -> Iterator[str]:
    low = function["mode"] == "low-demand"
    for part in function["subsystems"]:
        value = judged_figure(function, part)
        figure = "unknown" if value is None else f"PFDavg {scientific(value)}" if low else f"PFH {per_hour(value)}"
        yield f"{part['id']}: {figure}; {working.make_up(part)}; {working.architecture(part)}"
