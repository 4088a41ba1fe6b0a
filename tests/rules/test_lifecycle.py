import math
from datetime import date

import pytest

from silcheck.reliability.experience import observe
from silcheck.spec.values.dates import parse_date
from support import check, errors, findings, function_of, refusal, spec, status, subsystem_of, valid, write


def history(**keys):
    return {"top": {"lifecycle": {"ccf_reviewed": "2026-06-01", **keys}}}


def last_test(day, interval="1 y"):
    return {"proof_test": {"interval": interval, "last": day}}


def record(**counts):
    return history(records=[{"hours": 1e7, **counts}])


LIFE = {"device": {"useful_life": "10 y"}}


@pytest.mark.parametrize(
    ("rule", "design", "expected"),
    [
        ("reverification", history(last_verified="2021-12-20"), "pass"),
        ("reverification", history(last_verified="2021-12-19"), "fail"),
        ("reverification", history(last_verified="2026-12-21"), "fail"),
        ("reverification", {}, "unknown"),
        ("ccf-review", history(ccf_reviewed="2025-12-20"), "pass"),
        ("ccf-review", history(ccf_reviewed="2025-12-19"), "fail"),
        ("ccf-review", {}, "unknown"),
        ("ccf-review", history(changes=[{"date": "2026-06-01"}]), "pass"),
        ("ccf-review", history(changes=[{"date": "2026-06-02"}]), "fail"),
        ("ccf-review", history(changes=[{"id": "M1"}]), "unknown"),
        ("ccf-review", history(incidents=[{"date": "2026-06-02"}]), "fail"),
        ("ccf-review", history(incidents=[{"date": "2026-06-02", "common_cause": False}]), "pass"),
        ("change-approved", history(changes=[{"approved_by": "site authority"}]), "pass"),
        ("change-approved", history(changes=[{"approved_by": "TBD"}]), "fail"),
        ("change-approved", history(changes=[{"approved_by": "site authority", "approved_on": "2026-12-21"}]), "fail"),
        ("change-analysed", history(changes=[{"impact": "no effect on PFD"}]), "pass"),
        ("change-analysed", history(changes=[{}]), "fail"),
        (
            "change-analysed",
            history(changes=[{"impact": "slight", "date": "2026-01-01", "approved_on": "2026-01-02"}]),
            "fail",
        ),
        ("proof-test-due", last_test("2025-12-20"), "pass"),
        ("proof-test-due", last_test("2025-12-19"), "fail"),
        ("proof-test-due", last_test("2026-06-20", "6 mo"), "pass"),
        ("proof-test-due", last_test("2026-12-06", "2 wk"), "pass"),
        ("proof-test-due", last_test("2026-12-05", "2 wk"), "fail"),
        ("proof-test-due", {"proof_test": {"last": "2026-12-05"}}, "unknown"),
        ("proof-test-due", {}, None),
        ("useful-life", LIFE | {"installed": "2016-12-20"}, "pass"),
        ("useful-life", LIFE | {"installed": "2016-12-19"}, "fail"),
        ("useful-life", LIFE | {"mission_time": "11 y"}, "fail"),
        ("useful-life", {"installed": "2020-01-01", "mission_time": "5 y"}, "fail"),
        ("due-soon", history(last_verified="2022-03-20"), "fail"),
        ("due-soon", history(last_verified="2022-03-21"), None),
        ("due-soon", last_test("2026-01-10"), "fail"),
        ("due-soon", last_test("2026-12-10", "1 mo"), None),
        ("records", {}, "fail"),
        ("records", last_test("2026-01-10") | record(device="d", failures=0), "pass"),
        # One failure is expected. Two or more have a chance of 26%, and three or more of 8%.
        ("field-data", record(device="d", failures=1), "pass"),
        ("field-data", record(device="d", failures=3), "fail"),
        ("field-data", record(function="F", demands=1141), "pass"),
        ("field-data", record(function="F", demands=1200), "fail"),
        ("field-data", record(function="F", demands=100, failed_demands=0, spurious_trips=9), "pass"),
        ("field-data", record(function="F", demands=100, failed_demands=1), "fail"),
        ("field-data", record(function="F", spurious_trips=20), "fail"),
        ("field-data", {}, None),
    ],
)
def test_both_sides(rule, design, expected):
    assert status(f"lifecycle/{rule}", spec(**design)) == expected


