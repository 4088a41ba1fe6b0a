"""Shock models, fault trees and Markov models, against one another and against sums over every state."""

import itertools
import math
from pathlib import Path

import pytest
from ruamel.yaml import YAML

import silcheck
from silcheck.reliability.markov import Chain, Solution
from support import TODAY, blocks, findings, function_of, refusal, run, spec, status, subsystem_of, valid, write

T, RATE, BETA = 8760, 1e-6, 0.05
DEVICE = {"lambda_du": RATE, "lambda_s": 3e-6}
HIGH = {"mode": "high-demand"}


def tree(gates, events="abc", groups=("abc",), **own):
    listed = {name: own.get(name, {"device": "d"}) for name in events}
    return {"top": "top", "gates": gates, "events": listed, "common_cause": [{"events": list(each)} for each in groups]}


def fixed(probability):
    return {"probability": probability, "source": "assumed"}


def chain(n, rate=RATE):
    """Any two of n failures are dangerous."""
    states = {"ok": {"effect": "working"}, "one": {"effect": "working", "after_test": "ok"}}
    states["lost"] = {"effect": "dangerous", "after_test": "ok"}
    moves = [("ok", "one", n * (1 - BETA) * rate), ("one", "lost", ((n - 1) * (1 - BETA) + BETA) * rate)]
    transitions = [{"from": a, "to": b, "rate": each} for a, b, each in moves]
    transitions.append({"from": "ok", "to": "lost", "rate": BETA * rate, "common_cause": True})
    return {"initial": "ok", "states": states, "transitions": transitions}


def design(**keys):
    return spec(**{"device": DEVICE, "mttr": "0 h", "ccf": {"beta": BETA}, **keys})


def mean(function, end=T, steps=2000):
    return sum(function((step + 0.5) * end / steps) for step in range(steps)) / steps


def u(rate, age):
    return -math.expm1(-rate * age)


@pytest.mark.parametrize(("voting", "names"), [("1oo2", "ab"), ("2oo3", "abc")])
@pytest.mark.parametrize(("function", "figure"), [({}, "pfd_avg"), (HIGH, "pfh")])
def test_a_vote_a_tree_and_a_markov_model_agree(voting, names, function, figure):
    forms = [
        {"voting": voting},
        {"fault_tree": tree({"top": {"at_least": 2, "of": list(names)}}, names, [names])},
        {"voting": voting, "markov": chain(len(names))},
    ]
    vote, *others = (subsystem_of(design(function=function, **form)) for form in forms)
    assert [each["method"] for each in others] == ["fault-tree", "markov"]
    for each in others:
        assert each[figure] == pytest.approx(vote[figure], rel=0.01)
        assert (each["hft"], each["beta"], each["architecture_sil"]) == (1, BETA, vote["architecture_sil"])


def by_every_set(weights, r, ages, rate):
    """The probability that r or more are down, and the rate of coming to that, by listing the sets."""
    n = len(weights)
    sets = [frozenset(each) for k in range(1, n + 1) for each in itertools.combinations(range(n), k)]
    rates = {each: rate * weights[len(each) - 1] / math.comb(n - 1, len(each) - 1) for each in sets}
    states = {frozenset(): 1.0}
    # A cause still holds those of its channels that have not been tested since.
    spans = [
        (frozenset(i for i in x if ages(x, i) >= end), rates[x], end - start)
        for x in sets
        for start, end in itertools.pairwise(sorted({0, *(ages(x, i) for i in x)}))
    ]
    for each, own_rate, hours in spans:
        p, after = u(own_rate, hours), {}
        for down, chance in states.items():
            after[down] = after.get(down, 0) + chance * (1 - p)
            after[down | each] = after.get(down | each, 0) + chance * p
        states = after
    lost = sum(chance for down, chance in states.items() if len(down) >= r)
    flow = sum(c * rates[x] for down, c in states.items() for x in sets if len(down) < r <= len(down | x))
    return lost, flow / (1 - lost)


