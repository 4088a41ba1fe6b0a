"""RFC 8785 JSON at the speed of the standard library's encoder, which differs only in a few numbers and key orders."""

import json
import re
from functools import lru_cache
from json.encoder import encode_basestring
from typing import Any

from silcheck.engine.report.shape import Scalar

# No string can hold a bare NUL, so one in place of each comma tells a number's end from text that looks like it.
_ENCODE = json.JSONEncoder(
    ensure_ascii=False, check_circular=False, allow_nan=False, sort_keys=True, separators=("\0", ":")
).encode
_END = r"(?=[\]}]*\0)"
_WHOLE, _SMALL, _PADDED = re.compile(rf"\.0{_END}"), re.compile(f"e-0([56]){_END}"), re.compile(f"e-0(?=[789]{_END})")
_UNUSUAL = [re.compile(each + _END) for each in (r"e\+\d+", r"-0\.0")]
_BEYOND_UTF16 = re.compile("[\ud800-\udfff\U00010000-\U0010ffff]")


def canonical(data: Any) -> bytes:
    """The one spelling of JSON data."""
    text = _ENCODE(data) + "\0"
    if any(each.search(text) for each in _UNUSUAL) or (not text.isascii() and _BEYOND_UTF16.search(text)):
        import rfc8785

        return rfc8785.dumps(data)
    pieces = _SMALL.split(_PADDED.sub("e-", _WHOLE.sub("", text)))
    for at in range(1, len(pieces), 2):  # 1.5e-05 is written 0.000015
        before = pieces[at - 1].rstrip("0123456789.")
        digits = pieces[at - 1][len(before) :].replace(".", "")
        pieces[at - 1 : at + 1] = before, f"0.{'0' * (int(pieces[at]) - 1)}{digits}"
    return "".join(pieces)[:-1].replace("\0", ",").encode()


def spelt(value: Scalar) -> str:
    """The same for one value, for those who fill in a fixed frame."""
    if value is None:
        return "null"
    if isinstance(value, str):
        return encode_basestring(value)
    return _number(value)


@lru_cache(maxsize=4096, typed=True)
def _number(value: float) -> str:
    return canonical(value).decode()
