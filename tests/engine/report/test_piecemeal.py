"""Reading JSON in pieces gives what the standard library gives at once."""

import json
from io import StringIO

import pytest

from silcheck.engine.report import piecemeal

DATA = {
    "n": 12.5e-9,
    "big": 123456,
    "kept": [{"a": '],"'}, 10, 2.25e30, [], "drop"],
    "none": [],
    "t": True,
    "é": {"kept": [1]},
}
SIEVES = dict.fromkeys(["kept", "none"], lambda item: None if item == "drop" else item)


@pytest.mark.parametrize("indent", [None, 1])
def test_wherever_the_pieces_end(monkeypatch, indent):
    for size in range(1, 40):
        monkeypatch.setattr(piecemeal, "_AT_A_TIME", size)
        assert piecemeal.sifted(StringIO(json.dumps(DATA, indent=indent)), SIEVES) == DATA | {"kept": DATA["kept"][:-1]}


@pytest.mark.parametrize(
    "text",
    [
        "",
        "[]",
        '{"kept": [1,]}',
        '{"kept": [1 2]}',
        '{"kept": 1}',
        '{"a": 1} x',
        '{"a": 1, "a": 2}',
        '{"a": NaN}',
        '{"kept": [1',
    ],
)
def test_what_is_not_valid(text):
    with pytest.raises(ValueError, match=r"[Ee]xpect|repeated|not a number"):
        piecemeal.sifted(StringIO(text), SIEVES)
