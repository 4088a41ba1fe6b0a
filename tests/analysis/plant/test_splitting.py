"""The same plant gets the same findings, however it is split into files and however its tags are spelt."""

import copy
import random
from pathlib import Path

import pytest

import silcheck
from plants import DEFAULTS, DEVICES, PLC, as_layer, hazard, part
from silcheck.plugin import Tag
from support import TODAY, run, write


def plant(draw):
    """Six functions that share a little of everything, with a few contradictions. `@` marks a tag or a reference."""
    units = {f"PT-{n}": {"device": draw.choice(["pt", "tt"])} for n in range(1, 5)}
    units |= {f"XV-{n}": {"device": ["sov", draw.choice(["xv", "good"])]} for n in range(1, 5)}
    for unit in draw.sample(list(units.values()), 3):
        unit["proof_test"] = {"interval": draw.choice(["6 mo", "2 y"])}

    def final():
        one, other = (f"@XV-{draw.randint(1, 4)}" for _ in range(2))
        return draw.choice(
            [
                "valves",
                part("valve", "final", [one]),
                part("valve", "final", [one], proof_test={"interval": "1 y"}),
                part("valve", "final", [one, other], voting="1oo2"),
                part("valve", "final", [draw.choice(["xv", "good"])], [draw.choice([one, "@XV-9"])]),
            ]
        )

    functions = [
        {
            "id": f"SIF-{n}",
            "target": {"sil": draw.randint(1, 2)},
            "demand_rate": "0.25 /y",
            "subsystems": [part("sensor", "sensor", [f"@PT-{draw.randint(1, 4)}"]), "plc", final()],
        }
        for n in range(1, 7)
    ]
    hazards = []
    for n in range(1, 6):
        first, second = (f"@SIF-{each}" for each in draw.sample(range(1, 7), 2))
        names, layers, keys = draw.choice(
            [
                ([first], [], {}),
                ([first], [as_layer(second, 0.01)], {}),
                ([first, second], [], {"combination": {"beta": "5%"}}),
            ]
        )
        hazards.append(hazard(names, draw.choice([1e-3, 3e-4, 3e-5]), *layers, name=f"H-{n}", **keys))
    shared = {
        "plc": {"role": "logic", "rated": PLC["rated"], "tags": ["@PLC-1"]},
        "valves": {"role": "final", "voting": "1oo2", "channels": ["@XV-1", "@XV-2"], "ccf": {"beta": "10%"}},
    }
    control = {"tags": [f"@PT-{draw.randint(3, 8)}"]}
    return {
        "equipment": units,
        "subsystems": shared,
        "functions": functions,
        "hazards": hazards,
        "control_system": control,
    }


def spelt(node, respell):
    if isinstance(node, dict):
        return {key: spelt(value, respell) for key, value in node.items()}
    if isinstance(node, list):
        return [spelt(each, respell) for each in node]
    return respell(node[1:]) if isinstance(node, str) and node.startswith("@") else node


def split(whole, draw, folder):
    homes = {each["id"]: f"S{draw.randrange(3)}" for each in whole["functions"]}

    def respell(name):
        text = draw.choice([str.lower, str.upper])(name.replace("-", draw.choice(["-", " ", "", "_", "–"])))
        return f"{homes[name]}/{text}" if name in homes and draw.random() < 0.4 else text

    whole = spelt(copy.deepcopy(whole), respell)
    write(folder / "devices.yaml", {"silcheck": 1, "devices": DEVICES})
    register = {"silcheck": 1, "defaults": DEFAULTS, "equipment": whole["equipment"], "subsystems": whole["subsystems"]}
    write(folder / "register.yaml", register | draw.choice([{}, {"include": ["devices.yaml"]}]))
    head = {"silcheck": 1, "site": "Works", "defaults": DEFAULTS, "include": ["devices.yaml", "register.yaml"]}
    specs = {}
    for key in ("functions", "hazards"):
        for each in whole[key]:
            name = homes.get(each["id"]) or f"S{draw.randrange(5)}"
            specs.setdefault(name, head | {"id": name}).setdefault(key, []).append(each)
    name = f"S{draw.randrange(6)}"
    specs.setdefault(name, head | {"id": name})["control_system"] = whole["control_system"]
    for name, each in specs.items():
        write(folder / f"{draw.random():.6f}-{name}.yaml", each)


def found(report):
    """All but what is said of each spec as a whole, of which there are now several."""
    assert report["verdict"] != "error", report["findings"]
    own = (x for x in report["findings"] if x["subject"])
    rows = sorted(repr([x[key] for key in ("rule", "subject", "status", "severity", "actual", "limit")]) for x in own)
    margins = {x["id"]: (x["margin"], x["sil"]) for spec in report["specs"] for x in spec["functions"]}
    units = {
        Tag(x["tag"]): (x["tests"], sorted(y["function"] for y in x["used_by"]))
        for x in report["equipment"]
        if x["registered"]
    }
    return report["verdict"], rows, margins, units


@pytest.mark.parametrize("seed", range(25))
def test_any_split_and_spelling_gives_the_same_findings(seed):
    draw = random.Random(seed)
    whole = plant(draw)
    one = {"silcheck": 1, "id": "ALL", "devices": DEVICES, "defaults": DEFAULTS, **spelt(whole, str)}
    expected = found(silcheck.check(write("one.yaml", one), as_of=TODAY))
    for way in "abc":
        split(whole, draw, Path(way))
        assert found(silcheck.check(way, as_of=TODAY)) == expected


@pytest.mark.parametrize("seed", range(6))
def test_each_file_alone_gets_what_it_gets_in_the_whole_and_from_the_cache(seed):
    draw = random.Random(seed)
    split(plant(draw), draw, Path())
    write("silcheck.toml", "")
    whole = silcheck.check(as_of=TODAY)
    for spec in whole["specs"]:
        alone = silcheck.check(spec["path"], as_of=TODAY)
        assert alone["specs"] == [spec]
        assert [x for x in alone["findings"] if x["spec"] == spec["id"]] == [
            x for x in whole["findings"] if x["spec"] == spec["id"]
        ]
        flags = ("check", spec["path"], "--format", "json")
        assert run(*flags).stdout == run(*flags, "--no-cache").stdout
