"""The example plugin, built and installed as a user would."""

import json
import os
import subprocess
import sys

import pytest

from silcheck.testing import RuleCase
from support import ROOT, VALVE, edited, spawn, worst, write


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    site = tmp_path_factory.mktemp("site")
    command = [
        "pip",
        "install",
        "--quiet",
        "--no-build-isolation",
        "--no-index",
        "--target",
        site,
        ROOT / "plugins/burner",
    ]
    subprocess.run([sys.executable, "-m", *command], check=True, capture_output=True)
    return os.environ | {"PYTHONPATH": str(site)}


def burner(data):
    return write("a.yaml", edited("scope: partial", f"scope: partial\n    extensions:\n      {data}"))


def test_its_own_tests_pass(installed):
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", ROOT / "plugins/burner/tests"]
    assert "8 passed" in subprocess.run(command, env=installed, capture_output=True, text=True).stdout


def test_its_rules_and_its_format(installed):
    done = spawn(
        "check", burner("burner: {duty: fuel-trip}"), "--ruleset", "burner", "--format", "punch-list", env=installed
    )
    assert (done.returncode, b"[ ] F: vote two block valves 1oo2" in done.stdout) == (1, True)


@pytest.mark.parametrize(("config", "achieved", "status"), [("", 1, "fail"), ("highest_sil = 2", 2, "pass")])
def test_its_standard_and_route_set_the_achieved_sil_with_its_rules_options(installed, config, achieved, status):
    write("silcheck.toml", f'[rules."burner/fault-tolerance"]\n{config}')
    text = edited("role: final", "role: final\n        route: BMS") + "standard: burner\n"
    report = json.loads(spawn("check", write("a.yaml", text), "--format", "json", env=installed).stdout)
    assert report["specs"][0]["functions"][0]["sil"]["achieved"] == achieved
    assert (worst(report, "burner/fault-tolerance"), worst(report, "iec61508/sff-constraint")) == (status, None)


def test_its_route_needs_its_rule_set_and_is_in_the_schema(installed):
    done = spawn("check", write("a.yaml", edited("role: final", "role: final\n        route: bms")), env=installed)
    assert (done.returncode, b"add `burner` to `rulesets`" in done.stdout) == (2, True)
    assert b'"bms"' in spawn("schema", env=installed).stdout


@pytest.mark.parametrize(
    ("data", "line", "said"),
    [
        ("burner:\n        duty: purge\n        air_changes: many", 15, "give the purge's air changes"),
        ("burner:\n        duty: purge\n        air_chnages: 4", 15, "did you mean `air_changes`"),
        ("burnre: {duty: purge}", 13, "did you mean `burner`"),
    ],
)
def test_its_data_is_checked_with_errors_in_the_users_file(installed, data, line, said):
    done = spawn("check", burner(data), "--format", "json", env=installed)
    (finding,) = json.loads(done.stdout)["findings"]
    assert (done.returncode, finding["location"]["line"], said in finding["remedy"]) == (2, line, True)


@pytest.mark.parametrize(
    "wrong", [{"expect": "fail"}, {"says": "other words"}, {"rule": "core/none"}, {"spec": "silcheck: 1"}]
)
def test_the_helper_fails_a_case_that_does_not_hold(wrong):
    case = RuleCase("a valve", "iec61508/pfd-band", "pass", VALVE)
    case.check()
    with pytest.raises(AssertionError):
        case._replace(**wrong).check()
