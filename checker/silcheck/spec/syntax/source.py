"""Reading a text file however it was saved."""

import codecs
import hashlib
import os
import re
import stat
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

from silcheck.spec.problems import InputError, Location, Problem

MAX_BYTES = 16 * 2**20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FIXED_SPACES = re.compile("[\u00a0\u2007\u2009\u202f]")
_LINE_END = re.compile("[\n\x85\u2028\u2029]")  # as YAML counts lines


class Source:
    """A file's text, under the name that reports give it."""

    def __init__(self, name: str, data: bytes, legacy: str | None = None) -> None:
        """`legacy` is the code page to fall back on, where a wrong guess could not change a result."""
        self.name = name
        self.sha256 = hashlib.sha256(data).hexdigest()
        text = _decode(name, data, legacy).replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")
        self.text = text if text.isascii() else _FIXED_SPACES.sub(" ", text.replace("\ufeff", ""))

    @cached_property
    def lines(self) -> list[str]:
        return _LINE_END.split(self.text)

    def span(self, line: int, column: int, end_column: int | None = None) -> Location:
        """A place on one line, counted from 0. Without an end it runs to the end of the line."""
        line = min(line, len(self.lines) - 1)
        text = self.lines[line]
        end = max(len(text) if end_column is None else end_column, column + 1)
        return Location(self.name, line + 1, column + 1, line + 1, end + 1, text[:400])

    def span_at(self, offset: int) -> Location:
        """The place of one character."""
        before = _LINE_END.split(self.text[:offset])
        return self.span(len(before) - 1, len(before[-1]), 0)


_drafts: dict[str, bytes] = {}


@contextmanager
def drafted(contents: Mapping[Path, bytes]) -> Iterator[None]:
    """Within this, these files read as if they held this content, whether or not they exist."""
    before = dict(_drafts)
    _drafts.update({os.path.realpath(path): data for path, data in contents.items()})
    try:
        yield
    finally:
        _drafts.clear()
        _drafts.update(before)


def exists(path: Path) -> bool:
    """Whether there is such a file, or a draft of it."""
    return os.path.exists(path) or os.path.realpath(path) in _drafts  # noqa: PTH110 - Path.exists may raise


def read_bytes(path: Path | str, name: str) -> bytes:
    """A regular file's content, up to the size limit."""
    if _drafts and (draft := _drafts.get(os.path.realpath(path))) is not None:
        return draft
    try:
        if not stat.S_ISREG((status := os.stat(path)).st_mode):  # noqa: PTH116
            raise InputError(Problem("this is not a regular file", "name a file", Location(name)))
        with open(path, "rb") as stream:  # noqa: PTH123
            data = stream.read(min(status.st_size, MAX_BYTES) + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        problem = Problem(f"cannot read {name}: {reason.lower()}", "check the path and its permissions", Location(name))
        raise InputError(problem) from None
    if len(data) > MAX_BYTES:
        raise InputError(Problem("the file is larger than the limit of 16 MiB", "split it", Location(name)))
    return data


def read(path: Path, name: str, legacy: str | None = None) -> Source:
    """A file's text."""
    return Source(name, read_bytes(path, name), legacy)


def encoding_of(data: bytes) -> str:
    """What a byte-order mark says, or the zero bytes of UTF-16 without one; else UTF-8."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if len(data) > 3 and data[0] and not data[1] and not data[3]:
        return "utf-16-le"
    if len(data) > 3 and data[1] and not data[0] and not data[2]:
        return "utf-16-be"
    return "utf-8"


def _decode(name: str, data: bytes, legacy: str | None) -> str:
    encoding = encoding_of(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        if legacy and encoding == "utf-8":
            return data.decode(legacy, "replace")
        before = data[: error.start].decode(encoding, "replace").split("\n")
        line, column = len(before), len(before[-1]) + 1
        cause = "it looks like a legacy code page, such as Windows-1252" if encoding == "utf-8" else "it is damaged"
        message = f"the file's encoding is not valid {encoding.upper()} (byte 0x{data[error.start]:02X}): {cause}"
        location = Location(name, line, column, line, column + 1)
        raise InputError(Problem(message, "save the file as UTF-8", location)) from None
