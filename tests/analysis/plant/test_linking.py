"""Hazards and functions across files, and what two functions earn together."""

import math

import pytest

from plants import DEVICES, as_layer, document, figures, hazard, loop, objections, pfd, project, valve
from support import errors, findings, run, worst, write

OWN = pfd(100) + pfd(1000)
"""A loop without its logic solver."""
SECOND = loop("G", valve(tags=["XV-2"]))


def study(*hazards):
    return document("STUDY", hazards=list(hazards))


def joint(first, second, beta):
    return 4 / 3 * first * second + beta * math.sqrt(first * second)


@pytest.mark.parametrize("name", ["F-1", "f1", "A/F-1", "a/f 1"])
@pytest.mark.parametrize(("tolerable", "expected"), [(4.9e-4, "pass"), (4.8e-4, "fail")])
def test_a_hazard_names_a_function_elsewhere(name, tolerable, expected):
    assert worst(project(document("A", loop("F-1")), study(hazard([name], tolerable))), "risk/required-pfd") == expected


@pytest.mark.parametrize(
    ("names", "said"),
    [(["F"], "write `A/F` or `B/F`"), (["A/FF"], "did you mean `A/F`?"), (["A/F", "a/f"], "listed twice")],
)
def test_a_name_that_fits_no_one_function_is_refused(names, said):
    report = project(document("A", loop("F")), document("B", loop("F")), study(hazard(names, 1)))
    assert (report["verdict"], said in errors(report)[0][1]) == ("error", True)


def test_a_specs_own_function_comes_first_and_then_its_sites():
    weak = loop("F", valve(proof_test={"interval": "2 y"}))
    north, south = (
        document("A", loop("F"), site="N"),
        document("B", weak, site="S", hazards=[hazard(["F"], 1, name="HB")]),
    )
    report = project(north, south, study(hazard(["F"], 1)) | {"site": "N"})
    assert [figures(report, name)["pfd_avg"] for name in ("H", "HB")] == pytest.approx(
        [OWN + 1e-5, OWN + pfd(1000) + 1e-5]
    )


@pytest.mark.parametrize(
    "layer", [as_layer("g", 1e-4), as_layer("B/G", 1e-4), {"id": "trip", "kind": "other", "pfd": 1e-3, "uses": ["G"]}]
)
def test_a_layer_is_held_to_its_function_under_any_standard(layer):
    documents = document("A", loop("F")), document("B", SECOND), study(hazard(["F"], 1e-3, layer))
    assert objections(project(*documents), "risk/layer-function") == [("STUDY", "H", "error")]
    assert worst(project(*documents, rulesets=["iec61511"]), "iec61511/bpcs-credit") == "fail"


def test_a_sif_layer_that_names_nothing_is_a_warning():
    report = project(document("A", loop("SIF-1")), study(hazard(["SIF-1"], 1e-3, as_layer("SIF-7", 0.01))))
    assert objections(report) == [("STUDY", "H", "warning")]


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        (loop("G", valve(tags=["XV-2"]), plc="PLC-2"), joint(OWN + 1e-5, OWN + 1e-5, 0.05)),
        (SECOND, 1e-5 + joint(OWN, OWN, 0.05)),
        (loop("G"), 1e-5 + pfd(1000) + joint(pfd(100), pfd(100), 0.05)),
    ],
)
@pytest.mark.parametrize("margin", [1.01, 0.99])
def test_what_is_shared_counts_once_as_a_combination_or_as_a_layer(second, expected, margin):
    tolerable, beta = 0.1 * expected * margin, {"combination": {"beta": "5%"}}
    design = document("A", loop("F"), second)
    combined = project(design, study(hazard(["F", "G"], tolerable, **beta)), rulesets=["iec61511"])
    layered = project(design, study(hazard(["F"], tolerable, as_layer("G", 4.83e-3), **beta)), rulesets=["iec61511"])
    assert figures(combined, "H")["pfd_avg"] == pytest.approx(expected)
    assert figures(layered, "H")["frequency"] == pytest.approx(0.1 * expected / 8760)
    assert combined["verdict"] == layered["verdict"] == ("pass" if margin > 1 else "fail")
    assert (figures(layered, "F")["margin"] > 1) == (figures(combined, "F")["margin"] > 1) == (margin > 1)


