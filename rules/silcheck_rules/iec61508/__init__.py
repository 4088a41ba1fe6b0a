"""IEC 61508: failure measures and hardware architecture."""

from silcheck.plugin import RuleSet
from silcheck_rules.iec61508.bands import pfd_band, pfh_band
from silcheck_rules.iec61508.common_cause import common_cause
from silcheck_rules.iec61508.demand_mode import demand_mode
from silcheck_rules.iec61508.mission_time import mission_time
from silcheck_rules.iec61508.rated_sil import rated_sil
from silcheck_rules.iec61508.route_2h import ROUTE_2H, route_2h
from silcheck_rules.iec61508.sff_constraint import ROUTE_1H, sff_constraint
from silcheck_rules.iec61508.systematic_capability import systematic_capability

RULES = RuleSet(
    "iec61508",
    "Failure measures and hardware architecture",
    [
        pfd_band,
        pfh_band,
        sff_constraint,
        route_2h,
        rated_sil,
        systematic_capability,
        common_cause,
        demand_mode,
        mission_time,
    ],
    always=True,
    routes=[ROUTE_1H, ROUTE_2H],
    standard=True,
)
