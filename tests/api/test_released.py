"""What plugins could use at a release keeps working."""

import io
import json
import os
import re
import runpy
import shutil
import subprocess
import tarfile
from pathlib import Path

import pytest

from silcheck.plugin import Fraction, Options, option
from silcheck.spec.problems import BadValueError
from support import ROOT, spawn, write

RELEASE = "9381dd5"
HERE = Path(__file__).parent
SURFACE = set(runpy.run_path(HERE / "surface.py")["surface"]())


def test_the_surface_has_lost_nothing():
    released = (HERE / "released.txt").read_text().split()
    assert len(released) > 400
    assert [line for line in released if line not in SURFACE] == []


def test_the_manual_names_only_members_that_exist():
    text = (ROOT / "docs/plugin-reference.md").read_text("utf-8")
    sections = re.findall(r"(?ms)^## `(\w+)`\n(.*?)(?=^## |\Z)", text)
    named = {
        f"silcheck.plugin.{kind}.{member}"
        for kind, table in sections
        for cell in re.findall(r"(?m)^\| (`.*?) \|", table)
        for member in re.findall(r"`(\w+)", cell)
    }
    assert (len(named) > 60, named - SURFACE) == (True, set())


def test_options_may_still_object_under_the_released_names():
    class Pair(Options):
        low: Fraction = option("Low.", 0.1)

        def conflicts(self):
            yield BadValueError("too low")

        @classmethod
        def misshapen(cls, raw):
            yield from super().misshapen(raw)
            yield BadValueError("too few")

    with pytest.raises(ValueError, match=r"(?s)too few.*too low"):
        Pair.model_validate({"low": "0"})


@pytest.fixture
def stranger():
    """The release's built-in rules as someone else's plugin, with `old-` before each set's name."""
    done = subprocess.run(["git", "-C", ROOT, "archive", f"{RELEASE}:rules/silcheck_rules"], capture_output=True)
    if done.returncode:
        pytest.skip("this copy lacks the project's history")
    with tarfile.open(fileobj=io.BytesIO(done.stdout)) as archive:
        for member in (each for each in archive if each.name.endswith(".py")):
            text = archive.extractfile(member).read().decode().replace("from silcheck_rules", "from old")
            write(f"../site/old/{member.name}", re.sub(r'((?:@rule|RuleSet)\(\s*")', r"\1old-", text))
    write("../site/old-1.dist-info/METADATA", "Name: old\nVersion: 1\n")
    write("../site/old-1.dist-info/entry_points.txt", "[silcheck]\nold = old\n")
    return os.environ | {"PYTHONPATH": str(Path("../site").resolve())}


def old_findings(environment, *arguments):
    sets = [f"--ruleset=old-{name}" for name in ("iec61511", "mining", "greenlang", "lifecycle")]
    report = json.loads(spawn("check", *arguments, *sets, "--format=json", "--no-cache", env=environment).stdout)
    assert report["errors"] == []
    return [each | {"rule": each["rule"][4:]} for each in report["findings"] if each["rule"].startswith("old-")]


def test_the_released_rules_judge_the_released_spec_as_they_did(stranger):
    shutil.copytree(ROOT / "tests/compatibility", ".", dirs_exist_ok=True)
    then = json.loads(Path("dossier/report.json").read_text("utf-8"))

    def judged(findings):
        return {(each["rule"], each["subject"], each["aspect"]): each["status"] for each in findings}

    # The configuration, the pack and the waivers name rules by their own ids, so they do not reach the copies.
    apart = {each["rule"] for each in then["overrides"]} | {"core/waivers"}
    ours = [x for x in then["findings"] if x["rule"] not in apart and not x["waiver"] and x["rule"][:4] != "site"]
    now = judged(old_findings(stranger, "--as-of", then["as_of"]))
    assert len(ours) > 100
    assert {key: now.get(key) for key in judged(ours)} == judged(ours)


def test_the_released_rules_run_on_todays_worked_specs(stranger):
    assert len({each["rule"] for each in old_findings(stranger, ROOT / "specs")}) > 35
