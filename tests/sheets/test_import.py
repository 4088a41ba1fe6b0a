import re
import zipfile
from pathlib import Path

import pytest
from openpyxl import Workbook, load_workbook

import silcheck
from silcheck.sheets.headers import recognise
from support import HOSTILE, ROOT, TODAY, blocks, edited, findings, hostile_spec, run, spec, write

CSV = blocks("docs/spreadsheets.md", "csv")[0]


def imported(file, *flags):
    result = run("import", file, "--output", "out", *flags)
    assert result.exit_code == 0, result.output
    return silcheck.check("out", as_of=TODAY)


def refused(content, *flags):
    result = run("import", write("a.csv", content), "--output", "out", *flags)
    assert (result.exit_code, Path("out").exists()) == (2, False)
    return result.stderr


def parts(report):
    return report["specs"][0]["functions"][0]["subsystems"]


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save("book.xlsx")
    return book


@pytest.mark.parametrize(
    ("header", "column", "unit"),
    [
        ("λDU (FIT)", "lambda_du", "FIT"),
        ("Lambda DU [1/h]", "lambda_du", "1/h"),
        ("λ_D /y", "lambda_d", "/y"),
        ("λ (DU) [FIT]", "lambda_du", "FIT"),
        ("Dangerous undetected\nfailure rate, per hour", "lambda_du", "per hour"),
        ("TI (months)", "interval", "months"),
        ("Test h", "interval", "h"),
        ("Architecture", "voting", ""),
        ("β %", "beta", "%"),
        ("βD", "beta_d", ""),
        ("Test procedure", None, ""),
    ],
)
def test_headers(header, column, unit):
    assert recognise(header)[:2] == (column, unit)


@pytest.mark.parametrize(
    "content",
    [
        CSV,
        CSV.encode("utf-16"),
        "Register, rev. 3\r\n\r\n" + CSV.replace("\n", "\r\n\r\n"),
        CSV.replace(",", ";").replace(".", ","),
        CSV.replace("λ", "Lambda ").replace("β", "ß").encode("cp1252"),
        CSV.replace(" (FIT)", "").replace(" (months)", "").replace("PFD\nSIF", "PFD\n,,,,,,FIT,,,months,,,\nSIF"),
        CSV.replace("(FIT)", "(1e-9/h)"),
    ],
)
def test_however_it_is_saved_the_check_finds_the_slip(content):
    report = imported(write("a.csv", content))
    assert [(part["role"], part["voting"]) for part in parts(report)] == [
        ("sensor", "1oo2"),
        ("logic", "1oo1"),
        ("final", "1oo1"),
    ]
    assert parts(report)[2]["pfd_avg"] == pytest.approx(3e-6 * 4388 + 4.5e-6 * 8)
    assert [each["subject"] for each in findings(report, "core/claims") if each["status"] == "fail"] == [
        "SIF-01",
        "SIF-01/Final element",
    ]


@pytest.mark.parametrize(
    ("old", "new", "said", "flags"),
    [
        ("λDU (FIT)", "λDU", "a.csv G2: the unit of `500`", ["--unit", "lambda_du=FIT"]),
        ("TI (months)", "TI", "--unit interval=", ["--unit", "interval=mo"]),
        ("β %", "β", "--unit beta=", ["--unit", "beta=%"]),
        (",90,5,", ",90,0.05,", "--unit beta=", ["--unit", "beta=fraction"]),
        ("λDU (FIT)", "Failure rate (FIT)", "lambda_d or lambda_du", ["--map", "G=lambda_du"]),
        ("1oo2", "Dual", "a.csv F2", ["--replace", "Dual=1oo2"]),
        ("Target SIL", "Ziel", "`Ziel` could change a figure", ["--map", "Ziel=target_sil"]),
        ("Total PFD", "PFDavg", "both read as claimed_pfd", ["--map", "PFDavg=claimed_total"]),
    ],
)
def test_doubt_names_the_cell_and_the_flag_that_settles_it(old, new, said, flags):
    expected = parts(imported(write("b.csv", CSV)))
    Path("out").rename("first")
    assert said in refused(edited(old, new, CSV))
    assert parts(imported("a.csv", *flags)) == expected


