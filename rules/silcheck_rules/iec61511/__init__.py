"""IEC 61511: the process sector."""

from silcheck.plugin import RuleSet
from silcheck_rules.iec61511.min_hft import min_hft

RULES = RuleSet(
    "iec61511", "The process sector; on for `standard: iec61511`, the default", [min_hft], routes=["iec61511"]
)
