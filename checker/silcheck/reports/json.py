"""The report as JSON, and its schema."""

import json
from collections.abc import Iterator
from functools import partial
from typing import Any

from pydantic_core import from_json, to_json

from silcheck.engine.pipeline.results import Results
from silcheck.engine.pipeline.shares import WholeSpec
from silcheck.engine.pipeline.streaming import SPEC, Spelling
from silcheck.engine.report.shape import Report, SpecReport

_INDENTED = Spelling(partial(to_json, indent=1))


def share(spec: WholeSpec) -> list[bytes]:
    return _INDENTED.share(spec)


def stream(results: Results) -> Iterator[bytes]:
    """UTF-8 JSON."""
    yield from _INDENTED.document(results.report, results, share)
    yield b"\n"


def specs(results: Results) -> Iterator[SpecReport]:
    """Each unabridged spec in turn."""
    return (from_json(each(SPEC)) for each in results.shares(share))


def whole(results: Results) -> Report:
    """The unabridged report, as a copy."""
    report: Report = json.loads(b"".join(stream(results)))
    return report


def schema() -> dict[str, Any]:
    """The report's JSON Schema. A later release may add fields."""
    from pydantic import ConfigDict, RootModel

    from silcheck.spec.schema import DIALECT

    class Described(RootModel[Report]):
        model_config = ConfigDict(use_attribute_docstrings=True)

    return {"$schema": DIALECT, **Described.model_json_schema(), "title": "silcheck report, format 1"}
