"""Annex D, MooN factors, spurious trips, uncertainty and the working."""

import math
from statistics import NormalDist

import pytest

from silcheck.reports.working import lines
from support import findings, function_of, run, spec, status, subsystem_of, valid, write


@pytest.mark.parametrize(
    ("total", "logic", "field"), [(44.9, 5, 10), (45, 2, 5), (69.9, 2, 5), (70, 1, 2), (119.9, 1, 2), (120, 0.5, 1)]
)
def test_annex_d_table(total, logic, field):
    for role, beta in (("logic", logic), ("sensor", field), ("final", field)):
        assert (
            subsystem_of(spec(role=role, voting="1oo2", ccf={"annex_d": {"x": total / 2, "y": total / 2}}))["beta"]
            == beta / 100
        )


def test_annex_d_adds_up_a_checklist_and_z_improves_beta_d_alone():
    checklist = [
        {"measure": "a", "x": 30, "y": 5},
        {"measure": "b", "y": 25},
        {"measure": "c", "x": 50, "applied": False},
    ]
    figures = subsystem_of(spec(voting="1oo2", ccf={"annex_d": {"checklist": checklist, "z": 2}}))
    assert (figures["beta"], figures["beta_d"]) == (0.05, 0.01)


@pytest.mark.parametrize(("beta", "expected"), [(0.05, "pass"), (0.049, "fail")])
def test_a_stated_beta_is_held_to_its_annex_d_score(beta, expected):
    assert (
        status("iec61508/common-cause", spec(voting="1oo2", ccf={"beta": beta, "annex_d": {"x": 30, "y": 30}}))
        == expected
    )


@pytest.mark.parametrize("method", ["simplified", "iec61508", "time-dependent"])
@pytest.mark.parametrize(
    ("table", "voting", "factor"),
    [("iec61508", "2oo3", 1.5), ("iec61508", "1oo4", 0.3), ("pds", "3oo4", 2.8), ("pds", "2oo6", 0.6)],
)
def test_a_moon_factor_multiplies_the_common_cause_term_alone(method, table, voting, factor):
    plain, scaled = (
        [
            term["value"]
            for term in subsystem_of(spec(voting=voting, method=method, ccf={"beta": 0.05, **moon}))["working"]["terms"]
        ]
        for moon in ({}, {"moon": table})
    )
    assert scaled[:2] == pytest.approx([plain[0], factor * plain[1]], rel=1e-3, abs=0)


SO, DD = 3e-6, 2e-6
TRIPPING = {"device": {"lambda_s": SO, "lambda_dd": DD}, "ccf": {"beta": 0.05, "beta_d": 0.02}}


@pytest.mark.parametrize(
    ("voting", "new", "pds", "isa"),
    [
        ("1oo1", SO + DD, SO, SO + DD),
        ("1oo2", 1.9 * SO + 0.02 * DD, 2 * SO, 2.05 * (SO + DD)),
        ("2oo3", 0.1 * SO + 0.02 * DD, 2.4 * 0.05 * SO, 0.05 * (SO + DD)),
        ("2oo4", 0.1 * SO + 0.02 * DD, 4 * 0.05 * SO, 0.05 * (SO + DD)),
    ],
)
def test_the_slides_comparison_table(voting, new, pds, isa):
    figures = subsystem_of(spec(voting=voting, spurious={"beta": 0.1}, **TRIPPING))
    assert list(figures["spurious"]["by_method"].values()) == pytest.approx([new, pds, isa], rel=3e-3)
    assert subsystem_of(spec(voting=voting, spurious={"method": "isa"}, **TRIPPING))[
        "spurious_trip_rate"
    ] == pytest.approx(isa)


@pytest.mark.parametrize(
    ("design", "rate"),
    [
        ({"voting": "2oo2", "on_detected_fault": "repair"}, 2 * (0.95 * SO) ** 2 * 8 + 0.05 * SO),
        ({"voting": "2oo2"}, 2 * (0.95 * SO) ** 2 * 8 + 0.05 * SO + 1.98 * DD),
        ({"voting": "1oo2", "on_detected_fault": "vote-to-trip"}, 1.95 * (SO + DD)),
        ({"voting": "1oo2", "on_detected_fault": "repair", "channels": [["d"], ["d", "d"]]}, 1.95 * 2 * SO),
        ({"voting": "2oo2", "ccf": None}, None),
        ({"voting": "3oo4", "spurious": {"method": "pds"}}, None),
        ({"device": {"lambda_s": None, "sff": 0.9}}, None),
        ({"rated": {"spurious_trip_rate": "2e-6 /h"}}, 2e-6),
        ({"rated": {"pfd": 0.1}}, None),
    ],
)
def test_spurious_trip_rates(design, rate):
    assert subsystem_of(spec(**TRIPPING | design))["spurious_trip_rate"] == (rate and pytest.approx(rate))