@pytest.mark.parametrize("test", [{}, {"staggered": True}, {"staggered": True, "on_failure": "test-all"}])
def test_a_shock_model_equals_the_listing_of_every_set(test):
    weights = [0.8, 0.2 * 0.5, 0.2 * 0.5 * 0.7, 0.2 * 0.5 * 0.3]
    keys = {"voting": "2oo4", "ccf": {"mgl": [0.2, 0.5, 0.3]}, "proof_test": {"interval": "1 y", **test}}
    found = subsystem_of(design(device={"lambda_du": 2e-5}, function=HIGH, **keys))

    def at(time):
        own = [(time - index * T / 4 * bool(test)) % T for index in range(4)]
        return by_every_set(weights, 3, lambda x, i: min(own[j] for j in x) if len(test) > 1 else own[i], 2e-5)

    expected = [mean(lambda time, part=part: at(time)[part], steps=120) for part in (0, 1)]
    assert [found["pfd_avg"], found["pfh"]] == pytest.approx(expected, rel=1e-4)
    assert found["beta"] == 0.2


def test_alpha_factors_of_the_atwood_model_and_back():
    shocks = subsystem_of(design(voting="2oo4", ccf={"atwood": {"rho": 0.33}}))
    assert shocks["alpha_factors"] == pytest.approx([0.955588, 0.031478, 0.010336, 0.002598], abs=1e-6)
    factors = {"alpha": shocks["alpha_factors"]}
    four = tree({"top": {"at_least": 3, "of": list("abcd")}}, "abcd", ["abcd"])
    for form in ({"voting": "2oo4"}, {"fault_tree": four}):
        assert subsystem_of(design(ccf=factors, **form))["pfd_avg"] == pytest.approx(shocks["pfd_avg"])
    staggered = design(voting="2oo4", ccf=factors, proof_test={"interval": "1 y", "staggered": True})
    assert subsystem_of(staggered)["beta"] == pytest.approx(1 - 0.955588, abs=1e-6)
    assert subsystem_of(design(voting="2oo4"))["alpha_factors"] is None


def test_32_channels_with_only_lethal_shocks_are_the_beta_model():
    keys = {"voting": "30oo32", "method": "time-dependent"}
    shocks = design(ccf={"atwood": {"rho": 0, "lethal_ratio": BETA}}, **keys)
    assert subsystem_of(shocks)["pfd_avg"] == pytest.approx(subsystem_of(design(**keys))["pfd_avg"])


def test_shocks_that_never_defeat_the_vote_are_warned_of():
    report = valid(design(voting="2oo4", ccf={"alpha": [0.98, 0.02, 0, 0]}))
    open_ones = [each for each in findings(report, "iec61508/common-cause") if each["status"] == "fail"]
    assert [(each["aspect"], each["severity"]) for each in open_ones] == [("lethal", "warning")]


def test_a_tree_is_averaged_over_time_with_each_events_own_tests():
    gates = {"top": {"and": ["left", "right"]}, "left": {"or": ["a", "c"]}, "right": {"or": ["b", "c"]}}
    own = {"b": {"device": "d", "interval": "8 mo", "offset": "1 mo"}, "c": fixed(1e-5)}
    found = subsystem_of(design(fault_tree=tree(gates, groups=(), **own)))
    expected = mean(lambda t: 1 - (1 - 1e-5) * (1 - u(RATE, t % T) * u(RATE, (t - 730) % 5840)), 2 * T, 2400)
    assert (found["pfd_avg"], found["hft"]) == (pytest.approx(expected, rel=1e-5), 0)
    assert [each["events"] for each in found["fault_tree"]["cut_sets"]] == [["a", "b"], ["c"]]


def test_not_and_xor():
    gates = {"top": {"xor": ["a", "other"]}, "other": {"not": "b"}}
    events = {"a": fixed(0.1), "b": fixed(0.3)}
    found = subsystem_of(design(fault_tree=tree(gates, "ab", (), **events), function=HIGH))
    assert (found["pfd_avg"], found["pfh"]) == (pytest.approx(0.1 * 0.3 + 0.9 * 0.7), None)


