"""What falls due over a plant's life. These rules read the calendar."""

from silcheck.plugin import RuleSet
from silcheck_rules.lifecycle.changes import change_analysed, change_approved
from silcheck_rules.lifecycle.due_soon import due_soon
from silcheck_rules.lifecycle.equipment import proof_test_due, records, useful_life
from silcheck_rules.lifecycle.field_data import field_data
from silcheck_rules.lifecycle.reviews import ccf_review, reverification

RULES = RuleSet(
    "lifecycle",
    "Reviews, tests and experience. They read the calendar, so they run only when asked for, and in every audit",
    [
        reverification,
        ccf_review,
        change_approved,
        change_analysed,
        proof_test_due,
        useful_life,
        field_data,
        records,
        due_soon,
    ],
    in_audits=True,
)
