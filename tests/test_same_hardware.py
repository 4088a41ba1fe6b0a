"""The same hardware gets the same verdict from every rule set, however it is written."""

import random

import pytest

from designs import APART, EVIDENCE, FORMS, changed, part, sound, written
from support import valid, write

EXEMPT = {
    "iec61511/proof-test-coverage": "a Markov model's states say what its test finds",
    "core/single-point": "it names a tree's events, and has nothing to name in a vote",
    "core/markov-rates": "it holds a model to its devices",
}
PACK = {"silcheck_pack": 1, "name": "site", "version": "1", "documents": {"D": "Ours"}}
RULE = {"title": "t", "scope": "subsystem", "remedy": "r", "cites": {"document": "D", "clause": "1"}}
RULES = [
    RULE | {"id": "beta", "when": 'hft >= 1 && role == "sensor"', "require": "beta <= 0.05"},
    RULE | {"id": "cabinet", "when": "redundant && !rated", "require": 'separation.cabinet >= "separate-compartments"'},
]


def generated(rng):
    m, n = rng.choice([(1, 2), (1, 3), (2, 3), (2, 4)])
    beta, du = rng.choice([0.005, 0.02, 0.05, 0.1, 0.2]), rng.choice([1e-7, 1e-6, 3e-6])
    device = {"type": rng.choice("AB"), "lambda_du": du, "lambda_s": du * rng.choice([0.5, 3, 20])}
    supply = {"type": "A", "lambda_du": "1 FIT", "lambda_s": "900 FIT"}
    rest = {
        "standard": rng.choice(["iec61508", "iec61511", "mining"]),
        "rulesets": ["greenlang", "lifecycle"],
        "pt": EVIDENCE | device | {"systematic_capability": rng.choice([1, 2, 3]), "manufacturer": "North"},
        "devices.supply": EVIDENCE | supply,
        "F.target": {"sil": rng.choice([1, 2, 3])},  # a tree gives no spurious trip rate
        "sensors.ccf.score": rng.choice([6, 10, 13, 15]),
        "sensors.separation": APART | rng.choice([{}, {"cabinet": "shared"}, {"cable": "same-tray"}, {"dc": "shared"}]),
    }
    return (m, n, beta, du), rest


def verdicts(form, vote, rest):
    design = changed(sound(), written(form, *vote) | rest)
    if form == "beside a supply":
        keys = {"channel": ["supply"], "proof_test": {"interval": "1 y", "coverage": "100%"}}
        design["functions"][0]["subsystems"].append(part("supply", "sensor", ["PS-1"], **keys))
    report = valid(design, 'packs = ["pack.yaml"]')
    found = (x for x in report["findings"] if x["status"] in ("fail", "unknown") and x["rule"] not in EXEMPT)
    return {(x["rule"], x["severity"]) for x in found}, report["specs"][0]["functions"][0]["sil"]["achieved"]


@pytest.mark.parametrize("seed", range(20))
def test_every_way_of_writing_it_agrees(seed):
    write("pack.yaml", PACK | {"rules": RULES})
    vote, rest = generated(random.Random(seed))
    found = {form: verdicts(form, vote, rest) for form in FORMS}
    assert found["vote"] == found["group"] == found["tree"] == found["markov"]
    assert found["with a supply"] == found["beside a supply"]
    house = [{each for each in found[x][0] if each[0].startswith(("greenlang", "site"))} for x in FORMS]
    assert all(each == house[0] for each in house)
