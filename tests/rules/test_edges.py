"""Every cell of the rules' tables, and both sides of their limits. The values are from the rules' sources."""

import pytest

from support import findings, spec, status, valid

PAIR = {"voting": "1oo2", "ccf": {"beta": "1%"}}
HIGH = {"mode": "high-demand"}


def said(rule, content, **options):
    return findings(valid(content, rulesets=[rule.split("/")[0]], **options), rule)


def grades(rule, content, **options):
    """The severity of each open finding."""
    return [each["severity"] for each in said(rule, content, **options) if each["status"] in ("fail", "unknown")]


@pytest.mark.parametrize(("sil", "limit"), [(1, 20), (2, 10), (3, 5), (4, 2)])
def test_the_highest_beta(sil, limit):
    designs = (spec(sil=sil, voting="1oo2", ccf={"beta": f"{each}%"}) for each in (limit - 0.01, limit))
    assert [status("greenlang/max-beta", each) for each in designs] == ["pass", "fail"]


@pytest.mark.parametrize(("beta", "expected"), [("1%", "pass"), ("0.49%", "fail")])
def test_the_lowest_beta(beta, expected):
    for ccf in ({"beta": beta}, {"beta": "5%", "beta_d": beta}):
        assert status("iec61508/common-cause", spec(voting="1oo2", ccf=ccf)) == expected


@pytest.mark.parametrize(
    ("key", "value", "expected"), [("beta_d", "1%", "pass"), ("beta_d", "0.9%", "fail"), ("beta", "4%", "fail")]
)
def test_no_beta_is_below_its_annex_d_score(key, value, expected):
    ccf = {"annex_d": {"x": 40, "y": 10, "z": 2}, "beta": "5%", key: value}  # S is 50 and SD 130
    assert status("iec61508/common-cause", spec(voting="1oo2", ccf=ccf)) == expected


def test_a_groups_beta_needs_evidence_too():
    group = {"voting": "1oo2", "channel": ["d"], "ccf": {"beta": "1%"}}
    assert status("greenlang/beta-evidence", spec(voting="1oo2", channel=[group], ccf={"score": 10})) == "fail"


FACTS = ("technology", "manufacturer", "model", "batch", "firmware", "actuator")
SCORES = {"sensor": (3, 2, 1, 1, 0, 0), "logic": (0, 2, 2, 0, 1, 0), "final": (2, 2, 1, 1, 0, 3)}


def differing(role, *facts, sil=2, **keys):
    same = dict.fromkeys(FACTS, "one")
    devices = {"d": same, "e": same | dict.fromkeys(facts, "other")}
    return spec(sil=sil, role=role, devices=devices, channels=[["d"], ["e"]], **PAIR | keys)


@pytest.mark.parametrize("role", SCORES)
def test_every_diversity_score(role):
    assert tuple(said("greenlang/diversity", differing(role, fact))[0]["actual"] for fact in FACTS) == SCORES[role]
    assert said("greenlang/diversity", differing(role, *FACTS))[0]["actual"] == 3


def test_the_diversity_that_each_sil_needs_and_that_a_total_implies():
    assert [said("greenlang/diversity", differing("sensor", sil=sil))[0]["limit"] for sil in (1, 2, 3, 4)] == [
        1,
        2,
        3,
        3,
    ]
    totals = (differing("sensor", ccf={"score": total}) for total in (15, 16))
    assert [status("greenlang/diversity-evidence", each) for each in totals] == [None, "fail"]
    assert status("greenlang/diversity", differing(None)) == "unknown"


@pytest.mark.parametrize(
    ("key", "scale"),
    [
        ("cable", ["same-tray", "separate-trays", "separate-routes", "separate-paths"]),
        ("cabinet", ["shared", "separate-compartments", "separate-cabinets", "separate-rooms"]),
        ("environment", ["same-area", "controlled", "separate-zones", "fire-barriers"]),
        ("cable_gap", ["0.3 m", "1 m", "3 m", "3.01 m"]),
    ],
)
def test_one_step_of_separation_for_each_sil(key, scale):
    best = {"cable": "separate-paths", "cabinet": "separate-rooms", "environment": "fire-barriers", "cable_gap": "9 m"}
    for sil in (2, 3, 4):
        designs = (spec(sil=sil, separation=best | {key: step}, **PAIR) for step in scale[sil - 2 : sil])
        assert [status("greenlang/separation", each) for each in designs] == ["fail", "pass"]


@pytest.mark.parametrize(
    ("strategy", "highest"), [("none", 0), ("data-diversity", 2), ("recovery-blocks", 2), ("n-version", 4)]
)
def test_the_sils_that_a_software_strategy_suits(strategy, highest):
    designs = (spec(sil=sil, software_diversity=strategy, **PAIR) for sil in (1, 2, 3, 4))
    assert [status("greenlang/software-diversity", each) for each in designs] == ["pass"] * highest + ["fail"] * (
        4 - highest
    )