def test_a_year_from_the_29th_of_february():
    design = spec(**history(ccf_reviewed="2024-02-29"))
    assert [status("lifecycle/ccf-review", design, as_of=date(2025, *day)) for day in ((2, 28), (3, 1))] == [
        "pass",
        "fail",
    ]


def test_the_warning_follows_a_configured_period():
    config = '[rules."lifecycle/reverification"]\nperiod = "3 y"'
    assert status("lifecycle/due-soon", spec(**history(last_verified="2024-01-10")), config) == "fail"


@pytest.mark.parametrize(
    "text", ["2026-12-20", "2026/12/20", "20.12.2026", "12/20/2026", "20 Dec 2026", "December 20, 2026"]
)
def test_dates(text):
    assert parse_date(text) == date(2026, 12, 20)


@pytest.mark.parametrize(
    ("text", "said"),
    [("01/02/2026", "`2026-02-01` or `2026-01-02`"), ("2026-02-30", "no day"), ("20-12-26", "not a date")],
)
def test_bad_dates(text, said):
    assert said in refusal(spec(**history(last_verified=text)))


@pytest.mark.parametrize("events", [0, 1, 7])
def test_the_bounds_leave_the_stated_poisson_tails(events):
    def at_most(count, rate):
        return sum(math.exp(-rate * 1e6) * (rate * 1e6) ** k / math.factorial(k) for k in range(count + 1))

    seen = observe(events, 1e6)
    assert [at_most(events, rate) for rate in (seen.upper_70, seen.upper_90)] == pytest.approx([0.3, 0.1], rel=1e-4)
    assert not events or [at_most(events - 1, rate) for rate in (seen.lower_70, seen.lower_90)] == pytest.approx(
        [0.7, 0.9], rel=1e-4
    )


def test_seventy_percent_is_a_warning_and_ninety_an_error():
    def severity(failures):
        report = valid(spec(**record(device="d", failures=failures)), rulesets=["lifecycle"])
        return [each["severity"] for each in findings(report, "lifecycle/field-data") if each["status"] == "fail"]

    assert (severity(2), severity(3)) == (["warning"], ["error"])


def test_the_report_gives_the_sil_with_the_observed_rates():
    seen = function_of(spec(**record(device="d", failures=30)))["with_experience"]
    assert (seen["rate"]["pfd_avg"], seen["rate"]["sil"]) == (pytest.approx(3e-6 * 4388), 1)
    assert seen["rate"]["pfd_avg"] < seen["upper_70"]["pfd_avg"] < seen["upper_90"]["pfd_avg"]


CSV = "device,hours,failures,notes\nd,4000000,1,Pumpe Süd\nd,6000000,2,\n"


@pytest.mark.parametrize(
    "content",
    [
        CSV,
        CSV.encode("utf-16"),
        CSV.encode("cp1252"),
        "Plant records;;;\r\n\r\n" + CSV.replace(",", ";").replace("4000000", "4000000,0").title().replace("D;", "d;"),
        CSV.replace(",", "\t"),
    ],
)
def test_records_in_a_csv_file_add_up(content):
    write("records.csv", content)
    seen = subsystem_of(spec(**history(records_file="records.csv")))["observed"]["d"]
    assert (seen["events"], seen["rate"]) == (3, 3e-7)


@pytest.mark.parametrize(
    ("old", "new", "line", "said"),
    [
        ("d,6", "e,6", 3, "unknown device"),
        (",2,", ",two,", 3, "whole number"),
        (",2,", ",,", 3, "counts nothing"),
        ("4000000", "400.000", 2, "ambiguous"),
        ("notes", "noets", 2, "did you mean `notes`"),
        ("device,hours,failures", "a,b,c", 1, "no header"),
    ],
)
def test_a_fault_in_the_csv_file_is_located_there(old, new, line, said):
    write("records.csv", CSV.replace(old, new))
    report = check(spec(**history(records_file="records.csv")))
    assert any(at == line and said in text for at, text in errors(report)), errors(report)
    assert report["findings"][0]["location"]["path"] == "records.csv"


def test_records_of_a_device_with_no_rates():
    records = {"lifecycle": {"records": [{"device": "d", "hours": 1e6, "failures": 1}]}}
    assert status("iec61508/pfd-band", spec(device={"lambda_du": None}, top=records)) == "unknown"
