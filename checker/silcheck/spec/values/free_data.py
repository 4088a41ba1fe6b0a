"""Plugins' data under `extensions`."""

import re
from typing import Annotated, Any

from pydantic import ValidationError
from pydantic_core import core_schema

from silcheck.spec.syntax.nodes import Quoted


def free_data(node: object) -> object:
    """Plugins' data, with unquoted scalars typed as in YAML 1.2."""
    if isinstance(node, dict):
        return {str(key): free_data(value) for key, value in node.items()}
    if isinstance(node, list):
        return [free_data(item) for item in node]
    if not isinstance(node, str) or isinstance(node, Quoted):
        return str(node) if isinstance(node, str) else node
    if re.fullmatch(r"[-+]?(0|[1-9]\d{0,14})", node):
        return int(node)
    if re.fullmatch(r"[-+]?(\d{1,30}\.\d*|\.\d+|\d{1,30}(?=[eE]))([eE][-+]?\d{1,2})?", node):
        return float(node)
    return {"": None, "true": True, "false": False}.get(node.lower(), node)


def _checked(raw: object, info: core_schema.ValidationInfo) -> object:
    """The validation context's `extensions` yields what the plugins have against the data."""
    data, judge = free_data(raw), (info.context or {}).get("extensions")
    if errors := [problem.as_error() for problem in (judge(data) if judge else ())]:
        raise ValidationError.from_exception_data("extensions", errors)
    return data


class _FreeData:
    def __get_pydantic_core_schema__(self, _source: object, _handler: object) -> core_schema.CoreSchema:
        return core_schema.with_info_after_validator_function(_checked, core_schema.dict_schema())


FreeData = Annotated[dict[str, Any], _FreeData()]
