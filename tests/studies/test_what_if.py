import json
import shutil
from pathlib import Path

import pytest

from designs import changed, sound
from silcheck.spec.syntax.splicing import Assignment, spliced
from support import ROOT, edited, run, write


@pytest.fixture
def plant():
    shutil.copytree(ROOT / "specs/plant", "plant")
    return Path("plant/equipment.yaml")


def what_if(*arguments):
    result = run("what-if", *arguments, "--format", "json")
    assert result.exit_code < 2, result.output
    return result.exit_code, json.loads(result.stdout)["scenarios"]


def after(scenario, name):
    return next(each["after"] for each in scenario["moves"] if each["id"] == name)


@pytest.mark.parametrize(
    ("arguments", "old", "new"),
    [
        (
            ("--set", "xv201.proof_test.interval=4 y"),
            "service: separator inlet}",
            "service: separator inlet, proof_test: {interval: 4 y, last: 2026-05-11}}",
        ),
        (("--set", "ball-valve.lambda_du=400 FIT"), "520 FIT", "400 FIT"),
        (("--set", "fuel-valves.ccf.beta=20%"), "beta: 10%", "beta: 20%"),
        (("--out-of-service", "PT-101A"), "2oo3, channels: [PT-101A, ", "2oo2, channels: ["),
    ],
)
def test_it_equals_editing_the_file_and_running_diff(plant, arguments, old, new):
    shutil.copytree("plant", "old")
    text = plant.read_text()
    code, (scenario,) = what_if("plant", *arguments)
    assert plant.read_text() == text
    run("check", "plant", "--format", "json", "--output", "old.json")
    write(plant, edited(old, new, text))
    assert code == run("check", "plant", "--format", "json", "--output", "new.json").exit_code
    diff = json.loads(run("diff", "old.json", "new.json", "--format", "json").stdout)
    assert scenario["diff"]["specs"] == diff["specs"] != []
    assert [x["finding"]["hash"] for x in scenario["diff"]["findings"]] == [
        x["finding"]["hash"] for x in diff["findings"]
    ]


@pytest.mark.parametrize("tags", [["XV-1"], ["PT-1", "PT-2"], ["PLC-1"]])
def test_with_nothing_left_to_vote_the_hazard_is_unprotected(tags):
    code, (scenario,) = what_if(write("a.yaml", sound()), *(f"--out-of-service={tag}" for tag in tags))
    assert (code, after(scenario, "F")["pfd_avg"]) == (1, 1)
    assert after(scenario, "H")["frequency"] * 8760 == pytest.approx(0.1 * 0.1)  # the cause, and its alarm


def test_one_of_two_tagged_channels_leaves_the_other():
    _, (scenario,) = what_if(write("a.yaml", sound()), "--out-of-service", "PT-2")
    alone = changed(sound(), {"sensors.voting": "1oo1", "sensors.tags": ["PT-1"]})
    report = json.loads(run("check", write("a.yaml", alone), "--format", "json").stdout)
    assert after(scenario, "F")["pfd_avg"] == report["specs"][0]["functions"][0]["pfd_avg"]


def test_several_values_give_a_table(plant):
    result = run("what-if", "plant", "--set", "XV-201.proof_test.interval=6 mo,4 y", "--format", "markdown")
    assert (result.exit_code, "| Spec | Function | Now | 6 mo | 4 y |" in result.stdout) == (1, True)
    assert "6 mo: PASS; 4 y: FAIL" in result.stdout.replace("\\", "")


@pytest.mark.parametrize(
    ("option", "said"),
    [
        ("--set=XV-2011.proof_test.interval=1 y", "did you mean `XV-201`"),
        ("--set=XV-201.proof_test.intervall=1 y", "did you mean `interval"),
        ("--set=SIF-101.mode=low-demnd", "did you mean `low-demand`"),
        ("--set=SIF-101/plc.mttr=1 h", "is shared"),
        ("--out-of-service=PT-101AA", "did you mean `PT-101A`"),
        ("--set=XV-201", "is no change"),
    ],
)
def test_a_slip_is_named(plant, option, said):
    result = run("what-if", "plant", option)
    assert (result.exit_code, said in result.output) == (2, True), result.output


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("a:\r\n  b: 1  # é\r\n", "a:\r\n  b: 2 y  # é\r\n"),
        ("\ufeffa: {é: 1}", "\ufeffa: {é: 1, b: 2 y}"),
        ("a:\n  c: 1 # note\nd: 1\n", "a:\n  c: 1 # note\n  b: 2 y\nd: 1\n"),
        ("a:\n  c: |\n    text\nd: 1\n", "a:\n  c: |\n    text\n  b: 2 y\nd: 1\n"),
        ("a:\n  b:\n  - 1\nd: 1\n", "a:\n  b: 2 y\nd: 1\n"),
        ("a: &x {b: 1}\nc: *x\nd: {<<: *x}\n", "a: &x {b: 2 y}\nc: {b: 1}\nd: {<<: {b: 1}}\n"),
        ("c: &x {b: 1, e: 3}\na: *x\n", "c: &x {b: 1, e: 3}\na: {b: 2 y, e: 3}\n"),
    ],
)
def test_an_edit_changes_one_value_and_keeps_the_rest(old, new):
    assert spliced("a.yaml", old.encode(), [Assignment(0, ("a", "b"), "2 y")]) == new.encode()


def test_a_layer_whose_unit_is_out_of_service_earns_nothing():
    code, (scenario,) = what_if(write("a.yaml", sound()), "--out-of-service", "pt8")
    move = next(each for each in scenario["moves"] if each["id"] == "H")
    assert (code, move["after"]["frequency"]) == (1, pytest.approx(move["before"]["frequency"] / 0.1))


def test_an_item_of_a_list_is_named_by_its_id():
    _, (scenario,) = what_if(write("a.yaml", sound()), "--set", "H.lopa.causes.c.frequency=0.2 /y")
    move = next(each for each in scenario["moves"] if each["id"] == "H")
    assert move["after"]["frequency"] == pytest.approx(2 * move["before"]["frequency"])


def test_a_tag_that_is_not_registered_stands_for_its_one_subsystem():
    tagged = edited("channel: [valve]", "channel: [valve]\n        tags: [valve]")  # as an import names a device
    write("a.yaml", tagged)
    _, (longer,) = what_if("--set", "valve.proof_test.interval=2 y", "--set", "valve.lambda_du=2e-6")
    assert after(longer, "F")["pfd_avg"] == pytest.approx(2e-6 * (8760 + 8))
    write("b.yaml", edited("id: F", "id: G", edited("PLANT", "OTHER", tagged)))
    refused = run("what-if", "--set", "valve.proof_test.interval=2 y")
    assert (refused.exit_code, "`F/s` and `G/s`" in refused.stderr) == (2, True)
    write("b.yaml", edited("tags: [valve]", "tags: [XV-1]", Path("b.yaml").read_text("utf-8")))
    assert "name the device" in run("what-if", "--set", "XV-1.lambda_du=2e-6").stderr
