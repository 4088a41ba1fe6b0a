import hashlib
import json
import shutil

import pytest
import rfc8785

import silcheck
from support import ROOT, TODAY, VALVE, edited, findings, valid, write


def hashes(text, config=""):
    report = valid(text, config)
    (spec,), (finding,) = report["specs"], findings(report, "iec61508/pfd-band")
    return {
        "file": spec["sha256"],
        "content": spec["content_sha256"],
        "rules": report["provenance"]["rules_sha256"],
        "fingerprint": finding["fingerprint"],
        "finding": finding["hash"],
        "report": report["provenance"]["report_sha256"],
    }


@pytest.mark.parametrize(
    ("text", "config", "moved"),
    [
        (VALVE, "# nothing", ""),
        ("# a comment\n" + VALVE, "", "file report"),
        (edited("1 y", "12 mo"), "", "file report"),
        (edited("1e-6", "1000 FIT"), "", "file report"),
        (edited("id: PLANT\n", "") + "id: PLANT\n", "", "file report"),
        (edited("        mttr: 8 h\n", "") + "defaults: {mttr: 480 min}\n", "", "file report"),
        (edited("8 h", "9 h"), "", "file content finding report"),
        (edited("Überdruck", "Pressure"), "", "file content finding report"),
        (edited("PLANT", "OTHER"), "", "file content fingerprint finding report"),
        (edited("id: F", "id: G"), "", "file content fingerprint finding report"),
        (VALVE, '[rules."core/claims"]\ntolerance = "1%"', "rules finding report"),
        (VALVE, '[rules."core/claims"]\nseverity = "warning"', "rules finding report"),
        (VALVE, 'rulesets = ["greenlang"]', "rules finding report"),
    ],
)
def test_which_hashes_move(text, config, moved):
    before, after = hashes(VALVE), hashes(text, config)
    assert [name for name in before if before[name] != after[name]] == moved.split()


def sha(data):
    return hashlib.sha256(rfc8785.dumps(data)).hexdigest()


def test_the_hashes_can_be_recomputed_from_their_definitions():
    report = json.loads(json.dumps(valid(VALVE)))
    assert report["specs"][0]["sha256"] == hashlib.sha256(VALVE.encode()).hexdigest()
    subsystem = {"id": "s", "role": "final", "channel": ["valve"], "mttr": 8, "proof_test": {"interval": 8760}}
    function = {"id": "F", "title": "Überdruck", "scope": "partial", "target": {"sil": 2}, "subsystems": [subsystem]}
    devices = {"valve": {"type": "A", "lambda_du": 1e-6, "lambda_s": 3e-6}}
    content = {"silcheck": 1, "id": "PLANT", "devices": devices, "functions": [function]}
    assert report["specs"][0]["content_sha256"] == sha(content)
    for finding in report["findings"]:
        assert finding["fingerprint"] == sha({key: finding[key] for key in ("spec", "rule", "subject", "aspect")})
        seals = {key: report["specs"][0][key] for key in ("content_sha256", "rules_sha256")}
        assert finding["hash"] == sha(
            {key: finding[key] for key in ("fingerprint", "status", "actual", "limit")} | seals
        )
    assert report["provenance"].pop("report_sha256") == sha(report)


def test_the_report_is_the_same_in_any_folder_and_with_any_number_of_workers(tmp_path, monkeypatch):
    reports = []
    for folder, start, jobs in (("one", ".", 1), ("two with spaces", "specs/failing", 3)):
        shutil.copytree(ROOT / "specs", tmp_path / folder / "specs")
        write(tmp_path / folder / "silcheck.toml", "")
        monkeypatch.chdir(tmp_path / folder / start)
        reports.append(json.dumps(silcheck.check(as_of=TODAY, jobs=jobs)))
    assert reports[0] == reports[1]
    fingerprints = [finding["fingerprint"] for finding in json.loads(reports[0])["findings"]]
    assert len(set(fingerprints)) == len(fingerprints) > 400
