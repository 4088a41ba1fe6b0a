import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from junitparser import Error, Failure, JUnitXml, Skipped
from markdown_it import MarkdownIt
from ruamel.yaml import YAML

from silcheck.reports import FORMATS
from support import HOSTILE, ROOT, hostile_spec, run, write


@pytest.fixture
def made():
    """Every format from one run, in a project that is a subfolder of its repository."""
    Path("../.git").mkdir()
    write("my specs/a,b.yaml", hostile_spec())
    result = run("check", "--as-of", "2026-12-20", *(f"--also={name}=out/{name}" for name in FORMATS))
    assert result.exit_code == 1
    return {name: Path("out", name).read_text("utf-8") for name in FORMATS}


def open_findings(made):
    return [each for each in json.loads(made["json"])["findings"] if each["status"] in ("fail", "unknown")]


def test_sarif_has_what_github_requires_and_open_findings_only(made):
    log = json.loads(made["sarif"])
    (only,) = log["runs"]
    assert (log["version"], bool(log["$schema"])) == ("2.1.0", True)
    rules = only["tool"]["driver"]["rules"]
    assert all(
        0 < len(rule[text]["text"]) <= 1024 for rule in rules for text in ("shortDescription", "fullDescription")
    )
    assert len({each["partialFingerprints"]["primaryLocationLineHash"] for each in only["results"]}) == len(
        open_findings(made)
    )
    for result in only["results"]:
        place = result["locations"][0]["physicalLocation"]
        assert rules[result["ruleIndex"]]["id"] == result["ruleId"]
        assert place["artifactLocation"]["uri"] == "project/my%20specs/a%2Cb.yaml"
        assert place["region"].keys() == {"startLine", "startColumn", "endLine", "endColumn"}
        assert "[x](" not in result["message"]["text"]


def test_junit_reads_back(made):
    cases = [case for suite in JUnitXml.fromfile("out/junit") for case in suite]
    summary = json.loads(made["json"])["summary"]
    assert len({case.name for case in cases}) == len(json.loads(made["json"])["findings"])
    failures = [each for case in cases for each in case.result if isinstance(each, Failure)]
    assert len(failures) == summary["errors"] > 0
    assert all("Source:" in each.text and "a,b.yaml:" in each.text for each in failures)
    assert any(isinstance(each, Skipped) and "waived" in each.message for case in cases for each in case.result)
    assert HOSTILE in cases[0].classname


def test_gitlab_code_quality(made):
    issues = json.loads(made["gitlab"])
    assert {each["fingerprint"] for each in issues} == {each["fingerprint"] for each in open_findings(made)}
    assert {each["severity"] for each in issues} == {"critical", "minor"}
    assert all(
        each["location"]["path"] == "project/my specs/a,b.yaml" and each["location"]["lines"]["begin"]
        for each in issues
    )


def test_a_users_text_starts_no_workflow_command(made):
    commands = [line for line in made["github"].splitlines() if line.lstrip().startswith("::")]
    assert len(commands) == len(open_findings(made))
    assert all(
        re.match(r"::(error|warning) title=[\w/-]+,file=project/my specs/a%2Cb.yaml,line=\d+,[\w=,]+::", each)
        for each in commands
    )
    assert "%250A" in commands[0]
    assert not re.search(r"(?m)^\s*::", made["text"])
    assert "##[" not in made["text"] + made["github"]


def test_a_users_text_is_no_markdown(made):
    page = MarkdownIt("commonmark", {"html": True}).enable(["table", "strikethrough"]).render(made["markdown"])
    assert not re.search("<(img|a|script|em|strong)", page)
    assert "&lt;/script&gt;&lt;img src=x&gt;" in page
    assert "| *b*" in page


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize(
    ("arguments", "said"),
    [(["bad.yaml"], "is missing"), (["absent"], "no such file"), (["--ruleset", "x"], "unknown rule set")],
)
def test_what_could_not_be_checked_shows_in_every_format(name, arguments, said):
    write("bad.yaml", "silcheck: 1")
    result = run("check", *arguments, "--format", name)
    assert (result.exit_code, said in result.stdout) == (2, True)
    if name == "junit":
        assert any(
            isinstance(each, Error | Failure)
            for suite in JUnitXml.fromstring(result.stdout_bytes)
            for case in suite
            for each in case.result
        )


@pytest.mark.parametrize(
    ("name", "schema"), [("github-actions.yml", "github-workflows"), ("gitlab-ci.yml", "gitlab-ci")]
)
def test_the_ready_workflows_are_valid_and_their_command_writes_what_they_upload(name, schema):
    file = ROOT / "docs/ci" / name
    subprocess.run([sys.executable, "-m", "check_jsonschema", "--builtin-schema", f"vendor.{schema}", file], check=True)
    workflow = YAML(typ="safe").load(file)
    (command,) = re.findall(r"'silcheck (check [^']*)'", repr(workflow))
    run("init")
    assert run(*shlex.split(command)).exit_code == 0
    assert all(Path(each).exists() for each in re.findall(r"silcheck[\w-]*(?:\.\w+|/)", file.read_text()))


def test_the_terminal_leads_with_errors_and_groups_warnings():
    def bare(number):
        valve = {"id": "valve", "role": "final", "channel": [f"v{number}"], "mttr": "8 h"}
        valve["proof_test"] = {"interval": "3 y" if number > 9 else "1 y"}
        return {"id": f"F{number}", "scope": "partial", "target": {"sil": 2}, "subsystems": [valve]}

    devices = {f"v{n}": {"type": "A", "lambda_du": "1000 FIT", "lambda_s": "2000 FIT"} for n in range(12)}
    write("a.yaml", {"silcheck": 1, "id": "P", "devices": devices, "functions": list(map(bare, range(12)))})
    lines = run("check").stdout.splitlines()
    heads = [line.partition("[")[0] for line in lines if re.match(r"\w+\[", line)]
    assert (heads[:3], len(lines) <= 120) == (["error", "error", "warning"], True)
    assert any(line.startswith("warning[iec61511/srs-complete] 12 times") for line in lines)
    assert run("check", "--all").stdout.count("warning[iec61511/srs-complete]") == 12


def test_the_plants_tables_are_sheets_too():
    run("export", ROOT / "specs/plant", "--output", "a.csv", "--table", "test-schedule", "--as-of", "2026-12-20")
    assert "XV-201,Example works,1 y,90%,,2026-05-11,2027-05-11,,SIF-201 and SIF-202" in Path("a.csv").read_text(
        "utf-8"
    )


def test_sarif_doubles_the_braces_of_a_message():
    write("a.yaml", "silcheck: 1\nid: a\n'{0}': 1\n")
    results = json.loads(run("check", "--format", "sarif").stdout)["runs"][0]["results"]
    assert any("`{{0}}`" in each["message"]["text"] for each in results)
