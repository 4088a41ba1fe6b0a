import codecs
import unicodedata

import pytest

import silcheck
from support import VALVE, VALVE_PFD, check, edited, errors, function_of, refusal, spec, subsystem_of, valid, write

SAVED = {
    "bom": codecs.BOM_UTF8 + VALVE.encode(),
    "utf-16": VALVE.encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + VALVE.encode("utf-16-be"),
    "utf-16 without a mark": VALVE.encode("utf-16-le"),
    "crlf": VALVE.replace("\n", "\r\n"),
    "cr": VALVE.replace("\n", "\r"),
    "decomposed": unicodedata.normalize("NFD", VALVE),
    "no-break spaces": VALVE.replace(" ", "\u00a0"),
    "no final newline": VALVE.rstrip(),
    "separators": f"%YAML 1.1\n---\n{VALVE}---\n# nothing\n",
}


@pytest.mark.parametrize("form", SAVED)
def test_however_it_is_saved_it_gives_the_clean_result(form):
    clean, saved = (valid(content)["specs"][0] for content in (VALVE, SAVED[form]))
    assert saved["functions"][0]["pfd_avg"] == pytest.approx(VALVE_PFD)
    assert saved["content_sha256"] == clean["content_sha256"]
    assert saved["sha256"] != clean["sha256"]


def test_a_legacy_code_page_is_named():
    ((line, said),) = errors(check(VALVE.encode("cp1252")))
    assert line == 10
    assert "code page" in said
    assert "UTF-8" in said


@pytest.mark.parametrize(
    ("old", "new", "line", "said"),
    [
        ("mttr: 8 h", "mtrr: 8 h", 17, "did you mean `mttr`"),
        ("mttr: 8 h", "mttr:", 17, "no value"),
        ("mttr: 8 h", "mttr: null", 17, "no value"),
        ("mttr: 8 h", "mttr: 8 h\n        mttr: 9 h", 18, "also on line 17"),
        ("mttr: 8 h", "mttr: !!python/name:os.system 8 h", 17, "tag"),
        ("mttr: 8 h", "mttr: *nowhere", 17, "no anchor"),
        ("mttr: 8 h", "mttr: \x07", 17, "control character"),
        ("        mttr", "\tmttr", 17, "tab"),
        ("[valve]", "[vlave]", 16, "did you mean `valve`"),
        ("[valve]", "valve", 16, "expected a list"),
        ("[valve]", "[]", 16, "empty"),
        ("channel: [valve]", "channels: [[valve], [valve]]", 16, "add `voting`"),
        ("channel: [valve]", "channels: [[valve], [valve]]\n        voting: 2oo3", 16, "2oo3 has 3"),
        ("{interval: 1 y}", "{interval: 1,5 y}", 18, "splits `1,5 y`"),
        ("{interval: 1 y}", "{interval:1 y}", 18, "space after the colon"),
        ("role: final", "role: finel", 15, "did you mean `final`"),
        ("lambda_s: 3e-6", "dc: 90%", 7, "one form"),
        ("id: PLANT", "id: PLANT\nrulesets: [greenlnag]", 3, "did you mean `greenlang`"),
        ("id: PLANT", "id: PLANT\nx-a: &a [*a]", 3, "recursive"),
        ("silcheck: 1", "silcheck: 2", 1, "upgrade"),
        ("    target: {sil: 2}\n", "", 9, "`target` is missing"),
        ("      - id: s\n", "      - {id: s}\n      - id: s\n", 15, "repeated"),
        ("mttr: 8 h", "route: mining", 17, "which is off"),
    ],
)
def test_errors_are_located_and_explained(old, new, line, said):
    found = errors(check(edited(old, new)))
    assert any(at == line and said in text for at, text in found), found


def test_every_error_is_reported_at_once():
    text = edited("lambda_du: 1e-6", "lambda_du: 250", edited("sil: 2", "sil: 9", edited("[valve]", "[pump]")))
    assert [line for line, _ in errors(check(text + "        colour: red\n"))] == [6, 12, 16, 19]


def test_a_bad_value_does_not_hide_a_conflict_beside_it():
    said = refusal(spec(voting="2oo3", channels=[["d"], ["d"]], mttr=8, route="mining"))
    assert all(words in said for words in ("needs a unit", "2oo3 has 3", "which is off"))


def test_a_fault_in_defaults_is_reported_once():
    text = edited("        mttr: 8 h\n", "") + "      - {id: t}\ndefaults: {mttr: 8}\n"
    assert [line for line, _ in errors(check(text))] == [19]


