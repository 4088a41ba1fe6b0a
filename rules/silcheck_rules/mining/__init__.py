"""NIOSH's recommendations for programmable mining systems."""

from silcheck.plugin import RuleSet
from silcheck_rules.mining.min_hft import ROUTE, min_hft

RULES = RuleSet(
    "mining",
    "Programmable mining systems; on for `standard: mining`",
    [min_hft],
    routes=[ROUTE],
    standard=True,
    barred_routes=["2H"],
)