def test_an_imperfect_test_in_a_tree_equals_the_vote():
    keys = {"proof_test": {"interval": "1 y", "coverage": "80%"}, "mission_time": "10 y", "mttr": "8 h"}
    keys |= {"partial_test": {"interval": "3 mo", "coverage": "50%"}, "device": DEVICE | {"error_factor": 3}}
    vote = function_of(design(voting="1oo2", **keys))
    found = function_of(design(fault_tree=tree({"top": {"and": ["a", "b"]}}, "ab", ["ab"]), **keys))
    assert found["pfd_avg"] == pytest.approx(vote["pfd_avg"])
    assert found["uncertainty"]["p95"] == pytest.approx(vote["uncertainty"]["p95"], rel=0.01)


def test_a_fixed_probability_is_no_fault_tolerance():
    both = tree({"top": {"and": ["a", "b"]}}, "ab", (), b=fixed(0.1))
    assert subsystem_of(design(fault_tree=both))["hft"] == 0


@pytest.mark.parametrize(
    ("groups", "expected"), [((), "fail"), (["ab"], "fail"), (["ab", "cd"], "fail"), (["ab", "cd", "abcd"], "pass")]
)
def test_redundancy_in_a_tree_needs_a_common_cause(groups, expected):
    four = tree({"top": {"and": list("abcd")}}, "abcd", groups)
    assert status("iec61508/common-cause", design(fault_tree=four)) == expected


def test_a_markov_models_trips_and_a_state_that_tests_miss():
    states = {"ok": {"effect": "working"}, "hidden": {"effect": "dangerous"}, "off": {"effect": "safe"}}
    moves = [{"from": "ok", "to": "hidden", "rate": RATE}, {"from": "ok", "to": "off", "rate": 1e-5}]
    model = {
        "initial": "ok",
        "states": states,
        "transitions": [*moves, {"from": "off", "to": "ok", "mean_time": "1 h"}],
    }
    assert "mission_time" in subsystem_of(design(markov=model))["unknown"]
    found = subsystem_of(design(markov=model, mission_time="10 y"))
    assert found["pfd_avg"] == pytest.approx(mean(lambda t: u(RATE, t), 10 * T), rel=1e-4)
    assert found["spurious_trip_rate"] == pytest.approx(1e-5 * (1 - found["pfd_avg"]))


def test_a_backup_cannot_hide_behind_another_group():
    gates = {"top": {"and": ["a", "other"]}, "other": {"or": ["b", "c"]}}
    assert status("iec61508/common-cause", design(fault_tree=tree(gates, groups=["ac"]))) == "fail"


@pytest.mark.parametrize("groups", [["abcdef"], ["ad", "be", "cf"]])
def test_a_group_of_channels_of_several_devices_equals_the_vote(groups):
    gates = {"top": {"and": ["left", "right"]}, "left": {"or": list("abc")}, "right": {"or": list("def")}}
    found = design(fault_tree=tree(gates, "abcdef", groups))
    vote = subsystem_of(design(voting="1oo2", channel=["d"] * 3, method="time-dependent"))
    assert subsystem_of(found)["pfd_avg"] == pytest.approx(vote["pfd_avg"])
    assert status("iec61508/common-cause", found) == "pass"


def with_moves(*moves, **states):
    model = chain(2)
    return model | {"transitions": [*model["transitions"], *moves], "states": model["states"] | states}


REPAIR = {"from": "one", "to": "ok", "mean_time": "8 h"}


