"""Units and shared subsystems: what a subsystem takes from them, and what is refused."""

import pytest

from plants import DEFAULTS, DEVICES, document, figures, loop, objections, part, pfd, project, valve
from support import errors, findings, write

YEARS = {n: {"proof_test": {"interval": f"{n} y"}} for n in (0.5, 1, 2, 3, 4)}


def final_of(final, **equipment):
    report = project(document("A", loop("F", final), equipment=equipment))
    assert report["verdict"] != "error", errors(report)
    return report, report["specs"][0]["inputs"]["functions"][0]["subsystems"][2]


def test_a_tag_brings_its_devices_and_counts_among_the_tags():
    report, stated = final_of(valve(["xv 1"], []), XV1={"device": ["sov", "xv"]})
    assert stated["tags"] == ["XV1"]
    assert figures(report, "F")["subsystems"][2]["pfd_avg"] == pytest.approx(pfd(1200))


@pytest.mark.parametrize(
    ("final", "first", "second", "years"),
    [
        (valve(["V1"], []), YEARS[4], {}, 4),
        (valve(["V1"], []), YEARS[0.5], {}, 0.5),
        (valve(["V1", "sov"], []), YEARS[0.5], {}, 1),  # the solenoid is tested by the defaults
        (valve(["V1", "V2"], [], voting="1oo2"), YEARS[0.5], {}, 1),
        (valve(["V1", "V2"], [], voting="1oo2"), YEARS[2], YEARS[3], 3),
        (valve(["xv"], ["V1"]), YEARS[0.5], {}, 0.5),
        (valve([["xv"], ["xv"]], ["V1"], voting="1oo2"), YEARS[0.5], {}, 1),  # one of the two has no tag
        (valve(["V1"], [], **YEARS[3]), YEARS[2], {}, 3),
        (valve(["V1"], [], **YEARS[1]), YEARS[2], {}, 2),
    ],
)
def test_a_subsystem_takes_the_longest_interval(final, first, second, years):
    _, stated = final_of(final, V1={"device": "xv"} | first, V2={"device": "xv"} | second)
    assert stated["proof_test"]["interval"] == years * 8760


def test_a_partial_test_counts_only_if_every_unit_has_it():
    stroked = {"device": "xv", "partial_test": {"interval": "1 mo", "coverage": "60%"}}
    pair = valve(["V1", "V2"], [], voting="1oo2")
    assert "partial_test" not in final_of(pair, V1=stroked, V2={"device": "xv"})[1]
    assert final_of(pair, V1=stroked, V2=stroked)[1]["partial_test"] == {"coverage": 0.6, "interval": 730}


def test_units_in_a_tree_equal_the_vote():
    tree = {
        "top": "top",
        "gates": {"top": {"and": ["a", "b"]}},
        "events": {"a": {"device": "V1"}, "b": {"device": "V2"}},
        "common_cause": [{"events": ["a", "b"]}],
    }
    units = {name: {"device": ["sov", "xv"], **YEARS[2]} for name in ("V1", "V2")}
    forms = (
        {"id": "valve", "role": "final", "fault_tree": tree, "ccf": {"beta": "10%"}},
        valve(["V1", "V2"], [], voting="1oo2"),
    )
    as_tree, as_vote = (figures(final_of(each, **units)[0], "F")["subsystems"][2] for each in forms)
    assert (as_tree["pfd_avg"], as_tree["tags"]) == (pytest.approx(as_vote["pfd_avg"], rel=0.01), ["V1", "V2"])


def test_a_shared_subsystem_takes_its_own_files_defaults_and_libraries_may_include():
    write("lib/devices.yml", {"silcheck": 1, "devices": DEVICES})
    library = {
        "silcheck": 1,
        "include": ["devices.yml"],
        "defaults": DEFAULTS | YEARS[2],
        "equipment": {"XV-1": {"device": "xv"}},
        "subsystems": {"valve": {"role": "final", "channel": ["XV-1"]}},
    }
    write("lib/equipment.yml", library)
    report = project(document("A", loop("F", "valve"), devices=None, include=["lib/equipment.yml"]))
    assert figures(report, "F")["pfd_avg"] == pytest.approx(pfd(100) + 1e-5 + pfd(1000, 2))
    (band,) = (each for each in findings(report, "iec61508/sff-constraint") if each["subject"] == "F/valve")
    assert band["location"]["path"] == "lib/equipment.yml"


def test_each_unit_falls_due_by_its_own_dates():
    units = {
        "V1": {"device": "xv", "installed": "2005-01-01", "proof_test": {"interval": "4 y", "last": "2024-01-01"}},
        "V2": {"device": "xv", "installed": "2020-01-01", "proof_test": {"interval": "1 y", "last": "2025-06-01"}},
    }
    report = project(
        document("A", loop("F", valve(["V1", "V2"], [], voting="1oo2")), equipment=units), rulesets=["lifecycle"]
    )
    assert [(x["aspect"], x["status"]) for x in findings(report, "lifecycle/proof-test-due")] == [
        ("V1", "pass"),
        ("V2", "fail"),
    ]
    assert [x["aspect"] for x in findings(report, "lifecycle/useful-life") if x["status"] == "fail"] == [
        "replacement of xv in V1"
    ]


def test_a_waiver_may_name_a_shared_subsystem_alone():
    waiver = {
        "rule": "iec61508/sff-constraint",
        "subject": "valve",
        "reason": "soon",
        "approved_by": "QA",
        "expires": "2030-01-01",
    }
    shared = {"valve": {"role": "final", "channel": ["xv"]}}
    report = project(
        document("A", loop("F", "valve", sil=3), loop("G", "valve", sil=3), subsystems=shared, waivers=[waiver])
    )
    assert {subject for _, subject, _ in objections(report, waiver["rule"])} == {"F/sensor", "G/sensor"}


@pytest.mark.parametrize(
    ("final", "keys", "said"),
    [
        (valve(["XV-2"], []), {}, "unknown device or tag `XV-2` | did you mean `XV-1`?"),
        ("vlave", {"subsystems": {"valve": {"channel": ["xv"]}}}, "did you mean `valve`?"),
        (valve(), {"equipment": {"XV-1": {"device": "vx"}}}, "unknown device"),
        (valve(), {"equipment": {"XV-1": {}, "xv1": {}}}, "`xv1` is also stated as `XV-1`"),
        (valve(["XV-1"]), {"equipment": {"XV-1": {}}}, "has no `device`"),
        (valve(["good"]), {"equipment": {"good": {"device": "xv"}}}, "both a device and a tag"),
        (part("valve", "final", ["sov", "xv"], voting="1oo2"), {}, "write `[sov]` if that device is a whole channel"),
        (valve(), {"subsystems": {"unused": {"voting": "3oo2"}}}, "is impossible"),
        (valve(["XV-1"]), {"equipment": {"XV-1": None}}, "expected a mapping"),
    ],
)
def test_what_is_refused(final, keys, said):
    report = project(document("A", loop("F", final), **{"equipment": {"XV-1": {"device": "xv"}}, **keys}))
    assert (report["verdict"], said in "\n".join(text for _, text in errors(report))) == ("error", True)
