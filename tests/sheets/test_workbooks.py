"""The workbooks that plants keep. All data is assumed, and expected figures are by hand."""

import tomllib
from pathlib import Path

import pytest
from openpyxl import load_workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

import silcheck
from sheets.test_import import imported, parts, refused, workbook
from silcheck.sheets.cells import tags_in
from support import ROOT, TODAY, edited, findings, run, spec, valid, worst, write

GROUP = ["Tags", "Voting", "Make / Model", "Test interval (months)", "Beta"]
TRIP = ["PT-1A/B", "1oo2", "Acme PT", 12, "10%", "PLC-1", "1oo1", "Acme PLC", 24, "N/A"]
VALVE = ["XV-1", "1oo1", "solenoid + valve", 12, "-"]
SHEETS = {
    "Loops": [
        ["Trips of unit 1"],
        ["SIF No.", "SIL required", "MTTR (h)", "Sensor", *[None] * 4, "Logic solver", *[None] * 4, "Final element"],
        [None, None, None, *GROUP * 3],
        ["SIF-1", "SIL 2", 0, *TRIP, *VALVE],
        ["SIF-2", "SIL 1", 0, "LT-2", "1oo1", "Acme PT", "Annual", None, *TRIP[5:], *VALVE],
    ],
    "Rates": [
        ["Make / Model", "Type", "Failure rates per 10⁶ hours", None],
        [None, None, "λS", "λDU"],
        *(["Acme PT", "B", 1, 0.1], ["Acme PLC", "B", 1, 0.01], ["solenoid", "A", 1, 0.2], ["valve", "A", 2, 0.8]),
    ],
    "LOPA": [
        [
            "Scenario",
            "TMEL (/yr)",
            "Initiating event",
            "IEF (/yr)",
            "IPL 1",
            "IPL 1 RRF",
            "Relief PFD",
            "P(ignition)",
            "SIF",
            "Required RRF",
        ],
        ["H1", 1e-5, "BPCS loop fails", 0.1, "Alarm PAH-101", 10, None, 0.1, "SIF-1", 100],
        [None, None, "Pump trips", "1 in 10 years", "None", None, 0.01, 1, None, 100],
    ],
}
LOPA, CAUSE = "Scenario,TMEL (/yr),Initiating event,IEF (/yr)", "H,1e-5,Pump trip,0.1"
PLC, XV = 1e-8 * 8760, 1e-6 * 4380


def pfds(report):
    return {each["id"]: each["pfd_avg"] for spec in report["specs"] for each in spec["functions"]}


def test_a_units_workbook_imports_as_it_is():
    workbook(**SHEETS)
    report = imported("book.xlsx")
    pair = 0.1 * 4.38e-4 + (0.9 * 8.76e-4) ** 2 / 3
    assert pfds(report) == pytest.approx({"SIF-1": pair + PLC + XV, "SIF-2": 4.38e-4 + PLC + XV}, rel=1e-4)
    assert {x["tag"]: len(x["used_by"]) for x in report["equipment"] if x["registered"]} == {
        "PT-1A": 1,
        "PT-1B": 1,
        "LT-2": 1,
        "PLC-1": 2,
        "XV-1": 2,
    }
    assert Path("out/book.yaml").read_text().count("XV-1") == 2
    (hazard,) = (each for spec in report["specs"] for each in spec["hazards"])
    assert (hazard["required_pfd"], hazard["functions"]) == (pytest.approx(1e-5 / 2e-3), ["SIF-1"])
    assert worst(report, "core/claims") == "fail"  # each cause needs 100, so both need 200


def test_a_prefix_in_each_header():
    header = "SIF,SIL target,MTTR (h),TI (y),Sensor λDU (FIT),Sensor voting,FE λDU (FIT),PFDavg (calculated)\n"
    report = imported(write("a.csv", header + "F,2,0,1,100,1oo1,1000,4.8e-3\n"))
    assert ([x["role"] for x in parts(report)], pfds(report)) == (["sensor", "final"], pytest.approx({"F": 4.818e-3}))
    assert [each["subject"] for each in findings(report, "core/claims")] == ["F"]


@pytest.mark.parametrize(
    ("text", "tags"),
    [
        ("PT-201A/B/C", "PT-201A PT-201B PT-201C"),
        ("PT-201A-C", "PT-201A PT-201B PT-201C"),
        ("XV-201/202", "XV-201 XV-202"),
        ("XV-201/2; K-1 & K-2", "XV-201 XV-202 K-1 K-2"),
        ("21-XV-1A/21-XV-2", "21-XV-1A 21-XV-2"),
    ],
)
def test_tags(text, tags):
    assert tags_in(text) == tags.split()


