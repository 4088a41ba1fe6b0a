"""After each kind of change in another file, a cached run equals a fresh one."""

from pathlib import Path

import pytest

from plants import DEVICES, as_layer, document, hazard, loop, valve
from silcheck.engine.pipeline.checker import Checker
from support import run, spawn, write


def library(interval="1 y", spare="xv"):
    units = {"XV-2": {"device": "xv", "proof_test": {"interval": interval}}, "XV-1": {"device": spare}}
    return {"silcheck": 1, "devices": DEVICES, "equipment": units}


def second(name="G", final=None, **keys):
    return document(
        "B", loop(name, final or valve(["XV-2"], [])), **{"site": "N", "devices": None, "include": ["lib.yaml"], **keys}
    )


def study(tolerable=1e-4, **keys):
    return document("STUDY", site="N", hazards=[hazard(["F"], tolerable, as_layer("G", 0.01))], **keys)


FILES = {
    "a.yaml": document("A", loop("F", demand_rate="0.1 /y"), site="N", standard="iec61511"),
    "b.yaml": second(),
    "lib.yaml": library(),
    "study.yaml": study(),
    "far.yaml": document("FAR", loop("K"), site="S"),
    "silcheck.toml": "",
}
CHANGES = {
    "a hazard's limit": {"study.yaml": study(1e-6)},
    "the study is deleted": {"study.yaml": None},
    "the study is invalid": {"study.yaml": study("x")},
    "the study does not parse": {"study.yaml": "hazards: ["},
    "a new hazard": {"new.yaml": document("NEW", hazards=[hazard(["A/F"], 1e-5)])},
    "a new hazard in UTF-16": {"new.yaml": "silcheck: 1\nid: N\nhazards: [{id: X, functions: [F]}]".encode("utf-16")},
    "a control system": {"study.yaml": study(control_system={"tags": ["xv1"]})},
    "the layer's library": {"lib.yaml": library("3 y")},
    "a unit that its includer does not use": {"lib.yaml": library(spare="good")},
    "the layer is renamed": {"b.yaml": second("G2")},
    "the layer shares the valve": {"b.yaml": second(final=valve())},
    "the layer's spec is invalid": {"b.yaml": second(final=valve(["none"]))},
    "a namesake": {"far.yaml": document("FAR", loop("F"), site="N")},
    "another site joins": {"far.yaml": document("FAR", loop("K", plc="PT-F"), site="N")},
}


def said(*flags):
    result = run("check", "--as-of", "2026-12-20", *flags)
    return result.exit_code, result.output


@pytest.fixture(autouse=True)
def files():
    for name, content in FILES.items():
        write(name, content)


@pytest.mark.parametrize("flags", [(), ("a.yaml",), ("--format", "json")], ids=str)
@pytest.mark.parametrize("change", CHANGES)
def test_a_cached_run_equals_a_fresh_one(change, flags):
    before = said(*flags)
    for name, content in CHANGES[change].items():
        write(name, content) if content else Path(name).unlink()
    assert said(*flags) == said(*flags) == said(*flags, "--no-cache") != before
    for name in CHANGES[change]:
        write(name, FILES[name]) if name in FILES else Path(name).unlink()
    assert said(*flags) == before


def test_only_linked_files_are_checked_again(monkeypatch):
    said()
    names, check = [], Checker.check
    monkeypatch.setattr(Checker, "check", lambda self, task: names.append(task.name) or check(self, task))
    said()
    assert names == []
    write("study.yaml", study(2e-4))
    said()
    assert sorted(names) == ["a.yaml", "b.yaml", "study.yaml"]


def test_any_number_of_workers_agree():
    assert len({spawn("check", "--format=json", "--no-cache", f"--jobs={jobs}").stdout for jobs in (1, 3)}) == 1
