from itertools import product

import pytest

from silcheck.reliability.risk import required_pfd
from silcheck.spec.model.calibration import default_table
from silcheck.spec.model.default_tables import DEFAULT_TABLES
from support import check, findings, refusal, run, spec, status, valid, write


def guarded(pfd=5e-3, sil=2, function=None, top=None, **hazard):
    hazard = {key: value for key, value in ({"id": "H", "functions": ["F"]} | hazard).items() if value is not None}
    rated = {"pfd": pfd, "pfh": pfd / 1e4, "sil": 3}
    return spec(sil=sil, rated=rated, tags=["XV-1"], function=function, top={"hazards": [hazard], **(top or {})})


def lopa(*layers, tolerable="1e-3 /y", **cause):
    listed = [{"id": f"L{n}", "kind": "other", "pfd": 0.1} | layer for n, layer in enumerate(layers)]
    return {
        "lopa": {
            "tolerable_frequency": tolerable,
            "causes": [{"id": "c", "frequency": "0.1 /y", "layers": listed} | cause],
        }
    }


def figures(**hazard):
    return valid(guarded(**hazard))["specs"][0]["hazards"][0]


@pytest.mark.parametrize(
    ("design", "pfd", "sil"),
    [
        (lopa(tolerable="0.0003 /y", frequency="0.4 /y"), 7.5e-4, 3),  # NIOSH Example 2
        (lopa({}, tolerable="1e-6 /y", frequency="0.5 /y", modifiers={"a": 0.9, "b": 0.3}), 1e-6 / 0.0135, 4),
        (lopa(tolerable="9e-5 /y", frequency="0.045 /y", modifiers={"a": 0.2}), 0.01, 1),
        (lopa({}), 0.1, 0),
        (lopa({}, {}, {}), 1, 0),
        (lopa(tolerable="1e-6 /y"), 1e-5, 4),
        (lopa(tolerable="0.99e-6 /y"), 0.99e-5, 5),
        (lopa({"id": "twice"}, {"id": "twice"}), 0.1, 0),
        (lopa({"kind": "alarm", "time_available": "20 min", "response_time": "20 min"}), 0.01, 1),
        (
            {
                "lopa": {
                    "tolerable_frequency": "1e-3 /y",
                    "causes": [{"id": n, "frequency": f"0.{n} /y"} for n in (1, 3)],
                }
            },
            2.5e-3,
            2,
        ),
    ],
)
def test_lopa(design, pfd, sil):
    found = figures(**design)
    assert (found["required_pfd"], found["required_sil"]) == (pytest.approx(pfd), sil)


def test_every_default_table_is_whole_and_monotone():
    assert not [fault.message for name in DEFAULT_TABLES for fault in default_table(name).problems_as(name)]


def test_niosh_table_10():
    index = {"frequent": "AAAB", "probable": "AABC", "occasional": "ABBC", "remote": "BCCD", "improbable": "BCCD"}
    for frequency, row in index.items():
        for severity, letter in zip(("Catastrophic", "Critical", "Marginal", "Negligible"), row, strict=True):
            assert figures(risk_matrix={"severity": severity, "frequency": frequency})["required_sil"] == "DCBA".index(
                letter
            )


def test_asil_is_the_sum_of_its_classes_and_never_a_sil():
    for s, e, c in product(range(4), range(5), range(4)):
        expected = {7: "A", 8: "B", 9: "C", 10: "D"}.get(s + e + c, "QM") if s and e and c else "QM"
        assert (
            default_table("asil").cell({"severity": f"S{s}", "exposure": f"E{e}", "controllability": f"C{c}"})
            == expected
        )
    found = figures(asil={"severity": "S3", "exposure": "E4", "controllability": "C3"})
    assert (found["asil"], found["required_sil"]) == ("D", None)


def test_each_step_of_the_risk_graph_adds_a_sil():
    for c, f, p, w in product(range(4), range(2), range(2), range(3)):
        path = {
            "consequence": f"C{'ABCD'[c]}",
            "exposure": f"F{'AB'[f]}",
            "avoidance": f"P{'AB'[p]}",
            "demand": f"W{w + 1}",
        }
        assert int(default_table("risk_graph").cell(path)) == (max(c + f + p + w - 2, 0) if c else 0)


