"""YAML as people type it."""

import pytest

from support import VALVE, edited, findings, refusal, valid


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("functions:", "\t\nfunctions:"),
        ("functions:", "\t# the trips\nfunctions:"),
        ("mttr: 8 h", "mttr:\t8 h\t# assumed"),
        ("{sil: 2}", "{sil:\t2}\t"),
        ("- id: s", "-\tid: s"),
    ],
)
def test_tabs_where_yaml_allows_them(old, new):
    assert valid(edited(old, new))["specs"][0]["content_sha256"] == valid(VALVE)["specs"][0]["content_sha256"]


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("    scope", "\tscope", "use spaces"),
        ("{sil: 2}", "SIL 2", "write `target: {sil: 2}`"),
        ("{interval: 1 y}", "1 y", "write `proof_test: {interval: 1 y}`"),
        ("mttr: 8 h", "beta: 5%", "`ccf: {beta: 5%}`"),
        ("mttr: 8 h", "coverage: 90%", "`proof_test: {coverage: 90%}` or `partial_test: {coverage: 90%}`"),
        ("8 h", "\u201c8 h\u201d", "curly quote"),
        ("scope: partial", "mode: low\u2013demand", "not a hyphen"),
        ("      - id: s", "      \u2013 id: s", "not a hyphen"),
        ("1e-6", "1.2 x 10-7", "write `1.2e-7`"),
        ("scope: partial", "trigger: > 40 barg", '`trigger: "> 40 barg"`'),
    ],
)
def test_the_remedy_spells_it_out(old, new, said):
    assert said in refusal(edited(old, new))


@pytest.mark.parametrize("use", ["<<: *usual", "proof_test: *test"])
def test_an_error_in_an_anchor_shows_its_use(use):
    anchors = "x-usual: &usual {proof_test: &test {interval: 1}}\ndevices:"
    assert "is used on line 19" in refusal(edited("proof_test: {interval: 1 y}", use, edited("devices:", anchors)))


def test_a_safe_state_may_be_off():
    assert (
        valid(edited("scope:", "safe_state: off\n    scope:"))["specs"][0]["inputs"]["functions"][0]["safe_state"]
        == "off"
    )


@pytest.mark.parametrize(
    ("title", "count"), [("Burner #2 trip", 1), ('"Burner #2" #old', 0), ("Burner # a comment", 0)]
)
def test_text_that_a_hash_cuts_short(title, count):
    found = findings(valid(edited("Überdruck", title)), "core/cut-text")
    assert [(x["severity"], '`title: "Burner #2 trip"`' in x["remedy"]) for x in found] == [("warning", True)] * count
