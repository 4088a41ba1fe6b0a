import pytest

from plants import DEVICES, PLC, document, hazard, loop, objections, part, project, valve
from support import findings, run

PAIR = {"voting": "1oo2"}
TWO = [["xv"], ["xv"]]
UNITS = {"XV-1": {"device": "xv"}, "XV-2": {"device": "xv"}, "SOV-1": {"device": "sov"}}
RATED = {"id": "valve", "role": "final", "tags": ["XV-1"]}


def severity(report, rule):
    return {each for *_, each in objections(report, rule)} or None


@pytest.mark.parametrize(
    ("final", "expected"),
    [
        (valve(TWO, ["XV-1", "XV-2"], **PAIR), None),
        (valve(TWO, ["XV-1", "xv 1"], **PAIR), {"error"}),
        (valve(["XV-1", "xv1"], [], **PAIR), {"error"}),
        (valve(["XV-1"], []) | PAIR | {"ccf": {"beta": "10%"}}, {"error"}),
        (valve([["SOV-1", "XV-1"], ["SOV-1", "XV-2"]], [], **PAIR), {"error"}),
        (valve(["SOV-1", {"voting": "1oo2", "channels": ["XV-1", "XV-1"]}], []), {"error"}),
        (valve(["XV-1", "XV-2"], ["XV-1", "XV-2"], **PAIR), None),
        (valve(TWO, ["XV-1"], **PAIR), {"warning"}),
        (valve(TWO, [], **PAIR), {"warning"}),
        (RATED | {"rated": {"pfd": 1e-4, "sil": 3, "hft": 1}}, {"warning"}),
        (part("valve", "logic", TWO, ["XV-1"], **PAIR), None),
    ],
)
def test_distinct_units(final, expected):
    assert severity(project(document("A", loop("F", final), equipment=UNITS)), "core/distinct-units") == expected


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        (valve(), valve(["good"], ["xv1"]), {"error"}),
        (valve(), valve(["renamed"]), None),
        (valve(), valve(["safer"]), {"error"}),
        (valve(["sov", "xv"]), valve(["sov", "good"]), {"error"}),
        (valve(["sov", "xv"]), valve(["sov"]), {"warning"}),
        (valve(["sov", "xv"], ["S-1", "XV-1"]), valve(["pt", "xv"], ["S-2", "XV-1"]), None),
        (valve(["xv"], ["XV-1", "JB-1"]), valve(["good"], ["XV-2", "JB-1"]), None),
        (valve([["xv"], ["good"]], ["XV-1", "XV-2"], **PAIR), valve(["good"], ["XV-2"]), None),
        (valve(TWO, ["XV-1", "XV-2"], **PAIR), valve(["good"], ["XV-2"]), {"error"}),
        (valve(TWO, ["XV-1", "XV-2"], **PAIR), valve([["xv"], ["good"]], ["XV-1", "XV-2"], **PAIR), {"error"}),
        (valve(), RATED | {"rated": {"pfd": 1e-4, "sil": 2}}, {"error"}),
        (RATED | {"rated": {"pfd": 1e-3}}, RATED | {"rated": {"pfd": 1e-4}}, {"error"}),
        (part("valve", "logic", ["pt", "xv"], ["L-1"]), part("valve", "logic", ["tt", "xv"], ["L-1"]), None),
    ],
)
def test_one_tag_has_one_set_of_devices(one, other, expected):
    devices = DEVICES | {"renamed": DEVICES["xv"], "safer": DEVICES["xv"] | {"lambda_s": "9000 FIT"}}
    assert (
        severity(project(document("A", loop("F", one), loop("G", other), devices=devices)), "core/same-devices")
        == expected
    )


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ({}, {}, {"warning"}),
        ({"site": "North"}, {"site": "north"}, {"error"}),
        ({"site": "North"}, {"site": "South"}, None),
        ({"site": "North"}, {}, {"warning"}),
        ({"hazards": [hazard(["G"], 1)]}, {}, {"error"}),
        ({"equipment": UNITS}, {}, {"error"}),
    ],
)
def test_how_firmly_two_specs_are_one_plant(first, second, expected):
    report = project(document("A", loop("F"), **first), document("B", loop("G", valve(["good"])), **second))
    assert severity(report, "core/same-devices") == expected


@pytest.mark.parametrize(
    ("sites", "expected"), [((None, None), {"warning"}), (("N", "N"), {"error"}), (("N", "S"), None)]
)
def test_a_control_system_counts_for_its_site(sites, expected):
    control = document("B", site=sites[1], control_system={"tags": ["XV–1"]})
    report = project(document("A", loop("F"), site=sites[0], standard="iec61511"), control)
    assert severity(report, "iec61511/bpcs-separation") == expected