@pytest.mark.parametrize(("sensor", "final", "beta"), [("pt", "good", 0.02), ("tt", "good", 0)])
def test_a_layers_beta_is_assumed_from_its_devices(sensor, final, beta):
    other = pfd(100 if sensor == "pt" else 150) + pfd(400)
    second = loop("G", valve([final], ["XV-2"]), sensor=sensor)
    report = project(document("A", loop("F"), second), study(hazard(["F"], 1, as_layer("G", other + 1e-5))))
    assert figures(report, "H")["frequency"] * 8760 == pytest.approx(0.1 * (1e-5 + joint(OWN, other, beta)))


def test_a_part_that_overlaps_counts_as_the_better_one():
    pair = loop("G", valve([["xv"], ["xv"]], ["XV-1", "XV-2"], voting="1oo2"))
    report = project(document("A", loop("F"), pair), study(hazard(["F", "G"], 1, combination={"beta": "1%"})))
    valves = figures(report, "G")["subsystems"][2]["pfd_avg"]
    rest = joint(OWN - valves, 1e-3 - valves - 1e-5, 0.01)  # G earns 1e-3 at best, as its sensor allows SIL 2
    assert figures(report, "H")["pfd_avg"] == pytest.approx(1e-5 + valves + rest)


def test_without_tags_a_layer_is_taken_to_share_and_says_so():
    report = project(
        document("A", loop("F"), loop("G", valve(tags=[]))), study(hazard(["F"], 1e-4, as_layer("G", 5e-3)))
    )
    (gap,) = (each for each in findings(report, "risk/required-pfd") if each["status"] != "pass")
    assert (gap["status"], gap["remedy"], gap["location"]["path"]) == (
        "unknown",
        "add `tags` to subsystem valve",
        "study.yaml",
    )


@pytest.mark.parametrize(
    ("capability", "like", "expected"),
    [(3, True, "pass"), (2, True, "fail"), (2, False, "pass"), (None, True, "unknown")],
)
def test_two_exceed_their_systematic_capability_only_if_diverse(capability, like, expected):
    devices = {
        name: {k: v for k, v in (each | {"systematic_capability": capability}).items() if v}
        for name, each in DEVICES.items()
    }
    second = SECOND if like else loop("G", valve(["good"], ["XV-2"]), sensor="tt")
    for way in (hazard(["F", "G"], 9e-5, combination={"beta": "2%"}), hazard(["F"], 9e-5, as_layer("G", 5e-3))):
        assert (
            worst(project(document("A", loop("F"), second, devices=devices), study(way)), "risk/target-sil") == expected
        )


def test_a_function_answers_to_its_strictest_hazard():
    report = project(document("A", loop("F")), study(hazard(["F"], 4e-4), hazard(["F"], 2e-4, name="WORSE")))
    function = figures(report, "F")
    assert (function["limit"], function["limiting_hazard"]) == (2e-3, "WORSE")
    assert function["margin"] == pytest.approx(2e-3 / (OWN + 1e-5))
    assert "The strictest limit is 2e-3, from WORSE" in findings(report, "risk/required-pfd")[0]["remedy"]
    assert next(line for line in run("check").stdout.splitlines() if line.startswith("A ")).endswith("fail")


def test_the_demands_of_hazards_in_several_files_add():
    documents = document("A", loop("F", demand_rate="0.15 /y")), study(hazard(["F"], 1))
    assert worst(project(*documents), "risk/demand-rate") == "pass"
    assert (
        worst(project(*documents, document("MORE", hazards=[hazard([], 1, as_layer("F", 0.01))])), "risk/demand-rate")
        == "fail"
    )


def test_one_file_is_reported_and_judged_against_the_project():
    documents = (
        document("A", loop("F")),
        document("B", loop("G", valve(tags=["XV-2"]), sil=3)),
        study(hazard(["F"], 2e-4)),
    )
    report = project(*documents, named=["a.yaml"])
    assert ([each["id"] for each in report["specs"]], objections(report)) == (["A"], [("STUDY", "H", "error")])
    assert [each["path"] for each in report["context"]] == ["b.yaml", "study.yaml"]
    assert run("audit", "a.yaml", "--output", "../dossier").exit_code == 1
    assert run("verify", "../dossier").exit_code == 0