@pytest.mark.parametrize(
    ("role", "kind", "expected"), [("logic", "B", "unknown"), ("logic", "A", None), ("sensor", "B", None)]
)
def test_which_subsystems_must_state_a_software_strategy(role, kind, expected):
    design = spec(role=role, devices={"e": {"type": kind}}, channel=["d", "e"], **PAIR)
    assert status("greenlang/software-diversity", design) == expected


@pytest.mark.parametrize(
    ("item", "keys"),
    [("separate_cable_routes", {"separation": {"cable": "same-tray"}}), ("diverse_logic", {"role": "logic"})],
)
def test_a_checklists_yes_can_be_refuted(item, keys):
    designs = (
        spec(ccf_checklist={item: "yes"}, **PAIR | more) for more in (keys, {"separation": {"cable": "separate-trays"}})
    )
    assert [status("greenlang/ccf-checklist", each) for each in designs] == ["fail", "unknown"]


@pytest.mark.parametrize(("rule", "function", "key", "edge"), [("pfd", {}, "pfd", 1e-2), ("pfh", HIGH, "pfh", 1e-6)])
def test_a_bands_edge(rule, function, key, edge):
    designs = [spec(function=function, rated={key: each, "sil": 2}) for each in (edge * 0.999, edge)]
    assert [status(f"iec61508/{rule}-band", each) for each in designs] == ["pass", "fail"]
    assert status("iec61508/rated-sil", designs[0]) == "pass"


@pytest.mark.parametrize(("rate", "expected"), [(1.99e-6, "unknown"), (2e-6, "fail")])
def test_a_figure_that_fails_even_at_best(rate, expected):
    keys = {"device": {"lambda_du": rate}, "mttr": None, "proof_test": {"interval": "10000 h"}}
    assert status("iec61508/pfd-band", spec(**keys)) == expected
    assert [status("core/claims", spec(claims={"pfd": each}, **keys)) for each in (1e-3, 0.1)] == ["fail", "unknown"]


def test_demands_between_the_rarest_tests():
    often = {"id": "t", "rated": {"pfd": 1e-4, "sil": 3}, "proof_test": {"interval": "1 mo"}}
    for rate, expected in (("0.5 /y", []), ("0.51 /y", ["warning"])):
        design = spec(function={"demand_rate": rate}, proof_test={"interval": "4 y"})
        design["functions"][0]["subsystems"].append(often)
        assert grades("iec61508/demand-mode", design) == expected


@pytest.mark.parametrize(("route", "judges"), [(None, "1H 511"), ("1H", "1H"), ("2H", "2H"), ("iec61511", "511")])
def test_which_architecture_rules_a_route_turns_on(route, judges):
    rules = {"1H": "iec61508/sff-constraint", "2H": "iec61508/route-2h", "511": "iec61511/min-hft"}
    report, rated = valid(spec(route=route)), valid(spec(route=route, rated={"pfd": 1e-4, "sil": 3}))
    assert [name for name, rule in rules.items() if findings(report, rule)] == judges.split()
    assert not any(findings(rated, rule) for rule in rules.values())


def test_the_most_optimistic_coverage_is_the_one_that_is_doubted():
    devices = {"d": {"proof_test_coverage": "90%"}, "e": {"proof_test_coverage": "100%"}}
    assert (
        status("iec61511/proof-test-coverage", spec(devices=devices, channel=["d", "e"], mission_time="9 y")) == "fail"
    )
    busy = (spec(function=HIGH, **keys) for keys in ({}, PAIR))
    assert [status("iec61511/proof-test-coverage", each) for each in busy] == [None, "fail"]


REQUIREMENTS = {
    "protects_against": "fire",
    "safe_state": "shut",
    "trigger": "heat",
    "reset": "by hand",
    "bypasses": "keyed",
}
REQUIREMENTS |= {
    "response_time": "1 s",
    "process_safety_time": "9 s",
    "demand_rate": "0.1 /y",
    "trip_direction": "de-energise",
}


@pytest.mark.parametrize("absent", [None, *REQUIREMENTS, "target", "proof_test", "on_detected_fault"])
def test_each_requirement_is_asked_for(absent):
    function = REQUIREMENTS | {"target": {"sil": 2, "mttfs": "9 y"} if absent != "target" else {"sil": 2}}
    design = spec(
        function={key: value for key, value in function.items() if key != absent or key == "target"},
        devices={"e": {"lambda_dd": 1e-7}},
    )
    other = {"id": "t", "channel": ["d", "e"], "proof_test": {"interval": "1 y"}, "on_detected_fault": "repair"}
    design["functions"][0]["subsystems"].append({key: value for key, value in other.items() if key != absent})
    (found,) = said("iec61511/srs-complete", design)
    assert (found["actual"], (absent or "complete") in found["message"]) == (int(bool(absent)), True)