HEAD = "SIF,Target SIL,Subsystem,Type,MTTR (h),"


def row(header, cells, mark=","):
    return f"{HEAD.replace(',', mark)}{header}\nF{mark}2{mark}Final element{mark}A{mark}0{mark}{cells}\n"


@pytest.mark.parametrize(
    "content",
    [
        row("Interval of the test,Rate undetected dangerous [FIT]", "every 12 months,1250"),
        row("Test frequency,λDU (x10^-6) (1/h)", "Yearly,1.25"),
        row("TI (years),λDU (failures per million hours) (note 2)", "1.0,1.250"),
        row("TI (y);λDU (FIT)", "1,0;1.250", ";"),
        row("TI (y),λDU (FIT)", '1.0,"1,250"'),
        row("TI (y),λDU (FIT),Qty", "1,625,2"),
        row("TI (y),λDU (/h),λDD (/h),λD (/h)", "1,1.25e-6,1e-7,1.4e-6"),
        row("TI (y),λDU (FIT),Item,Trip set point (%),Remarks", "1,1250,7,85,12"),
    ],
)
def test_ordinary_ways_to_write_one_rate(content):
    assert pfds(imported(write("a.csv", content)))["F"] == pytest.approx(1.25e-6 * 4380)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (row("TI (y);λDU (FIT)", "1;1.250", ";"), "`1.250` is ambiguous"),
        (row("TI (y);λDU (FIT);PFD", "1;3.000;1.3e-3", ";"), "`3.000` is ambiguous"),
        (row("TI (y),λDU (FIT)", "1,1,250"), "more cells than its header"),
        (row("TI (y),λDU (FIT),Remarks", "1,1,250,"), "more cells than its header"),
        (row("TI (y),λDU (FIT)", "1,#N/A"), "shows the error"),
        (row("TI (y),λDU (FIT)", "Biannual,1"), "a.csv F2"),
        (row("TI (y),λDU (FIT) (x1000)", "1,1"), "is not understood"),
        (row("TI (y),λDU (FIT),Duty", "1,1250,4"), "`Duty` could change a figure"),
        (row("TI (y),λDU (FIT),Achieved PFD at 5 y", "1,1250,1e-3"), "may be claimed_pfd"),
        (row("TI (y),λDU (FIT),Voting,Qty", "1,1250,1oo2,4"), "does not fit a vote of 1oo2"),
        (row("TI (y),λDU (FIT),Tags", '1,1250,"XV-1, XV-2"'), "2 tags are more than"),
        (row("TI (y),λDU (FIT),Tags", "1,1250,XV-101 to XV-104"), "4 tags are more than"),
        (row("TI (y),λDU (FIT),Tags", "1,1250,XV-1 (x2)"), "counts several units"),
        (row("TI (y),λDU (FIT),Device", "1,1250,XV-1A/B"), "more units than its vote has"),
        (row("TI (y),λDU (FIT),Second valve", "1,1250,XV-2"), "would be left out"),
        (row("Test frequency (per year),λDU (FIT)", "0.25,1250"), "counts tests"),
        (row("TI (y),Unit,λDU (FIT)", "6,months,1250"), "row by row"),
        ('Component,Failure rate (FIT),Effect\n"R1, R2",10,dangerous', "of one part or of all"),
        (f"{LOPA},Safeguard PFD,IPL? (Y/N)\n{CAUSE},0.1,N", "earns no credit"),
        (f"{LOPA},Occupancy,Total modifier\n{CAUSE},0.1,0.5", "not the product"),
        (row("TI (y),Device", "1,valve"), "no device is called `valve`"),
    ],
)
def test_what_is_in_doubt_is_refused(content, said):
    assert said in refused(content)


def test_a_misspelt_device():
    workbook(**SHEETS | {"Rates": [*SHEETS["Rates"][:-1], ["vavle", "A", 2, 0.8]]})
    assert "did you mean `vavle`" in run("import", "book.xlsx", "--output", "out").stderr


def styled(change):
    book = workbook(
        S=[[*HEAD.split(",")[:-1], "TI (months)", "λDU (FIT)"], ["F", 2, "Final element", "A", 0, 12, 1000]]
    )
    change(book["S"])
    book.save("book.xlsx")


def rich(sheet, first, second, **font):
    sheet["G2"] = CellRichText(first, TextBlock(InlineFont(**font), second))


