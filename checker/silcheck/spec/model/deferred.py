"""Models that are imported and built only for a document that uses them, which keeps start-up short."""

from functools import cached_property
from importlib import import_module
from typing import Annotated, Any

from pydantic import GetJsonSchemaHandler
from pydantic_core import core_schema


class _Deferred:
    def __init__(self, module: str, name: str) -> None:
        self.module, self.name = module, name

    @cached_property
    def model(self) -> Any:
        return getattr(import_module(f"silcheck.spec.model.{self.module}"), self.name)

    def __get_pydantic_core_schema__(self, _source: object, _handler: object) -> core_schema.CoreSchema:
        def validate(raw: object, info: core_schema.ValidationInfo) -> object:
            return self.model.model_validate(raw, context=info.context)

        return core_schema.with_info_plain_validator_function(validate)

    def __get_pydantic_json_schema__(self, _schema: object, handler: GetJsonSchemaHandler) -> Any:
        self.model.model_rebuild()
        return handler.generate_json_schema.generate_inner(self.model.__pydantic_core_schema__)  # type: ignore[attr-defined]


def deferred(module: str, name: str) -> Any:
    """Stands in for a record of `silcheck.spec.model.<module>` in a field's annotation."""
    return Annotated[Any, _Deferred(module, name)]
