"""Each kind of unearned credit, and the sound design that it must be told from."""

import pytest

from designs import CERTIFIED, CREDIT, FLAWS, PAIR, RELAY, SOUND, TREE, changed, objections, sound, written
from support import findings, function_of, spec, valid, worst


@pytest.mark.parametrize("design", range(len(SOUND)))
def test_a_sound_design_draws_no_warning(design):
    assert objections(changed(sound(), SOUND[design])) == set()


@pytest.mark.parametrize("flaw", FLAWS)
def test_each_flaw_is_found(flaw):
    base, change, finding = FLAWS[flaw]
    assert objections(changed(sound(), base)) == set()
    assert finding in objections(changed(sound(), base | change))


@pytest.mark.parametrize(
    "design",
    [
        RELAY | {"xv.lambda_dd": "500 FIT", "xv.diagnostic_interval": None, "valve.second_shutdown_path": None},
        RELAY | {"xv.diagnostic_interval": "1 h", "F.demand_rate": "1 /wk"},
        CERTIFIED
        | {
            "valve.rated.proof_test_interval": None,
            "plc.rated.proof_test_interval": None,
            "plc.proof_test.interval": "5 y",
        },
        {"F.trip_direction": "energise", "F.supply_monitoring": "undervoltage alarm and line monitoring"},
    ],
)
def test_nothing_is_said_where_the_verdict_holds(design):
    assert objections(changed(sound(), design)) == set()


def test_the_finding_names_the_key_and_the_figure_without_the_credit():
    report = valid(changed(sound(), RELAY | {"xv.diagnostic_interval": None}))
    (found,) = findings(report, CREDIT)
    assert ("`diagnostic_interval`" in found["remedy"], "PFH is 5.02e-6 /h" in found["message"]) == (True, True)
    assert report["specs"][0]["functions"][0]["sil"]["achieved"] is None


def test_credits_that_matter_only_together_are_each_named():
    rating = {"valve.rated.pfd": 2e-3, "plc.rated.pfd": 2e-3}  # each triples; the LOPA allows 9e-3
    for name in ("plc", "valve"):
        rating |= {f"{name}.rated.proof_test_interval": None, f"{name}.proof_test": {"interval": "3 y"}}
    report = valid(changed(sound(), CERTIFIED | rating))
    assert [each["aspect"] for each in findings(report, CREDIT)] == ["plc:certificate", "valve:certificate"]


def test_a_markov_model_is_held_to_its_vote():
    model = written("markov", 1, 2, 0.05, 4e-8) | {"pt.lambda_dd": "0 FIT", "pt.lambda_s": "900 FIT"}
    assert worst(valid(changed(sound(), PAIR | model)), CREDIT) is None
    unmodelled = {"pt.lambda_dd": "90000 FIT", "sensors.mttr": "200 h"}  # 5% of 9e-5 x 200 h is 9e-4
    assert worst(valid(changed(sound(), PAIR | model | unmodelled)), CREDIT) == "unknown"
    assert worst(valid(changed(sound(), model | {"sensors.voting": "2oo2"})), "core/markov-rates") == "fail"


@pytest.mark.parametrize(("source", "expected"), [("assumed", "unknown"), ("study 4", None)])
def test_a_fixed_probability_that_backs_a_device_up_needs_a_document(source, expected):
    events = {"xv": {"device": "d"}, "luck": {"probability": 0.01, "source": source}}
    tree = {"top": "lost", "gates": {"lost": {"and": ["xv", "luck"]}}, "events": events}
    assert worst(valid(spec(fault_tree=tree, device={"lambda_du": 1e-5})), CREDIT) == expected


def test_a_tree_events_own_test_falls_due():
    tree = {"top": "lost", "gates": {"lost": {"or": ["a"]}}, "events": {"a": {"device": "d", "interval": "1 mo"}}}
    design = spec(fault_tree=tree, proof_test={"interval": "1 y", "last": "2026-06-01"})
    assert worst(valid(design, rulesets=["lifecycle"]), "lifecycle/proof-test-due") == "fail"
    tree["events"]["a"]["last"] = "2026-12-01"
    assert worst(valid(design, rulesets=["lifecycle"]), "lifecycle/proof-test-due") == "pass"


@pytest.mark.parametrize(
    ("change", "level"), [({}, 3), ({"xv.systematic_capability": None}, None), ({"plc.rated.sil": 2}, 2)]
)
def test_a_functions_capability_needs_every_devices(change, level):
    assert function_of(changed(sound(), change))["sil"]["systematic"] == level


@pytest.mark.parametrize("hft", [None, 0])
def test_sil_4_needs_a_certificates_fault_tolerance(hft):
    design = spec(
        sil=4, rated={"pfd": 1e-5, "sil": 4} | ({} if hft is None else {"hft": hft}), top={"standard": "iec61508"}
    )
    assert (valid(design)["verdict"], function_of(design)["sil"]["architecture"]) == ("fail", 3)


