import copy
from pathlib import Path

import pytest
from jsonschema import validate
from ruamel.yaml import YAML

from silcheck.engine.packs.fields import FIELDS, fields_of
from silcheck.reports.schemas import SCHEMAS
from support import ROOT, blocks, check, edited, findings, run, spec, valid, worst, write

FIRST = blocks("docs/packs.md", "yaml")[0]
CONFIG = 'packs = ["acme.yaml"]'
SITE = (ROOT / "plugins/site-pack.yaml").read_text()


def pack(require, scope="subsystem", **more):
    rule = {"id": "r", "title": "It holds.", "scope": scope, "require": require, "remedy": "fix it"}
    rule |= {"cites": {"document": "D", "clause": "1"}, **more}
    write(
        "acme.yaml", {"silcheck_pack": 1, "name": "acme", "version": "1", "documents": {"D": "Ours"}, "rules": [rule]}
    )


def test_the_first_house_rule_works_as_written():
    assert len(FIRST.splitlines()) < 20
    run("init")
    write("acme.yaml", FIRST)
    write("silcheck.toml", blocks("docs/packs.md", "toml")[0])
    assert run("rules", "test").stdout == "PASS: 2 examples, 0 faults\n"
    said = run("check").stdout
    assert "error[acme/valve-tests] EXAMPLE SIF-01/inlet: it is tested every 1 y, but SIL 2 needs 6 mo" in said
    assert "= source: ACME-7 4.2" in said
    assert "acme/valve-tests" in run("rules").stdout
    assert "6 mo for SIL 2" in run("explain", "acme/valve-tests").stdout
    assert run("audit", "--output", "d").exit_code == 1
    assert (run("verify", "d").exit_code, Path("d/inputs/acme.yaml").exists()) == (0, True)


def test_the_example_pack_fits_its_schema_passes_its_examples_and_the_worked_specs():
    validate(YAML(typ="safe").load(SITE), SCHEMAS["pack"]())
    assert run("rules", "test", write("acme.yaml", SITE)).exit_code == 0
    write("silcheck.toml", CONFIG)
    said = run("check", ROOT / "specs/gl-001.yaml")
    assert (said.exit_code, "override: greenlang/separation cable_gap" in said.stdout) == (0, True)


def test_max_beta_as_a_pack_gives_the_built_in_verdicts():
    write("acme.yaml", SITE)
    design, betas = (
        spec(),
        [None, *({"beta": b} for b in (0.019, 0.02, 0.049, 0.05, 0.099, 0.1, 0.199, 0.2)), {"score": 9}],
    )
    design["functions"] = [
        spec(sil=sil, voting=voting, ccf=ccf, function={"id": f"{sil} {voting} {n}"})["functions"][0]
        for sil in (1, 2, 3, 4)
        for voting in ("1oo2", "2oo2")
        for n, ccf in enumerate(betas)
    ]
    report = valid(design, CONFIG)
    ours, theirs = (
        [
            [each[k] for k in ("subject", "status", "actual", "limit", "location")]
            for each in findings(report, f"{name}/max-beta")
        ]
        for name in ("site", "greenlang")
    )
    assert ours == theirs
    assert {row[1] for row in ours} == {"pass", "fail", "unknown"}


@pytest.mark.parametrize(
    ("rule", "design", "expected"),
    [
        ({"require": "mttr <= 8"}, {}, "pass"),
        ({"require": "mttr < 8.0"}, {}, "fail"),
        ({"require": "mttr <= 8"}, {"mttr": None}, "unknown"),
        ({"require": "!(mttr > 8)"}, {"mttr": None}, "unknown"),
        ({"require": "hft == 0 || mttr <= 8"}, {"mttr": None}, "pass"),
        ({"require": "false", "when": "role == 'final'"}, {"role": None}, "unknown"),
        ({"require": "false", "when": "role == 'sensor'"}, {}, None),
        ({"require": "mttr <= limit", "limit": {"1": "1 d"}}, {}, "unknown"),
        ({"require": "'mission_time' in known"}, {}, "fail"),
        ({"require": "tags.all(t, t.startsWith('XV-'))"}, {"tags": ["XV-1", "PV-2"]}, "fail"),
        ({"require": "extensions.acme.zone == 1"}, {"extensions": {"acme": {"zone": 1}}}, "pass"),
        ({"require": "extensions.acme.zone == 1"}, {}, "unknown"),
        ({"require": "pfd_avg * 2.0 < 1e-3", "scope": "function"}, {}, "pass"),
        ({"require": "device_type == 'A' && lambda_du == 1e-7 && role == 'final'", "scope": "device"}, {}, "pass"),
        ({"require": "size(hazards) > 0", "scope": "spec"}, {}, "fail"),
    ],
)
def test_verdicts(rule, design, expected):
    pack(**rule)
    assert worst(valid(spec(**design), CONFIG), "acme/r") == expected


