"""Our canonical JSON against the `rfc8785` package's."""

import hashlib

import rfc8785
from hypothesis import example, given, settings
from hypothesis import strategies as st

from silcheck.engine.report.canonical import canonical
from silcheck.engine.report.provenance import finding_digest, fingerprint_of

LOOKALIKES = ["1.0", "1.0,", "1e-05]", "2e-07}", "-0.0", "1e+16", '"', "\\", "\0", "\x7f", "é", "\uffff", "\U0001f525"]
TEXT = st.lists(st.sampled_from(LOOKALIKES) | st.text(max_size=3), max_size=3).map("".join)
POWERS = st.builds(lambda digits, power: float(f"{digits}e{power}"), st.integers(-999, 999), st.integers(-14, 23))
FLOATS = st.floats(allow_nan=False, allow_infinity=False) | POWERS
SCALARS = st.none() | st.booleans() | st.integers(-(2**53) + 1, 2**53 - 1) | FLOATS | TEXT
DATA = st.recursive(SCALARS, lambda inner: st.lists(inner) | st.dictionaries(TEXT, inner), max_leaves=12)


@settings(max_examples=500, derandomize=True)
@given(DATA)
@example({"\uffff": 1, "\U0001f525": 2})
@example([1e-5, -1.5e-6, [1e-7], {"a": 10.0}, 1e-10, 1.05, "1e-05", 123e-8])
def test_any_data(data):
    assert canonical(data) == rfc8785.dumps(data)


@settings(derandomize=True)
@given(TEXT, TEXT, st.none() | TEXT, SCALARS, SCALARS)
def test_a_findings_hashes(spec, subject, aspect, actual, limit):
    def expected(**facts):
        return hashlib.sha256(rfc8785.dumps(facts)).hexdigest()

    fingerprint = fingerprint_of(spec, "a/b", subject, aspect)
    assert fingerprint == expected(spec=spec, rule="a/b", subject=subject, aspect=aspect)
    facts = {"fingerprint": fingerprint, "status": "pass", "actual": actual, "limit": limit}
    assert finding_digest(facts, "c", "r") == expected(**facts, content_sha256="c", rules_sha256="r")
