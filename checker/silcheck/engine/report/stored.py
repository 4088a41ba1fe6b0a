"""Writing JSON, and reading back what silcheck wrote."""

import json
from typing import Any, TypeVar, cast

from silcheck.spec.problems import InputError, Problem
from silcheck.spec.syntax.nodes import dotted
from silcheck.spec.syntax.source import Source

T = TypeVar("T")


def json_text(data: object) -> str:
    """JSON as silcheck writes it."""
    return json.dumps(data, indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def load_json(source: Source, shape: type[T], kind: str) -> T:
    """The data as it was stored, with any fields that a later release added, once it is known to have this shape."""
    from pydantic import TypeAdapter, ValidationError

    try:
        data: Any = json.loads(source.text, parse_constant=_refuse)
        TypeAdapter(shape).validate_python(data, strict=True)
    except json.JSONDecodeError as error:
        location, cause = source.span(error.lineno - 1, error.colno - 1), error.msg
    except ValidationError as error:
        first = error.errors()[0]
        location, cause = source.span(0, 0), f"{dotted(first['loc']) or 'the top level'}: {first['msg']}"
    except (RecursionError, ValueError) as error:
        location, cause = source.span(0, 0), str(error)
    else:
        return cast(T, data)
    remedy = "restore it; if a later silcheck wrote it, upgrade"
    raise InputError(Problem(f"this is not {kind}: {cause}", remedy, location))


def _refuse(word: str) -> None:
    raise ValueError(f"{word} is not a number")
