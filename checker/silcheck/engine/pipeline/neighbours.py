"""Loading and analysing the files of a project, each as seldom as memory allows."""

from collections.abc import Mapping
from functools import lru_cache

from silcheck.analysis.functions.function import Setting
from silcheck.analysis.plant.project import Home
from silcheck.analysis.spec import SpecAnalysis, analyse
from silcheck.engine.judging.active import Selection
from silcheck.engine.plugins.extensions import extension_problems
from silcheck.engine.project.discovery import Candidate
from silcheck.engine.project.policy import Policy
from silcheck.spec.loading.loader import LoadedFile, LoadedSpec, Loader

_KEPT = 12


class Workshop:
    """Keeps the last few files, since those that refer to one another are checked one after another."""

    def __init__(self, policy: Policy) -> None:
        self.policy = policy
        names = {**policy.registry.names(), "extensions": extension_problems, **policy.tables.levels()}
        self.loader = Loader(policy.config.root, names, policy.problems_in)
        self.load = lru_cache(maxsize=_KEPT)(self._load)
        self.analyse = lru_cache(maxsize=_KEPT)(self._analyse)

    def selection(self, spec: LoadedSpec) -> Selection:
        standard = self.policy.standard(spec.model.standard)
        return self.policy.select([standard, *spec.model.rulesets], standard)

    def _load(self, candidate: Candidate) -> LoadedFile:
        return self.loader.load(candidate.path, named=candidate.named, project=candidate.project)

    def _analyse(self, candidate: Candidate, document: int) -> SpecAnalysis | None:
        spec = next(iter(self.load(candidate).documents[document:]), None)
        return (
            analyse(spec.model, Setting(self.selection(spec).routes, spec.fittings))
            if isinstance(spec, LoadedSpec)
            else None
        )


class Neighbours:
    """Gives one file the figures of others, and notes what was read for that."""

    def __init__(self, workshop: Workshop, candidates: Mapping[str, Candidate]) -> None:
        self.workshop, self.candidates = workshop, candidates
        self.read: dict[str, str] = {}
        """The hash of each file."""
        self.whole = True
        """Whether all were valid."""

    def __call__(self, home: Home) -> SpecAnalysis | None:
        candidate = self.candidates[home.path]
        loaded = self.workshop.load(candidate)
        self.read[home.path] = loaded.sha256
        self.read |= {each.name: each.sha256 for spec in loaded.specs for each in spec.includes}
        analysis = self.workshop.analyse(candidate, home.document)
        self.whole &= analysis is not None
        return analysis
