"""From a model back to data that the loader reads as the same model."""

from typing import Any

from pydantic import BaseModel

from silcheck.spec.model.record import stated
from silcheck.spec.values.scalars import unit_of


def written(value: Any, unit: str = "") -> Any:
    """What a record states, with each quantity in its unit."""
    if isinstance(value, BaseModel):
        fields = [(name, field) for name, field in type(value).model_fields.items() if name in value.model_fields_set]
        found = {
            field.alias or name: written(getattr(value, name), unit_of([field.annotation, *field.metadata]))
            for name, field in fields
        }
        return {name: item for name, item in found.items() if item is not None}
    if isinstance(value, dict):
        return {name: written(item, unit) for name, item in value.items()}
    if isinstance(value, list):
        return [written(item, unit) for item in value]
    if unit and isinstance(value, float):
        # The unit in which it is shortest is, as a rule, the one that it was written in.
        spellings = {"h": {"y": 8760, "mo": 730, "h": 1, "min": 1 / 60, "s": 1 / 3600}, "/h": {"/h": 1, "/y": 1 / 8760}}
        scaled = ((f"{value / size:.13g}", name) for name, size in spellings.get(unit, {unit: 1}).items())
        return " ".join(min(scaled, key=lambda pair: len(pair[0]))) if value else f"0 {unit}"
    return value if isinstance(value, float) else stated(value)
