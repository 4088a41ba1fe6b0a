"""Reading a stored report an item at a time, since a large plant's is gigabytes as objects."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from typing import IO, Any

from silcheck.engine.report.stored import each_once, no_number

_AT_A_TIME = 2**22
_SPACE = re.compile(r"[ \t\n\r]*")
Sieve = Callable[[Any], Any]
"""Gives what to keep of an item; None for nothing."""


def sifted(stream: IO[str], sieves: Mapping[str, Sieve]) -> dict[str, Any]:
    """A JSON object, with each named list passed through its sieve. Raises `ValueError` if it is not valid."""
    reader, pairs = _Reader(stream), []
    for _ in reader.members("{", "}"):
        key = reader.value()
        reader.expect(":")
        if isinstance(key, str) and key in sieves:
            kept = (sieves[key](reader.value()) for _ in reader.members("[", "]"))
            pairs.append((key, [each for each in kept if each is not None]))
        else:
            pairs.append((str(key), reader.value()))
    reader.expect("")
    return each_once(pairs)


class _Reader:
    def __init__(self, stream: IO[str]) -> None:
        self.stream, self.text, self.at = stream, "", 0
        self.decode = json.JSONDecoder(parse_constant=no_number, object_pairs_hook=each_once).raw_decode

    def value(self) -> Any:
        """One that reaches the end of what has been read may go on beyond it."""
        self._next()
        while True:
            try:
                found, end = self.decode(self.text, self.at)
            except json.JSONDecodeError:
                if not self._more():
                    raise
            else:
                if self.text[end : end + 1].strip(".eE") or not self._more():
                    self.at = end
                    return found

    def members(self, opening: str, closing: str) -> Iterator[None]:
        """Stops before each member of an object or a list, which the caller then reads."""
        self.expect(opening)
        if self._next() != closing:
            yield None
            while self._next() != closing:
                self.expect(",")
                yield None
        self.expect(closing)

    def expect(self, mark: str) -> None:
        if self._next() != mark:
            raise ValueError(f"expected {mark or 'the end'}")
        self.at += len(mark)

    def _next(self) -> str:
        while True:
            self.at = match.end() if (match := _SPACE.match(self.text, self.at)) else self.at
            if self.at < len(self.text) or not self._more():
                return self.text[self.at : self.at + 1]

    def _more(self) -> bool:
        if more := self.stream.read(max(_AT_A_TIME, len(self.text) - self.at)):
            self.text, self.at = self.text[self.at :] + more, 0
        return bool(more)
