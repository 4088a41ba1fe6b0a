"""Writing YAML, and changing a file's values while its comments and layout stay."""

import io
import re
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq
from ruamel.yaml.util import load_yaml_guess_indent


def _writer(indent: int = 4, offset: int = 2) -> YAML:
    writer = YAML()
    writer.indent(mapping=2, sequence=indent, offset=offset)
    writer.width, writer.preserve_quotes = 4096, True
    return writer


def dumped(node: object, like: str | None = None) -> str:
    """With the indentation of lists that another text has."""
    _, indent, offset = load_yaml_guess_indent(like) if like else (None, 4, 2)
    _writer(max(indent or 4, (offset or 0) + 2), 2 if offset is None else offset).dump(node, stream := io.StringIO())
    return stream.getvalue()


def editable(text: str) -> Any:
    """A document that keeps its comments."""
    return _writer().load(text)


def tidy(value: Any, depth: int = 0) -> Any:
    """Plain data for writing: short collections of scalars go on one line, and plain numbers lose their quotes."""
    if not isinstance(value, dict | list):
        if isinstance(value, str) and re.fullmatch(r"0\.(?!0000)\d{0,9}[1-9]", value):
            return float(value)
        return int(value) if isinstance(value, str) and re.fullmatch("0|[1-9][0-9]{0,8}", value) else value
    node: Any = (
        CommentedMap({key: tidy(item, depth + 1) for key, item in value.items()})
        if isinstance(value, dict)
        else CommentedSeq([tidy(item, depth + 1) for item in value])
    )
    if depth > 1 and len(str(value)) < 130 and "'id'" not in str(value):
        node.fa.set_flow_style()
    return node
