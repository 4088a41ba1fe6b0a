"""A skim that is wrong costs a second check of the file, which no result would show."""

import json

import pytest

import portfolio
from silcheck.analysis.plant.outline import sketch, skim
from silcheck.spec.syntax.parser import parse
from silcheck.spec.syntax.source import Source
from support import ROOT, VALVE

PLAIN = {
    "worked": (ROOT / "specs/plant/separator.yaml").read_bytes(),
    "library": (ROOT / "specs/plant/equipment.yaml").read_bytes(),
    "benchmark": portfolio.Area(0, warned=0).spec(0, 3).encode(),
    "windows": VALVE.replace("id: F", "id: SIF 1.2  # a note").replace("\n", "\r\n").encode(),
}


@pytest.mark.parametrize("name", PLAIN)
def test_a_plain_file_skims_as_it_parses(name):
    parsed = sketch(parse(Source(name, PLAIN[name]))[0].root)
    assert json.dumps(skim(PLAIN[name])) == json.dumps(parsed)  # in which an empty tuple is an empty list


@pytest.mark.parametrize("text", [VALVE.replace("id: F", 'id: "F"'), f"{VALVE}---\n{VALVE}", f"{VALVE}hazards: []"])
def test_any_other_is_left_to_the_parser(text):
    assert skim(text.encode()) is None
