import pytest

import silcheck
from support import VALVE, edited, findings, spec, status, valid, worst, write

RATED = {"rated": {"pfd": 1e-3, "pfh": 1e-7, "sil": 3}}


@pytest.mark.parametrize(
    ("claims", "expected"),
    [
        ({"pfd": 0.95e-3}, "pass"),
        ({"pfd": 0.94e-3}, "fail"),
        ({"pfd": 0.5}, "pass"),
        ({"pfh": 0.95e-7}, "pass"),
        ({"pfh": 0.94e-7}, "fail"),
        ({"rrf": 1050}, "pass"),
        ({"rrf": 1051}, "fail"),
        ({"sil": 2}, "pass"),
        ({"sil": 3}, "fail"),
        (None, None),
    ],
)
def test_a_functions_claims(claims, expected):
    assert status("core/claims", spec(function={"claims": claims}, **RATED)) == expected


@pytest.mark.parametrize(
    ("design", "expected"),
    [
        ({"claims": {"sff": "94.5%"}}, "pass"),
        ({"claims": {"sff": "95%"}}, "fail"),
        ({"device": {"sff": "90%"}}, "pass"),
        ({"device": {"sff": "99%"}}, "fail"),
        ({"device": {"sff": "99%", "lambda_s": None}}, None),
        ({"ccf": {"score": 12}, "claims": {"beta": "5%", "ccf_score": 12}}, "pass"),
        ({"ccf": {"score": 12}, "claims": {"beta": "2%"}}, "fail"),
        ({"ccf": {"score": 12}, "claims": {"ccf_score": 13}}, "fail"),
        ({"mttr": None, "claims": {"pfd": 0.1}}, "unknown"),
    ],
)
def test_a_subsystems_claims(design, expected):
    assert status("core/claims", spec(**design)) == expected


@pytest.mark.parametrize(
    ("key", "met", "missed"), [("pfd", 1e-3, 0.999e-3), ("pfh", 1e-7, 0.999e-7), ("rrf", 1000, 1001)]
)
def test_numeric_targets(key, met, missed):
    for value, expected in ((met, "pass"), (missed, "fail")):
        assert status("core/numeric-target", spec(function={"target": {"sil": 1, key: value}}, **RATED)) == expected


@pytest.mark.parametrize(
    ("roles", "expected", "verdict"),
    [
        (["sensor", "logic", "final"], "pass", "pass"),
        (["sensor", "final"], "fail", "pass"),
        (["sensor", "logic"], "fail", "fail"),
        (["logic", "final"], "fail", "fail"),
        (["sensor", "logic", None], "unknown", "fail"),
    ],
)
def test_a_complete_loop(roles, expected, verdict):
    parts = [{"id": f"s{n}", **RATED, **({"role": role} if role else {})} for n, role in enumerate(roles)]
    report = valid(spec(function={"scope": None, "subsystems": parts}))
    assert (worst(report, "core/complete-loop"), report["verdict"]) == (expected, verdict)


def test_two_specs_cannot_share_an_id():
    write("a.yaml", VALVE)
    write("b.yaml", VALVE)
    write("c.yaml", edited("PLANT", "OTHER"))
    found = findings(silcheck.check("."), "core/unique-id")
    assert [each["status"] for each in found] == ["fail", "fail", "pass"]
    assert "b.yaml:2" in found[0]["message"]
