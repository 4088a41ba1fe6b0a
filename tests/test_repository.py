"""The worked specs, the generated files and the manual's examples."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import silcheck
from generated import files
from support import ROOT, TODAY, blocks, findings, run, valid, write

GENERATED = dict(files())


@pytest.mark.parametrize("name", GENERATED)
def test_generated_files_are_current(name):
    assert (ROOT / name).read_text("utf-8") == GENERATED[name], "run `make generate`"


def test_the_worked_specs_pass_with_greenlangs_betas(monkeypatch):
    monkeypatch.chdir(ROOT)
    report = silcheck.check(as_of=TODAY, strict=True)
    assert report["verdict"] == "pass"
    parts = {
        spec["id"]: [part for each in spec["functions"] for part in each["subsystems"]] for spec in report["specs"]
    }
    betas = [{part["beta"] for part in parts[name] if part["hft"]} for name in ("GL-001", "GL-005", "GL-007")]
    assert betas == [{0.05}, {0.05}, {0.02}]


def test_the_published_slips_are_found(monkeypatch):
    monkeypatch.chdir(ROOT)
    report = silcheck.check("specs/failing", as_of=TODAY)
    claims = {(each["spec"], each["subject"], each["aspect"]): each for each in findings(report, "core/claims")}
    slip = claims["GL-001-published", "SIF-002", "pfd"]
    assert (slip["status"], slip["limit"], slip["actual"]) == ("fail", 5.5e-3, pytest.approx(1.80e-2, rel=3e-3))
    failing = {each["spec"] for each in report["findings"] if (each["status"], each["severity"]) == ("fail", "error")}
    assert failing == {spec["id"] for spec in report["specs"]}


def test_an_independent_validator_accepts_every_worked_spec():
    command = [sys.executable, "-m", "check_jsonschema", "--schemafile", ROOT / "schemas/spec.schema.json"]
    done = subprocess.run([*command, *(ROOT / "specs").rglob("*.yaml")], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_the_readme_shows_real_output():
    write("trip.yaml", blocks("README.md", "yaml")[0])
    assert "$ silcheck check trip.yaml\n" + run("check", "trip.yaml").stdout == blocks("README.md", "console")[0]


def test_the_manuals_spec_and_configuration_work():
    assert valid(blocks("docs/spec.md", "yaml")[0])["verdict"] == "pass"
    assert valid(blocks("docs/spec.md", "yaml")[0], blocks("docs/configuration.md", "toml")[0])["overrides"]


def test_every_options_example_is_valid_and_is_the_default():
    assert valid(blocks("README.md", "yaml")[0], "\n".join(blocks("docs/rules.md", "toml")))["overrides"] == []


def test_the_manuals_links_lead_to_their_pages_and_headings():
    for page in [*ROOT.glob("*.md"), *(ROOT / "docs").glob("*.md")]:
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = page.parent / (name or page.name)
            assert target.exists(), (page.name, name)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
                assert anchor in [re.sub(r"[^\w -]", "", x).lower().replace(" ", "-") for x in headings], page.name


@pytest.mark.parametrize("change", re.findall(r'`--set "(.*)"`', (ROOT / "docs/changing.md").read_text("utf-8")))
def test_the_guides_changes_can_be_tried(monkeypatch, change):
    monkeypatch.chdir(ROOT)
    result = run("what-if", "specs/plant", "--set", change)
    assert (result.exit_code < 2, "Then" in result.stdout.partition("\n\nNow:")[0]) == (True, True), result.output


def test_the_guides_examples_fit_a_spec():
    run("init")
    starter, study = (
        re.sub(r"lifecycle:.*\n(  .*\n)+", "", Path(f"specs/{x}.yaml").read_text()) for x in ("example", "hazards")
    )
    write("specs/records.csv", blocks("docs/audit.md", "csv")[0])
    history, waivers = blocks("docs/nightly.md", "yaml")
    write("specs/example.yaml", starter + history + "  records_file: records.csv\n" + waivers)
    write("specs/hazards.yaml", study + history)
    report = silcheck.check(as_of=TODAY, rulesets=["lifecycle"])
    assert report["verdict"] == "pass"
    assert findings(report, "lifecycle/field-data")


def test_published_targets_that_miss_their_own_lopas(monkeypatch):
    monkeypatch.chdir(ROOT)
    report = silcheck.check("specs/failing", as_of=TODAY)
    missed = {
        (each["spec"][:6], each["subject"]): each["limit"]
        for each in findings(report, "risk/required-pfd")
        if each["status"] == "fail"
    }
    published = {
        ("GL-001", "FLAME-OUT"): 2.2e-4,
        ("GL-005", "VENTILATION"): 1e-2,
        ("GL-005", "GAS"): 2e-2,
        ("GL-007", "EXPLOSION"): 7.4e-5,
    }
    assert missed == pytest.approx(published, rel=0.02)


def test_the_risk_guides_examples_work():
    run("init")
    write("specs/hazards.yaml", "silcheck: 1\nid: STUDY\n" + "".join(blocks("docs/risk.md", "yaml")))
    write("silcheck.toml", blocks("docs/risk.md", "toml")[0])
    report = silcheck.check(as_of=TODAY)
    assert (report["verdict"], report["summary"]["hazards"]) == ("pass", 2)


def test_the_plant_guides_examples_work():
    write("equipment.yaml", blocks("docs/plant.md", "yaml")[0])
    assert valid(blocks("docs/plant.md", "yaml")[1])["verdict"] == "pass"


def test_a_new_project_passes_strictly_and_is_not_added_to():
    run("init")
    assert silcheck.check(strict=True)["verdict"] == "pass"
    Path("specs/hazards.yaml").unlink()
    assert ("wrote" in run("init").stdout, Path("specs/hazards.yaml").exists()) == (False, False)
