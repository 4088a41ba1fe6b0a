"""Saving how a workbook is imported in the project's configuration."""

import json
import re
import tomllib
from collections.abc import Mapping

from silcheck.engine.project.config import Config
from silcheck.spec.problems import InputError, Problem


def with_import(config: Config, settings: Mapping[str, object]) -> str:
    """The configuration's text with this `[import]` table in place of any that it has."""
    text = config.source.text if config.source else ""
    table = "tool.silcheck.import" if "[tool.silcheck" in text else "import"
    block = f"[{table}]\n" + "".join(f"{key} = {_value(value)}\n" for key, value in settings.items() if value)
    rest = re.sub(rf"(?ms)^\[{re.escape(table)}(?:\.\w+)?\] *\n.*?(?=^\[|^#|\Z)", "", text)
    text = f"{rest.rstrip()}\n\n{block}".lstrip()
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        raise InputError(
            Problem("the configuration's `import` table cannot be replaced", "remove it, and save again")
        ) from None
    return text


def _value(value: object) -> str:
    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{_value(key)} = {_value(each)}' for key, each in value.items())}}}"
    return json.dumps(value, ensure_ascii=False)