@pytest.mark.parametrize(
    ("keys", "aspects"),
    [
        ({}, []),
        ({"markov": chain(2, RATE / 10)}, ["undetected"]),
        ({"markov": with_moves(REPAIR)}, ["undetected"]),
        ({"voting": "1oo3"}, ["undetected"]),
        ({"proof_test": {"interval": "1 y", "coverage": "90%"}}, ["missed"]),
        ({"ccf": {"beta": "10%"}}, ["beta"]),
        ({"markov": with_moves({"from": "ok", "to": "off", "rate": 6e-7}, off={"effect": "safe"})}, ["safe"]),
    ],
)
def test_a_markov_model_meets_its_devices_data(keys, aspects):
    report = valid(design(**{"voting": "1oo2", "markov": chain(2), "mission_time": "10 y", **keys}))
    assert [each["aspect"] for each in findings(report, "core/markov-rates") if each["status"] != "pass"] == aspects


def test_a_markov_model_follows_its_devices():
    records = {"lifecycle": {"records": [{"device": "d", "hours": "1e6 h", "failures": 5}]}}
    vote, model = (function_of(design(voting="1oo2", top=records, **form)) for form in ({}, {"markov": chain(2)}))
    assert model["with_experience"]["rate"]["pfd_avg"] == pytest.approx(
        vote["with_experience"]["rate"]["pfd_avg"], rel=0.03
    )
    assert subsystem_of(design(voting="1oo4", markov=chain(4)))["hft"] == 1
    spread = [
        function_of(design(voting="1oo2", device=DEVICE | {"error_factor": 3}, **form))["uncertainty"]["p95"]
        for form in ({}, {"markov": chain(2)})
    ]
    assert spread[1] == pytest.approx(spread[0], rel=0.01)


@pytest.mark.parametrize(("mode", "figure"), [("low-demand", "pfd_avg"), ("high-demand", "pfh")])
def test_a_shock_models_percentiles_are_its_figures_at_the_rates_percentiles(mode, figure):
    test = {"interval": "1 y", "coverage": "90%", "staggered": True}
    keys = {"voting": "4oo8", "proof_test": test, "mission_time": "13 y", "function": {"mode": mode}}
    keys["ccf"] = {"atwood": {"rho": 0.2, "shock_ratio": 0.4, "lethal_ratio": 0.005}}
    found = function_of(spec(device={"lambda_du": 9e-7, "error_factor": 10}, **keys))["uncertainty"]
    for name, rate in (("p5", 9e-8), ("p50", 9e-7), ("p95", 9e-6)):
        assert found[name] == pytest.approx(function_of(spec(device={"lambda_du": rate}, **keys))[figure], rel=0.005)


def test_two_uncertain_devices_spread_a_shock_model_as_they_do_its_beta():
    devices = {"e": {"lambda_du": 1e-6, "lambda_dd": 2e-5, "error_factor": 5, "proof_test_coverage": 0.6}}
    keys = {"device": {"lambda_du": 2e-6, "error_factor": 10, "proof_test_coverage": 0.99}, "devices": devices}
    keys |= {"voting": "1oo2", "channel": ["d", "e"], "mission_time": "10 y", "method": "time-dependent"}
    shocks, beta = (function_of(spec(ccf=ccf, **keys))["uncertainty"] for ccf in (MGL, {"beta": 0.1, "beta_d": 0.1}))
    assert shocks == pytest.approx(beta, rel=0.01)


