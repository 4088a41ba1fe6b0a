"""IEC 61508: failure measures and hardware architecture."""

from silcheck.plugin import RuleSet
from silcheck_rules.iec61508.bands import pfd_band, pfh_band
from silcheck_rules.iec61508.common_cause import common_cause
from silcheck_rules.iec61508.rated_sil import rated_sil
from silcheck_rules.iec61508.sff_constraint import sff_constraint

RULES = RuleSet(
    "iec61508",
    "Failure measures and hardware architecture",
    [pfd_band, pfh_band, sff_constraint, rated_sil, common_cause],
    always=True,
    routes=["1H"],
)
