import base64
import hashlib
import json
import shutil
from pathlib import Path

import pytest
from cryptography.hazmat.primitives import serialization as pem
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from silcheck.audit import dossier, writing
from silcheck.engine.report.provenance import report_digest
from silcheck.reliability.beta import SIX_FACTOR
from support import ROOT, VALVE, edited, run, write

DAY = ("--as-of", "2026-12-20")


def key_pair(name):
    key = Ed25519PrivateKey.generate()
    write(f"{name}.key", key.private_bytes(pem.Encoding.PEM, pem.PrivateFormat.PKCS8, pem.NoEncryption()))
    write(f"{name}.pub", key.public_key().public_bytes(pem.Encoding.PEM, pem.PublicFormat.SubjectPublicKeyInfo))
    return key


@pytest.fixture(autouse=True)
def plant(project):
    for name in ("gl-001.yaml", "devices.yaml", "gl-001-records.csv"):
        write(f"specs/{name}", (ROOT / "specs" / name).read_bytes())
    write("silcheck.toml", 'baseline = "absent.json"\n[rules."core/claims"]\ntolerance = "1%"')


def audit(name, *options, code=0):
    result = run("audit", "specs", "--output", name, *DAY, *options)
    assert result.exit_code == code, result.output


def verify(*arguments):
    result = run("verify", *arguments)
    return result.exit_code, result.output


def reseal(folder, change=lambda manifest: None):
    """What a forger can do to an unsigned dossier."""
    manifest = json.loads(Path(folder, "manifest.json").read_text())
    for each in manifest["subject"]:
        each["digest"]["sha256"] = hashlib.sha256(Path(folder, each["name"]).read_bytes()).hexdigest()
    change(manifest)
    digest = hashlib.sha256(write(f"{folder}/manifest.json", manifest).read_bytes()).hexdigest()
    write(f"{folder}/dossier.sha256", f"{digest}  manifest.json\n")


def test_a_dossier_verifies_elsewhere_with_the_project_gone(project, monkeypatch):
    audit("d")
    report = json.loads(Path("d/report.json").read_text())
    assert "lifecycle" in report["specs"][0]["rulesets"]
    assert report["overrides"]
    shutil.move("d", "../moved here")
    monkeypatch.chdir(project.parent)
    shutil.rmtree(project)
    write("silcheck.toml", "this = [is not read")
    assert verify(f"../{project.parent.name}/moved here")[0] == 0


@pytest.mark.parametrize("signed", [False, True])
def test_changing_or_removing_any_one_file_fails(signed):
    key_pair("a")
    audit("first")
    audit("d", "--previous", "first", *(["--sign", "a.key"] if signed else []))
    files = [path for path in Path("d").rglob("*") if path.is_file()]
    assert len(files) == 10 + 2 * signed
    for path in files:
        content = path.read_bytes()
        path.write_bytes(content + b"\n")
        code, said = verify("d")
        assert (code, "altered" in said, path.name in said) == (1, True, True), said
        path.unlink()
        code, said = verify("d")
        assert (code, f"missing: {path.relative_to('d').as_posix()}" in said) == (1, True), said
        path.write_bytes(content)
    assert verify("d")[0] == 0
    write("d/inputs/more.yaml", VALVE)
    assert verify("d") == (1, "FAIL extra: inputs/more.yaml\nNOT VERIFIED\n")


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        ("inputs/specs/devices.yaml", "500 FIT", "900 FIT", "the same tool does not give this report"),
        ("report.html", "PASS", "FINE", "is not the page of"),
        ("report.json", '"verdict": "pass"', '"verdict": "fail"', "altered"),
    ],
)
def test_resealing_does_not_make_a_false_report_verify(name, old, new, said):
    audit("d")
    write(f"d/{name}", edited(old, new, Path("d", name).read_text("utf-8")))
    reseal("d")
    code, output = verify("d")
    assert (code, said in output) == (1, True)


def test_a_tool_that_computes_differently_is_told_from_an_altered_file(monkeypatch):
    audit("d")
    monkeypatch.setattr(dossier, "build_digest", lambda: "another build")
    assert verify("d")[0] == 0
    monkeypatch.setitem(SIX_FACTOR, 10, 0.5)
    code, said = verify("d")
    assert (code, "the files are intact" in said, "altered" in said) == (1, True, False)
    monkeypatch.setitem(SIX_FACTOR, 10, 0.06)
    code, said = verify("d")
    assert (code, "note judged otherwise" in said) == (0, True)
    assert "the dossier has 0.05, recomputed 0.06" in said


@pytest.mark.parametrize(
    ("path", "by_any_build"),
    [
        (("summary", "errors"), True),
        (("summary", "passed"), True),
        (("specs", 0, "functions", 0, "margin"), True),
        (("specs", 0, "functions", 0, "sil", "target"), True),
        (("specs", 0, "functions", 0, "subsystems", 0, "working", "inputs", "T"), False),
    ],
)
def test_an_edited_figure_does_not_verify_once_rehashed(monkeypatch, path, by_any_build):
    audit("d")
    holder = report = json.loads(Path("d/report.json").read_text("utf-8"))
    for step in path[:-1]:
        holder = holder[step]
    holder[path[-1]] += 1
    report["provenance"]["report_sha256"] = sha = report_digest(report)
    write("d/report.json", report)
    reseal("d", lambda manifest: manifest["predicate"].update(report_sha256=sha))
    if by_any_build:
        monkeypatch.setattr(dossier, "build_digest", lambda: "another build")
    code, said = verify("d")
    assert (code, f"{path[-1]}: the dossier has" in said) == (1, True), said