MGL = {"mgl": [0.1]}
OR = {"top": {"or": list("abc")}}


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"voting": "2oo4", "ccf": {"alpha": [0.9, 0.1]}}, "a group of 4 needs 4"),
        ({"voting": "1oo2", "ccf": {"alpha": [0.9, 0.01]}}, "add up to 0.91"),
        ({"voting": "1oo2", "ccf": {"mgl": [0.1], "beta": 0.1}}, "cannot be stated together"),
        ({"voting": "1oo2", "ccf": {"atwood": {"rho": 0.5, "shock_ratio": 3}}}, "shocks alone exceed"),
        ({"fault_tree": tree({"top": {"or": ["a", "b"]}})}, "`c` does not lead to the top"),
        ({"fault_tree": tree({"top": {"or": ["a", "b", "c", "top"]}})}, "among its own inputs"),
        ({"fault_tree": tree({"top": {"and": ["a", "a", "b", "c"]}})}, "an input twice"),
        ({"fault_tree": tree({"top": {"at_least": 4, "of": list("abc")}})}, "can never fail"),
        ({"fault_tree": tree({"top": {"or": ["a", "b", "x"]}})}, "unknown gate or event `x`"),
        ({"fault_tree": tree(OR, groups=["ab", "bc"])}, "overlaps"),
        ({"fault_tree": tree(OR, a={"device": "x"})}, "unknown device"),
        ({"fault_tree": tree(OR, a={"device": "d", "interval": "2 y"})}, "longer than the subsystem's"),
        ({"fault_tree": tree(OR, groups=(), a={"probability": 0.1})}, "has no `source`"),
        ({"fault_tree": tree(OR), "voting": "1oo3"}, "cannot be stated together"),
        ({"markov": chain(2) | {"initial": "new"}}, "unknown state `new`"),
        ({"markov": chain(2) | {"transitions": chain(2)["transitions"][::2]}}, "from `one`, no failures lead"),
    ],
)
def test_a_model_that_cannot_be_meant_is_refused(keys, said):
    assert said in refusal(design(**keys))


def test_the_manuals_examples_check_draw_and_survive_a_spreadsheet():
    parts = [YAML(typ="safe").load(text)[0] for text in blocks("docs/models.md", "yaml")]
    names = ("module", "transmitter", "power-supply", "valve")
    whole = spec(devices=dict.fromkeys(names, DEVICE), function={"subsystems": parts})
    whole["defaults"] = {"mttr": "8 h", "proof_test": {"interval": "1 y"}}
    report = valid(whole)
    figures = [each["pfd_avg"] for each in report["specs"][0]["functions"][0]["subsystems"]]
    assert None not in figures
    assert [each["aspect"] for each in findings(report, "core/single-point")] == ["supply"]
    assert 'aria-label="Fault tree of blind"' in run("check", write("a.yaml", whole), "--format", "html").stdout
    assert "minimal cut sets" in run("explain", "a.yaml", "F").output
    run("export", "a.yaml", "--output", "a.csv")
    assert run("import", "a.csv", "--output", "back").exit_code == 0
    again = silcheck.check(Path("back"), as_of=TODAY)["specs"][0]["functions"][0]["subsystems"]
    assert [each["pfd_avg"] for each in again] == figures


def test_the_share_of_failures_that_defeat_a_vote():
    found = findings(valid(design(voting="2oo4", ccf={"atwood": {"rho": 0.2}})), "iec61508/common-cause")
    expected = 4 * 0.405 * 0.2**3 * 0.8 + 0.405 * 0.2**4 + 0.005
    assert next(each["actual"] for each in found if each["aspect"] == "lethal") == pytest.approx(expected)


def test_a_markov_chain_at_one_time():
    solution = Solution(Chain([(0, 1, RATE), (0, 2, RATE / 4)], [0, 0, 2], T, 3 * T))
    survived = (1 - u(1.25 * RATE, T) / 5) ** 2  # two tests, each missing a fifth of the failures
    assert solution.at(2.5 * T)[1] == pytest.approx(survived * 0.8 * u(1.25 * RATE, T / 2))


@pytest.mark.parametrize("response", ["repair", "trip-if-lost"])
def test_lethal_shocks_treat_detected_failures_as_beta_does(response):
    keys = {
        "voting": "1oo2",
        "method": "time-dependent",
        "on_detected_fault": response,
        "function": HIGH,
        "mttr": "8 h",
    }
    keys["device"] = DEVICE | {"lambda_dd": 5e-6}
    shocks, plain = subsystem_of(design(ccf={"mgl": [BETA]}, **keys)), subsystem_of(design(**keys))
    assert [shocks["pfd_avg"], shocks["pfh"]] == pytest.approx([plain["pfd_avg"], plain["pfh"]])
