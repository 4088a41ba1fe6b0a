import pytest

from support import findings, function_of, spec, status, valid


def two(first, second, **design):
    return {
        "voting": "1oo2",
        "ccf": {"beta": 0.05},
        "device": first,
        "devices": {"e": second},
        "channels": [["d"], ["e"]],
        **design,
    }


NORTH, SOUTH = ({"systematic_capability": "SC 2", "manufacturer": name} for name in ("north", "south"))


@pytest.mark.parametrize(
    ("design", "level"),
    [
        ({"device": NORTH}, 2),
        ({"device": NORTH, "devices": {"e": {"systematic_capability": 1}}, "channel": ["d", "e"]}, 1),
        (two(NORTH, SOUTH), 3),
        (two(NORTH, SOUTH | {"systematic_capability": 1}), 2),
        (two(NORTH, NORTH), 2),
        (two(NORTH, {"systematic_capability": 2}), 2),
        (two(NORTH, {"manufacturer": "south", "prior_use": "report 9"}), 2),
        (two(NORTH, SOUTH, voting="2oo2"), 2),
        (two(NORTH, SOUTH, voting="2oo3", channels=[["d"], ["e"], ["d"]]), 2),
        (two(NORTH, SOUTH, channels=[["d"], ["e", "d"]]), 2),
        (two(NORTH, SOUTH, separation={"cabinet": "shared"}), 2),
        (two(NORTH, SOUTH, ccf={"beta": 0.11}), 2),
    ],
)
def test_systematic_capability(design, level):
    assert function_of(spec(**design))["sil"]["systematic"] == level
    assert [status("iec61508/systematic-capability", spec(sil=sil, **design)) for sil in (level, level + 1)] == [
        "pass",
        "fail",
    ]


def test_systematic_capability_can_set_the_achieved_sil():
    sil = function_of(spec(device={"systematic_capability": 1}))["sil"]
    assert (sil["achieved"], sil["limited_by"]) == (1, "systematic")


TIMED = {"response_time": "1 s", "channel": ["d"]}
SRS = {
    "protects_against": "overpressure",
    "safe_state": "shut",
    "trigger": "10 bar",
    "reset": "by hand",
    "response_time": "1 s",
    "process_safety_time": "3 s",
    "target": {"sil": 2, "mttfs": "10 y"},
    "demand_rate": "0.1 /y",
    "trip_direction": "De-energize",
    "bypasses": "none",
}
EVIDENCE = {"source": "FMEDA 1", "systematic_capability": 2, "useful_life": "10 y"}
HIDDEN = {"method": "simplified", "device": {"lambda_dd": 2e-4}}


def timed(*times, **function):
    return {
        "function": {"subsystems": [{"id": str(n), "response_time": time} for n, time in enumerate(times)], **function}
    }


