"""Remedies that several rules give."""

from typing import Literal

from silcheck.plugin import FunctionAnalysis, show


def to_reach(function: FunctionAnalysis, measure: Literal["pfd", "pfh"], limit: float) -> str:
    """What to do about a PFDavg or PFH that misses a limit."""
    largest = function.largest_share(measure)
    assert largest
    subsystem, share = largest
    return f"{subsystem.id} gives {show.percent(share, 2)} of it: test it more often, or add redundancy"
