"""Seeded damage to every kind of file that is read. THOROUGH=1 tries a hundred times as much."""

import io
import os
import random
import re
import zipfile
from pathlib import Path

import pytest
from openpyxl import Workbook

from silcheck.spec.problems import BadValueError
from silcheck.spec.values import quantities
from support import ROOT, VALVE, blocks, run, write

ROUNDS = 2500 if os.environ.get("THOROUGH") else 25
PROJECT = ROOT / "tests/compatibility"
TOKENS = [
    *(
        "",
        "0",
        "-1",
        "1e999",
        "1e-999",
        "1e308",
        "1e-320",
        "nan",
        "inf",
        "9" * 400,
        "1" + "0" * 5000,
        "0 h",
        "1e15 y",
        "100%",
        "1 ms",
    ),
    *(
        "[]",
        "{}",
        "~",
        "*a",
        "&a",
        "<<",
        "!!binary",
        "---",
        ": ",
        "- ",
        "'",
        '"',
        "#",
        ",",
        ";",
        "\t",
        "\n",
        "\0",
        "\\",
    ),
    *(
        "32oo32",
        "1oo32",
        "0oo0",
        "9999-12-31",
        "0001-01-01",
        "true",
        "λ",
        "\u202e",
        "٣",
        "²",
        "../..",
        "&amp;",
        "<a>",
        "=1+1",
    ),
]
XML = """<opsa-mef><define-fault-tree name="t">
<define-gate name="top"><or><gate name="g"/><not><basic-event name="a"/></not><house-event name="h"/></or></define-gate>
<define-gate name="g"><atleast min="2"><event name="a"/><event name="b"/><event name="c"/></atleast></define-gate>
<define-house-event name="h"><constant value="false"/></define-house-event>
<define-parameter name="p"><lognormal-deviate><float value="1e-5"/><int value="3"/><float value="0.95"/>
</lognormal-deviate></define-parameter>
<define-basic-event name="a"><Weibull><float value="1e4"/><float value="2"/><float value="0"/>
<system-mission-time/></Weibull></define-basic-event></define-fault-tree>
<define-CCF-group name="k" model="alpha-factor"><members><basic-event name="b"/><basic-event name="c"/></members>
<distribution><exponential><parameter name="p"/><float value="100"/></exponential></distribution><factors>
<factor level="1"><float value="0.9"/></factor><factor level="2"><float value="0.1"/></factor></factors>
</define-CCF-group></opsa-mef>"""
REGISTER = blocks("docs/spreadsheets.md", "csv")[0]
SPEC = "specs/every-feature.yaml"
IMPORT = ["import", "{file}", "--output", "out{round}"]
READERS = {
    "spec": (SPEC, None, ["check", SPEC, "--no-cache", "--format", "json", "--ruleset", "lifecycle"]),
    "library": ("devices.yaml", None, ["check", "--no-cache"]),
    "records": ("specs/records.csv", None, ["check", "--no-cache", "--ruleset", "lifecycle"]),
    "configuration": ("silcheck.toml", None, ["check", "--no-cache"]),
    "baseline": ("silcheck-baseline.json", None, ["check"]),
    "pack": ("pack.yaml", None, ["check", "--no-cache"]),
    "register": ("a.csv", REGISTER, IMPORT),
    "workbook": ("a.xlsx", None, IMPORT),
    "open-psa": ("a.xml", XML, ["tree", "a.xml", "--cut-sets"]),
    "system": (
        "a.yml",
        (ROOT / "models/protection-system.yaml").read_text(),
        ["simulate", "a.yml", "--histories=3", "--plot=a.svg"],
    ),
    "log": ("a.csv", blocks("docs/simulation.md", "csv")[0], ["estimate", "a.csv", "--size=3", "--test-interval=1y"]),
}


