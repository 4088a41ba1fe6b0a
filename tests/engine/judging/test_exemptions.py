"""Waivers and baselines."""

import json
from pathlib import Path

import pytest

from support import check, findings, refusal, run, spec, valid, worst, write

WAIVER = {
    "rule": "iec61508/pfd-band",
    "subject": "F",
    "reason": "on order",
    "approved_by": "site",
    "expires": "2026-12-20",
}


def failing(years=30, **design):
    """The PFD is 4.38e-4 for each year, so it fails from 23."""
    return spec(proof_test={"interval": f"{years} y"}, **design)


@pytest.mark.parametrize(
    ("change", "finding", "waiver"),
    [
        ({}, "waived", "pass"),
        ({"expires": "2026-12-19"}, "fail", "fail"),
        ({"subject": "F/s"}, "fail", "fail"),
        ({"subject": ""}, "fail", "fail"),
        ({"aspect": "other"}, "fail", "fail"),
        ({"accepted": 1.32e-2}, "waived", "pass"),
        ({"accepted": "1.31%"}, "fail", "fail"),
        ({"accepted": 1e-3}, "fail", "fail"),
        ({"rule": "iec61508/pfd-bnad"}, "fail", "fail"),
        ({"rule": "core/valid-spec"}, "fail", "fail"),
        ({"rule": "lifecycle/reverification"}, "fail", None),
    ],
)
def test_what_a_waiver_covers(change, finding, waiver):
    report = valid(failing(top={"waivers": [WAIVER | change]}))
    assert (worst(report, "iec61508/pfd-band"), worst(report, "core/waivers")) == (finding, waiver)
    assert report["verdict"] == ("pass" if finding == "waived" else "fail")


def test_accepted_bounds_a_figure_where_lower_is_worse():
    def waived(accepted):
        waiver = WAIVER | {"rule": "iec61508/sff-constraint", "subject": "F/s", "accepted": accepted}
        return worst(valid(spec(sil=3, device={"lambda_s": 0}, top={"waivers": [waiver]})), waiver["rule"])

    assert [waived("SIL 1"), waived(2)] == ["waived", "fail"]


def test_a_waived_finding_stays_visible_and_is_sealed_as_waived():
    said = run("check", write("a.yaml", failing(top={"waivers": [WAIVER]})), "--as-of", "2026-12-20").stdout
    assert "on order (approved by site, until 2026-12-20)" in said
    assert "1 waived" in said


@pytest.mark.parametrize("key", WAIVER)
def test_a_waiver_needs_all_five_keys(key):
    assert f"`{key}` is missing" in refusal(
        spec(top={"waivers": [{name: WAIVER[name] for name in WAIVER if name != key}]})
    )


def test_a_placeholder_approves_nothing():
    assert "placeholder" in refusal(spec(top={"waivers": [WAIVER | {"approved_by": "TBD"}]}))


@pytest.fixture
def adopted():
    write("spec.yaml", failing())
    write("silcheck.toml", 'baseline = "known.json"')
    assert run("baseline").exit_code == 0


@pytest.mark.usefixtures("adopted")
@pytest.mark.parametrize(
    ("design", "verdict"),
    [
        (failing(), "pass"),
        ("# moved\n\n" + json.dumps(failing()), "pass"),
        (failing(29), "pass"),
        (failing(30.001), "fail"),
        (failing(sil=3), "fail"),
        (failing(mttr=None), "fail"),
        (failing(function={"id": "G"}), "fail"),
        (failing(function={"claims": {"sil": 2}}), "fail"),
        (failing(mttr=8), "error"),
    ],
)
def test_a_baseline_hides_nothing_new_or_worse(design, verdict):
    assert check(design)["verdict"] == verdict


@pytest.mark.usefixtures("adopted")
def test_baselined_findings_are_counted_and_can_be_shown():
    report = valid(failing())
    assert findings(report, "iec61508/pfd-band")[0]["waiver"]["kind"] == "baseline"
    assert f"hides {report['summary']['waived']} findings" in run("check").stdout
    assert run("check", "--no-baseline").exit_code == 1


@pytest.mark.usefixtures("adopted")
@pytest.mark.parametrize("years", [25, 1])
def test_pruning_keeps_a_gain_and_adds_nothing(years):
    write("spec.yaml", failing(years, function={"claims": {"sil": 4}}))
    assert run("baseline").exit_code == 2
    assert run("baseline", "--prune").exit_code == 0
    assert "core/claims" not in Path("known.json").read_text()
    assert [check(failing(each))["verdict"] for each in (years, 26)] == ["pass", "fail"]


@pytest.mark.parametrize("content", [None, "{", "[]", '{"silcheck_baseline": 2, "findings": []}'])
def test_a_missing_or_damaged_baseline_is_an_error(content):
    if content:
        write("known.json", content)
    assert check(spec(), baseline="known.json")["verdict"] == "error"


def test_a_baselined_unknown_comes_back_when_its_inputs_change():
    def design(pfd):
        return spec(function={"subsystems": [{"id": "a", "rated": {"pfd": pfd, "sil": 2}}, {"id": "b"}]})

    write("spec.yaml", design(1e-3))
    run("baseline")
    assert [check(design(pfd), baseline="silcheck-baseline.json")["verdict"] for pfd in (1e-3, 2e-3)] == [
        "pass",
        "fail",
    ]


def test_a_packs_failure_with_no_figure_comes_back_when_its_inputs_change():
    def design(interval):
        return spec(function={"subsystems": [{"id": "a", "rated": rated, "proof_test": {"interval": interval}}]})

    rated, examples = {"pfd": 1e-4, "sil": 3, "hft": 0}, {"pass": [{"hft": 1}], "fail": [{"hft": 0}]}
    examples["fail"][0]["proof_test.interval"] = "1 y"
    rule = {"id": "t", "title": "T.", "scope": "subsystem", "limit": "6 mo", "message": "too slow", "remedy": "test"}
    rule |= {"require": "proof_test.interval <= limit || hft >= 1", "examples": examples}
    pack = {"silcheck_pack": 1, "name": "acme", "version": "1", "documents": {"A": "Ours"}}
    write("acme.yaml", pack | {"rules": [rule | {"cites": {"document": "A", "clause": "1"}}]})
    write("silcheck.toml", 'packs = ["acme.yaml"]')
    write("spec.yaml", design("7 mo"))
    run("baseline")
    reports = [check(design(each), baseline="silcheck-baseline.json") for each in ("7 mo", "10 y")]
    assert [worst(each, "acme/t") for each in reports] == ["waived", "fail"]


def test_a_new_change_does_not_take_an_old_ones_place_in_the_baseline():
    old = {"date": "2026-01-01"}
    write("spec.yaml", spec(top={"lifecycle": {"changes": [old]}}))
    run("baseline", "--ruleset", "lifecycle")
    run("baseline", "--replace")
    assert "change-approved" in Path("silcheck-baseline.json").read_text()
    design = spec(top={"lifecycle": {"changes": [{"date": "2026-02-02"}, old | {"approved_by": "site"}]}})
    assert (
        worst(check(design, baseline="silcheck-baseline.json", rulesets=["lifecycle"]), "lifecycle/change-approved")
        == "fail"
    )


@pytest.mark.usefixtures("adopted")
def test_a_report_is_not_written_over_the_baseline_and_diff_honours_it():
    assert run("check", "--format", "json", "--output", "known.json").exit_code == 2
    run("check", "--format", "json", "--output", "r.json")
    assert "none moved" in run("diff", "r.json").stdout
