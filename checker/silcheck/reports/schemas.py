"""The JSON Schema of each kind of file."""

from collections.abc import Callable

from silcheck.engine.plugins.registry import closed_names
from silcheck.engine.project.config import Settings
from silcheck.engine.report.stored import json_text
from silcheck.reports.json import schema as report_schema
from silcheck.spec.schema import model_schema, spec_schema
from silcheck.spec.values.scalars import Schema


def _pack_schema() -> Schema:
    from silcheck.engine.packs.model import Pack

    return {**model_schema(Pack), "patternProperties": {"^x-": {"description": "Holds YAML anchors."}}}


def _system_schema() -> Schema:
    from silcheck.simulation.system import System

    return model_schema(System)


SCHEMAS: dict[str, Callable[[], Schema]] = {
    "spec": lambda: spec_schema(closed_names()),
    "report": report_schema,
    "pack": _pack_schema,
    "system": _system_schema,
    "config": lambda: model_schema(Settings, closed_names()),
}


def schema_text(kind: str) -> str:
    """A schema as it is kept in `schemas/`."""
    return json_text(SCHEMAS[kind]())