@pytest.mark.parametrize(
    ("other", "verdict"),
    [
        (study(hazard(["F"], "x")), "error"),
        (document("B", loop("G", valve(["none"]))), "error"),
        (document("B", loop("G", valve(["none"], ["XV-2"]), plc="PLC-2")), "pass"),
    ],
)
def test_an_invalid_file_counts_if_it_could_change_the_named_one(other, verdict):
    assert project(document("A", loop("F")), other, named=["a.yaml"])["verdict"] == verdict


def test_a_draft_from_outside_takes_its_namesakes_place():
    write("../draft.yaml", document("A", loop("F", valve(["good"]))))
    report = project(document("A", loop("F")), study(hazard(["F"], 3e-4)), named=["../draft.yaml"])
    assert (report["verdict"], figures(report, "F")["limit"]) == ("pass", 3e-3)


def test_a_study_with_a_site_names_a_function_with_none():
    assert project(document("A", loop("F")), study(hazard(["F"], 1e-2)) | {"site": "N"})["verdict"] == "pass"


def test_a_function_of_another_site_is_a_warning():
    report = project(document("A", loop("F"), site="Staton"), study(hazard(["F"], 1e-2)) | {"site": "Station"})
    assert objections(report) == [("STUDY", "H", "warning")]


def test_units_of_one_register_are_shared_whatever_the_sites():
    library = {"silcheck": 1, "devices": DEVICES, "equipment": {"XV-1": {"device": "xv"}}}
    both = [
        document(spec, loop(name, valve(["XV-1"], [])), site=spec, devices=None, include=["library.yaml"])
        for spec, name in ("AF", "BG")
    ]
    report = project(library, *both, study(hazard(["F", "G"], 1, combination={"beta": "2%"})))
    assert figures(report, "H")["pfd_avg"] > pfd(1000)


@pytest.mark.parametrize("specs", [[document("A", loop("F2"))], [document("A", loop("F")), document("B", loop("F"))]])
def test_naming_the_file_that_cuts_a_hazard_adrift_is_an_error(specs):
    assert project(*specs, study(hazard(["F"], 1e-2)), named=["a.yaml"])["verdict"] == "error"


@pytest.mark.parametrize(
    ("keys", "rule"),
    [
        ({"control_system": {"tags": ["XV-1"]}}, "iec61511/bpcs-separation"),
        ({"devices": DEVICES, "equipment": {"XV-1": {"device": "good"}}}, "core/same-devices"),
    ],
)
def test_naming_the_other_side_of_a_contradiction_shows_it(keys, rule):
    ours = document("A", loop("F"), site="N", standard="iec61511")
    report = project(ours, document("B", site="N", **keys), named=["b.yaml"])
    assert [x["rule"] for x in report["findings"] if x["spec"] == "A"] == [rule]
    assert report["verdict"] == "fail"


@pytest.mark.parametrize("name", ["inlet", "G", "B/G"])
def test_a_cause_cannot_hide_a_valve_behind_another_name(name):
    shared = {"inlet": {key: value for key, value in valve().items() if key != "id"}}
    causes = [{"id": "c", "kind": "equipment", "frequency": "0.1 /y", "uses": [name]}]
    stated = hazard(["F"], 1, lopa={"tolerable_frequency": "1 /y", "causes": causes})
    documents = document("A", loop("F", "inlet"), subsystems=shared), document("B", loop("G")), study(stated)
    assert worst(project(*documents, rulesets=["iec61511"]), "iec61511/layer-independence") == "fail"


def test_a_function_as_a_modifier_or_under_a_misspelt_spec_is_a_warning():
    stated = hazard(["F"], 1, {"id": "BB/G", "kind": "other", "pfd": 0.1})
    stated["lopa"]["causes"][0]["modifiers"] = {"G": 0.1}
    report = project(document("A", loop("F")), document("B", SECOND), study(stated))
    assert (worst(report, "risk/weak-assessment"), worst(report, "risk/layer-function")) == ("fail", "fail")
