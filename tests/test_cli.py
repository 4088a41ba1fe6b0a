import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from jsonschema import validate

from support import ROOT, VALVE, edited, run, spawn, spec, valid, write


@pytest.mark.parametrize(("text", "code"), [(VALVE, 0), (edited("1 y", "5 y"), 1), (edited("1 y", "5"), 2)])
def test_exit_status_and_a_report_that_fits_its_schema(text, code):
    result = run("check", write("spec.yaml", text), "--format", "json")
    assert result.exit_code == code
    validate(json.loads(result.stdout), json.loads((ROOT / "schemas/report.schema.json").read_text()))


def test_python_callers_get_the_same_report():
    report = valid(VALVE)
    assert json.loads(run("check", "spec.yaml", "--format", "json", "--as-of", "2026-12-20").stdout) == report


def test_a_failure_reads_like_a_compilers():
    write("a.yaml", edited("mttr: 8 h", "mttr: 8 h\n        voting: 1oo2\n        ccf: {beta: 10%}"))
    assert (
        "error[greenlang/max-beta] PLANT F/s: beta 10% is not below the 10% limit for SIL 2\n"
        "  --> a.yaml:19:15\n"
        "   |\n"
        "19 |         ccf: {beta: 10%}\n"
        "   |               ^^^^^^^^^\n"
        "   = source: GL-SAFETY-CCF-001 3.4, 8.2\n"
        "   = remedy: a CCF score of 10 or more gives 5%"
    ) in run("check", "--ruleset", "greenlang").stdout


def test_colour_is_for_terminals():
    write("a.yaml", VALVE)
    assert "\x1b[" in run("check", color=True).stdout
    assert "\x1b[" not in run("check").stdout + run("check", color=True, env={"NO_COLOR": "1"}).stdout


def test_a_users_text_cannot_drive_the_terminal():
    assert "\x1b[2J" not in run("check", write("a.yaml", spec(mttr="\x1b[2J")), color=True).stdout


def test_output_goes_to_the_file_alone_and_never_over_a_spec():
    write("a.yaml", VALVE)
    result = run("check", "--format", "json", "--output", "out/report.json")
    assert (result.stdout, json.loads(Path("out/report.json").read_bytes())["verdict"]) == ("", "pass")
    assert (run("check", "--output", "a.yaml").exit_code, Path("a.yaml").read_text("utf-8")) == (2, VALVE)


def test_a_legacy_console_gets_text_and_json_stays_utf8():
    write("a.yaml", edited("id: F", "id: λ"))
    legacy = os.environ | {"PYTHONIOENCODING": "cp1252"}
    assert b"\\u03bb" in spawn("check", env=legacy, check=True).stdout
    assert '"λ"' in spawn("check", "--format", "json", env=legacy, check=True).stdout.decode()


def test_rules_and_explain():
    assert "greenlang/max-beta" in run("rules").stdout
    write("silcheck.toml", '[rules."greenlang/max-beta"]\ninclusive = true')
    said = run("explain", "max-beta").stdout
    assert "GL-SAFETY-CCF-001 3.4, 8.2" in said
    assert "inclusive = true" in said
    result = run("explain", "greenlang/max-bta")
    assert (result.exit_code, "did you mean `greenlang/max-beta`" in result.stderr) == (2, True)


def test_checking_works_without_the_compiled_libraries_and_a_pack_says_what_it_needs():
    hide = (
        "import sys; sys.modules.update(cel_expr_python=None, _ruamel_yaml=None); from silcheck.cli import main; main()"
    )
    command = [sys.executable, "-c", hide, "check", "--no-cache"]
    run("init")
    assert subprocess.run(command, capture_output=True, check=False).returncode == 0
    write("pack.yaml", "silcheck_pack: 1")
    write("silcheck.toml", 'packs = ["pack.yaml"]')
    done = subprocess.run(command, capture_output=True, check=False)
    assert (done.returncode, b"rule packs need" in done.stdout) == (2, True)


RUNNING = {"--ruleset", "--as-of", "--jobs", "--config", "--output", "-o"}
JUDGING = RUNNING | {"--strict"}
HIDING = JUDGING | {"--baseline", "--no-baseline"}
FLAGS = dict.fromkeys(["check", "diff", "what-if", "export"], HIDING) | dict.fromkeys(["plan", "audit"], JUDGING)
FLAGS |= dict.fromkeys(["baseline", "explain"], RUNNING)
FLAGS |= {name: {"--format", "--output", "-o"} for name in ("verify", "rules", "tree", "simulate", "estimate")}


@pytest.mark.parametrize("name", FLAGS)
def test_like_commands_take_like_flags(name):
    assert FLAGS[name] <= set(re.findall(r"--?[a-z][a-z-]*", run(name, "--help").stdout))


def test_the_shared_flags_do_the_same_everywhere():
    write("old/a.yaml", VALVE)
    write("new/a.yaml", edited("sil: 2", "sil: 3"))
    write("warned/a.yaml", edited("scope: partial", "scope: partial\n    trip_direction: energise"))
    run("baseline", "new", "-o", "b.json")
    for command in (["diff", "old", "new"], ["what-if", "new", "--set", "F.title=x"]):
        assert [run(*command, *flags).exit_code for flags in ([], ["--baseline", "b.json", "--jobs", 1])] == [1, 0]
    assert [run("diff", "old", "warned", *flags).exit_code for flags in ([], ["--strict"])] == [0, 1]
    assert [run("baseline", "new", "-o", "b.json", *x).exit_code for x in ([], ["--overwrite"], ["--replace"])] == [
        2,
        0,
        0,
    ]
    run("explain", "new/a.yaml", "F", "-o", "working.txt")
    assert "PFDavg = 4.388e-3" in Path("working.txt").read_text()
    run("audit", "old", "-o", "dossier")
    assert json.loads(run("verify", "dossier", "--format", "json").stdout)["verified"] is True