@pytest.mark.parametrize(
    ("change", "factor"),
    [
        (lambda s: rich(s, "10", "4", vertAlign="superscript"), 10),
        (lambda s: rich(s, "2000", " 20", strike=True), 2),
        (lambda s: (setattr(s["F2"], "value", 2), setattr(s["F2"], "number_format", 'General" years"')), 2),
        (lambda s: (setattr(s["F2"], "value", 3), setattr(s["F2"], "number_format", "0\\ \\y")), 3),
        (lambda s: setattr(s["XFD1000000"], "font", Font(bold=True)), 1),
    ],
)
def test_it_reads_what_a_person_sees(change, factor):
    styled(change)
    assert pfds(imported("book.xlsx"))["F"] == pytest.approx(4.38e-3 * factor)


@pytest.mark.parametrize(("key", "value"), [("font", Font(strike=True)), ("number_format", "0,"), ("value", "#REF!")])
def test_a_cell_that_shows_something_else_is_refused(key, value):
    styled(lambda sheet: setattr(sheet["G2"], key, value))
    assert "S!G2" in run("import", "book.xlsx", "--output", "out").stderr


USES = [["SIF", "Target SIL", "Role", "Device", "TI (y)", "MTTR (h)"], ["F", 1, "logic", "amp", 1, 0]]


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["Component", "Qty", "Failure rate (FIT)", "Failure mode", "Distribution", "Effect"],
            ["R1", 2, 100, "open", "60%", "Dangerous"],
            [None, None, None, "short", "40%", "Safe"],
            ["U1", 1, 800, "stuck", "10%", "DU"],
            [None, None, None, "low", "90%", "Safe"],
            ["Total", None, 1000],
        ],
        [["Part", "λS (FIT)", "λDU (FIT)"], ["R1", 80, 120], ["U1", 720, 80], ["Total", 800, 200]],
        [["Parameter", "Value", "Unit"], ["Device type", "B"], ["λS", 800, "FIT"], ["λDU", 0.2, "1e-6/h"]],
        [["Model", "amp"], ["λS (FIT)", 800], ["λDU (FIT)", 200], ["SC", 2]],
    ],
)
def test_fmedas_and_data_sheets(rows):
    workbook(Loops=USES, amp=rows)
    (part,) = parts(imported("book.xlsx"))
    assert (part["pfd_avg"], part["sff"]) == pytest.approx((2e-7 * 4380, 0.8))


def test_a_distribution_with_a_mode_missing_is_refused():
    assert "adds up to 90%" in refused(
        "Device,Failure mode,Rate (FIT),Distribution,Effect\nd,a,10,80%,safe\nd,b,10,10%,safe\n"
    )


def test_risk_matrix_and_asil_sheets():
    workbook(
        Matrix=[["Hazard", "Severity", "Frequency", "Required SIL"], ["H1", "Catastrophic", "Occasional", 1]],
        HARA=[["ID", "Hazardous event", "S", "E", "C", "ASIL"], ["H2", "No brakes", "S3", 4, "C3", "ASIL B"]],
    )
    failed = {
        (x["subject"], x["aspect"]) for x in findings(imported("book.xlsx"), "core/claims") if x["status"] == "fail"
    }
    assert failed == {("H1", "sil"), ("H2", "asil")}


def test_a_rated_rows_capability_and_vote_are_kept():
    report = imported(
        write("a.csv", "SIF,Target SIL,Subsystem,PFD,SC,Voting\nF,2,Sensor,2e-4,1,1oo2\nF,2,Logic,1e-4,3,1oo1\n")
    )
    assert (report["specs"][0]["functions"][0]["sil"]["achieved"], parts(report)[0]["hft"]) == (1, 1)


def revised(months=24):
    loops = [*SHEETS["Loops"][:3], *([*each[:-2], months, "-"] for each in SHEETS["Loops"][3:])]
    workbook(**SHEETS | {"Loops": loops})


def test_a_revised_workbook_updates_in_place():
    workbook(**SHEETS)
    assert (
        run(
            "import",
            "book.xlsx",
            "--output",
            "out",
            "--set",
            "demand_rate=0.1/y",
            "--sheet",
            "loops",
            "--sheet",
            "Rates",
            "--save",
        ).exit_code
        == 0
    )
    assert tomllib.loads(Path("silcheck.toml").read_text())["import"]["set"] == {"demand_rate": "0.1/y"}
    mine = edited(
        "  - id: SIF-2\n", "  - id: SIF-2  # by hand\n    trigger: high level\n", Path("out/book.yaml").read_text()
    )
    write("out/book.yaml", mine)
    assert (run("import").exit_code, Path("out/book.yaml").read_text()) == (0, mine)
    revised()
    Path("book.xlsx").rename("book-rev-d.xlsx")
    result = run("import", "book-rev-d.xlsx")
    assert (result.exit_code, "XV-1" in result.stdout.partition("wrote")[2]) == (0, True)
    assert Path("out/book.yaml").read_text() == edited(
        "valve], proof_test: {interval: 12", "valve], proof_test: {interval: 24", mine
    )


