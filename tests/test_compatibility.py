"""Files in format 1, as it was released, open whole. `tests/compatibility` is never edited."""

import json
import shutil
from pathlib import Path

import pytest

import silcheck
from support import ROOT, TODAY, run


@pytest.fixture
def released():
    """The report that the release made of these files."""
    shutil.copytree(ROOT / "tests/compatibility", ".", dirs_exist_ok=True)
    return json.loads(Path("dossier/report.json").read_text("utf-8"))


def within(old, new):
    """Whether all of the old data is in the new."""
    if isinstance(old, dict):
        return all(key in new and within(value, new[key]) for key, value in old.items())
    return len(old) == len(new) and all(map(within, old, new)) if isinstance(old, list) else old == new


def test_the_spec_and_the_configuration_are_read_as_they_were(released):
    report = silcheck.check(as_of=TODAY, rulesets=["lifecycle"])
    assert within(released["specs"][0]["inputs"], report["specs"][0]["inputs"])
    assert within(released["overrides"], report["overrides"])
    assert {each["id"] for each in released["rules"]} <= {each["id"] for each in report["rules"]}


def test_the_baseline_hides_what_it_did(released):
    found = silcheck.check(as_of=TODAY)["baseline"]
    entries = json.loads(Path("silcheck-baseline.json").read_text("utf-8"))["findings"]
    assert (found["hidden"], found["stale"]) == (len(entries), [])


def test_the_dossier_verifies(released):
    result = run("verify", "dossier")
    assert (result.exit_code, "VERIFIED" in result.stdout) == (0, True)