def test_ids_keep_their_spelling():
    function = function_of(edited("id: F", "id: 1.10", edited("id: s", "id: 0042", edited("valve", "NO"))))
    assert (function["id"], function["subsystems"][0]["id"]) == ("1.10", "0042")
    assert function["subsystems"][0]["channels"] == [["NO"]]


def test_flow_text_that_only_the_pure_parser_takes():
    assert function_of(edited("{sil: 2}", "{sil: 2, notes: http://a/b?c}"))["pfd_avg"] == pytest.approx(VALVE_PFD)


def test_own_keys_beat_merged_ones_and_earlier_merges_beat_later():
    text = edited(
        "mttr: 8 h",
        "<<: [*a, *b]",
        edited("devices:", "x-a: &a {mttr: 20 h}\nx-b: &b {mttr: 1 y, role: logic}\ndevices:"),
    )
    subsystem = subsystem_of(text)
    assert (subsystem["role"], subsystem["pfd_avg"]) == ("final", pytest.approx(1e-6 * 4400))


def test_defaults_merge_by_key_but_ccf_is_replaced_whole():
    defaults = {"proof_test": {"coverage": "50%"}, "mission_time": "10 y", "ccf": {"beta": "1%"}}
    assert subsystem_of(spec(top={"defaults": defaults}))["pfd_avg"] == pytest.approx(1e-7 * (2190 + 21900 + 8))
    assert subsystem_of(spec(top={"defaults": defaults}, voting="1oo2", ccf={"score": 0}))["beta"] == 0.2


def test_a_rated_subsystem_takes_no_channels_from_defaults():
    defaults = {"voting": "1oo2", "channel": ["d"]}
    assert subsystem_of(spec(top={"defaults": defaults}, rated={"pfd": 1e-3, "sil": 2}))["pfd_avg"] == 1e-3


def test_each_document_is_checked_and_a_bad_one_does_not_stop_the_rest():
    report = check(f"{VALVE}---\nsilcheck: 1\nid: BAD\n---\n{edited('PLANT', 'OTHER')}")
    assert [each["id"] for each in report["specs"]] == ["PLANT", "OTHER"]
    assert [line for line, _ in errors(report)] == [21]


def bomb():
    levels = ["x-0: &a0 [x, x, x, x, x, x, x, x, x, x]"]
    levels += [f"x-{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 10)}]" for n in range(1, 30)]
    return VALVE + "\n".join(levels)


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (bomb, "aliases"),
        (lambda: VALVE + "x-deep: " + "[" * 100_000, "depth"),
        (lambda: VALVE + "x-a: &a " + "[" * 40 + "]" * 40 + "\nx-b: " + "[" * 40 + "*a" + "]" * 40, "depth"),
        (lambda: VALVE + "#" * 2**24, "16 MiB"),
    ],
)
def test_limits(make, said):
    assert said in refusal(make())


LIBRARY = "silcheck: 1\ndevices:\n  pump: {type: A, lambda_du: 2e-6}\n"
USER = edited("[valve]", "[pump]") + "include: [lib/devices.yaml]\n"


def test_an_included_device_is_used_and_hashed():
    write("lib/devices.yaml", LIBRARY)
    first = valid(USER)["specs"][0]
    assert first["functions"][0]["pfd_avg"] == pytest.approx(2 * VALVE_PFD)
    write("lib/devices.yaml", edited("2e-6", "3e-6", LIBRARY))
    assert valid(USER)["specs"][0]["content_sha256"] != first["content_sha256"]


def test_a_gap_in_an_included_device_points_into_the_library():
    write("lib/devices.yaml", edited("type: A, ", "", LIBRARY))
    (gap,) = (each for each in valid(USER)["findings"] if each["rule"] == "iec61508/sff-constraint")
    assert (gap["location"]["path"], gap["location"]["line"]) == ("lib/devices.yaml", 3)


def test_a_fault_in_a_library_is_reported_once_for_all_its_users():
    write("lib/devices.yaml", edited("2e-6", "20", LIBRARY))
    write("a.yaml", USER)
    write("b.yaml", edited("PLANT", "OTHER", USER))
    said = [text for _, text in errors(silcheck.check("."))]
    assert (sum("FIT" in text for text in said), len(said)) == (1, 3)


@pytest.mark.parametrize(
    ("library", "said"),
    [(None, "no such file"), (VALVE, "and no `id`"), (edited("pump", "valve", LIBRARY), "also defined")],
)
def test_bad_includes(library, said):
    if library:
        write("lib/devices.yaml", library)
    assert said in refusal(USER)


def test_an_include_cannot_leave_the_project_even_by_a_link(project):
    write("../devices.yaml", LIBRARY)
    assert "outside the project" in refusal(edited("lib/", "../", USER))
    (project / "lib").symlink_to(project.parent)
    assert "outside the project" in refusal(USER)