def test_1oo2d_that_runs_on_counts_its_detected_common_cause():
    design = {"voting": "1oo2D", "ccf": {"beta": "2%"}, "on_detected_fault": "repair", "switchover": "100%"}
    report = valid(spec(device={"lambda_dd": "9900 FIT"}, function={"mode": "continuous"}, **design))
    assert (report["specs"][0]["functions"][0]["pfh"] > 0.02 * 1e-5, worst(report, CREDIT)) == (True, "fail")


@pytest.mark.parametrize("method", ["lopa", "event_tree"])
def test_a_high_demand_function_is_judged_by_its_pfh(method):
    study = {"H.lopa.tolerable_frequency": "1e-3 /y", "cause.frequency": "10 /h"}
    if method == "event_tree":
        study = TREE | {
            "H.event_tree.frequency": "10 /h",
            "H.event_tree.outcomes": [
                TREE["H.event_tree"]["outcomes"][0] | {"tolerable_frequency": "1e-3 /y"},
                TREE["H.event_tree"]["outcomes"][1],
            ],
        }
    busy = {key: value for key, value in RELAY.items() if key != "hazards"}
    report = valid(changed(sound(), busy | study))
    hazard = report["specs"][0]["hazards"][0]
    assert (hazard["required_sil"], hazard["required_pfd"], report["verdict"]) == (1, None, "pass")
    assert hazard["required_pfh"] == pytest.approx(1e-3 / 8760 / 0.1)
    assert valid(changed(sound(), busy | study | {"F.target.sil": 1, "xv.lambda_du": "2000 FIT"}))["verdict"] == "fail"


def test_an_unbounded_risk_reduction_is_null():
    rated = {"pfd": 0, "sil": 2, "spurious_trip_rate": "0 /y", "source": "certificate 8"}
    report = valid(
        spec(rated=rated, function={"target": {"sil": 2, "rrf": 500, "mttfs": "9 y"}, "claims": {"rrf": 900}})
    )
    function = report["specs"][0]["functions"][0]
    assert (function["rrf"], function["mttfs"], report["verdict"]) == (None, None, "pass")
    assert "e30" not in str([(each["actual"], each["message"]) for each in report["findings"]])


@pytest.mark.parametrize(
    ("accepted", "expected"),
    [("0.1 /y", "waived"), ("0.01 /y", "fail"), ("0.1", "fail"), ("10%", "fail"), ("5 h", "fail")],
)
def test_a_waivers_figure_needs_the_findings_unit(accepted, expected):
    waiver = {
        "rule": "iec61511/spurious-trips",
        "subject": "F",
        "reason": "r",
        "approved_by": "a",
        "expires": "2030-01-01",
    }
    strict = {"F.target.spurious_trip_rate": "0.005 /y", "waivers": [waiver | {"accepted": accepted}]}
    report = valid(changed(sound(), strict))
    assert worst(report, "iec61511/spurious-trips") == expected
    assert ("/y`" in (findings(report, "core/waivers")[0]["remedy"] or "")) == ("/y" not in accepted)


def tree_of(*branches, tolerable="9e-5 /y", frequency="0.1 /y"):
    """Harm follows if every answer is yes."""
    names = [each["id"] for each in branches]
    safe = [dict.fromkeys(names[:at], True) | {name: False} for at, name in enumerate(names)]
    harm = {"id": "harm", "tolerable_frequency": tolerable, "paths": [dict.fromkeys(names, True)]}
    tree = {"frequency": frequency, "branches": list(branches), "outcomes": [harm, {"id": "safe", "paths": safe}]}
    return {"hazards": [{"id": "H", "functions": ["F"], "event_tree": tree}]}


TRIP = {"id": "trip", "protection_fails": True}


@pytest.mark.parametrize(
    ("branches", "rule"),
    [
        ([{"id": f"loop-{n}", "kind": "bpcs", "probability": 0.1} for n in range(3)], "iec61511/bpcs-credit"),
        ([{"id": "ghost", "kind": "sif", "probability": 0.01}], "risk/weak-assessment"),
        ([{"id": "XV-1", "kind": "mechanical", "probability": 0.01}], "iec61511/layer-independence"),
    ],
)
def test_a_tree_takes_no_credit_that_a_lopa_is_refused(branches, rule):
    assert {each[0] for each in objections(changed(sound(), tree_of(TRIP, *branches)))} == {rule}


def test_thinning_the_demands_does_not_lower_a_pfh():
    chance = {"id": "guard-open", "probability": 0.01}
    for branches, status in (((chance, TRIP), "fail"), ((TRIP, chance), "pass")):  # a PFH of 1e-7 is 9e-4 a year
        design = changed(sound(), RELAY | tree_of(*branches, frequency="1000 /y"))
        assert worst(valid(design), "risk/outcome-frequency") == status