@pytest.mark.parametrize(
    ("consequence", "risk_class", "rate"),
    [("catastrophic", "I", 1e-7), ("critical", "II", 1e-6), ("marginal", "III", 1e-5), ("negligible", "III", 1e-4)],
)
def test_the_lectures_tolerable_hazard_rates(consequence, risk_class, rate):
    found = figures(risk_class={"consequence": consequence, "frequency": "occasional"})
    assert (found["risk_class"], found["tolerable_rate"]) == (risk_class, rate)


def test_the_strictest_method_counts():
    assert figures(risk_matrix={"severity": "catastrophic", "frequency": "probable"}, **lopa())["required_sil"] == 3


def tree(tolerable="3e-5 /y", **changes):
    outcomes = [
        {"id": "safe", "paths": [{"trip": False}, {"trip": True, "ignites": False}]},
        {"id": "fire", "paths": [{"trip": True, "ignites": True}], "tolerable_frequency": tolerable},
    ]
    branches = [{"id": "trip", "protection_fails": True}, {"id": "ignites", "probability": 0.3}]
    return {"event_tree": {"frequency": "0.01 /y", "branches": branches, "outcomes": outcomes} | changes}


def test_an_event_trees_outcomes():
    found = figures(**tree())
    assert [each["frequency"] * 8760 for each in found["outcomes"]] == pytest.approx([0.01 - 1.5e-5, 1.5e-5])
    assert found["required_pfd"] == pytest.approx(0.01)


NONE = {"functions": None}
BUSY = {"function": {"mode": "continuous"}}
CLASS_I = {"risk_class": {"consequence": "critical", "frequency": "probable"}}
BPCS, ALARM = {"kind": "bpcs"}, {"kind": "alarm"}


def matrix(likelihood, **more):
    return {"sil": 3, "severity_matrix": {"layers": 1, "severity": "extensive", "likelihood": likelihood, **more}}


