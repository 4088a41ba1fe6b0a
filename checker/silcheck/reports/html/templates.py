"""The page's templates, and what they may call."""

import base64
import hashlib
import re
from collections.abc import Callable, Hashable
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from jinja2 import Environment, FunctionLoader, StrictUndefined, Template
from markupsafe import Markup

from silcheck import notation
from silcheck.reports import diff, inventory, phrases, working
from silcheck.reports.html import digest, drawings, markup, trees

MARK = '<meta name="generator" content="silcheck">'
_CONTROLS = bytes.maketrans(bytes([*range(10), *range(11, 32), 127]), b" " * 32)
_WIDE_CONTROLS = re.compile(rb"\xc2[\x80-\x9f]|\xe2\x80[\xa8-\xae]|\xe2\x81[\xa6-\xa9]|\xef\xbf[\xbe\xbf]")


def template(name: str) -> Template:
    return _environment().get_template(name)


@cache
def macros_of(name: str) -> Any:
    return template(name).module


def printable(text: str) -> bytes:
    """Part of a page, without the characters that `one_line` takes out, line ends apart."""
    data = text.encode(errors="replace").translate(_CONTROLS)
    if any(start in data for start in (b"\xc2", b"\xe2\x80", b"\xe2\x81", b"\xef\xbf")):
        return _WIDE_CONTROLS.sub(b" ", data)
    return data


class _Environment(Environment):
    def getattr(self, obj: Any, attribute: str) -> Any:
        """Jinja looks for an attribute before a key, which for a report's every field costs an exception."""
        return obj[attribute] if type(obj) is dict and attribute in obj else super().getattr(obj, attribute)


def _text(name: str) -> str:
    return (files(__package__) / name).read_text("utf-8")


def _source(name: str) -> str:
    """These end tags are optional, and a tenth of the page."""
    return re.sub("</(?:td|th|tr|li)>", "", _text(name)).replace("\n<tr", "<tr")


@cache
def _environment() -> Environment:
    environment = _Environment(
        loader=FunctionLoader(_source),
        autoescape=True,
        undefined=StrictUndefined,
        auto_reload=False,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: "" if value is None else value,
    )
    script = _text("page.js")
    environment.globals.update(
        once=_once,
        show=notation,
        phrases=phrases,
        working=working,
        draw=drawings,
        trees=trees,
        markup=markup,
        diff=diff,
        digest=digest,
        inventory=inventory,
        mark=Markup(MARK),
        style=Markup(re.sub(r"(?<=[{;:,]) | (?=[{}])|\n *", "", _text("page.css"))),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    environment.filters.update(prose=markup.prose)
    return environment


@lru_cache(maxsize=1024)
def _once(macro: Callable[..., str], *arguments: Hashable) -> str:
    """What a macro gives, where many calls are alike."""
    return macro(*arguments)
