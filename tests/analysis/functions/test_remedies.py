import copy
import re

import pytest
from ruamel.yaml import YAML

from support import findings, spec, valid

BANDS = ("iec61508/pfd-band", "iec61508/pfh-band", "core/numeric-target")


def missed(design):
    report = valid(design)
    return [each for rule in BANDS for each in findings(report, rule) if each["status"] != "pass"]


def changes(design):
    options = missed(design)[-1]["remedy"].partition("meets it: ")[2].split("; ")
    return [dict(re.findall(r"`([\w.]+): ([^`]+)`", option)) for option in options]


def applied(design, values):
    design = copy.deepcopy(design)
    for path, value in values.items():
        *parents, key = path.split(".")
        node = design["functions"][0]["subsystems"][0]
        for parent in parents:
            node = node.setdefault(parent, {})
        node[key] = YAML(typ="safe").load(value)
    return design


BUSY = {"mode": "high-demand", "demand_rate": "1 /h"}
PAIR = {"voting": "1oo2", "ccf": {"beta": "10%"}, "device": {"lambda_du": 3e-6}}


@pytest.mark.parametrize(
    ("design", "keys"),
    [
        ({"device": {"lambda_du": 4e-6}}, ["proof_test.interval", "voting"]),
        ({"sil": 3, **PAIR}, ["proof_test.interval", "ccf.beta"]),
        ({"sil": 3, **PAIR, "ccf": {"score": 8}}, ["proof_test.interval", "ccf.beta"]),
        ({"sil": 3, **PAIR, "voting": "2oo2", "ccf": {"beta": "2%"}}, ["voting"]),
        (
            {
                "sil": 3,
                **PAIR,
                "ccf": {"beta": "1%"},
                "devices": {"e": {"lambda_du": 2e-5}},
                "channels": [["d"], ["e"]],
            },
            ["proof_test.interval", "voting"],
        ),
        ({"function": {"target": {"sil": 1, "rrf": 5000}}}, ["proof_test.interval", "voting"]),
        ({"function": {"mode": "continuous"}, "device": {"lambda_dd": 5e-6}}, ["voting"]),
        (
            {
                "function": BUSY,
                "device": {"lambda_dd": 5e-6, "diagnostic_interval": "1 s"},
                "second_shutdown_path": "Q-1",
            },
            ["voting", "on_detected_fault"],
        ),
        (
            {"device": {"lambda_du": 3e-6}, "proof_test": {"interval": "1 y", "duration": "8 h"}},
            ["proof_test.interval", "voting"],
        ),
    ],
)
def test_every_remedy_passes_when_it_is_applied(design, keys):
    design = spec(**design)
    assert [next(iter(values)) for values in changes(design)] == keys
    for values in changes(design):
        assert not missed(applied(design, values))


def test_niosh_example_7_needs_a_test_about_every_5000_hours():
    design = spec(method="simplified", device={"lambda_du": 4e-6})
    assert changes(design)[0] == {"proof_test.interval": "6 mo"}
    assert missed(applied(design, {"proof_test.interval": "5000 h"}))


@pytest.mark.parametrize(("role", "offered"), [("logic", ["5%", "0.5%"]), ("final", ["5%", None])])
def test_the_beta_offered_is_the_highest_of_annex_ds_that_passes(role, offered):
    # The independent term is 2.3e-4, and each 1% of beta adds 1.3e-4.
    designs = [spec(role=role, function={"target": {"sil": 3, "pfd": pfd}}, **PAIR) for pfd in (9.9e-4, 3.2e-4)]
    assert [next((x["ccf.beta"] for x in changes(each) if "ccf.beta" in x), None) for each in designs] == offered
    design = designs[0]
    assert "s gives 100% of it, mostly by common cause" in missed(design)[0]["remedy"]


def test_it_says_so_when_no_single_change_is_enough():
    parts = [{"id": name, "channel": ["d"], "mttr": "8 h", "proof_test": {"interval": "1 y"}} for name in "ab"]
    assert "No single change" in missed(spec(device={"lambda_du": 3e-6}, function={"subsystems": parts}))[0]["remedy"]
