"""A project's calibration tables: its own where the configuration has them, else silcheck's."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from silcheck.engine.project.config import Config
from silcheck.spec.model.default_tables import DEFAULT_TABLES, level_kind
from silcheck.spec.model.record import stated
from silcheck.spec.problems import Problem, did_you_mean, quoted

if TYPE_CHECKING:
    from silcheck.spec.model.calibration import Table


class Tables(Mapping[str, "Table"]):
    """The tables by name."""

    def __init__(self, config: Config) -> None:
        self.config, self.own = config, config.settings.tables
        self.data: dict[str, Any] = {**DEFAULT_TABLES, **stated(self.own)}

    def __getitem__(self, name: str) -> "Table":
        from silcheck.spec.model.calibration import default_table

        return self.own.get(name) or default_table(name)

    def __iter__(self) -> Iterator[str]:
        return iter(DEFAULT_TABLES)

    def __len__(self) -> int:
        return len(DEFAULT_TABLES)

    def levels(self) -> dict[str, list[str]]:
        """What a spec may name on each axis."""
        return {
            level_kind(name, axis): levels
            for name, table in self.data.items()
            for axis, levels in table["axes"].items()
        }

    def problems(self) -> Iterator[Problem]:
        """What is wrong with the project's own tables."""
        for name, table in self.own.items():
            if name not in DEFAULT_TABLES:
                yield Problem(
                    f"unknown table {quoted(name)}",
                    did_you_mean(name, DEFAULT_TABLES),
                    self.config.locate(("tables", name)),
                )
                continue
            for problem in table.problems_as(name):
                yield Problem(
                    f"{name}: {problem.message}", problem.remedy, self.config.locate(("tables", name, *problem.at))
                )
        classes, rates = (self.data[name]["axes"].get("frequency", []) for name in ("risk_class", "frequency_class"))
        if classes != rates:
            message = "the tables risk_class and frequency_class must have the same frequencies"
            yield Problem(message, "replace both", self.config.locate(("tables",)))
