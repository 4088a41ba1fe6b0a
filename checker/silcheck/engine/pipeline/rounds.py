"""Checking a project in rounds, until each file has been judged in the surroundings that the others give it.

Files that the cache lacks are first checked in the surroundings that a quick parse suggests. The link step then has
every outline, and only the files whose surroundings turn out otherwise are checked again.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import closing, suppress
from typing import TYPE_CHECKING, NamedTuple

from silcheck.analysis.plant.link import Link
from silcheck.analysis.plant.outline import Outline, may_link, skim
from silcheck.analysis.plant.project import Home, Project
from silcheck.analysis.surroundings import Surroundings
from silcheck.engine.pipeline.checker import CheckedFile, Checker, Task, fingerprint, spare_fingerprint
from silcheck.engine.pipeline.request import Request
from silcheck.engine.pipeline.shares import Spool
from silcheck.engine.pipeline.workers import Workers
from silcheck.engine.project.discovery import Candidate
from silcheck.engine.project.policy import Policy
from silcheck.spec.problems import InputError, Problem
from silcheck.spec.syntax.source import read_bytes
from silcheck.spec.values.tags import tag_key

if TYPE_CHECKING:
    from silcheck.engine.pipeline.cache import Cache

Progress = Callable[[int, int], None]
"""Is told how many files are done, and of how many."""
_MOST_ROUNDS = 5


class CheckedProject(NamedTuple):
    files: Mapping[str, CheckedFile]
    project: Project
    reported: Collection[str]
    """The files that were asked for, and the invalid ones that bear on them."""
    hazards: Collection[tuple[str, str]]
    """The file and id of each hazard elsewhere that relies on their functions."""
    at_odds: Collection[str]
    """The other files that contradict a register or a control system of theirs."""


def check_project(
    candidates: Mapping[str, Candidate],
    asked: Collection[str],
    policy: Policy,
    request: Request,
    progress: Progress | None,
) -> CheckedProject:
    """`candidates` are the whole project by name, and `asked` those to report on."""
    with closing(Workers(policy, request)) as workers:
        return _Rounds(candidates, asked, workers, progress).run()


class _Rounds:
    def __init__(
        self, candidates: Mapping[str, Candidate], asked: Collection[str], workers: Workers, progress: Progress | None
    ) -> None:
        self.candidates, self.asked, self.workers, self.progress = candidates, set(asked), workers, progress
        self.files: dict[str, CheckedFile] = {}
        self.spool = Spool()
        self.cache: Cache | None = None
        self.settled: Mapping[str, CheckedFile] = {}
        """The files that the ledger answers for. It takes them out of this as it finds that it cannot."""

    def run(self) -> CheckedProject:
        request, ledger = self.workers.request, None
        if request.cache:
            from silcheck.engine.pipeline.cache import Cache
            from silcheck.engine.pipeline.ledger import Ledger

            self.cache = Cache(self.workers.policy, request)
            self.cache.tidy()
            if request.brief and not (request.about or any(each.outsider for each in self.candidates.values())):
                ledger = Ledger(self.cache, self.candidates)
                self.settled = ledger.settled
        checked = self._settle([name for name in self.candidates if name not in self.settled])
        while ledger and (more := ledger.unsettled_by(self.files)):
            checked = self._settle(sorted(more))
        if ledger and not any(checked.project.adrift()):  # such a hazard bears on files that it is not tied to
            ledger.record(self.files, checked.reported)
        return checked

    def _settle(self, fresh: Sequence[str]) -> CheckedProject:
        """Take these files in, and check until every file that is in has been judged in its surroundings."""
        for name in fresh:
            if self.cache and (kept := self.cache.get(self.candidates[name])):
                self._keep(name, kept)
        if missing := [name for name in fresh if name not in self.files]:
            link = Link(self._project(self._sketches(missing)), whole=False)
            self._check(link, [self._task(link, name, judged=name in self.asked) for name in missing])
        for _ in range(_MOST_ROUNDS):
            link = Link(self._project({}), whole=True)
            reported, hazards = self._wanted(link)
            some = len(reported) < len(self.candidates)
            at_odds = {home.path for home in link.contradicting(reported)} - reported if some else set()
            judged = {*reported, *at_odds, *(path for path, _ in hazards)}
            hosts = {home.path for home, each in link.project.outlines.items() if each.libraries}
            tasks = (
                self._task(link, name, judged=name in judged) for name in sorted(self.files.keys() & (judged | hosts))
            )
            if not (stale := [each for each in tasks if not self._holds(each)]):
                return CheckedProject({**self.settled, **self.files}, link.project, reported, hazards, at_odds)
            self._check(link, stale)
        raise InputError(Problem("the project's files kept changing while they were checked", "run it again"))

    def _keep(self, name: str, file: CheckedFile) -> None:
        if file.specs and self.workers.request.sharers:
            file = file._replace(specs=[x._replace(shares=list(map(self.spool.keep, x.shares))) for x in file.specs])
        self.files[name] = file

    def _sketches(self, missing: Sequence[str]) -> dict[str, list[Outline]]:
        """Only a saving: where nothing seems to link the files, the next round finds out if something does."""
        texts = {name: _text(self.candidates[name]) for name in missing}
        linked = any(each.hazards or each.control for file in self.files.values() for each in file.outlines)
        if not linked and not any(map(may_link, texts.values())):
            return {}
        found = {name: [guess] for name, text in texts.items() if (guess := skim(text))}
        rest = [name for name in missing if name not in found]
        parsed = self.workers.map(Checker.sketch, [self.candidates[name] for name in rest])
        return found | dict(zip(rest, parsed, strict=True))

    def _project(self, sketches: Mapping[str, Sequence[Outline]]) -> Project:
        """A named file from outside the project, such as a draft, takes the place of the spec that has its id."""
        known = {**self.settled, **self.files}
        files = {name: known[name].outlines if name in known else sketches.get(name, ()) for name in self.candidates}
        if drafts := {x.id for name, each in self.candidates.items() if each.outsider for x in files[name] if x.id}:
            for name in files.keys() - self.asked:
                files[name] = [Outline() if each.id in drafts else each for each in files[name]]
        return Project(files)

    def _wanted(self, link: Link) -> tuple[set[str], set[tuple[str, str]]]:
        outlines, about = link.project.outlines, self.workers.request.about
        if len(self.asked) == len(self.candidates):
            return self.asked, set()
        asked = self.asked | {home.path for home, each in outlines.items() if about and _mentions(each, about)}
        # Naming a library asks for the specs that include it.
        libraries = {
            name for name in asked if self.candidates[name].named and not any(x.id for x in self.files[name].outlines)
        }
        asked |= {name for name, file in self.files.items() if libraries and not libraries.isdisjoint(file.includes)}
        if len(asked) == len(self.candidates):
            return asked, set()
        homes = [home for home in outlines if home.path in asked]
        relying = {(ref.path, ref.id) for home in homes for ref in link.relying(home)}
        if about:
            asked |= {path for path, _ in relying}
        asked |= {home.path for home in link.bearing_on(homes)}
        return asked, {each for each in relying if each[0] not in asked}

    def _task(self, link: Link, name: str, *, judged: bool) -> Task:
        around: list[Surroundings] = []
        while (home := Home(name, len(around))) in link.project.outlines:
            around.append(link.surroundings(home))
        refs = (ref for each in around for hazard in each.hazards for ref in (hazard.ref, *hazard.functions.values()))
        return Task(self.candidates[name], name, judged, around, {ref.path: self.candidates[ref.path] for ref in refs})

    def _holds(self, task: Task) -> bool:
        file = self.files[task.name]
        if not task.judged:
            return file.spare == spare_fingerprint(task.surroundings)
        return file.specs is not None and file.surroundings == fingerprint(task.surroundings)

    def _check(self, link: Link, tasks: Iterable[Task]) -> None:
        def first(task: Task) -> str:
            return link.project.groups.get(home := Home(task.name, 0), home).path

        # Files that refer to each other, or are in one folder, tend to need the same others.
        ordered = sorted(tasks, key=first)
        results = self.workers.map(Checker.check, ordered, lambda task: first(task).rpartition("/")[0])
        for done, (task, checked) in enumerate(zip(ordered, results, strict=True), 1):
            self._keep(task.name, checked)
            if self.cache:
                self.cache.put(task.candidate, checked)
            if self.progress:
                self.progress(done, len(ordered))


def _text(candidate: Candidate) -> bytes:
    with suppress(InputError):
        return read_bytes(candidate.path, "")
    return b""


def _mentions(outline: Outline, name: str) -> bool:
    """Whether a document has a function, hazard or tag that this may name."""
    names = [*outline.functions, *(each.id for each in outline.hazards), *(tag for tag, _ in outline.control)]
    names += [*(tag for use in outline.uses for tag in use.tags), *(unit.tag for unit in outline.units)]
    names += [use.subsystem for use in outline.uses]
    names += [text for each in outline.hazards for text in (*each.causes, *each.layers)]
    return not {tag_key(name), tag_key(name.rpartition("/")[2])}.isdisjoint(map(tag_key, names))