@pytest.mark.parametrize(
    ("rule", "design", "expected"),
    [
        ("iec61508/route-2h", {"route": "2H", "device": {"type": "B", "lambda_dd": "150 FIT"}}, "pass"),
        ("iec61508/route-2h", {"route": "2H", "device": {"type": "B", "lambda_dd": "149 FIT"}}, "fail"),
        ("iec61508/route-2h", {"route": "2H", "sil": 3}, "fail"),
        ("iec61508/route-2h", {"route": "2H", "function": {"mode": "high-demand"}}, "fail"),
        ("iec61508/route-2h", {}, None),
        ("iec61508/demand-mode", {"function": {"demand_rate": "1 /y"}}, "pass"),
        ("iec61508/demand-mode", {"function": {"demand_rate": "1.01 /y"}}, "fail"),
        ("iec61508/demand-mode", {"function": {"demand_rate": "9 /y", "mode": "high-demand"}}, "pass"),
        ("iec61508/demand-mode", {"function": {"demand_rate": "0.5 /y"}, "proof_test": {"interval": "4 y"}}, "pass"),
        ("iec61508/demand-mode", {"function": {"demand_rate": "0.5 /y"}, "proof_test": {"interval": "49 mo"}}, "fail"),
        ("iec61508/mission-time", {"device": EVIDENCE, "mission_time": "10 y"}, "pass"),
        ("iec61508/mission-time", {"device": EVIDENCE, "mission_time": "11 y"}, "fail"),
        ("iec61508/mission-time", {"device": EVIDENCE, "proof_test": {"interval": "11 y"}}, "fail"),
        ("iec61511/response-time", timed("1 s", "1999 ms", process_safety_time="3 s"), "pass"),
        ("iec61511/response-time", timed("1 s", "2 s", process_safety_time="3 s"), "fail"),
        ("iec61511/response-time", timed("100 ms", "200 ms", "400 ms", process_safety_time="0.7 s"), "fail"),
        ("iec61511/response-time", timed("1 s", "2 s", response_time="3 s"), "pass"),
        ("iec61511/response-time", timed("1 s", "2.1 s", response_time="3 s"), "fail"),
        ("iec61511/response-time", timed("1 s", response_time="3 s", process_safety_time="3 s"), "fail"),
        ("iec61511/response-time", {"function": {"process_safety_time": "3 s"}}, "unknown"),
        ("iec61511/spurious-trips", {"function": {"target": {"sil": 1, "spurious_trip_rate": "9e-7 /h"}}}, "pass"),
        ("iec61511/spurious-trips", {"function": {"target": {"sil": 1, "spurious_trip_rate": "8.9e-7 /h"}}}, "fail"),
        ("iec61511/spurious-trips", {"function": {"target": {"sil": 1, "mttfs": "126 y"}}}, "pass"),
        ("iec61511/spurious-trips", {"function": {"target": {"sil": 1, "mttfs": "127 y"}}}, "fail"),
        ("iec61511/spurious-trips", {"function": SRS, "device": {"lambda_s": None}}, "unknown"),
        ("iec61511/bpcs-separation", {"top": {"control_system": {"tags": ["XV-1"]}}, "tags": ["XV-2"]}, "pass"),
        ("iec61511/bpcs-separation", {"top": {"control_system": {"tags": ["XV-1"]}}, "tags": ["xv 1"]}, "fail"),
        ("iec61511/bpcs-separation", {"top": {"control_system": {"tags": ["XV-1"]}}}, "unknown"),
        ("iec61511/srs-complete", {"function": SRS}, "pass"),
        ("iec61511/srs-complete", {"function": SRS | {"safe_state": "TBD"}}, "fail"),
        ("iec61511/srs-complete", {"function": SRS, "device": {"lambda_dd": 1e-6}}, "fail"),
        *(("iec61511/srs-complete", {"function": SRS | {key: None}}, "fail") for key in SRS if key != "target"),
        ("iec61511/device-evidence", {"device": EVIDENCE}, "pass"),
        (
            "iec61511/device-evidence",
            {"device": EVIDENCE | {"systematic_capability": None, "prior_use": "log 4"}},
            "pass",
        ),
        *(("iec61511/device-evidence", {"device": EVIDENCE | {key: None}}, "fail") for key in EVIDENCE),
        ("iec61511/device-evidence", {"rated": {"pfd": 0.1}}, "fail"),
        ("iec61511/proof-test-coverage", {"proof_test": {"coverage": "99%"}}, "pass"),
        ("iec61511/proof-test-coverage", {"proof_test": {"coverage": "100%"}}, "fail"),
        ("iec61511/proof-test-coverage", {}, "fail"),
        ("core/method-validity", HIDDEN, "pass"),
        ("core/method-validity", HIDDEN | {"mttr": "72 h"}, "fail"),
        ("core/method-validity", HIDDEN | {"function": {"target": {"sil": 2, "pfd": 1e-3}}}, "fail"),
        ("core/method-validity", HIDDEN | {"mttr": None}, "unknown"),
        ("core/method-validity", {}, None),
    ],
)
def test_both_sides(rule, design, expected):
    assert status(rule, spec(**design)) == expected


def test_the_requirements_list_is_an_option():
    config = '[rules."iec61511/srs-complete"]\nrequired = ["reset"]'
    assert status("iec61511/srs-complete", spec(function={"reset": "by hand"}), config) == "pass"


def test_testing_too_seldom_for_the_demands_is_only_a_warning():
    report = valid(spec(function={"demand_rate": "1 /y"}, proof_test={"interval": "3 y"}))
    assert [(each["status"], each["severity"]) for each in findings(report, "iec61508/demand-mode")] == [
        ("pass", "error"),
        ("fail", "warning"),
    ]


SCORED = {"voting": "1oo2", "ccf": {"annex_d": {"x": 3, "y": 2}}}
GROUPED = {"channel": [{"voting": "1oo2", "channel": ["d"], "ccf": {"beta": 0.01}}]}


@pytest.mark.parametrize(
    ("design", "expected"),
    [(SCORED, "pass"), (SCORED | GROUPED, "fail"), (SCORED | {"ccf": SCORED["ccf"] | {"score": 18}}, "fail")],
)
def test_no_other_beta_undercuts_annex_d(design, expected):
    assert status("iec61508/common-cause", spec(**design)) == expected


@pytest.mark.parametrize(("standard", "expected"), [("iec61508", "fail"), ("iec61511", None)])
def test_a_limit_that_no_active_rule_checks_is_pointed_out(standard, expected):
    assert (
        status(
            "core/unchecked-input", spec(function={"target": {"sil": 1, "mttfs": "1 y"}}, top={"standard": standard})
        )
        == expected
    )


@pytest.mark.parametrize(("mttfs", "expected"), [("100 y", "fail"), ("10 y", "pass")])
def test_a_spurious_trip_pass_that_rests_on_the_method(mttfs, expected):
    design = spec(
        device={"lambda_dd": 5e-6}, spurious={"method": "pds"}, function={"target": {"sil": 1, "mttfs": mttfs}}
    )
    assert status("core/method-validity", design) == expected
