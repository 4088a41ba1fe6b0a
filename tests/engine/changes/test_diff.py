import json
from pathlib import Path

import pytest

from silcheck.reliability.bands import PFD_LIMIT
from support import VALVE, edited, git, run, write

LATE = edited("1 y", "3 y")


def diff(*arguments):
    result = run("diff", *arguments, "--format", "json")
    return result.exit_code, json.loads(result.stdout)


def moved(found):
    return [(each["movement"], each["finding"]["rule"], each["causes"]) for each in found["findings"]]


@pytest.mark.parametrize(
    ("old", "new", "code", "movement"),
    [
        (VALVE, LATE, 1, "new"),
        (LATE, VALVE, 0, "fixed"),
        (LATE, edited("1 y", "4 y"), 1, "worse"),
        (edited("1 y", "4 y"), LATE, 0, "better"),
    ],
)
def test_findings_that_move(old, new, code, movement):
    found = diff(write("old.yaml", old), write("new.yaml", new))
    assert (found[0], moved(found[1])) == (code, [(movement, "iec61508/pfd-band", ["specs"])])


def test_inputs_and_figures_are_shown():
    said = run("diff", write("old.yaml", VALVE), write("new.yaml", LATE)).stdout
    assert "functions.F.subsystems.s.proof_test.interval: 8760 -> 26280" in said
    assert "F: achieved SIL 2 -> 1; PFDavg 0.00439 -> 0.0131; margin 2.28 -> 0.761" in said


def test_a_respelling_is_no_change_and_a_deleted_function_is_not_fixed():
    assert diff(write("old.yaml", VALVE), write("new.yaml", "# note\n" + edited("1 y", "12 mo")))[1]["specs"] == []
    found = diff(write("old.yaml", LATE), write("new.yaml", edited("id: F", "id: G")))[1]
    assert ("removed", "iec61508/pfd-band", ["specs"]) in moved(found)


def test_the_rules_the_date_and_the_tool_are_told_apart(monkeypatch):
    write(
        "a.yaml",
        edited("scope: partial", "scope: partial\n    claims: {pfd: 4.3e-3}")
        + "lifecycle: {last_verified: 2022-01-01}",
    )
    run("check", "--ruleset", "lifecycle", "--as-of", "2026-01-01", "--format", "json", "--output", "old.json")
    write("silcheck.toml", '[rules."core/claims"]\ntolerance = "1%"')
    assert moved(diff("old.json", "--ruleset", "lifecycle", "--as-of", "2027-02-01")[1]) == [
        ("new", "lifecycle/reverification", ["date"]),
        ("new", "core/claims", ["rules"]),
    ]
    write("silcheck.toml", "")
    monkeypatch.setattr("silcheck.engine.pipeline.run.__version__", "9.0")
    monkeypatch.setitem(PFD_LIMIT, 2, 1e-3)
    assert moved(diff("old.json", "--ruleset", "lifecycle", "--as-of", "2026-01-01")[1]) == [
        ("new", "iec61508/pfd-band", ["tool"])
    ]


def test_git_revisions_and_dossiers(monkeypatch):
    git("init")
    write("plant/silcheck.toml", "")
    for text in (VALVE, LATE):
        write("plant/a.yaml", text)
        git("add", ".")
        git("commit", "-m", "change")
    monkeypatch.chdir("plant")
    assert [diff(*pair)[0] for pair in (["HEAD~1", "HEAD"], ["HEAD~1"], ["HEAD"])] == [1, 1, 0]
    assert git("status", "--porcelain").stdout == ""
    run("audit", "--output", "../d")
    assert (
        json.loads(Path("../d/manifest.json").read_text())["predicate"]["git"]["commit"]
        == git("rev-parse", "HEAD").stdout.strip()
    )
    assert diff("HEAD~1", "../d", "--ruleset", "lifecycle")[0] == 1
    assert run("diff", "no-such-thing").exit_code == 2


def test_an_invalid_side_or_an_edited_report_is_an_error():
    assert run("diff", write("old.yaml", VALVE), write("new.yaml", "silcheck: 1")).exit_code == 2
    write("r.json", edited('"pass"', '"fail"', run("check", "old.yaml", "--format", "json").stdout))
    assert run("diff", "r.json", "old.yaml").exit_code == 2