def test_lambda_d_is_not_lambda_du():
    assert parts(imported(write("a.csv", edited("λDU", "λD", CSV))))[2]["pfd_avg"] == pytest.approx(
        1.2e-6 * 4388 + 1.8e-6 * 8
    )


def test_columns_that_contradict_each_other_are_refused():
    assert "the row's lambda_du + lambda_dd" in refused("SIF,SIL,λDU (FIT),λDD (FIT),λD (FIT)\nF,2,100,900,500\n")
    assert "but 2 at a.csv B2" in refused(edited(",,Logic", ",3,Logic", CSV))


def test_unused_columns_are_listed_and_nothing_is_overwritten():
    result = run("import", write("a.csv", edited("Device", "Cabinet", CSV)), "--output", "out")
    assert "not used: D (Cabinet)" in result.stdout
    write("out/a.yaml", "mine")
    assert (run("import", "a.csv", "--output", "out").exit_code, Path("out/a.yaml").read_text()) == (2, "mine")


def test_one_pfd_for_each_function_is_its_total():
    text = "SIF,SIL,Part,λDU (FIT),TI (y),MTTR (h),PFD\nF,2,sensor,1000,1,0,5e-3\nF,2,final,1000,1,0,5e-3\n"
    claims = findings(imported(write("a.csv", text)), "core/claims")
    assert [(each["subject"], each["status"]) for each in claims if each["aspect"] == "pfd"] == [("F", "fail")]


def test_a_workbook_like_gl_001s_table():
    book = workbook(
        Subsystems=[
            ["GL-001 subsystems"],
            [],
            ["SIF", "Part", "Devices", "Voting", "lambda_DU", "DC", "Beta", "Test h", "Claimed PFD", "Claimed total"],
            [1, "sensor", "TE-001A/B", "2oo2", 5e-7, 0.9, 0.05, 8760, 4.2e-3, 5.1e-3],
            [None, "final", "XV-001A/B", "1oo2", 2e-6, 0.9, 0.1, 8760, 8.8e-4],
            [2, "sensor", "FT-001A/B", "2oo2", 5e-7, 0.9, 0.05, 8760, 4.2e-3, 5.5e-3],
            [None, "final", "XV-002", "1oo1", 3e-6, 0.9, "-", 8760, 1.3e-3],
            ["001-002", "logic", "the agent", "1oo1", 1e-7, 0.99, "-", 8760, 4.4e-5],
        ],
        Functions=[["SIF", "Guards against", "SIL"], ["SIF-001", "overheating", 2], ["SIF-002", "low flow", 2]],
    )
    sheet = book["Subsystems"]
    sheet.merge_cells("A4:A5")
    for row in sheet.iter_rows(min_row=4):
        row[0].number_format, row[5].number_format, row[6].number_format = "000", "0%", "0%"
    book.save("book.xlsx")
    assert "Subsystems!E4" in run("import", "book.xlsx", "--output", "out").stderr
    claims = findings(imported("book.xlsx", "--unit", "lambda_du=/h"), "core/claims")
    slips = {
        each["subject"]: float(re.search(r"recomputes to ([^,]+)", each["message"])[1])
        for each in claims
        if (each["status"], each["aspect"]) == ("fail", "pfd")
    }
    assert slips == pytest.approx(
        {
            "001": 4.38e-3 + 9.59e-4 + 4.38e-4,
            "001/final": 9.59e-4,
            "002": 1.8e-2,
            "002/final": 1.314e-2,
            "001/logic": 4.38e-4,
            "002/logic": 4.38e-4,
        },
        rel=5e-3,
    )


