"""What is wrong with an input, and where."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from silcheck.notation import keys

KeyPath = tuple[str | int, ...]


class Location(NamedTuple):
    """A span of a file. Lines and columns count from 1, and the end is one past the last character."""

    path: str
    line: int = 1
    column: int = 1
    end_line: int = 1
    end_column: int = 2
    excerpt: str = ""
    """The line on which the span starts."""


class Problem(NamedTuple):
    """A reason why an input cannot be checked."""

    message: str
    remedy: str | None = None
    location: Location | None = None
    key: str | None = None


class InputError(Exception):
    """Input that cannot be used, with everything that is wrong with it."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "; ".join(problem.message for problem in self.problems)


class BadValueError(ValueError):
    """Raised or yielded during validation. `at` leads from the value being validated to the culprit."""

    def __init__(self, message: str, remedy: str | None = None, *at: str | int) -> None:
        super().__init__(message)
        self.message, self.remedy, self.at = message, remedy, at

    def as_error(self) -> Any:
        """As one of a pydantic `ValidationError`'s errors."""
        return {"type": "value_error", "loc": self.at, "input": None, "ctx": {"error": self}}


def quoted(text: str) -> str:
    """The user's text, cut to a length that suits a message."""
    return f"`{text if len(text) <= 60 else text[:57] + '...'}`"


def closest(word: str, known: Iterable[str]) -> str | None:
    """The known word that this one is likeliest to be a slip for."""
    from difflib import get_close_matches

    folded = {name.casefold(): name for name in known}
    matches = get_close_matches(word[:100].casefold(), folded, n=1)
    return folded[matches[0]] if matches else None


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A remedy for an unknown name: the closest known one, or else the choices."""
    names = list(known)
    if match := closest(word, names):
        return f"did you mean `{match}`?"
    if not names:
        return "none is defined"
    return f"expected {keys(names[:30], 'or')}{', among others' if len(names) > 30 else ''}"
