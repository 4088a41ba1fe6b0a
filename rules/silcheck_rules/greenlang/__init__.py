"""GreenLang's house rules on common-cause failure."""

from silcheck.plugin import RuleSet
from silcheck_rules.greenlang.beta import beta_evidence, max_beta
from silcheck_rules.greenlang.ccf_checklist import ccf_checklist
from silcheck_rules.greenlang.diversity import diversity, diversity_evidence
from silcheck_rules.greenlang.separation import power_separation, separation
from silcheck_rules.greenlang.separation_evidence import separation_evidence
from silcheck_rules.greenlang.software_diversity import software_diversity

RULES = RuleSet(
    "greenlang",
    "GreenLang's house rules on common cause, for every redundancy that a figure takes credit for",
    [
        max_beta,
        beta_evidence,
        diversity,
        diversity_evidence,
        separation,
        separation_evidence,
        power_separation,
        software_diversity,
        ccf_checklist,
    ],
)
