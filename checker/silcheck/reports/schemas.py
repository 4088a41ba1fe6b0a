"""The JSON Schema of each kind of file."""

from collections.abc import Callable

from silcheck.engine.config import Settings
from silcheck.engine.stored import json_text
from silcheck.reports.json import schema as report_schema
from silcheck.spec.schema import model_schema, spec_schema
from silcheck.spec.values import Schema

SCHEMAS: dict[str, Callable[[], Schema]] = {
    "spec": spec_schema,
    "report": report_schema,
    "config": lambda: model_schema(Settings),
}


def schema_text(kind: str) -> str:
    """A schema as it is kept in `schemas/`."""
    return json_text(SCHEMAS[kind]())
