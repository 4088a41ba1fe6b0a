"""What is known of each of a project's files, in one place, so that an edit is linked only with those it is tied to.

It serves text and the other brief formats. The rest need every outline, for the report's equipment.
"""

from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import NamedTuple

from pydantic_core import from_json

from silcheck.analysis.plant.islands import Ties, head, reached, ties_of
from silcheck.analysis.plant.outline import Outline
from silcheck.engine.pipeline.cache import Cache, decoded, encoded, is_sound
from silcheck.engine.pipeline.checker import CheckedFile
from silcheck.engine.project.discovery import Candidate


class _Line(NamedTuple):
    text: bytes
    ties: Ties
    file: CheckedFile
    """With the heads of its outlines alone."""


class Ledger:
    """`settled` are the files whose results stand: nothing that they are tied to has changed since that run."""

    def __init__(self, cache: Cache, candidates: Mapping[str, Candidate]) -> None:
        self.cache, self.lines = cache, dict[str, _Line]()
        self.facts = [(name, str(each.project)) for name, each in candidates.items()]
        for name, text in zip(candidates, (cache.read("ledger", self.facts) or b"").splitlines(), strict=False):
            ties, file = from_json(text)
            self.lines[name] = _Line(text, Ties(*ties), decoded(file))
        self.settled = {name: each.file for name, each in self.lines.items()}
        asked = {name for name, each in candidates.items() if each.origins}
        whole = len(asked) == len(candidates)

        def stands(name: str, file: CheckedFile) -> bool:
            """Where only some files are asked for, their outlines say what else to report."""
            if whole:
                ready = file.specs is not None and not (file.skipped and candidates[name].named)
            else:
                ready = name not in asked and asked.isdisjoint(file.includes)
            return ready and cache.still_holds(candidates[name], file)

        self._unsettle([each.ties for name, each in self.lines.items() if not stands(name, each.file)])

    def unsettled_by(self, files: Mapping[str, CheckedFile]) -> Collection[str]:
        """The settled files that these, as they now are, bear on after all. They are settled no longer."""
        before = set(self.settled)
        if before and any(_heads(file) != _heads(self.lines[name].file) for name, file in files.items()):
            self.settled.clear()
        if self.settled:
            self._unsettle([ties_of(name, file.outlines) for name, file in files.items()])
        return before - self.settled.keys()

    def record(self, files: Mapping[str, CheckedFile], judged: Collection[str]) -> None:
        """Keep this run, given the files that are not settled. While one is invalid, the last good run stays.

        Those that it has not `judged` may hold results from other surroundings, which are left out.
        """
        if files and all(map(is_sound, files.values())):
            texts = {name: each.text for name, each in self.lines.items()}
            with suppress(TypeError, ValueError):  # a plugin's finding that JSON cannot hold
                for name, file in files.items():
                    specs = file.specs if name in judged else None
                    texts[name] = encoded(
                        [ties_of(name, file.outlines), file._replace(outlines=_heads(file), specs=specs)]
                    )
                self.cache.write("ledger", self.facts, b"\n".join(texts[name] for name, *_ in self.facts))

    def _unsettle(self, ties: list[Ties]) -> None:
        for name in reached(ties, {name: self.lines[name].ties for name in self.settled}):
            del self.settled[name]


def _heads(file: CheckedFile) -> list[Outline]:
    return list(map(head, file.outlines))
