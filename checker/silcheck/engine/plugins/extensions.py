"""Checking plugins' data under `extensions` against the plugins' own JSON Schemas."""

from collections.abc import Iterator, Mapping
from functools import cache, cached_property
from typing import Any

from silcheck.engine.plugins.hooks import Extension
from silcheck.engine.plugins.registry import offered
from silcheck.spec.problems import BadValueError, InputError, Problem, closest, did_you_mean, quoted


class _Checker:
    def __init__(self, owner: str, extension: Extension) -> None:
        self.owner, self.extension = owner, extension

    @cached_property
    def validator(self) -> Any:
        from jsonschema import Draft202012Validator, SchemaError
        from referencing import Registry

        try:
            Draft202012Validator.check_schema(dict(self.extension.schema))
        except SchemaError as error:
            raise InputError(
                Problem(f"{self.owner} has an invalid schema: {error.message}", "repair or uninstall it")
            ) from None
        return Draft202012Validator(self.extension.schema, registry=Registry())  # an empty registry fetches nothing

    def problems(self, data: object) -> Iterator[BadValueError]:
        key = self.extension.key
        for error in self.validator.iter_errors(data):
            at, known = (
                (key, *error.absolute_path),
                error.schema.get("properties", {}) if isinstance(error.schema, dict) else {},
            )
            if error.validator == "additionalProperties" and "patternProperties" not in error.schema:
                for name in (name for name in error.instance if name not in known):
                    yield BadValueError(f"unknown key {quoted(name)}", did_you_mean(name, known), *at, name)
            else:
                hint = error.schema.get("description") if isinstance(error.schema, dict) else None
                yield BadValueError(
                    f"`{at[-1]}`: {error.message[:300]}", hint or f"see the manual of {self.owner}", *at
                )


@cache
def _checkers() -> dict[str, _Checker]:
    found: dict[str, _Checker] = {}
    for owner, extension in offered("silcheck_extensions", Extension):
        if extension.key in found:
            message = f"the extension {extension.key} is defined twice: by {found[extension.key].owner} and by {owner}"
            raise InputError(Problem(message, "rename or remove one"))
        found[extension.key] = _Checker(owner, extension)
    return found


def extension_problems(data: Mapping[str, object]) -> Iterator[BadValueError]:
    """What is wrong with an `extensions` mapping. Keys that no plugin claims are left for packs and people."""
    checkers = _checkers()
    for key, value in data.items():
        if key in checkers:
            yield from checkers[key].problems(value)
        elif (match := closest(key, checkers)) and abs(len(match) - len(key)) <= 1:
            yield BadValueError(f"unknown extension {quoted(key)}", f"did you mean `{match}`?", key)
