"""The tag of a unit of equipment. Every comparison of tags, and of references to functions, is made here."""

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=65536)
def tag_key(text: str) -> str:
    """What the spellings of one tag have in common: its runs of letters and of digits, in one case."""
    return "-".join(re.findall(r"[^\W\d_]+|\d+", unicodedata.normalize("NFKC", text).casefold())) or text


class Tag:
    """`PT-101`, `pt 101` and `PT101` are equal, and `PT-1-12` is not `PT-11-2`. It prints as it was spelt."""

    __slots__ = ("key", "text")

    def __init__(self, text: str) -> None:
        self.text, self.key = text, tag_key(text)

    def __eq__(self, other: object) -> bool:
        return self.key == tag_key(str(other)) if isinstance(other, Tag | str) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.key)

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"Tag({self.text!r})"