@pytest.mark.parametrize(
    ("rule", "design", "expected"),
    [
        ("risk/target-sil", lopa(tolerable="1e-4 /y"), "pass"),
        ("risk/target-sil", lopa(tolerable="0.99e-4 /y"), "fail"),
        ("risk/target-sil", {"sil": 4} | lopa(tolerable="1e-7 /y"), "fail"),
        ("risk/target-sil", matrix("high", justification="study 4"), "fail"),
        ("risk/target-sil", matrix("low"), "fail"),
        ("risk/target-sil", matrix("low", justification="study 4"), "pass"),
        ("risk/required-pfd", lopa(tolerable="5e-4 /y"), "pass"),
        ("risk/required-pfd", lopa(tolerable="4.99e-4 /y"), "fail"),
        ("risk/required-pfd", {"pfd": 0} | lopa(), "unknown"),
        ("risk/hazard-covered", lopa(), "pass"),
        ("risk/hazard-covered", NONE | lopa(tolerable="0.1 /y"), "pass"),
        ("risk/hazard-covered", NONE | lopa(tolerable="0.09 /y"), "fail"),
        ("risk/hazard-covered", NONE | CLASS_I, "fail"),
        ("risk/hazard-covered", NONE | {"asil": {"severity": "S1", "exposure": "E3", "controllability": "C3"}}, "fail"),
        ("risk/hazard-covered", NONE | {"asil": {"severity": "S1", "exposure": "E3", "controllability": "C2"}}, "pass"),
        ("risk/hazard-covered", {}, "unknown"),
        ("risk/tolerable-rate", BUSY | CLASS_I | {"pfd": 0.01}, "pass"),
        ("risk/tolerable-rate", BUSY | CLASS_I | {"pfd": 0.0101}, "fail"),
        ("risk/tolerable-rate", CLASS_I | {"pfd": 0.01}, "pass"),
        ("risk/tolerable-rate", CLASS_I | {"pfd": 0.0101}, "fail"),
        ("risk/outcome-frequency", tree("1.5e-5 /y"), "pass"),
        ("risk/outcome-frequency", tree("1.49e-5 /y"), "fail"),
        ("risk/outcome-frequency", NONE | tree(), "fail"),
        ("risk/alarp", {"risk_class": {"consequence": "critical", "frequency": "remote"}}, "fail"),
        (
            "risk/alarp",
            {"risk_class": {"consequence": "critical", "frequency": "remote", "justification": "study 2"}},
            "pass",
        ),
        ("risk/alarp", {"risk_class": {"consequence": "marginal", "frequency": "improbable"}}, None),
        ("risk/operator-time", lopa(ALARM | {"time_available": "10 min"}), "pass"),
        ("risk/operator-time", lopa(ALARM | {"time_available": "9 min"}), "fail"),
        ("risk/operator-time", lopa(ALARM | {"time_available": "30 min", "response_time": "30 min"}), "fail"),
        ("risk/operator-time", lopa(ALARM), "unknown"),
        ("risk/demand-rate", {"function": {"demand_rate": "0.01 /y"}} | lopa(ALARM), "pass"),
        ("risk/demand-rate", {"function": {"demand_rate": "0.009 /y"}} | lopa(ALARM), "fail"),
        ("risk/demand-rate", {"function": {"demand_rate": "0.01 /y"}} | lopa({"kind": "relief"}), "fail"),
        ("risk/demand-rate", lopa(frequency="1.1 /y"), "fail"),
        ("risk/hazard-log", {"status": "closed"}, "fail"),
        ("risk/hazard-log", {"status": "closed", "approved_by": "site"}, "pass"),
        ("risk/hazard-log", {"found_by": "HAZOP", "guide_word": "no"}, "fail"),
        ("risk/calibration", matrix("low"), "fail"),
        ("risk/calibration", CLASS_I, None),
        ("iec61511/bpcs-credit", lopa(BPCS, BPCS), "pass"),
        ("iec61511/bpcs-credit", lopa(BPCS, BPCS, BPCS), "fail"),
        ("iec61511/bpcs-credit", lopa(BPCS, kind="bpcs"), "pass"),
        ("iec61511/bpcs-credit", lopa(BPCS, BPCS, kind="bpcs"), "fail"),
        ("iec61511/bpcs-credit", lopa(kind="bpcs", frequency="1e-5 /h"), "pass"),
        ("iec61511/bpcs-credit", lopa(kind="bpcs", frequency="0.087 /y"), "fail"),
        ("iec61511/bpcs-credit", lopa(BPCS | {"pfd": 0.099}), "fail"),
        ("iec61511/bpcs-credit", lopa(ALARM | {"pfd": 0.099}), "fail"),
        ("iec61511/bpcs-credit", lopa({"id": "A-1"}, {"id": "a1"}), "fail"),
        ("iec61511/layer-independence", lopa({"uses": ["A"]}, {"uses": ["B"]}, uses=["C"]), "pass"),
        ("iec61511/layer-independence", lopa({"uses": ["A"]}, {"uses": ["a"]}), "fail"),
        ("iec61511/layer-independence", lopa({"uses": ["A"]}, uses=["A"]), "fail"),
        ("iec61511/layer-independence", lopa({"uses": ["XV-1"]}), "fail"),
        ("iec61511/layer-independence", lopa(uses=["XV-1"]), "fail"),
        ("iec61511/layer-independence", lopa({"id": "F", "kind": "sif"}), "fail"),
        ("core/claims", {"claims": {"sil": 2, "pfd": 0.0105}} | lopa(), "pass"),
        ("core/claims", {"claims": {"pfd": 0.0106}} | lopa(), "fail"),
        ("core/claims", {"claims": {"sil": 0}} | lopa(), "fail"),
        ("core/unchecked-input", {"top": {"standard": "mining"}} | lopa(BPCS), "fail"),
    ],
)
def test_both_sides(rule, design, expected):
    assert status(rule, guarded(**design)) == expected


def pair(sils=(2, 2), tags=("XV-2",), **hazard):
    design = guarded(sil=sils[0], functions=["F", "G"], **lopa(tolerable="5e-5 /y"), **hazard)
    first = design["functions"][0]
    design["functions"].append(
        first | {"id": "G", "target": {"sil": sils[1]}, "subsystems": [first["subsystems"][0] | {"tags": list(tags)}]}
    )
    return valid(design)


@pytest.mark.parametrize(
    ("sils", "beta", "level"),
    [
        ((1, 1), "1%", 1),
        ((2, 2), "10%", 3),
        ((2, 3), "5%", 4),
        ((2, 3), "6%", 3),
        ((2, 2), "11%", 2),
        ((3, 3), "0.5%", 4),
        ((4, 1), "1%", 4),
    ],
)
def test_the_sil_of_two_functions_together(sils, beta, level):
    assert pair(sils, combination={"beta": beta})["specs"][0]["hazards"][0]["target_sil"] == level