def test_what_was_added_by_hand_is_not_lost():
    workbook(**SHEETS)
    imported("book.xlsx")
    write(
        "out/book.yaml",
        mine := edited("  - id: SIF-2\n", "  - id: SIF-2\n    trigger: high\n", Path("out/book.yaml").read_text()),
    )
    workbook(**SHEETS | {"Loops": SHEETS["Loops"][:-1]})
    assert "functions.SIF-2.trigger" in run("import", "book.xlsx", "--output", "out").stderr
    assert Path("out/book.yaml").read_text() == mine


def test_an_interrupted_import_writes_nothing(monkeypatch):
    def interrupted(draft, path):
        if path.name == "book.yaml":
            raise KeyboardInterrupt
        real(draft, path)

    real = Path.replace
    monkeypatch.setattr(Path, "replace", interrupted)
    workbook(**SHEETS)
    assert (run("import", "book.xlsx", "--output", "out").exit_code != 0, Path("out").exists()) == (True, False)


def test_the_export_of_an_ordinary_plant_is_for_people():
    assert run("export", ROOT / "specs/plant", "--output", "r.xlsx").exit_code == 0
    book = load_workbook("r.xlsx")
    cells = {
        str(cell.value) for name in ("Register", "Equipment", "LOPA") for row in book[name].iter_rows() for cell in row
    }
    assert ({"XV-101, XV-102", "12 months"} - cells, [each for each in cells if "{" in each]) == (set(), [])


def test_the_released_export_still_imports():
    header = (
        "Spec,Function,Target SIL,Subsystem,Channel layout,Proof-test interval (h),MTTR (h),Device,Lambda DU (1/h),"
    )
    rows = 'Other subsystem keys,Computed PFDavg\nP,F,2,s,d,8760,0,d,1e-06,"{""tags"": [""XV-1""]}",0.00438\n'
    assert [(x["pfd_avg"], x["tags"]) for x in parts(imported(write("a.csv", header + rows)))] == [(4.38e-3, ["XV-1"])]


def test_the_empty_workbook_can_be_filled_in():
    run("init", "--workbook")
    book = load_workbook("register.xlsx")
    parts = [each for tag in ("PT-1", "PLC-1", "XV-1") for each in (tag, "1oo1", "d", 12, 100, None, 1)]
    book["Register"].append(["F", "Trip", 1, "high", "shut", 60, 0.1, 0, 10, *parts])
    book["Devices"].append(["d", "other", "A", 100, 0, 900, 2, 20, "assumed"])
    book["LOPA"].append(["H", "Fire", 1e-5, "Pump trips", 0.1, "PSV", 0.01, None, None, 0.5, None, "F"])
    book.save("register.xlsx")
    assert run("import", "register.xlsx", "--output", "specs").exit_code == 0
    report = silcheck.check(as_of=TODAY)
    assert (report["verdict"], pfds(report)) == ("pass", pytest.approx({"F": 3 * 4.38e-4}))


@pytest.mark.parametrize("name", ["r.csv", "book.xlsx"])
def test_records_go_through_the_same_reader(name):
    write("r.csv", "device;hours;failures\nклапан;1.500.000;3\n".encode("cp1251"))
    workbook(Log=[["device", "hours", "failures"], ["клапан", 1.5e6, 3]])
    history = {"lifecycle": {"records_file": name, "records_encoding": "cp1251"}}
    report = valid(spec(devices={"клапан": {}}, channel=["клапан"], top=history))
    assert parts(report)[0]["observed"]["клапан"]["rate"] == pytest.approx(2e-6)


def test_a_subtotal_of_modifiers_counts_once():
    report = imported(write("a.csv", f"{LOPA},Ignition,Occupancy,Conditional modifiers\n{CAUSE},0.1,0.5,0.05"))
    assert report["specs"][0]["hazards"][0]["required_pfd"] == pytest.approx(1e-5 / (0.1 * 0.05))


def test_a_key_added_by_hand_does_not_pass_to_other_equipment():
    header, line = "SIF,Target SIL,Subsystem,Tag,λDU (FIT),TI (y)\n", "F,1,Final element,XV-{},900,1\n"
    run("import", write("a.csv", header + line.format(1)), "--output", "out")
    write("out/a.yaml", edited("role: final", "role: final\n        mrt: 1 h", Path("out/a.yaml").read_text()))
    result = run("import", write("a.csv", header + line.format(2) + line.format(1)), "--output", "out")
    assert (result.exit_code, "was added by hand" in result.output) == (2, True)
