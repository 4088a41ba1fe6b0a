"""Writing JSON, and reading back what silcheck wrote."""

import json
from collections import Counter
from typing import Any, TypeVar, cast

from silcheck.spec.problems import InputError, Problem
from silcheck.spec.syntax.nodes import dotted
from silcheck.spec.syntax.source import Source

T = TypeVar("T")


def json_text(data: object) -> str:
    """JSON as silcheck writes it."""
    return json.dumps(data, indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def load_json(source: Source, shape: type[T], kind: str, *, strict: bool = False) -> T:
    """The data as it was stored, with any fields that a later release added, once it is known to have this shape.

    If `strict`, a repeated key is refused: a person would read its first value, and we the last.
    """
    from pydantic import TypeAdapter, ValidationError

    try:
        data: Any = json.loads(source.text, parse_constant=no_number, object_pairs_hook=each_once if strict else None)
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


def each_once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        raise ValueError(f"the key `{Counter(name for name, _ in pairs).most_common(1)[0][0]}` is repeated")
    return found


def no_number(word: str) -> None:
    raise ValueError(f"{word} is not a number")