@pytest.mark.parametrize(
    ("design", "pfd", "credit"),
    [
        ({"combination": {"beta": "5%"}}, 4 / 3 * 25e-6 + 2.5e-4, ["pass", "pass"]),
        ({"combination": {"beta": 0}}, 4 / 3 * 25e-6, ["pass", "fail"]),
        ({"combination": {"beta": "5%"}, "tags": ["xv1"]}, 5e-3, ["pass", "pass"]),
        ({"combination": {"beta": "5%"}, "tags": []}, 5e-3, ["unknown", "pass"]),
        ({}, 5e-3, []),
    ],
)
def test_joint_credit_needs_independence_and_common_cause(design, pfd, credit):
    report = pair(**design)
    assert findings(report, "risk/required-pfd")[0]["actual"] == pytest.approx(pfd)
    assert [each["status"] for each in findings(report, "risk/joint-credit")] == credit


def test_the_demands_of_several_hazards_add():
    design = guarded(function={"demand_rate": "0.15 /y"}, **lopa())
    design["hazards"].append(design["hazards"][0] | {"id": "H2"})
    assert status("risk/demand-rate", design) == "fail"


@pytest.mark.parametrize(
    ("design", "said"),
    [
        ({"functions": ["G"]}, "unknown function"),
        ({"id": "F"}, "repeated"),
        ({"risk_matrix": {"severity": "critcal", "frequency": "remote"}}, "did you mean `critical`"),
        (lopa(modifiers={"occupied": 0}), "zero"),
        (lopa({"pfd": 0}), "zero"),
        (lopa(frequency=0.1), "unit"),
        (tree(outcomes=[{"id": "a", "paths": [{"trip": True}]}]), "no outcome"),
        (tree(outcomes=[{"id": "a", "paths": [{"trip": True}, {"ignites": True}]}]), "overlaps"),
        (tree(outcomes=[{"id": "a", "paths": [{"tirp": True}]}]), "did you mean `trip`"),
        ({"combination": {"beta": 0.1}}, "two functions"),
    ],
)
def test_bad_hazards(design, said):
    assert said in refusal(guarded(**design))


OWN = '[tables.risk_matrix]\nsource = "ours"\naxes = {severity = ["low", "high"], frequency = ["rare", "often"]}\n'
PLACE = {"risk_matrix": {"severity": "high", "frequency": "rare"}}


def test_a_projects_table_replaces_ours_and_is_recorded_and_hashed():
    reports = [valid(guarded(**PLACE), OWN + f'cells = {{low = "0 1", high = "{sil} 4"}}') for sil in (2, 3)]
    assert [each["specs"][0]["hazards"][0]["required_sil"] for each in reports] == [2, 3]
    assert reports[0]["provenance"]["rules_sha256"] != reports[1]["provenance"]["rules_sha256"]
    assert reports[0]["overrides"][0]["option"] == "risk_matrix"
    assert run("check", "--format", "html").stdout.count("● H") == 1


@pytest.mark.parametrize(
    ("cells", "said"),
    [
        ('low = "0 1"', "gap: no row `high`"),
        ('low = "0 1", high = "2"', "needs 2 cells"),
        ('low = "0 2", high = "1 1"', "against the trend"),
        ('low = "1 0", high = "2 3"', "against the trend"),
        ('low = "0 1", high = "2 x"', "not a SIL"),
        ('low = "0 1", high = "2 3", hihg = "2 3"', "did you mean `high`"),
    ],
)
def test_a_bad_table_is_refused(cells, said):
    assert said in refusal(guarded(**PLACE), OWN + f"cells = {{{cells}}}")


@pytest.mark.parametrize("name", DEFAULT_TABLES)
def test_explain_prints_a_table_that_can_be_configured(name):
    assert check(guarded(**lopa()), run("explain", name).stdout)["tables"][name] == DEFAULT_TABLES[name]


def test_explain_shows_a_hazards_working():
    said = run("explain", write("a.yaml", guarded(**lopa({}, modifiers={"occupied": 0.5}))), "H").stdout
    assert "c: 0.1 /y x 0.5 (occupied) x 0.1 (L0) = 0.005 /y" in said