@pytest.mark.parametrize("scope", FIELDS)
def test_every_field_can_be_read_from_a_real_spec_as_its_documented_kind(scope):
    types = {"number": "double", "text": "string", "true or false": "bool", "list": "list", "map": "map"}
    pack("true", scope)
    data = YAML(typ="safe").load(Path("acme.yaml"))
    data["rules"] = [
        copy.deepcopy(data["rules"][0]) | {"id": f"r{n}", "require": f"type(dyn({name})) == {types[field.type.value]}"}
        for n, (name, field) in enumerate(fields_of(scope).items())
    ]
    write("acme.yaml", data)
    write("devices.yaml", (ROOT / "specs/devices.yaml").read_bytes())
    design = (ROOT / "specs/gl-007.yaml").read_text().replace(
        "[agent],", "[PLC-1],"
    ) + "equipment: {PLC-1: {device: agent}}"
    statuses = {each["status"] for each in valid(design, CONFIG)["findings"] if each["rule"].startswith("acme/")}
    assert {"pass"} <= statuses <= {"pass", "unknown"}


@pytest.mark.parametrize(
    ("old", "new", "line", "said"),
    [
        ("require: proof_test.interval", "require: proof_test.intreval", 11, "did you mean `proof_test.interval`"),
        ('role == "final"', 'rol == "final"', 9, "did you mean `role`"),
        ('role == "final"', 'role == "finale"', 9, "did you mean `final`"),
        ('role == "final"', 'role = "final"', 9, "not valid CEL"),
        ('role == "final"', 'beta == "5%"', 9, "is a number"),
        ('role == "final"', "beta * 2 < 1", 9, "`2.0`"),
        ('role == "final"', "role", 9, "not true or false"),
        ('role == "final"', "__import__('os')", 9, "unknown field"),
        ("2: 6 mo, 3", "2: 6, 3", 10, "needs a unit"),
        ("<= limit", "<= 8760", 10, "not used"),
        ("every {limit}", "every {limt}", 13, "did you mean `limit`"),
        ("document: ACME-7", "document: ACME-8", 14, "did you mean `ACME-7`"),
        ("interval: 1 y}", "intervl: 1 y}", 17, "unknown field"),
        ("rules:", "tighten: {greenlang/max-beta: {beta: {2: 11%}}}\nrules:", 5, "not stricter"),
        ("rules:", "tighten: {greenlang/separation: {cable: {2: same-tray}}}\nrules:", 5, "not stricter"),
        ("rules:", "tighten: {iec61511/srs-complete: {required: [reset]}}\nrules:", 5, "not stricter"),
        ("rules:", "tighten: {iec61508/pfd-band: {severity: warning}}\nrules:", 5, "not stricter"),
        ("rules:", "extends: [greenlng]\nrules:", 5, "did you mean `greenlang`"),
    ],
)
def test_a_fault_in_a_pack_is_an_error_with_its_line(old, new, line, said):
    write("acme.yaml", edited(old, new, FIRST))
    report = check(spec(), CONFIG)
    assert report["verdict"] == "error"
    assert any(
        (each["location"]["line"], said in f"{each['message']} {each['remedy']}") == (line, True)
        for each in report["errors"]
    ), report["errors"]


def test_a_missing_pack_a_taken_name_and_a_failed_evaluation_are_errors():
    assert check(spec(), CONFIG)["verdict"] == "error"
    write("acme.yaml", edited("name: acme", "name: core", FIRST))
    assert "defined twice" in check(spec())["errors"][0]["message"]
    pack("extensions.n > 1")
    assert "acme/r crashed" in check(spec(extensions={"n": "many"}))["errors"][0]["message"]


