"""A subsystem's PFDavg or PFH, with how it was reached."""

from typing import Literal, NamedTuple

from silcheck.analysis.unknown import Figure
from silcheck.reliability.voting import Result

Measure = Literal["pfd", "pfh"]


class Calculation(NamedTuple):
    """A figure, the method that gave it, each default that it took, and its working."""

    value: Figure
    method: str | None = None
    assumptions: tuple[str, ...] = ()
    result: Result | None = None
