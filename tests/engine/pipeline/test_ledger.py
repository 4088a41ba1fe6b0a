"""Whatever is edited next, linking only the files that are tied to it gives what a fresh run does."""

import os
import random
from pathlib import Path

import pytest

import portfolio
from plants import DEVICES, as_layer, document, hazard, loop, valve
from silcheck.engine.pipeline.cache import Cache
from support import run, write


def drawn(draw, number):
    """A document whose names stay, and which now and then reaches for another's tag or function."""

    def whose():
        return number if draw.random() < 0.8 else draw.randrange(6)

    def function():
        other = whose()
        return draw.choice([f"F{other}", f"f-{other}", f"S{other}/F{other}", f"F{other}", f"F{other}x"])

    final = valve([draw.choice(["xv", "good"])], [f"XV-{whose()}"])
    keys = {"site": "N" if number % 3 else None, "standard": "iec61511"}
    if number % 2:
        keys["control_system"] = {"tags": [draw.choice([f"XV-{whose()}", f"TT-{number}"])]}
    if draw.random() < 0.3:
        keys["equipment"] = {f"XV-{whose()}": {"device": "good", "proof_test": {"interval": "2 y"}}}
    if draw.random() < 0.6:
        layer = draw.choice(
            [as_layer(function(), 0.01), {"id": "A", "kind": "alarm", "pfd": 0.1, "uses": [f"XV-{whose()}"]}]
        )
        keys["hazards"] = [hazard([f"F{whose()}"], draw.choice([1e-4, 1e-6]), layer)]
    if draw.random() < 0.2:
        keys |= {"include": ["lib.yaml"], "devices": None}
    own = f"F{number}" + "x" * (draw.random() < 0.05)
    return document(f"S{number}", loop(own, final, plc=f"PLC-{whose()}", demand_rate="0.1 /y"), **keys)


@pytest.mark.parametrize("seed", range(200 if os.environ.get("THOROUGH") else 8))
def test_any_run_of_edits(seed):
    draw = random.Random(seed)
    write("silcheck.toml", "")
    for step in range(30):
        for number in draw.sample(range(6), 1 if step else 6):
            write(f"s{number}.yaml", drawn(draw, number))
        if step % 7 == 0:
            units = {draw.choice(["XV-2", "XV-9"]): {"device": "xv"}, "XV-8": {"device": "good"}}
            write("lib.yaml", {"silcheck": 1, "devices": DEVICES, "equipment": units})
        named = (
            draw.choice([[], [], ["lib.yaml"], [f"s{draw.randrange(6)}.yaml"], [f"s{number}.yaml"]]) if seed % 2 else []
        )
        cached, fresh = (run("check", "--all", *named, *flags) for flags in ([], ["--no-cache"]))
        assert (cached.exit_code, cached.output) == (fresh.exit_code, fresh.output)


def test_an_edit_opens_the_entries_of_its_own_area_alone(monkeypatch):
    edited = portfolio.write(Path(), 15, 2)[0]
    run("check")
    folders, get = set(), Cache.get
    monkeypatch.setattr(Cache, "get", lambda self, each: folders.add(each.path.parent.name) or get(self, each))
    write(edited, edited.read_text().replace("sil: 1", "sil: 2").replace("sil: 2", "sil: 4"))
    assert (run("check").output, folders) == (run("check", "--no-cache").output, {"area-0000"})


def test_the_next_spec_that_includes_a_library_takes_over_its_unused_units():
    write("lib.yaml", {"silcheck": 1, "devices": DEVICES, "equipment": {"XV-9": {"device": "good"}}})
    included = {"include": ["lib.yaml"], "devices": None}
    for name, keys in (("A", included), ("B", included), ("C", {})):
        final = valve(tags=["XV-9" if name == "C" else f"XV-{name}"])
        write(f"{name}.yaml", document(name, loop(f"F{name}", final, plc=f"PLC-{name}"), **keys))
    run("check")
    write("A.yaml", document("A", loop("FA", valve(tags=["XV-A"]), plc="PLC-A")))
    cached = run("check").output
    assert (cached, "the register" in cached) == (run("check", "--no-cache").output, True)