def test_groups_trip_spuriously_mostly_by_their_common_causes():
    group = {"voting": "2oo3", "channel": ["d"], "ccf": {"beta": 0.1}}
    figures = subsystem_of(spec(voting="1oo2", channel=[group], on_detected_fault="repair", **TRIPPING))
    assert figures["spurious_trip_rate"] == pytest.approx(0.05 * SO + 2 * 0.1 * 0.95 * SO, rel=2e-3)


def test_false_demands_count_when_the_function_works():
    function = function_of(
        spec(rated={"pfd": 0.05, "spurious_trip_rate": "1e-5 /h"}, function={"false_demand_rate": "1e-4 /h"})
    )
    assert (function["spurious_trip_rate"], function["mttfs"]) == pytest.approx((1.05e-4, 1 / 1.05e-4))


@pytest.mark.parametrize("method", ["simplified", "iec61508", "time-dependent"])
def test_one_uncertain_device_gives_a_lognormal_pfd(method):
    function = function_of(spec(sil=3, method=method, mttr="0 h", device={"error_factor": 3}))
    spread, sigma = function["uncertainty"], math.log(3) / 1.6449
    assert [spread[key] / 4.38e-4 for key in ("p5", "p50", "p95", "mean")] == pytest.approx(
        [1 / 3, 1, 3, math.exp(sigma**2 / 2)], rel=5e-3
    )
    assert spread["probability"] == pytest.approx(NormalDist().cdf(math.log(1e-3 / 4.38e-4) / sigma), abs=1e-3)


def test_identical_devices_share_a_draw_and_others_do_not():
    def width(twin):
        design = spec(device={"error_factor": 3}, devices={"e": {"error_factor": 3, **twin}}, channel=["d", "e"])
        spread = function_of(design)["uncertainty"]
        return spread["p95"] / spread["p50"]

    assert width({}) == pytest.approx(3, rel=5e-3)
    assert width({"manufacturer": "another"}) < 2.4


def test_redundant_channels_square_the_spread():
    design = spec(voting="1oo2", ccf={"beta": 0}, method="time-dependent", device={"error_factor": 3})
    spread = function_of(design)["uncertainty"]
    assert spread["p95"] / spread["p50"] == pytest.approx(9, rel=1e-2)


def test_the_confidence_is_configurable():
    design = spec(sil=3, device={"error_factor": 3})  # 89% likely
    assert status("core/confidence", design) == "fail"
    assert status("core/confidence", design, '[rules."core/confidence"]\nconfidence = "85%"') == "pass"
    assert not findings(valid(spec()), "core/confidence")


@pytest.mark.parametrize("method", ["simplified", "iec61508", "time-dependent"])
@pytest.mark.parametrize("voting", ["1oo1", "2oo2", "1oo2", "2oo4", "1oo2D"])
@pytest.mark.parametrize("mode", ["low-demand", "continuous"])
def test_a_calculator_gets_each_value_from_the_printed_numbers(method, voting, mode):
    imperfect = (
        {} if method == "simplified" else {"proof_test": {"interval": "1 y", "coverage": 0.9}, "mission_time": "5 y"}
    )
    design = TRIPPING | imperfect | {"ccf": {"beta": 0.05, "moon": "pds"}, "on_detected_fault": "trip-if-lost"}
    figures = subsystem_of(spec(voting=voting, method=method, function={"mode": mode}, **design))
    checked = [
        line
        for each in (figures["working"], figures["spurious"]["working"])
        if each
        for line in lines(each)
        if line.substituted
    ]
    assert checked
    for line in checked:
        assert eval(line.substituted.replace("^", "**"), {"exp": math.exp}) == pytest.approx(
            float(line.value), rel=3e-4, abs=0
        )


def test_explain_shows_the_working():
    said = run(
        "explain",
        write("a.yaml", spec(method="simplified", voting="1oo2", ccf={"beta": 0.1}, device={"lambda_du": 4e-7})),
        "F",
    ).stdout
    assert "= 0.1 * 4e-7 * 8760 / 2 = 1.752e-4  [98%]" in said
    assert "assumed: the simplified method leaves out" in said
    assert "PFDavg is unknown" in run("explain", write("a.yaml", spec(mttr=None)), "F").stdout
    assert "did you mean `F`" in run("explain", "a.yaml", "Ff").stderr
    assert run("explain", write("a.yaml", spec(mttr=8)), "F").exit_code == 2


def test_sampling_a_design_with_thousands_of_tests():
    tests = {"partial_test": {"interval": "1 d", "coverage": 0.6}, "proof_test": {"interval": "1 y", "coverage": 0.9}}
    function = function_of(spec(device={"error_factor": 3}, mission_time="20 y", **tests))
    assert function["uncertainty"]["p95"] == pytest.approx(3e-7 * (0.6 * 12 + 0.3 * 4380 + 0.1 * 87600 + 8), rel=5e-3)