def test_edited_rules_are_not_blamed_on_another_build():
    audit("d")
    write("d/inputs/silcheck.toml", edited("1%", "2%", Path("silcheck.toml").read_text()))
    reseal("d")
    code, said = verify("d")
    assert (code, "silcheck.toml is not the file" in said, "another build" in said) == (1, True, False)


def test_a_spec_that_was_not_checked_is_named():
    audit("d")
    write("d/inputs/specs/more.yaml", VALVE)
    subject = {"name": "inputs/specs/more.yaml", "digest": {}}
    reseal("d", lambda manifest: manifest["subject"].append(subject))
    reseal("d")
    code, said = verify("d")
    assert (code, "not checked: inputs/specs/more.yaml" in said) == (1, True)


def test_what_a_file_manager_does_is_noted():
    Path("specs/gl-001.yaml").rename("specs/chaudi\u00e8re.yaml")
    audit("d")
    Path("d/inputs/specs/chaudi\u00e8re.yaml").rename("d/inputs/specs/chaudie\u0300re.yaml")
    for name in (".DS_Store", "inputs/Thumbs.db", "inputs/specs/._devices.yaml"):
        write(f"d/{name}", b"\0\5")
    code, said = verify("d")
    assert (code, said.count("note ignored")) == (0, 3), said
    audit("next", "--previous", "d")


def test_a_manifest_cannot_lead_outside_the_dossier():
    audit("d")
    reseal("d", lambda manifest: manifest["predicate"].update(specs=["../../specs/gl-001.yaml"]))
    assert verify("d")[0] == 2


def test_the_signature_is_ed25519_over_dsses_encoding_of_the_manifest():
    key, _ = key_pair("a"), key_pair("b")
    audit("d", "--sign", "a.key")
    payload, envelope = Path("d/manifest.json").read_bytes(), json.loads(Path("d/manifest.dsse.json").read_text())
    signature = base64.b64decode(envelope["signatures"][0]["sig"])
    key.public_key().verify(signature, b"DSSEv1 28 application/vnd.in-toto+json %d %b" % (len(payload), payload))
    assert [verify("d", "--key", name)[0] for name in ("a.pub", "b.pub", "a.key")] == [0, 1, 2]
    audit("unsigned")
    assert verify("unsigned", "--key", "a.pub")[0] == 1


def test_a_dossier_chains_to_the_last_and_says_what_changed():
    audit("first")
    write("specs/gl-001.yaml", edited("mttr: 8 h", "mttr: 9 h", Path("specs/gl-001.yaml").read_text()))
    audit("second", "--previous", "first")
    assert "mttr: 8 -&gt; 9" in Path("second/report.html").read_text("utf-8")
    assert [verify("second", "--previous", name)[0] for name in ("first", "second")] == [0, 1]
    audit("earlier", "--previous", "first", "--as-of", "2020-01-01", code=2)
    write("first/report.json", "{}")
    audit("third", "--previous", "first", code=2)


def test_a_failing_design_gets_a_dossier_and_invalid_input_gets_none():
    write("specs/undated.yaml", VALVE)
    audit("failing", code=1)
    assert "FAIL" in verify("failing")[1]
    audit("failing", code=2)
    write("specs/undated.yaml", "silcheck: 1")
    audit("invalid", code=2)
    assert not Path("invalid").exists()


def test_an_interrupted_audit_leaves_nothing(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(writing, "_seal", interrupt)
    audit("d", code=130)
    assert sorted(path.name for path in Path().iterdir()) == ["silcheck.toml", "specs"]


def test_specs_from_outside_the_project_and_a_dossier_inside_it():
    write("../elsewhere/a.yaml", VALVE)
    assert run("audit", "../elsewhere", "--output", "d").exit_code == 1
    assert verify("d")[0] == 0
    assert "1 spec," in run("check", "--no-baseline").stdout


def test_keygen_makes_a_private_pair_that_signs_and_is_never_overwritten(monkeypatch):
    monkeypatch.setenv("SILCHECK_KEY_PASSPHRASE", "sesame")
    run("keygen", "keys/site")
    private = Path("keys/site.key").read_bytes()
    assert (b"ENCRYPTED" in private, Path("keys/site.key").stat().st_mode & 0o077) == (True, 0)
    assert (run("keygen", "keys/site.key").exit_code, Path("keys/site.key").read_bytes()) == (2, private)
    run("audit", write("own/a.yaml", VALVE), "--output", "signed", "--sign", "keys/site.key")
    run("keygen", "other")
    assert [run("verify", "signed", "--key", key).exit_code for key in ("keys/site.pub", "other.pub")] == [0, 1]


def test_a_report_with_two_verdicts_is_refused():
    audit("d")
    write(
        "d/report.json", edited('"verdict"', '"verdict": "fail", "verdict"', Path("d/report.json").read_text("utf-8"))
    )
    reseal("d")
    code, output = verify("d")
    assert (code, "`verdict` is repeated" in output) == (2, True)


def test_a_dossiers_changes_are_those_that_diff_finds_between_the_whole_reports():
    def plant(first, second):
        for name, sil in (("A", first), ("B", second)):
            write(f"own/{name}.yaml", edited("sil: 2", f"sil: {sil}", edited("PLANT", name, VALVE)))

    plant(2, 3)
    run("audit", "own", "--output", "before")
    plant(3, 2)
    run("audit", "own", "--output", "after", "--previous", "before")
    changes = json.loads(Path("after/changes.json").read_text("utf-8"))
    assert changes == json.loads(run("diff", "before", "after", "--format", "json").stdout)
    assert {(x["movement"], x["finding"]["spec"]) for x in changes["findings"] if x["was"]} >= {
        ("new", "A"),
        ("fixed", "B"),
    }
