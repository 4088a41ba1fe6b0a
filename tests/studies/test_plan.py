import json
import random
import shutil
from itertools import product
from pathlib import Path

import pytest

from silcheck import atomic
from support import ROOT, check, run, write

YEARS = (0.5, 1, 4)


def plant(seed, intervals):
    """Three functions on four units, of which some are shared. All data is assumed."""
    draw = random.Random(seed)
    rates, costs = ([draw.randrange(*span) for _ in intervals] for span in ((200, 1500), (1, 9)))
    devices = {f"d{n}": {"type": "A", "lambda_du": f"{x} FIT", "lambda_s": f"{3 * x} FIT"} for n, x in enumerate(rates)}
    tests = ({"interval": f"{years} y", "cost": cost} for years, cost in zip(intervals, costs, strict=True))
    units = {f"U-{n}": {"device": f"d{n}", "proof_test": each} for n, each in enumerate(tests)}
    functions = []
    for number in range(3):
        a, b, c = draw.sample(sorted(units), 3) if number else ("U-0", "U-1", "U-2")
        pair = {"id": "pair", "voting": "1oo2", "channels": [a, b], "ccf": {"beta": "10%"}}
        parts = [pair, {"id": "lone", "channel": [c]}] if number < 2 else [{"id": "lone", "channel": ["U-3"]}]
        target = {"sil": 1, "pfd": draw.choice([4e-3, 8e-3, 2e-2])}
        functions.append({"id": f"F{number}", "scope": "partial", "target": target, "subsystems": parts})
    spec = {"silcheck": 1, "id": "P", "standard": "iec61508", "defaults": {"mttr": "8 h"}}
    return spec | {"devices": devices, "equipment": units, "functions": functions}, costs


def plan(*arguments):
    result = run("plan", *arguments, "--format", "json")
    assert result.exit_code < 2, result.output
    return json.loads(result.stdout)


@pytest.mark.parametrize("seed", range(4))
def test_it_equals_a_search_of_every_choice(seed):
    spec, costs = plant(seed, [1] * 4)
    priced = sorted((sum(x / y for x, y in zip(costs, each, strict=True)), each) for each in product(YEARS, repeat=4))
    best = next(cost for cost, each in priced if check(plant(seed, each)[0])["verdict"] == "pass")
    found = plan(write("a.yaml", spec), "--intervals", "6mo,1y,4y")
    assert (found["verdict"], found["cost_a_year"]["after"]) == ("pass", pytest.approx(best))


def test_a_units_own_limits_and_the_margin_hold():
    spec, _ = plant(0, [1] * 4)
    spec["equipment"]["U-3"]["proof_test"]["intervals"] = ["3 mo"]
    assert (
        plan(write("a.yaml", spec), "--intervals", "1mo,1y,4y", "--margin", "2", "--write")["intervals"]["U-3"] == 2190
    )
    report = json.loads(run("check", "a.yaml", "--format", "json").stdout)
    assert min(each["margin"] for each in report["specs"][0]["functions"]) >= 2


def test_what_testing_cannot_save_is_named_and_nothing_is_written():
    spec, _ = plant(0, [1] * 4)
    spec["functions"][1]["target"]["pfd"] = 1e-5
    text = write("a.yaml", spec).read_text()
    assert list(plan("a.yaml", "--write")["cannot_be_saved"]) == ["P F1"]
    assert Path("a.yaml").read_text() == text


def test_the_worked_plant_keeps_its_comments_and_its_certificate(monkeypatch):
    shutil.copytree(ROOT / "specs/plant", "plant")
    before = Path("plant/equipment.yaml").read_text()
    with monkeypatch.context() as patch:
        patch.setattr(atomic.os, "fsync", lambda _: open("/nowhere/at/all"))  # noqa: SIM115, PTH123
        assert run("plan", "plant", "--intervals", "1y,2y", "--write").exit_code == 2
    assert Path("plant/equipment.yaml").read_text() == before
    found = plan("plant", "--intervals", "1y,4y,6y", "--write")
    assert found["intervals"]["PLC-1"] <= 5 * 8760  # its certificate assumes five years
    after = Path("plant/equipment.yaml").read_text()
    changed = [x for x, y in zip(before.splitlines(), after.splitlines(), strict=True) if x != y]
    assert changed
    assert all("service:" in line for line in changed)
    assert run("check", "plant", "--strict").exit_code == 0