def test_a_packs_rules_and_version_are_hashed_and_its_comments_are_not():
    def digest(text):
        write("acme.yaml", text)
        return valid(spec(), CONFIG)["provenance"]["rules_sha256"]

    assert digest(FIRST) == digest("# note\n" + FIRST)
    assert len({digest(text) for text in (FIRST, edited("3 mo", "2 mo", FIRST), edited('"1.0"', '"1.1"', FIRST))}) == 3


def test_a_wrong_or_missing_example_fails_the_test():
    result = run("rules", "test", write("a.yaml", edited("interval: 1 y}", "interval: 1 mo}", FIRST)))
    assert (result.exit_code, "a.yaml:17: valve-tests: expected fail, got pass" in result.stdout) == (1, True)
    assert run("rules", "test", write("a.yaml", FIRST.partition("    examples")[0])).exit_code == 1


@pytest.mark.parametrize(
    ("require", "scope", "said"),
    [
        ('voting != "1001"', "subsystem", "did you mean `1oo1`?"),
        ('voting == "2OO3"', "subsystem", "write `2oo3`"),
        ('risk_class == "1"', "hazard", "is never `1`"),
        ('"LOPA" in methods', "hazard", "is never `LOPA`"),
        ("has(proof_test.interval)", "subsystem", '"proof_test.interval" in known'),
        ("total_response_time <= 2.0", "function", "would be in hours"),
    ],
)
def test_a_condition_that_cannot_mean_what_it_says_is_refused(require, scope, said):
    pack(require, scope)
    result = run("rules", "test", "acme.yaml")
    assert (result.exit_code, said in result.output) == (2, True)


@pytest.mark.parametrize(
    ("require", "scope", "more", "expected"),
    [
        ('tags.all(t, t.startsWith("XV-"))', "subsystem", {}, "unknown"),
        ("systematic_capability >= 4", "device", {}, "unknown"),
        ("proof_test.interval <= limit", "subsystem", {"limit": "1 d"}, "fail"),
    ],
)
def test_a_rated_subsystem_does_not_slip_through(require, scope, more, expected):
    pack(require, scope, **more)
    write("silcheck.toml", CONFIG)
    assert worst(valid(spec(rated={"pfd": 1e-4, "sil": 3})), "acme/r") == expected


def test_tightening_a_set_that_is_off_is_refused():
    write("acme.yaml", SITE.replace("extends:", "x-extends:"))
    write("silcheck.toml", CONFIG)
    assert "add `extends: [greenlang]`" in run("check", write("a.yaml", spec())).output


@pytest.mark.parametrize(
    ("require", "expected"),
    [
        ('separation.ups >= "separate"', "fail"),
        ('"separate" < separation.dc && separation.dc > separation.ups', "pass"),
        ('separation.cabinet >= "separate-cabinets"', "unknown"),
        ('role >= "final"', "unknown"),
        ("proof_test.coverage >= 9/10", "fail"),
        ("proof_test.coverage >= (1 + 3) / 5 && pfd_avg < 1e-1/2.0 && id != '1/2'", "pass"),
        ("size(tags) / 2 > 1 && tags[0] == 'a'", "pass"),
    ],
)
def test_choices_follow_their_scale_and_a_division_keeps_its_fraction(require, expected):
    pack(require)
    keys = {"proof_test": {"interval": "1 y", "coverage": "80%"}, "mission_time": "5 y", "tags": ["a", "b", "c"]}
    assert worst(valid(spec(separation={"ups": "shared", "dc": "diverse"}, **keys), CONFIG), "acme/r") == expected


def test_a_groups_own_beta_is_judged():
    pack("beta <= 0.05", when="redundant")
    group = {"voting": "1oo2", "channel": ["d"], "ccf": {"beta": "20%"}}
    found = findings(valid(spec(voting="1oo2", ccf={"beta": "2%"}, channel=[group]), CONFIG), "acme/r")
    assert [(each["actual"], each["status"]) for each in found] == [(0.02, "pass"), (0.2, "fail")]