def beside(other, **hazard):
    design = guarded(**hazard)
    design["functions"].append(spec(tags=["XV-9"], function={"id": "G"}, **other)["functions"][0])
    return design


def test_one_functions_target_and_anothers_pfd_do_not_make_a_pass():
    design = beside(
        {"sil": 1, "rated": {"pfd": 1e-4, "sil": 1}}, sil=3, pfd=9e-4, functions=["F", "G"], **lopa(tolerable="2e-5 /y")
    )
    assert [status(f"risk/{rule}", design) for rule in ("target-sil", "required-pfd")] == ["pass", "fail"]


def test_a_layer_that_is_one_of_the_specs_functions_is_held_to_it():
    design = beside({"rated": {"pfd": 0.09}}, **lopa({"id": "G", "kind": "sif", "pfd": 0.01}, uses=["XV-9"]))
    assert [status(f"iec61511/{rule}", design) for rule in ("bpcs-credit", "layer-independence")] == ["fail", "fail"]


@pytest.mark.parametrize(
    ("rule", "design", "expected"),
    [
        (
            "iec61511/bpcs-credit",
            {"top": {"control_system": {"tags": ["P"]}}} | lopa({"pfd": 0.01, "uses": ["P"]}),
            "fail",
        ),
        ("risk/tolerable-rate", BUSY | lopa({}, tolerable="5e-8 /h"), "pass"),
        ("risk/tolerable-rate", BUSY | lopa({}, tolerable="4.9e-8 /h"), "fail"),
        ("risk/tolerable-rate", CLASS_I | {"function": {"demand_rate": "2 /y"}}, "fail"),
        ("risk/weak-assessment", lopa(), "fail"),
        ("risk/weak-assessment", {"function": {"scope": None}} | lopa(ALARM, modifiers={"a": 0.1, "b": 0.1}), None),
        ("risk/weak-assessment", {"function": {"scope": None}} | lopa(ALARM, ALARM), "fail"),
        ("risk/weak-assessment", {"function": {"scope": None}} | lopa(modifiers={"a": 0.009}), "fail"),
    ],
)
def test_ways_round_the_limits(rule, design, expected):
    assert status(rule, guarded(**design)) == expected


@pytest.mark.parametrize(("beta", "expected"), [("0.5%", "pass"), ("0.49%", "fail")])
def test_the_least_common_cause_between_two_functions(beta, expected):
    assert findings(pair(combination={"beta": beta}), "risk/joint-credit")[1]["status"] == expected


@pytest.mark.parametrize(
    ("tolerable", "fails", "works", "pfd"), [(2, 11, 1, 0.1), (1, 11, 1, 0), (1, 11, 2, 0), (1, 2, 3, 1), (5, 5, 1, 1)]
)
def test_the_required_pfd_where_harm_also_follows_working_protection(tolerable, fails, works, pfd):
    assert required_pfd(tolerable, fails, works) == pfd


def test_an_event_tree_must_judge_an_outcome_of_failed_protection():
    def doubted(judged):
        paths = {"safe": {"trip": False}, "harm": {"trip": True}}
        outcomes = [
            {"id": name, "paths": [path], **({"tolerable_frequency": "1 /y"} if name in judged else {})}
            for name, path in paths.items()
        ]
        design = guarded(**tree(branches=[{"id": "trip", "protection_fails": True}], outcomes=outcomes))
        return any("failed protection" in each["message"] for each in findings(valid(design), "risk/weak-assessment"))

    assert [doubted(each) for each in (["safe"], ["harm"], ["safe", "harm"])] == [True, False, False]


@pytest.mark.parametrize(("entry", "expected"), [({"guide_word": "more"}, "pass"), ({}, "fail")])
def test_a_hazop_entry_is_complete(entry, expected):
    found = findings(valid(guarded(found_by="hazop", deviation="high pressure", **entry, **lopa())), "risk/hazard-log")
    assert [each["status"] for each in found if each["aspect"] == "hazop"] == [expected]


@pytest.mark.parametrize(("function", "judged"), [(BUSY, True), ({}, False)])
def test_below_class_i_only_a_busy_function_is_held_to_the_tolerable_rate(function, judged):
    design = guarded(risk_class={"consequence": "critical", "frequency": "remote"}, **function)
    assert bool(findings(valid(design), "risk/tolerable-rate")) == judged
