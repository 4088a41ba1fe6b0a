"""Rules that hold under any standard."""

from silcheck.plugin import RuleSet
from silcheck_rules.core.claims import claims
from silcheck_rules.core.complete_loop import complete_loop
from silcheck_rules.core.confidence import confidence
from silcheck_rules.core.credit_evidence import credit_evidence
from silcheck_rules.core.cut_text import cut_text
from silcheck_rules.core.equipment import distinct_units, same_devices, same_tests
from silcheck_rules.core.markov_rates import markov_rates
from silcheck_rules.core.method_validity import method_validity
from silcheck_rules.core.numeric_target import numeric_target
from silcheck_rules.core.plausible_rates import plausible_rates
from silcheck_rules.core.single_point import single_point
from silcheck_rules.core.unchecked_input import unchecked_input
from silcheck_rules.core.unique_id import unique_id
from silcheck_rules.core.valid_spec import valid_spec
from silcheck_rules.core.waivers import waivers

RULES = RuleSet(
    "core",
    "Valid input, true claims and the spec's own targets",
    [
        valid_spec,
        unique_id,
        cut_text,
        claims,
        numeric_target,
        complete_loop,
        distinct_units,
        same_devices,
        same_tests,
        method_validity,
        credit_evidence,
        plausible_rates,
        confidence,
        single_point,
        markov_rates,
        unchecked_input,
        waivers,
    ],
    always=True,
)
