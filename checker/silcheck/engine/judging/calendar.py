"""The day of a run, as rules see it."""

from datetime import date


class Calendar:
    """Tells a rule whether a day has come. The cache keeps its findings for as long as each answer stays the same."""

    def __init__(self, today: date) -> None:
        self._today = today
        self._first, self._last = date.min.toordinal(), date.max.toordinal()

    def reached(self, day: date, days_later: int = 0) -> bool:
        """Whether the run is on or after that day, moved by so many days."""
        edge = day.toordinal() + days_later
        if reached := self._today.toordinal() >= edge:
            self._first = max(self._first, edge)
        else:
            self._last = min(self._last, edge - 1)
        return reached

    def today(self) -> date:
        """The day itself. The findings of a spec whose rules ask for it are kept for that day alone."""
        self._first = self._last = self._today.toordinal()
        return self._today


def days_alike(calendar: Calendar) -> tuple[int, int]:
    """The ordinals of the first and the last day on which it would have given the same answers."""
    return calendar._first, calendar._last
