"""The kinds of quantity. What packs, spreadsheets and the manual do with one follows from its line here."""

from typing import NamedTuple

from silcheck import notation


class Quantity(NamedTuple):
    """A kind of number."""

    unit: str = ""
    """Its base unit as a spec spells it, if it must have one."""
    words: str = "number"
    """The same for the manual."""
    show: notation.Notation = notation.number


NUMBER = Quantity()
TIME = Quantity("h", "hours", notation.duration)
LENGTH = Quantity("m", "metres", notation.metres)
FREQUENCY = Quantity("/h", "per hour", notation.per_year)
FAILURE_RATE = Quantity("/h", "per hour", notation.per_hour)
SHARE = Quantity("", "0 to 1", notation.percent)
BY_NOTATION = {each.show: each for each in (TIME, LENGTH, FREQUENCY, FAILURE_RATE, SHARE, NUMBER)} | {
    notation.fit: FAILURE_RATE,
    notation.scientific: NUMBER,
    notation.sil: NUMBER,
}
