"""What a run was asked to do."""

import os
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import NamedTuple

from silcheck.engine.pipeline.results import Cells
from silcheck.engine.pipeline.shares import Sharer
from silcheck.engine.plugins.registry import installed
from silcheck.engine.project.config import load_config
from silcheck.engine.project.policy import Policy
from silcheck.engine.report.shape import FunctionReport
from silcheck.spec.loading.paths import relative_name
from silcheck.spec.problems import InputError, Problem


class Request(NamedTuple):
    """Plain values, from which a worker process can set itself up."""

    paths: tuple[str, ...]
    as_of: date
    rulesets: tuple[str, ...] = ()
    strict: bool = False
    config: str | None = None
    jobs: int | None = None
    cache: bool = False
    brief: bool = False
    """Leave out what text output does not show: passes, subsystems' figures, and the hashes that seal them."""
    tabulate: Callable[[FunctionReport], Cells] | None = None
    """Keep only this of each function, apart from the report: rows are far quicker to move than figures.

    The report is then abridged, and has no `context`.
    """
    baseline: str | bool = False
    """A baseline's file, or True for the configuration's."""
    sharers: tuple[Sharer, ...] = ()
    """Make these shares of each spec, and abridge the report. `hashed_share` must be among them."""
    directory: Path | None = None
    """Where the run takes place, if not in the working directory."""
    enclosure: Path | None = None
    """For a copy of a project, such as a dossier's: the folder outside which nothing is looked for."""
    subsystems: bool = False
    """Keep the subsystems' figures even if `brief`. It is not for a run that uses the cache."""
    survey: bool = False
    """Only find which files a brief run reads, and whether they are valid. Its verdict says no more than that."""
    about: str | None = None
    """Report on the files that have a function, hazard or tag of this name, and on no others."""

    def policy(self) -> Policy:
        """The rules as the project sets them. Raises `InputError` if a plugin or the configuration is broken."""
        config, packs = load_config(self.config, self.directory, self.enclosure), []
        for name in config.settings.packs:
            from silcheck.engine.packs.loading import load_pack

            path = Path(os.path.normpath(config.root / name))
            if not path.is_file() or (self.enclosure and not path.is_relative_to(self.enclosure)):
                raise InputError(
                    Problem(
                        f"there is no pack `{name}`", "give its path from this file's folder", config.locate(("packs",))
                    )
                )
            packs.append(load_pack(path, relative_name(path, config.root)))
        return Policy(
            installed((f"pack {each.tree.source.name}", each.ruleset) for each in packs), config, self.rulesets, packs
        )


def project_policy(config: str | None = None) -> Policy:
    """The rules as the project in the working directory sets them."""
    return Request((), date.min, config=config).policy()
