"""`docs/keys.md`: every key of a spec, from its JSON Schema."""

from silcheck.spec.schema import spec_schema
from silcheck.spec.values import Schema

_EVERYWHERE = ("title", "notes", "extensions")


def reference() -> str:
    """A table for each kind of object, in the order in which a reader meets them."""
    schema = spec_schema()
    pending, done = [("Spec", {**schema, "required": schema["then"]["required"]})], {"Spec", "Defaults"}
    blocks = [
        "# Spec keys",
        "<!-- Generated from the models by `make generate`. -->",
        "[Writing a spec](spec.md) explains the values. Any object may also hold `title`, `notes` and `extensions`. "
        "Keys in bold are required.",
    ]
    while pending:
        name, described = pending.pop(0)
        rows, found = ["| Key | Value | Meaning |", "|---|---|---|"], list[str]()
        for key, field in described["properties"].items():
            if key not in _EVERYWHERE:
                label = f"**`{key}`**" if key in described.get("required", ()) else f"`{key}`"
                default = f" Default: `{str(field['default']).lower()}`." if "default" in field else ""
                rows.append(f"| {label} | {_kind(field, schema['$defs'], found)} | {field['description']}{default} |")
        pending[:0] = [(each, schema["$defs"][each]) for each in dict.fromkeys(found) if each not in done]
        done.update(found)
        blocks += [f"## {name}", described["description"], "\n".join(rows)]
    return "\n\n".join(blocks) + "\n"


def _kind(field: Schema, definitions: Schema, found: list[str]) -> str:
    name = field.get("$ref", "").rpartition("/")[2]
    if name == "Defaults":
        return "keys of a [Subsystem](#subsystem)"
    if name and "properties" in definitions[name]:
        found.append(name)
        return f"[{name}](#{name.lower()})"
    field = definitions.get(name, field)
    if field.get("type") == "array":
        return f"list of {_kind(field['items'], definitions, found)}"
    if isinstance(values := field.get("additionalProperties"), dict):
        return f"names, each with {_kind(values, definitions, found)}"
    if "title" not in field:
        forms = [_kind(each, definitions, found) for each in field.get("oneOf") or field.get("anyOf", ())]
        return " or ".join(forms) or "mapping"
    words = field.get("anyOf", [{}])[0].get("enum")
    return ", ".join(f"`{word}`" for word in words) if words else field["title"].removeprefix("a ").removeprefix("an ")
