"""Dates. A spelling that could be two different days is refused."""

import re
from calendar import monthrange
from datetime import date, timedelta
from functools import lru_cache
from typing import Annotated

from silcheck.spec.problems import BadValueError, quoted
from silcheck.spec.values.scalars import Value

_MONTHS = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
]


def parse_date(text: str) -> date:
    """`2026-12-20`, or another spelling with a four-digit year that leaves no doubt."""
    try:
        return date(*_fields(text))
    except BadValueError:
        raise
    except ValueError:
        raise BadValueError(f"{quoted(text)} is no day of the calendar", "write it like `2026-12-20`") from None


def _fields(text: str) -> tuple[int, int, int]:
    if match := re.fullmatch(r"([12]\d{3})[-/.](\d\d?)[-/.](\d\d?)(?:[T ]\d\d?:\d\d[\d:.Z+-]*)?", text):
        return int(match[1]), int(match[2]), int(match[3])
    if match := re.fullmatch(r"(\d\d?)[-/.](\d\d?)[-/.]([12]\d{3})", text):
        first, second, year = map(int, match.groups())
        if first != second and max(first, second) <= 12:
            readings = f"`{year}-{second:02}-{first:02}` or `{year}-{first:02}-{second:02}`"
            raise BadValueError(f"{quoted(text)} is ambiguous: {readings}", "write the one that you mean")
        return year, min(first, second), max(first, second)
    words = re.split(r"[-,. ]+", text.lower())
    months = [index for word in words for index, name in enumerate(_MONTHS, 1) if word[2:] and name.startswith(word)]
    numbers = sorted(int(word) for word in words if re.fullmatch(r"\d\d?|[12]\d{3}", word))
    if len(words) == 3 and len(months) == 1 and len(numbers) == 2 and numbers[1] >= 1000:
        return numbers[1], months[0], numbers[0]
    raise BadValueError(f"{quoted(text)} is not a date", "write it like `2026-12-20`")


Date = Annotated[
    date, Value("a date", parse_date, lambda: {"type": "string", "pattern": "[12][0-9]{3}", "examples": ["2026-12-20"]})
]


@lru_cache(maxsize=4096)
def due_after(since: date, hours: float) -> date:
    """The end of a period. Whole years and months are the calendar's."""
    months, rest = divmod(min(hours, 1000 * 8760), 730)
    if rest:
        return since + timedelta(hours=months * 730 + rest)
    year, month = divmod(since.year * 12 + since.month - 1 + int(months), 12)
    return date(year, month + 1, min(since.day, monthrange(year, month + 1)[1]))
