"""What each kind of subsystem answers to the protocol's questions."""

import itertools
import random
from pathlib import Path

import pytest

from silcheck.analysis.functions.function import Setting
from silcheck.analysis.spec import analyse
from silcheck.spec.loading.loader import Loader
from silcheck_rules.fault_tolerance import LEAST_HFT
from silcheck_rules.mining.min_hft import TABLE_14
from support import spec, write

PAIR = {"voting": "1oo2", "ccf": {"beta": "5%"}}
TREE = {
    "top": "top",
    "gates": {"top": {"or": ["both", "c"]}, "both": {"and": ["a", "b"]}},
    "events": {"a": {"device": "d"}, "b": {"device": "d"}, "c": {"device": "e", "interval": "6 mo"}},
    "common_cause": [{"events": ["a", "b"], "ccf": {"beta": "5%"}}],
}
MARKOV = {
    "initial": "ok",
    "states": {
        "ok": {"effect": "working"},
        "one": {"effect": "working", "after_test": "ok"},
        "two": {"effect": "dangerous", "after_test": "ok"},
    },
    "transitions": [
        {"from": "ok", "to": "one", "rate": "190 FIT"},
        {"from": "ok", "to": "two", "rate": "5 FIT", "common_cause": True},
        {"from": "one", "to": "two", "rate": "100 FIT"},
    ],
}


def subsystem(**keys):
    path = write("spec.yaml", spec(**{"devices": {"e": {}}, **keys}))
    (loaded,) = Loader(Path.cwd(), {}, lambda _: ()).load(path.absolute()).specs
    return analyse(loaded.model, Setting()).functions[0].subsystems[0]


@pytest.mark.parametrize(
    ("keys", "channels", "tolerances", "intervals"),
    [
        (PAIR, ["d", "d"], {"d": 1}, [8760]),
        ({"channel": [PAIR | {"channel": ["d"]}, "e"]}, ["d", "d"], {"d": 1, "e": 0}, [8760]),
        ({"fault_tree": TREE}, ["d", "d"], {"d": 1, "e": 0}, [8760, 4380]),
        ({"voting": "1oo2", "markov": MARKOV}, ["d", "d"], {"d": 1}, [8760]),
        ({"rated": {"hft": 1}, "ccf": {"beta": "5%"}}, [], {}, [8760]),
    ],
)
def test_one_pair_in_each_kind(keys, channels, tolerances, intervals):
    part = subsystem(**keys)
    (pair,) = part.redundancies
    assert ([device.id for channel in pair.channels for device in channel], pair.beta) == (channels, 0.05)
    assert {device.id: hft for device, hft in part.placements} == tolerances
    assert [test.interval for test in part.tests] == intervals


@pytest.mark.parametrize("seed", range(20))
def test_a_trees_tolerances_equal_a_search_of_every_set(seed):
    draw, names = random.Random(seed), list("abcdef")
    gates = {f"g{n}": {"at_least": draw.randint(1, 3), "of": draw.sample(names, 3)} for n in range(3)}
    used = sorted({name for gate in gates.values() for name in gate["of"]})
    needed = draw.randint(1, 3)

    def defeats(failed):
        return sum(len(failed & set(gate["of"])) >= gate["at_least"] for gate in gates.values()) >= needed

    sets = (set(each) for size in range(1, 7) for each in itertools.combinations(used, size))
    minimal = [each for each in sets if defeats(each) and not any(defeats(each - {name}) for name in each)]
    bound = max(min(map(len, minimal)), 2) + 1
    expected = {name: min([bound, *(len(each) for each in minimal if name in each)]) - 1 for name in used}
    tree = {
        "top": "top",
        "gates": gates | {"top": {"at_least": needed, "of": list(gates)}},
        "events": {name: {"device": name} for name in used},
    }
    part = subsystem(fault_tree=tree, devices={name: {} for name in used})
    assert {device.id: hft for device, hft in part.placements} == expected


@pytest.mark.parametrize("sil", [1, 2, 3, 4])
def test_the_members_kept_for_released_plugins_agree_with_the_rule_sets(sil):
    for mode, row in LEAST_HFT.items():
        assert subsystem(sil=sil, function={"mode": mode}).least_hft == row[sil]
    for kind, row in TABLE_14.items():
        assert subsystem(device={"type": kind}).devices[0].table_14_hft(sil) == row.get(sil)
