"""IEC 61511: the process sector."""

from silcheck.plugin import RuleSet
from silcheck_rules.iec61511.bpcs_separation import bpcs_separation
from silcheck_rules.iec61511.device_evidence import device_evidence
from silcheck_rules.iec61511.layers import bpcs_credit, layer_independence
from silcheck_rules.iec61511.min_hft import TABLE_6, min_hft
from silcheck_rules.iec61511.proof_test_coverage import proof_test_coverage
from silcheck_rules.iec61511.response_time import response_time
from silcheck_rules.iec61511.spurious_trips import spurious_trips
from silcheck_rules.iec61511.srs_complete import srs_complete

RULES = RuleSet(
    "iec61511",
    "The process sector; on for `standard: iec61511`, the default",
    [
        min_hft,
        spurious_trips,
        response_time,
        bpcs_separation,
        bpcs_credit,
        layer_independence,
        srs_complete,
        device_evidence,
        proof_test_coverage,
    ],
    routes=[TABLE_6],
    standard=True,
)
