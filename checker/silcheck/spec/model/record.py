"""The base of every model, and validation that reports all of a document's errors at once."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from typing import Any, ClassVar, Self, TypeVar, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from silcheck.notation import keys, listing
from silcheck.reliability.numeric import rounded
from silcheck.spec.problems import BadValueError, KeyPath, Location, Problem, did_you_mean, quoted
from silcheck.spec.syntax.nodes import dotted, items_of, line_of_use
from silcheck.spec.syntax.slips import typographic
from silcheck.spec.values.free_data import FreeData
from silcheck.spec.values.scalars import Prose, Voting, value_of

REQUIRED: Any = ...


def key(description: str, default: Any = None, **constraints: Any) -> Any:
    """A model's field. It is optional unless its default is `REQUIRED`."""
    return Field(default, description=description, **constraints)


class Record(BaseModel):
    """A frozen mapping that refuses unknown keys."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True, protected_namespaces=())

    EXCLUSIVE: ClassVar[tuple[tuple[str, ...], ...]] = ()
    """Groups of keys of which at most one may be stated."""

    def value_problems(self) -> Iterable[BadValueError]:
        """What is wrong between values that are each valid."""
        return ()

    @classmethod
    def key_problems(cls, raw: Mapping[str, Any]) -> Iterator[BadValueError]:
        """What can be told from the keys alone, even while some values are invalid."""
        if broken := [group for group in cls.EXCLUSIVE if len(raw.keys() & group) > 1]:
            for both in dict.fromkeys(tuple(name for name in group if name in raw) for group in broken):
                yield BadValueError(f"{keys(both)} cannot be stated together", "keep one", both[-1])

    @model_validator(mode="wrap")
    @classmethod
    def _validate_whole(cls, raw: Any, handler: Callable[[Any], Self]) -> Self:
        if not isinstance(raw, dict):
            if isinstance(raw, str) and (entry := _entry_for(cls, raw)):
                raise _NoMappingError(f"expected a mapping of keys, but found {quoted(raw)}", entry)
            return handler(raw)
        known = _keys_of(cls)
        problems = list(cls.key_problems(raw))
        if not raw.keys() <= known.keys():
            problems += [_unknown_key(cls, name, raw) for name in raw if name not in known]
            raw = {name: value for name, value in raw.items() if name in known}
        errors: list[Any] = []
        try:
            record = handler(raw)
            problems += record.value_problems()
        except ValidationError as error:
            errors = error.errors(include_url=False)
        if errors or problems:
            errors += [problem.as_error() for problem in problems]
            raise ValidationError.from_exception_data(cls.__name__, errors)
        return record


class SpecObject(Record):
    """What any object of a spec may hold."""

    title: Prose | None = key("A name for people.")
    notes: Prose | None = key("Free text, such as where a value comes from or that it is assumed.")
    extensions: FreeData | None = key("Plugins' data, under a key for each plugin.")


@cache
def _keys_of(model: type[Record]) -> dict[str, None]:
    names = [field.alias or name for name, field in model.model_fields.items()]
    return dict.fromkeys(sorted(names, key=lambda name: name in SpecObject.model_fields))


class _NoMappingError(BadValueError):
    """Its remedy is the mapping that was meant."""


def _entry_for(model: type[Record], text: str) -> str | None:
    """The mapping that a lone value was meant as, such as `{sil: 2}` for `SIL 2`."""
    for name, field in model.model_fields.items():
        value = value_of([field.annotation, *field.metadata])
        if value and (value.quantity or value.choices) and not _records_in(field.annotation):
            with suppress(BadValueError):
                read = value.read(text)
                return f"{{{field.alias or name}: {read if isinstance(read, int) else text}}}"
    return None


def _records_in(annotation: object) -> list[type[Record]]:
    return [each for each in (annotation, *get_args(annotation)) if isinstance(each, type) and issubclass(each, Record)]


def _unknown_key(model: type[Record], name: str, raw: Mapping[str, Any]) -> BadValueError:
    names = list(raw)
    before = raw[names[names.index(name) - 1]] if raw[name] == "" and names[0] != name else None
    if isinstance(before, str) and before[-1:].isdigit() and name[:1].isdigit():
        message = f"inside `{{}}` YAML splits {quoted(f'{before},{name}')} at the comma"
        return BadValueError(message, "write a decimal point and no thousands separator, or quote the value", name)
    if raw[name] == "" and re.match(r"\w+:\S", name):
        return BadValueError(f"unknown key {quoted(name)}", "put a space after the colon", name)
    fields = (
        (own, field) for own, field in model.model_fields.items() if get_origin(field.annotation) not in (list, dict)
    )
    if holders := [own for own, field in fields if any(name in _keys_of(x) for x in _records_in(field.annotation))]:
        ways = [f"{own}: {{{name}: {raw[name] if isinstance(raw[name], str) else '...'}}}" for own in holders]
        return BadValueError(f"unknown key {quoted(name)}", f"it belongs one level down: {keys(ways, 'or')}", name)
    remedy = did_you_mean(name, _keys_of(model))
    if isinstance(before, str) and not remedy.startswith("did"):
        remedy = f"inside `{{}}` a comma ends a value, so quote text that holds one; {remedy}"
    return BadValueError(f"unknown key {quoted(name)}", remedy, name)


def repeated_ids(raw: Mapping[str, Any], *lists: str) -> Iterator[BadValueError]:
    """The items of these lists whose `id` an earlier item has."""
    seen = set()
    for name in lists:
        for index, item in enumerate(items_of(raw, name)):
            if isinstance(item, dict) and isinstance(identifier := item.get("id"), str):
                if identifier.strip() in seen:
                    yield BadValueError(f"the id {quoted(identifier)} is repeated", "rename one", name, index, "id")
                seen.add(identifier.strip())


R = TypeVar("R", bound=Record)
_SHAPES = {"model_type": "a mapping of keys", "dict_type": "a mapping of keys", "list_type": "a list"}


def validate(
    model: type[R], raw: object, locate: Callable[[KeyPath], Location], names: Mapping[str, Any] | None = None
) -> tuple[R | None, list[Problem]]:
    """The record, or all that is wrong with it. `names` holds what references may name, by kind."""
    try:
        return model.model_validate(raw, context=names), []
    except ValidationError as error:
        # A mistake in `defaults` or an anchor is met wherever it is used, and reported once.
        uses: dict[object, tuple[Problem, list[int]]] = {}
        for detail in error.errors(include_url=False):
            problem = _problem(detail, locate)
            lines = uses.get(problem[:3], (problem, []))[1]
            uses[problem[:3]] = problem, [*lines, *filter(None, [line_of_use(raw, detail["loc"])])]
        return None, [_with_uses(*each) for each in uses.values()]


def _with_uses(problem: Problem, lines: list[int]) -> Problem:
    lines = sorted(set(lines) - {problem.location and problem.location.line})
    used = f"; its anchor is used on line{'s' * bool(lines[1:])} {listing(map(str, lines[:5]))}" if lines else ""
    return problem._replace(message=problem.message + used)


def _problem(detail: Any, locate: Callable[[KeyPath], Location]) -> Problem:
    path = tuple(step for step in detail["loc"] if step not in ("[key]", "[form]", "[group]"))
    name = next((step for step in reversed(path) if isinstance(step, str)), None)
    problem = detail.get("ctx", {}).get("error")
    remedy: str | None
    if isinstance(problem, _NoMappingError):
        whole = f"{name}: " if path and isinstance(path[-1], str) else ""
        message, remedy = f"`{name}`: {problem.message}", f"write `{whole}{problem.remedy}`"
    elif isinstance(problem, BadValueError):
        message, remedy = problem.message if problem.at else f"`{name}`: {problem.message}", problem.remedy
    elif detail["type"] == "missing":
        message, remedy = f"the key `{name}` is missing", f"add `{name}`"
    elif detail["type"] == "too_short":
        message, remedy = f"`{name}` is empty", "give it at least one entry"
    elif shape := _SHAPES.get(detail["type"]):
        found = detail["input"]
        found = "a list" if isinstance(found, list) else "a mapping" if isinstance(found, dict) else quoted(str(found))
        message = f"`{name}`: expected {shape}, but found {'nothing' if found == '``' else found}"
        remedy = "write it as `[a, b]`" if shape == "a list" else "write it as `{key: value}`"
    else:
        message, remedy = f"`{name}`: {detail['msg']}", None
    typed = detail["input"] if isinstance(detail["input"], str) else str(name) if "unknown key" in message else ""
    return Problem(message, typographic(typed) or remedy, locate(path), dotted(path))


@cache
def _aliases(model: type[BaseModel]) -> dict[str, str]:
    return {name: field.alias or name for name, field in model.model_fields.items()}


def stated(value: Any) -> Any:
    """What a record states, as JSON data in base units. Keys left to their defaults are left out."""
    if isinstance(value, (str, int)):
        return value
    if isinstance(value, float):
        return rounded(value)
    if isinstance(value, BaseModel):
        aliases, values = _aliases(type(value)), vars(value)
        return {aliases[name]: stated(values[name]) for name in sorted(value.model_fields_set)}
    if isinstance(value, dict):
        return {str(name): stated(item) for name, item in value.items()}
    if isinstance(value, list | tuple) and not isinstance(value, Voting):
        return [stated(item) for item in value]
    return None if value is None else str(value)
