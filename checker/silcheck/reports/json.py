"""The report as JSON, and its schema."""

from typing import Any

from silcheck.engine.report.shape import Report
from silcheck.engine.report.stored import json_text


def render(report: Report) -> str:
    """UTF-8 JSON."""
    return json_text(report)


def schema() -> dict[str, Any]:
    """The report's JSON Schema. A later release may add fields."""
    from pydantic import ConfigDict, RootModel

    from silcheck.spec.schema import DIALECT

    class Described(RootModel[Report]):
        model_config = ConfigDict(use_attribute_docstrings=True)

    return {"$schema": DIALECT, **Described.model_json_schema(), "title": "silcheck report, format 1"}
