"""A figure is declared once, on its field in `shape`. The report, packs, `diff`, `verify` and `export` follow."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from operator import attrgetter
from typing import Any, NamedTuple, TypeVar, cast, get_args

from typing_extensions import is_typeddict

from silcheck.analysis.unknown import known

T = TypeVar("T")


@dataclass(frozen=True)
class Declared:
    """Annotates a field of the report as a figure."""

    kind: object
    """The kind of value, as in a spec's model."""
    description: str
    of: str = ""
    """Where the analysis has it, if not under the field's own name."""
    in_packs: str = ""
    """Its name in rule packs, if that differs."""
    at: str = ""
    """The key that a finding about it points at."""
    label: str = ""
    """Its name in `diff`. A figure that only restates another has none."""
    column: str = ""
    """Its column in `export`, if it has one."""

    def __get_pydantic_json_schema__(self, schema: object, handler: Any) -> dict[str, Any]:
        return {**handler(schema), "description": self.description}


class ReportFigure(NamedTuple):
    """A declared figure, and where it is."""

    path: tuple[str, ...]
    declared: Declared
    analysed: "attrgetter[Any]"
    """Gives it from the analysis, where it may be `Unknown`."""

    @property
    def name(self) -> str:
        return ".".join(self.path)

    def reported(self, part: Mapping[str, Any]) -> Any:
        """Its value in a report; None if an earlier release did not give it."""
        value: Any = part
        for key in self.path:
            value = value.get(key)
        return value


@cache
def figures_of(shape: type, *prefix: str) -> tuple[ReportFigure, ...]:
    """The figures of one part of the report, in the order of its fields."""
    return tuple(_figures(shape, prefix))


def _figures(shape: type, prefix: tuple[str, ...]) -> Iterator[ReportFigure]:
    for name, annotation in shape.__annotations__.items():
        path = (*prefix, name)
        if is_typeddict(annotation):
            yield from figures_of(annotation, *path)
        for declared in (each for each in get_args(annotation) if isinstance(each, Declared)):
            yield ReportFigure(path, declared, attrgetter(declared.of or ".".join(path)))


def filled(shape: type[T], subject: object, **others: Any) -> T:
    """A part of the report: the subject's declared figures beside the other fields, in the shape's order."""
    for path, _, analysed in figures_of(cast(type, shape)):
        holder = others
        for key in path[:-1]:
            holder = holder.setdefault(key, {})
        value = known(analysed(subject))
        holder[path[-1]] = None if value == math.inf else value
    return cast(T, {name: others[name] for name in shape.__annotations__})
