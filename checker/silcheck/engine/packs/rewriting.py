"""Making a CEL condition mean what an engineer reads in it."""

import json
import re
from collections.abc import Mapping, Sequence

from silcheck.engine.packs.fields import Field
from silcheck.spec.model.ccf import SEPARATION_SCALES

STRING = r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'"""
SCALES: dict[str, Sequence[str]] = {
    **{f"separation.{key}": scale for key, scale in SEPARATION_SCALES.items()},
    "software_diversity": ("none", "data-diversity", "recovery-blocks", "n-version"),
    "asil": ("QM", "A", "B", "C", "D"),
    "risk_class": ("I", "II", "III", "IV"),
    "device_type": ("A", "B"),
}
"""The choices that have an order, the lowest first."""
_OPERAND = rf"{STRING}|[a-z_][\w.]*"
_ORDERING = re.compile(rf"({_OPERAND}) *([<>]=?) *({_OPERAND})|{STRING}")


def by_scale(text: str) -> str:
    """CEL would put choices in alphabetical order, where `shared` is above `separate`."""

    def ranked(match: re.Match[str]) -> str:
        left, sign, right = match.groups()
        if not (scale := SCALES.get(left) or SCALES.get(right)):
            return match[0]
        ranks = json.dumps({choice: rank for rank, choice in enumerate(scale)})
        return f"{ranks}[{left}] {sign} {ranks}[{right}]"

    return _ORDERING.sub(ranked, text)


def unordered(text: str, fields: Mapping[str, Field]) -> str | None:
    """A field of choices that has no order, and that the condition compares as if it had."""
    names = (name for left, _, right in _ORDERING.findall(text) for name in (left, right) if name in fields)
    choices = (x for x in names if x == "voting" or ((value := fields[x].value) and value.choices))
    return next((name for name in choices if name not in SCALES), None)


def divides(text: str) -> bool:
    return "/" in re.sub(STRING, "", text)


def with_fractions(text: str) -> str:
    """CEL would drop the remainder of a division of whole numbers, so that `9/10` is 0."""

    def widened(match: re.Match[str]) -> str:
        return f"double({match[0]})" if match[1] else match[0]

    size = r"size\([\w.]+\)|[\w.]+\.size\(\)"
    whole = r"(?<![\w.])(?<!\w\[)(?<![\d.][eE][-+])\d+(?![\w.])"
    return re.sub(rf"{STRING}|({size}|{whole})", widened, text)