def test_both_places_are_shown():
    report = project(document("A", loop("F"), site="N"), document("B", loop("G", valve(["good"])), site="N"))
    ours, theirs = (each for each in findings(report, "core/same-devices") if each["status"] == "fail")
    assert ours["message"] == "XV-1 is xv here, but good in B G/valve"
    assert (ours["related"][0]["path"], ours["related"][0]["line"]) == ("b.yaml", theirs["location"]["line"])
    for form in ("text", "markdown", "github", "gitlab", "sarif", "junit", "html"):
        assert f"b.yaml:{theirs['location']['line']}" in run("check", "a.yaml", "--format", form).stdout.replace(
            "\\", ""
        )


@pytest.mark.parametrize(
    "home", ["the spec", "another spec", "an included library", "a library that another includes", "a library"]
)
@pytest.mark.parametrize(
    ("keys", "rule"),
    [
        ({"proof_test": {"interval": "1 y"}}, "core/same-tests"),
        ({"proof_test": {"interval": "2 y", "coverage": "99%"}}, "core/same-tests"),
        ({"channel": ["good"]}, "core/same-devices"),
    ],
)
def test_the_register_binds_wherever_it_is(home, keys, rule):
    units = {"XV-1": {"device": "own", "proof_test": {"interval": "2 y", "coverage": "90%"}}}
    register = {"silcheck": 1, "devices": {"own": DEVICES["xv"]}, "equipment": units}
    ours, include = document("A", loop("F", valve() | keys)), {"include": ["library.yaml"]}
    others = document("B", loop("G", valve(tags=["XV-9"])))
    documents = {
        "the spec": [ours | {"equipment": units, "devices": DEVICES | register["devices"]}],
        "another spec": [ours, register | {"id": "B"}],
        "an included library": [ours | include, register],
        "a library that another includes": [ours, others | include, register],
        "a library": [ours, register],
    }
    for named in ((), ["a.yaml"]):
        assert objections(project(*documents[home], named=named), rule) == [("A", "F/valve", "error")]


def test_two_registers_must_agree():
    report = project(
        document("A", loop("F"), equipment=UNITS), document("B", devices=DEVICES, equipment={"xv2": {"device": "good"}})
    )
    assert objections(report, "core/same-devices") == [("A", "", "error"), ("B", "", "error")]


def test_differing_intervals_of_an_unregistered_tag_are_a_warning():
    report = project(document("A", loop("F"), loop("G", valve(proof_test={"interval": "6 mo"}))))
    assert objections(report) == [("A", "F/valve", "warning"), ("A", "G/valve", "warning")]


def test_a_unit_that_lengthens_one_subsystems_interval_contradicts_no_other():
    units = {"XV-1": {"device": "xv"}, "XV-2": {"device": "xv", "proof_test": {"interval": "2 y"}}}
    design = document(
        "A", loop("F", valve(["XV-1", "XV-2"], [], **PAIR)), loop("G", valve(["XV-1"], [])), equipment=units
    )
    assert objections(project(design)) == []


@pytest.mark.parametrize("form", ["text", "markdown", "github", "gitlab", "sarif"])
def test_a_shared_subsystems_finding_is_shown_once(form):
    weak = {"plc": {"role": "logic", "rated": PLC["rated"] | {"sil": 1}}}
    functions = [{"id": name, "target": {"sil": 2}, "scope": "partial", "subsystems": ["plc"]} for name in "FGK"]
    assert len(objections(project(document("A", *functions, subsystems=weak)), "iec61508/rated-sil")) == 3
    said = run("check", "--format", form).stdout
    assert (said.count("the rated SIL 1 is below"), "G/plc and K/plc" in said) == (1, True)


STROKE = {"interval": "1 mo", "coverage": "90%"}


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (valve(), valve(partial_test=STROKE)),
        (valve(partial_test=STROKE | {"coverage": "30%"}), valve(partial_test=STROKE)),
        (valve(mission_time="10 y"), valve(mission_time="1 y")),
        (valve(TWO, ["XV-1", "XV-2"], **PAIR), valve(TWO, ["XV-1", "XV-2", "JB-1"], **PAIR, ccf={"beta": "2%"})),
    ],
)
def test_two_functions_count_on_different_upkeep(one, other):
    assert severity(project(document("A", loop("F", one), loop("G", other))), "core/same-tests") == {"warning"}


def test_an_extra_tag_does_not_hide_another_device():
    report = project(document("A", loop("F"), loop("G", valve(["good"], ["XV-1", "SOV-1"]))))
    assert severity(report, "core/same-devices") == {"warning"}


@pytest.mark.parametrize(("installed", "expected"), [("2025-01-01", {"error"}), ("1990-01-01", None)])
def test_a_date_is_held_to_a_register_that_is_not_included(installed, expected):
    register = document("R", equipment={"XV-1": {"installed": "1990-01-01"}})
    assert (
        severity(project(register, document("A", loop("F", valve(installed=installed)))), "core/same-tests") == expected
    )
