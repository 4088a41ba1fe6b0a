"""JSON Schemas from the models, accepting the spellings that the loader accepts."""

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from silcheck.spec.model.document import LIBRARY_CONTENTS, SPEC_CONTENTS, Library, Spec
from silcheck.spec.model.record import stated
from silcheck.spec.values.scalars import NAMES_OF, Schema, choice

DIALECT = "https://json-schema.org/draft/2020-12/schema"
NamesByKind = Mapping[str, Sequence[str]]
"""By kind, the names that the installed rule sets bring."""


class _Generator(GenerateJsonSchema):
    """An optional key is left out, never null."""

    def nullable_schema(self, schema: core_schema.NullableSchema) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        inner = self.generate_inner(schema["schema"])
        default = stated(schema.get("default"))
        return inner if default in (None, [], {}) else {**inner, "default": default}

    def field_title_should_be_set(self, schema: object) -> bool:
        return False

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        made = super().model_schema(schema)
        pairs = [[a, b] for group in getattr(schema["cls"], "EXCLUSIVE", ()) for a in group for b in group if a < b]
        if pairs:
            made["not"] = {"anyOf": [{"required": pair} for pair in pairs]}
        if "description" in made:
            made["description"] = " ".join(made["description"].split())
        return made

    def sort(self, value: JsonSchemaValue, parent_key: str | None = None) -> JsonSchemaValue:
        return value


def _share_patterns(node: Any, shared: dict[str, Schema]) -> Any:
    """Move the long patterns of quantities to `$defs`."""
    if isinstance(node, list):
        return [_share_patterns(item, shared) for item in node]
    if not isinstance(node, dict):
        return node
    if isinstance(node.get("title"), str) and "examples" in node and len(str(node)) > 300:
        name = node["title"].split(" ", 1)[-1].replace(" ", "-")
        own = {word: node[word] for word in ("description", "default") if word in node}
        shared[name] = {word: value for word, value in node.items() if word not in own}
        return {"$ref": f"#/$defs/{name}", **own}
    return {word: _share_patterns(value, shared) for word, value in node.items()}


def _with_names(node: Any, names: NamesByKind) -> Any:
    """Turn each reference into a choice, where its names are known."""
    if isinstance(node, list):
        return [_with_names(item, names) for item in node]
    if not isinstance(node, dict):
        return node
    made = {word: _with_names(value, names) for word, value in node.items() if word != NAMES_OF}
    if known := names.get(node.get(NAMES_OF, "")):
        del made["type"], made["minLength"]
        made |= choice(tuple(known)).schema()
    return made


def model_schema(model: type[BaseModel], names: NamesByKind | None = None) -> Schema:
    """The schema of any file that a record describes."""
    shared: dict[str, Schema] = {}
    schema: Schema = _share_patterns(
        _with_names(model.model_json_schema(schema_generator=_Generator), names or {}), shared
    )
    return {"$schema": DIALECT, **schema, "$defs": {**schema.get("$defs", {}), **shared}}


def spec_schema(names: NamesByKind | None = None) -> Schema:
    """The schema of a spec or a library."""
    schema = model_schema(Spec, names)
    only_in_specs = [name for name in Spec.model_fields if name not in Library.model_fields]
    return {
        **schema,
        "title": "silcheck spec, format 1",
        "patternProperties": {"^x-": {"description": "Holds YAML anchors."}},
        "required": ["silcheck"],
        "if": {"anyOf": [{"required": [name]} for name in only_in_specs]},
        "then": {"required": schema["required"], "anyOf": [{"required": [name]} for name in SPEC_CONTENTS]},
        "else": {"anyOf": [{"required": [name]} for name in LIBRARY_CONTENTS]},
    }
