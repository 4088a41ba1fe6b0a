"""From hazard to required SIL."""

from silcheck.plugin import RuleSet
from silcheck_rules.risk.credit import demand_rate, joint_credit, layer_function, operator_time
from silcheck_rules.risk.log import calibration, hazard_log, weak_assessment
from silcheck_rules.risk.targets import hazard_covered, required_pfd, target_sil
from silcheck_rules.risk.tolerability import alarp, outcome_frequency, tolerable_rate

RULES = RuleSet(
    "risk",
    "Whether the targets are the right ones, for specs that list `hazards`",
    [
        target_sil,
        required_pfd,
        hazard_covered,
        tolerable_rate,
        outcome_frequency,
        alarp,
        joint_credit,
        layer_function,
        operator_time,
        demand_rate,
        hazard_log,
        calibration,
        weak_assessment,
    ],
    always=True,
)