def test_a_device_list_and_an_fmeda_become_a_library_that_the_register_uses():
    workbook(
        Loops=[
            ["SIF", "Target SIL", "Role", "Device", "TI (y)", "MTTR (h)"],
            ["F", 1, "sensor", "tx", 1, 0],
            [None, None, "final", "valve", 1, 0],
        ],
        Devices=[["Device", "Type", "λDU (FIT)", "λS (FIT)"], ["tx", "Type B", 100, 900]],
        valve=[
            ["Failure mode", "FIT", "Effect", "DC"],
            ["stuck", 400, "Dangerous", "50%"],
            ["leak", 100, "DU"],
            ["shuts", 500, "S"],
            ["paint", 99, "No effect"],
        ],
    )
    found = [(part["pfd_avg"], part["sff"]) for part in parts(imported("book.xlsx"))]
    assert found == [pytest.approx((4.38e-4, 0.9)), pytest.approx((3e-7 * 4380, 0.7))]


def test_a_formula_gives_its_stored_value_and_one_without_is_refused():
    workbook(S=[["SIF", "SIL", "Part", "λDU (FIT)", "TI (y)", "MTTR (h)"], ["F", 1, "final", "=50*2", 1, 0]])
    assert "S!D2" in run("import", "book.xlsx", "--output", "out").stderr
    with zipfile.ZipFile("book.xlsx") as old, zipfile.ZipFile("saved.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"</f><v ?/>|</f><v></v>", b"</f><v>100</v>", old.read(name)))
    assert parts(imported("saved.xlsx"))[0]["pfd_avg"] == pytest.approx(4.38e-4)


@pytest.mark.parametrize(
    ("content", "said"),
    [(b"PK\3\4 damaged", "not a readable xlsx"), (b"\xd0\xcf\x11\xe0", "old or encrypted"), ("", "no table")],
)
def test_what_is_no_table(content, said):
    assert said in refused(content)


def figures(report):
    def plain(item):
        parts = [{key: value for key, value in each.items() if key != "shared"} for each in item["subsystems"]]
        return {key: value for key, value in item.items() if key not in ("title", "channels")} | {"subsystems": parts}

    def needs(hazard):
        """A sheet has one order for all its modifiers."""
        factors = [{(each["id"], each["kind"], each["factor"]) for each in cause} for cause in hazard["lopa"]]
        return hazard | {"lopa": factors, "methods": [each | {"working": None} for each in hazard["methods"]]}

    return {x["id"]: ([*map(plain, x["functions"])], [*map(needs, x["hazards"])]) for x in report["specs"]}


@pytest.mark.parametrize("name", ["r.xlsx", "r.csv"])
def test_export_then_import_keeps_every_figure(name):
    for file in (ROOT / "specs").rglob("*.*"):
        write(Path("specs") / file.relative_to(ROOT / "specs"), file.read_bytes())
    group = {"voting": "2oo3", "channel": ["d"], "ccf": {"beta": 0.1}}
    write("specs/nested.yaml", spec(voting="1oo2", ccf={"beta": 0.02}, channel=[group, "d"], mttr="1.125 h", role=None))
    assert run("export", "specs", "--output", name).exit_code == 0
    before, after = silcheck.check("specs", as_of=TODAY), imported(name)
    assert figures(after) == figures(before)
    assert after["summary"] == before["summary"]
    assert run("export", "specs", "--output", name).exit_code == 2


def test_text_that_starts_like_a_formula_stays_text():
    design = hostile_spec()
    design["functions"][0] |= {"title": "=1+1", "safe_state": "@SUM(A1)"}
    write("a.yaml", design)
    run("export", "a.yaml", "--output", "r.xlsx")
    cells = [cell for sheet in load_workbook("r.xlsx") for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if cell.value in ("=1+1", HOSTILE)} == {"s"}
    run("export", "a.yaml", "--output", "r.csv")
    assert ",'=1+1," in Path("r.csv").read_text("utf-8")
    assert imported("r.csv")["specs"][0]["functions"][0]["title"] == "=1+1"


HEAD = "SIF,Target SIL,Subsystem,Device,Type,Architecture,λDU (FIT),β %,TI (months),MTTR (h)\n"
TWO = HEAD + "001,2,Sensor,PT,A,1oo1,100,,12,8\n002,2,Sensor,PT,A,1oo1,100,,12,8\n"


def layout(report):
    return {each["id"]: [part["id"] for part in each["subsystems"]] for each in report["specs"][0]["functions"]}


@pytest.mark.parametrize("ids", ["All", "001 & 002", "001/002", "001 and 002"])
def test_a_shared_row_joins_each_function(ids):
    report = imported(write("a.csv", TWO + f"{ids},2,Logic,L,A,1oo1,100,,12,8\n"))
    assert layout(report) == {"001": ["Sensor", "Logic"], "002": ["Sensor", "Logic"]}


def test_a_ditto_mark_repeats_the_cell_above():
    report = imported(write("a.csv", TWO + '"""",2,Final,XV,A,1oo1,"""",,12,8\n'))
    assert layout(report)["002"] == ["Sensor", "Final"]
    assert len({part["pfd_avg"] for part in report["specs"][0]["functions"][1]["subsystems"]}) == 1


def test_a_second_table_has_its_own_units():
    second = HEAD.replace("months", "years") + "003,2,Sensor,PT,A,1oo1,100,,1,8\n"
    functions = imported(write("a.csv", f"{TWO}\n{second}"))["specs"][0]["functions"]
    assert [each["pfd_avg"] for each in functions] == [pytest.approx(1e-7 * (4380 + 8))] * 3


@pytest.mark.parametrize(
    ("content", "flags", "said"),
    [
        (TWO + "003,,,,,,,,,\n", [], "a.csv A4: the function 003 has no subsystems"),
        (TWO.replace("SIF,", "Trip no,"), [], "has no function column"),
        (TWO.replace("λDU (FIT)", "λDU x 10⁶ (/h)"), [], "a.csv!G=NAME"),
        (HEAD + "1,2,Final,SOV,A,1oo2,100,5,12,8\n1,2,Final,XV,A,1oo2,900,5,12,8\n", [], "Final has two rows"),
        (TWO, ["--replace", "100=1"], "matches no cell"),
        (TWO.replace("1oo1", '"""Series"""'), [], """--replace 'voting:"Series"=VALUE'"""),
        ("Device,Failure mode,Effect,Rate (FIT),DC %\nXV,Leak,DU,500,90\n", [], "this DC does not fit"),
    ],
)
def test_what_would_be_lost_or_misread_is_refused(content, flags, said):
    assert said in refused(content, *flags)


def test_what_a_workbook_shows_and_hides():
    book = workbook(
        Loops=[HEAD.strip().split(","), *([n, 2, "Sensor", "PT", "A", "1oo1", 100, None, 5, 8] for n in (1.1, 1.1))]
    )
    sheet = book["Loops"]
    sheet["A3"].number_format, sheet["I3"].number_format, sheet.row_dimensions[3].hidden = "0.00", '0 "years"', True
    book.save("book.xlsx")
    assert "Loops!A3: this row is hidden" in run("import", "book.xlsx", "--output", "seen").stdout
    figures = {each["id"]: each["pfd_avg"] for each in imported("book.xlsx")["specs"][0]["functions"]}
    assert figures == pytest.approx({"1.1": 1e-7 * (5 * 365 + 8), "1.10": 1e-7 * (5 * 4380 + 8)})


def test_a_workbook_that_was_not_imported_again_is_noticed():
    write("register.csv", CSV)
    run("import", "register.csv", "--output", "specs", "--save")
    spec = Path("specs/register.yaml")
    write(spec, (spec.read_text("utf-8") + "notes: mine\n").replace("\n", "\r\n"))
    assert (run("import", "--check").exit_code, run("audit", "--output", "first").stderr) == (0, "")
    before = spec.read_bytes()
    write("register.csv", CSV.replace("3000,60,,12", "3000,60,,36"))
    result = run("import", "--check")
    assert (result.exit_code, "register.yaml would change" in result.stdout, spec.read_bytes()) == (1, True, before)
    assert "register.yaml would change" in run("audit", "--output", "second").stderr
    run("import")
    assert run("import", "--check").exit_code == 0
    write("register.csv", CSV.replace("3000", "#REF!"))
    assert run("import", "--check").exit_code == 2
