"""Configuration, and which files are checked."""

import pytest

import silcheck
from support import VALVE, check, edited, errors, findings, refusal, spec, valid, write

FAILING = edited("1 y", "5 y", edited("PLANT", "FAILING"))


def test_overrides_take_effect_and_are_recorded():
    config = 'rulesets = ["greenlang"]\n[rules."greenlang/max-beta"]\nseverity = "note"\nbeta = {2 = "4%"}'
    report = valid(spec(voting="1oo2", ccf={"beta": "5%"}), config)
    (finding,) = findings(report, "greenlang/max-beta")
    assert (finding["status"], finding["severity"], finding["limit"]) == ("fail", "note", 0.04)
    assert [(each["option"], each["value"]) for each in report["overrides"]] == [
        ("severity", "note"),
        ("beta", {"1": 0.2, "2": 0.04, "3": 0.05, "4": 0.02}),
    ]


def test_a_warning_fails_only_under_strict():
    config = '[rules."iec61508/pfd-band"]\nseverity = "warning"'
    assert [check(FAILING, config, strict=strict)["verdict"] for strict in (False, True)] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("config", "line", "said"),
    [
        ("\nrulsets = []", 2, "did you mean `rulesets`"),
        ('\nrulesets = ["greenlng"]', 2, "did you mean `greenlang`"),
        ('\n[rules."core/claim"]', 2, "did you mean `core/claims`"),
        ('[rules."core/claims"]\ntolerence = 0.1', 2, "did you mean `tolerance`"),
        ('[rules."core/claims"]\ntolerance = 10', 2, "10%"),
        ('[rules."core/claims"]\nseverity = "off"', 2, "`note`"),
        ('[rules."core/numeric-target"]\nlimit = 1', 2, "unknown key"),
        ('[rules."core/valid-spec"]\nseverity = "note"', 1, "cannot be configured"),
        ("\npaths = [", 2, "TOML"),
    ],
)
def test_a_bad_configuration_is_a_located_error(config, line, said):
    assert said in refusal(VALVE, config)
    assert check(VALVE)["errors"][0]["location"]["line"] == line


def test_a_project_can_fix_its_standard():
    assert valid(VALVE, 'standard = "mining"')["specs"][0]["standard"] == "mining"
    assert "fixes `mining`" in refusal(VALVE + "standard: iec61508\n")


def test_pyproject_is_read_but_not_beside_silcheck_toml():
    write("pyproject.toml", '[tool.silcheck]\nrulesets = ["greenlang"]')
    assert "greenlang" in valid(VALVE)["specs"][0]["rulesets"]
    assert "both" in refusal(VALVE, "")


def test_other_yaml_is_skipped_and_counted():
    write("a/Spec.YML", VALVE)
    write("cloud.yaml", "Resources: !Ref x\nResources: {[a]: b}\nfunctions: {hello: {handler: x}}")
    write("empty.yaml", "")
    write(".hidden/broken.yaml", "[")
    report = silcheck.check()
    assert (report["verdict"], report["summary"]["specs"], report["summary"]["skipped_files"]) == ("pass", 1, 2)
    assert silcheck.check("cloud.yaml")["verdict"] == "error"


@pytest.mark.parametrize("text", [edited("silcheck: 1\n", ""), edited("silcheck", "Silchek"), "a: [", "silcheck: 1"])
def test_a_damaged_spec_is_not_mistaken_for_other_yaml(text):
    write("good.yaml", VALVE)
    write("bad.yaml", text)
    report = silcheck.check()
    assert (report["verdict"], len(report["specs"])) == ("error", 1)
    assert errors(report)


def test_nothing_to_check_is_an_error():
    write("devices.yaml", "silcheck: 1\ndevices: {}")
    assert "no spec" in silcheck.check()["errors"][0]["message"]
    report = silcheck.check([write("spec.yaml", VALVE), "spce.yaml"])
    assert (report["verdict"], report["errors"][0]["remedy"]) == ("error", "did you mean `spec.yaml`?")


@pytest.mark.parametrize("pattern", ["specs/old", "./specs/old/", "specs/old/**", "old", "**/old"])
def test_an_excluded_folder_is_checked_only_when_named(pattern):
    write("silcheck.toml", f'exclude = ["{pattern}"]')
    write("specs/new.yaml", VALVE)
    write("specs/old/a.yaml", FAILING)
    assert [silcheck.check(path)["verdict"] for path in ("specs", "specs/old")] == ["pass", "fail"]


def test_a_link_loop_ends_and_each_file_is_checked_once(project):
    write("specs/a.yaml", VALVE)
    (project / "specs/again").symlink_to(project / "specs")
    assert len(silcheck.check([".", "specs/a.yaml"])["specs"]) == 1


def test_each_given_path_must_hold_something():
    write("specs/a.yaml", VALVE)
    write("more/other.yaml", "a: b")
    assert "no spec was found in `more`" in silcheck.check(["specs", "more"])["errors"][0]["message"]


def test_a_misspelt_table_does_not_drop_the_projects_rules():
    write("pyproject.toml", '[tool.silchek]\nrulesets = ["greenlang"]')
    assert "did you mean `tool.silcheck`" in refusal(VALVE)


def test_a_stray_copy_of_a_dossiers_hash_hides_no_spec():
    write("area/a.yaml", FAILING)
    write("area/dossier.sha256", "")
    assert silcheck.check()["verdict"] == "fail"
