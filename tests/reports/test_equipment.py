"""Asking about the worked plant's units."""

import json
import shutil
from pathlib import Path

import pytest

import silcheck
from support import ROOT, edited, run, write

ON_THE_FUEL_VALVES = [f"SIF-10{n}" for n in range(1, 8)]


@pytest.fixture(autouse=True)
def plant():
    shutil.copytree(ROOT / "specs/plant", "specs")
    write("silcheck.toml", 'paths = ["specs"]')


def test_explain_gives_a_units_data_and_all_that_relies_on_it():
    said = run("explain", "xv 101").stdout
    wanted = ["first fuel gas block valve", "lambda_du 520 FIT", "every 1 y", "H-107", *ON_THE_FUEL_VALVES]
    assert ([each for each in wanted if each not in said], "SIF-108" in said) == ([], False)


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("sif-201", "SEPARATOR SIF-201"),
        ("HEATER/SIF-101", "from the hazard H-101"),
        ("H-104", "counts once"),
        ("fuel-valves", "second fuel gas block valve"),
        ("PV-111", "part of the control system"),
        ("pv 111", "of the hazard"),
    ],
)
def test_explain_needs_no_path(name, said):
    assert said in run("explain", name).stdout


def test_explain_suggests_a_name():
    result = run("explain", "XV-1001")
    assert (result.exit_code, "did you mean `XV-101`" in result.stderr) == (2, True)


def test_the_report_lists_the_equipment():
    units = {each["tag"]: each for each in silcheck.check("specs/heater.yaml")["equipment"]}
    assert (len(units["PLC-1"]["used_by"]), "XV-201" in units) == (12, False)
    assert (units["XV-101"]["devices"], units["XV-101"]["last_tested"]) == (["solenoid", "ball-valve"], "2026-05-11")


@pytest.mark.parametrize(("old", "new"), [("XV-101: {<<: *yearly", "XV-101: {<<: *two-yearly"), ("520 FIT", "530 FIT")])
def test_diff_names_every_function_that_a_unit_moves(old, new):
    run("check", "--format=json", "--output=before.json")
    write("specs/equipment.yaml", edited(old, new, Path("specs/equipment.yaml").read_text()))
    diff = json.loads(run("diff", "before.json", "--format=json").stdout)
    assert (diff["equipment"][0]["tag"], diff["equipment"][0]["functions"]) == (
        "XV-101",
        [f"HEATER/{x}" for x in ON_THE_FUEL_VALVES],
    )
    assert {cause for each in diff["findings"] for cause in each["causes"]} <= {"specs"}
    assert "The unit XV-101: moves HEATER/SIF-101" in run("diff", "before.json").stdout


def test_a_pack_judges_each_tag_registered_or_not_and_used_or_not():
    rule = {"id": "r", "title": "Valves", "scope": "equipment", "when": 'tag.startsWith("XV")', "remedy": "test it"}
    rule |= {"require": "proof_test.interval <= limit", "limit": "1 y", "cites": {"document": "D", "clause": "1"}}
    write(
        "pack.yaml", {"silcheck_pack": 1, "name": "site", "version": "1", "documents": {"D": "Ours"}, "rules": [rule]}
    )
    write("silcheck.toml", 'paths = ["specs"]\npacks = ["pack.yaml"]')
    text = Path("specs/equipment.yaml").read_text()
    text = edited("  K-203:", "  XV-900: {<<: *two-yearly}\n  K-203:", edited("[PLC-1]", "[PLC-1, XV-8]", text))
    write("specs/equipment.yaml", text)
    # XV-8 has no interval of its own, and stands in a subsystem that is tested every two years.
    judged = {x["subject"]: x["status"] for x in silcheck.check()["findings"] if x["rule"] == "site/r"}
    assert (judged["XV-101"], judged["XV-900"], judged["XV-8"]) == ("pass", "fail", "fail")