def hazard(*layers, frequency="0.1 /y", **keys):
    cause = {
        "id": "c",
        "frequency": frequency,
        "layers": [{"id": f"L{n}", "pfd": 0.1} | x for n, x in enumerate(layers)],
    }
    lopa = {"tolerable_frequency": "1e-3 /y", "causes": [cause]}
    return spec(top={"hazards": [{"id": "H", "functions": ["F"], "lopa": lopa}]}, **keys)


@pytest.mark.parametrize(
    ("kind", "floor"),
    [("bpcs", 0.1), ("alarm", 0.1), ("relief", 1e-3), ("mechanical", 1e-3), ("sif", 1e-4), ("other", 0.01)],
)
def test_the_lowest_pfd_of_each_kind_of_layer(kind, floor):
    designs = (hazard({"kind": kind, "pfd": each}) for each in (floor, floor * 0.99))
    assert [status("iec61511/bpcs-credit", each) for each in designs] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("layer", "expected"),
    [
        ({"kind": "alarm", "time_available": "10 min"}, "pass"),
        ({"kind": "alarm", "time_available": "9.9 min", "response_time": "1 min"}, "fail"),
        ({"kind": "alarm", "time_available": "10 min", "response_time": "10 min"}, "fail"),
        ({"kind": "relief", "time_available": "2 s", "response_time": "1 s"}, "pass"),
        ({"kind": "other", "time_available": "9 min"}, "fail"),
    ],
)
def test_the_time_to_act(layer, expected):
    assert status("risk/operator-time", hazard(layer)) == expected


def test_demands_that_are_certain_and_that_are_likely():
    designs = (hazard(frequency="1 /y"), hazard({"kind": "relief"}, frequency="2 /y"), hazard(frequency="1.0001 /y"))
    assert [grades("risk/demand-rate", each) for each in designs] == [[], ["warning"], ["error"]]


@pytest.mark.parametrize(("rate", "expected"), [(None, ["warning"]), (1e-7, ["error"])])
def test_a_named_method_with_no_repair_time_to_check_it_by(rate, expected):
    design = spec(method="simplified", mttr=None, devices={"e": {"lambda_dd": rate}}, channel=["d", "e"])
    assert grades("core/method-validity", design) == expected


def test_observed_failures_are_held_against_what_tests_can_find():
    records = {"lifecycle": {"records": [{"device": "d", "hours": 1e7, "failures": 0}]}}
    design = spec(top=records, proof_test={"interval": "1 y", "coverage": "50%"}, mission_time="9 y")
    assert "assumed 5e-8 /h" in next(
        x["message"] for x in said("lifecycle/field-data", design) if x["subject"] == "F/s"
    )


@pytest.mark.parametrize(
    ("last", "interval", "expected", "words"),
    [
        ("2026-12-20", "1 y", "pass", "is due on 2027-12-20"),
        ("2026-11-05", "45 d", "pass", "is due on 2026-12-20"),
        ("2026-11-04", "45 d", "fail", "was due on 2026-12-19"),
        ("2026-09-01", "45 d", "fail", "has fallen due 2 times"),
    ],
)
def test_when_a_proof_test_falls_due(last, interval, expected, words):
    report = valid(spec(proof_test={"interval": interval, "last": last}), rulesets=["lifecycle"])
    (found,) = (
        each
        for each in report["findings"]
        if each["message"].startswith("the proof test")
        and "from" in each["message"]
        and each["rule"] != "lifecycle/due-soon"
    )
    assert (found["status"], words in found["message"]) == (expected, True)


def test_a_changes_dates():
    def change(made, approved):
        entry = {"date": made, "approved_on": approved, "approved_by": "the site", "impact": "a new valve"}
        return spec(top={"lifecycle": {"changes": [entry]}})

    assert status("lifecycle/change-analysed", change("2026-05-01", "2026-05-01")) == "pass"
    assert status("lifecycle/change-approved", change("2027-01-01", "2026-05-01")) == "fail"


def test_a_claimed_sil_is_held_against_the_lowest_barrier():
    design = spec(function={"claims": {"sil": 3}}, rated={"pfd": 5e-3, "sil": 1})
    assert said("core/claims", design)[0]["actual"] == 1


@pytest.mark.parametrize(
    ("keys", "expected"), [({"sil": 3}, "pass"), ({"sil": 4}, "fail"), ({"sil": 4, **PAIR}, "pass")]
)
def test_route_1h_at_its_limit(keys, expected):
    assert status("iec61508/sff-constraint", spec(**keys)) == expected  # type A, with an SFF of 90%
