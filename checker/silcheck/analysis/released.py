"""Members of the public classes that only released plugins use. No result of silcheck's own depends on them.

The tables that decide are in the `iec61511` and `mining` rule sets, and a test holds these copies to them.
"""

from typing import Any

from silcheck.analysis.unknown import Level, Unknown

_TABLE_14 = {"A": {1: 0, 2: 0, 3: 1}, "B": {1: 0, 2: 1, 3: 2}}


class ReleasedDevice:
    __slots__ = ()

    def table_14_hft(self: Any, sil: int) -> Level | None:
        """The fault tolerance that NIOSH Table 14 asks of it; None for SIL 4, which the table does not cover."""
        if sil not in _TABLE_14["A"]:
            return None
        if self.table_14_exception:
            return 0
        return self.type if isinstance(self.type, Unknown) else _TABLE_14[self.type][sil]

    @property
    def table_14_exception(self: Any) -> str | None:
        """The documented exception to NIOSH Table 14 that it has, if any."""
        if document := self.documents(self.stated.inherently_safe):
            return f"inherently safe: {document}"
        if document := self.documents(self.stated.prior_use):
            return f"service history: {document}"
        return None


class ReleasedSubsystem:
    __slots__ = ()

    @property
    def least_hft(self: Any) -> int:
        """What IEC 61511 Table 6 and Route 2H ask for at its function's mode and target SIL."""
        return {1: 0, 2: int(self.function.mode != "low-demand"), 3: 1, 4: 2}[self.target_sil]