def damaged(text, draw):
    for _ in range(draw.choice([1, 1, 1, 2, 4])):
        words, lines = list(re.finditer(r"\d[\w.%/ -]*\w|[\w.%-]+", text)), text.split("\n")
        if not words:
            break
        word, at, kind = draw.choice(words), draw.randrange(len(text)), draw.randrange(10)
        if kind < 6:
            text = (
                text[: word.start()] + (draw.choice(TOKENS) if kind < 4 else draw.choice(words)[0]) + text[word.end() :]
            )
        elif kind < 8:
            lines[draw.randrange(len(lines))] = draw.choice(["", *lines])
            text = "\n".join(lines)
        else:
            text = text[:at] + (draw.choice(TOKENS) + text[at + draw.randrange(4) :] if kind == 8 else "")
    return text


def workbook(draw=None):
    book, stream, rebuilt = Workbook(), io.BytesIO(), io.BytesIO()
    for line in REGISTER.splitlines():
        book.active.append(
            [float(cell) if cell[:1].isdigit() and "oo" not in cell else cell for cell in line.split(",")]
        )
    book.save(stream)
    with zipfile.ZipFile(stream) as old, zipfile.ZipFile(rebuilt, "w") as new:
        victim = draw and draw.choice([*old.namelist(), *["xl/worksheets/sheet1.xml"] * 20])
        for name in old.namelist():
            new.writestr(name, damaged(old.read(name).decode(), draw) if name == victim else old.read(name))
    return rebuilt.getvalue()


@pytest.fixture
def project_files():
    for path in (path for path in PROJECT.rglob("*.*") if "dossier" not in path.parts):
        write(path.relative_to(PROJECT), path.read_bytes())


@pytest.mark.parametrize("reader", READERS)
def test_damage_gets_a_message_and_never_a_crash(reader, project_files):
    name, text, command = READERS[reader]
    text = text or (reader != "workbook" and Path(name).read_text())
    crashes = {}
    for turn in range(ROUNDS):
        draw = random.Random(f"{reader} {turn}") if turn else None
        write(name, workbook(draw) if reader == "workbook" else damaged(text, draw) if draw else text)
        result = run(*(each.format(file=name, round=turn) for each in command))
        assert result.exit_code in ((0, 1, 2) if turn else (0, 1)), result.output
        if crash := re.search("(internal error|crashed on(?!.*neither true nor false)).*", result.output):
            crashes.setdefault(crash[0][:150], turn)
    assert not crashes


@pytest.mark.parametrize("name", [SPEC, "devices.yaml", "pack.yaml", "silcheck.toml"])
def test_a_misspelt_key_or_a_garbled_figure_is_never_let_through(name, project_files):
    text, draw = Path(name).read_text(), random.Random(name)
    live = re.sub(
        r"(?m)#.*|(title|notes|source|reason|remedy|model|revision|version|clause|modifiers)(:| =).*",
        lambda m: " " * len(m[0]),
        text,
    )
    spots = list(re.finditer(r"(?<=[a-z]{3})(?=: | = )|(?<=[:=] \d)(?![\w.]*[,}\n]?:)", live))
    let_through = []
    for spot in draw.sample(spots, min(len(spots), ROUNDS)):
        write(name, f"{text[: spot.start()]}zq{text[spot.start() :]}")
        if run("check", "--no-cache").exit_code != 2:
            let_through.append(text[spot.start() - 15 : spot.start() + 5])
    assert not let_through


@pytest.mark.parametrize(
    "kind", ["number", "duration", "interval", "distance", "frequency", "failure_rate", "fraction"]
)
def test_a_quantity_is_finite_and_not_negative_or_is_refused(kind):
    draw, read = random.Random(kind), 0
    pieces = [*TOKENS, *"0123456789.,e-+x^/% ", "10", "h", "y", "mo", "FIT", "per ", "m", "×", "⁻⁶"]
    for _ in range(ROUNDS * 80):
        try:
            value = getattr(quantities, kind)(
                draw.choice("0157")
                + "".join(draw.choices(pieces, k=draw.randrange(4)))
                + draw.choice(["", " h", " /y", " m"])
            )
        except BadValueError:
            continue
        read += 1
        assert 0 <= value < float("inf")
    assert read > ROUNDS


def test_a_failing_spec_does_not_pass_wherever_it_is_cut_short():
    text = VALVE.replace("sil: 2", "sil: 3")
    assert {run("check", write("a.yaml", text[:end]), "--no-cache").exit_code for end in range(len(text))} == {1, 2}
