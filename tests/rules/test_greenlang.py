import pytest

from silcheck_rules.greenlang.ccf_checklist import ITEMS
from support import spec, status

FACTORS = ("separation", "diversity", "complexity", "assessment", "competence", "environment")
AS_BUILT = {
    2: ("separate-trays", "0.31 m", "separate-compartments", "controlled", "separate-branches", "separate", "separate"),
    3: ("separate-routes", "1.01 m", "separate-cabinets", "separate-zones", "separate-feeders", "diverse", "diverse"),
    4: ("separate-paths", "3.01 m", "separate-rooms", "fire-barriers", "separate-feeders", "diverse", "diverse"),
}
JUST_SHORT = {
    2: ("same-tray", "300 mm", "shared", "same-area", "shared", "shared", "shared"),
    3: ("separate-trays", "1 m", "separate-compartments", "controlled", "separate-branches", "separate", "separate"),
    4: ("separate-routes", "3 m", "separate-cabinets", "separate-zones", "separate-branches", "separate", "separate"),
}
KEYS = ("cable", "cable_gap", "cabinet", "environment", "mains", "ups", "dc")


def pair(rule, config=None, **design):
    return status(f"greenlang/{rule}", spec(**{"voting": "1oo2", "ccf": {"beta": "1%"}, **design}), config)


def scored(diversity):
    return {"scores": dict.fromkeys(FACTORS, 2) | {"diversity": diversity}}


def differing(*facts, same=("manufacturer", "technology", "model", "batch", "firmware", "actuator")):
    first = dict.fromkeys(same, "one")
    return {"device": first, "devices": {"e": first | dict.fromkeys(facts, "two")}, "channels": [["d"], ["e"]]}


@pytest.mark.parametrize(("sil", "limit"), [(1, 20), (2, 10), (3, 5), (4, 2)])
def test_max_beta_is_strict_unless_configured(sil, limit):
    assert pair("max-beta", sil=sil, ccf={"beta": f"{limit - 0.01}%"}) == "pass"
    assert pair("max-beta", sil=sil, ccf={"beta": f"{limit}%"}) == "fail"
    inclusive = '[rules."greenlang/max-beta"]\ninclusive = true'
    assert pair("max-beta", inclusive, sil=sil, ccf={"beta": f"{limit}%"}) == "pass"
    assert pair("max-beta", inclusive, sil=sil, ccf={"beta": f"{limit + 0.01}%"}) == "fail"


@pytest.mark.parametrize(
    ("ccf", "expected"),
    [
        ({"beta": "5%", "score": 12}, "pass"),
        ({"beta": "4.9%", "score": 12}, "fail"),
        ({"score": 12}, "pass"),
        ({"beta": "5%"}, "unknown"),
    ],
)
def test_beta_evidence(ccf, expected):
    assert pair("beta-evidence", ccf=ccf) == expected


@pytest.mark.parametrize(("sil", "least"), [(1, 1), (2, 2), (3, 3), (4, 3)])
def test_diversity(sil, least):
    assert [pair("diversity", sil=sil, ccf=scored(score)) for score in (least, least - 1)] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("role", "facts", "score"),
    [
        ("sensor", ["technology"], 3),
        ("sensor", ["manufacturer"], 2),
        ("sensor", ["model"], 1),
        ("sensor", ["batch"], 1),
        ("sensor", ["firmware", "actuator"], 0),
        ("logic", ["manufacturer", "technology"], 3),
        ("logic", ["manufacturer"], 2),
        ("logic", ["model"], 2),
        ("logic", ["firmware"], 1),
        ("logic", ["technology", "batch"], 0),
        ("final", ["actuator"], 3),
        ("final", ["technology"], 2),
        ("final", ["manufacturer"], 2),
        ("final", ["model"], 1),
        ("final", ["batch"], 1),
    ],
)
def test_the_derived_score(role, facts, score):
    assert pair("diversity-evidence", role=role, ccf=scored(score), **differing(*facts)) == "pass"
    assert score == 3 or pair("diversity-evidence", role=role, ccf=scored(score + 1), **differing(*facts)) == "fail"


@pytest.mark.parametrize(
    ("design", "expected"),
    [
        ({}, "fail"),
        (differing("manufacturer"), "pass"),
        (differing("manufacturer", same=()), "unknown"),
        (differing("manufacturer", same=["model"]), "fail"),
        (differing() | {"devices": {"e": {"manufacturer": "ONE"}}}, "fail"),
        (differing("manufacturer") | {"channels": [["d"], ["d", "e"]]}, "fail"),
        (differing("manufacturer") | {"channels": [["d", "e"], ["e", "d"]]}, "fail"),
    ],
)
def test_only_a_stated_difference_is_diversity(design, expected):
    assert pair("diversity", **design) == expected


@pytest.mark.parametrize("sil", [2, 3, 4])
@pytest.mark.parametrize("key", KEYS)
def test_separation(sil, key):
    rule = "separation" if KEYS.index(key) < 4 else "power-separation"
    good = dict(zip(KEYS, AS_BUILT[sil], strict=True))
    assert pair(rule, sil=sil, separation=good) == "pass"
    assert pair(rule, sil=sil, separation=good | {key: JUST_SHORT[sil][KEYS.index(key)]}) == "fail"
    assert pair(rule, sil=sil, separation={name: good[name] for name in KEYS if name != key}) == "unknown"


@pytest.mark.parametrize("rule", ["separation", "power-separation"])
def test_sil_1_needs_no_separation(rule):
    assert pair(rule, sil=1) == "pass"


@pytest.mark.parametrize(
    ("strategy", "sil", "expected"),
    [
        ("none", 1, "fail"),
        ("data-diversity", 2, "pass"),
        ("data-diversity", 3, "fail"),
        ("recovery-blocks", 2, "pass"),
        ("recovery-blocks", 3, "fail"),
        ("n-version", 4, "pass"),
        (None, 1, "unknown"),
    ],
)
def test_software_diversity(strategy, sil, expected):
    assert (
        pair("software-diversity", sil=sil, role="logic", device={"type": "B"}, software_diversity=strategy) == expected
    )


def test_the_checklist():
    answers = dict.fromkeys(ITEMS, "yes")
    assert pair("ccf-checklist", ccf_checklist=answers | {"diverse_logic": "n/a"}) == "pass"
    assert pair("ccf-checklist", ccf_checklist=answers | {"training_verified": False}) == "fail"
    assert pair("ccf-checklist", ccf_checklist=answers, separation={"ups": "shared"}) == "fail"
    assert pair("ccf-checklist", ccf_checklist={"diverse_logic": "yes"}) == "unknown"
    assert pair("ccf-checklist") == "unknown"


@pytest.mark.parametrize(
    "rule", ["max-beta", "beta-evidence", "diversity", "separation", "power-separation", "ccf-checklist"]
)
def test_no_house_rule_applies_without_redundancy(rule):
    assert pair(rule, voting="2oo2") is None


def test_a_bare_total_cannot_hide_a_diversity_claim():
    found = [pair("diversity-evidence", ccf={"score": total}, **differing("manufacturer")) for total in (15, 17, 18)]
    assert found == [None, "pass", "fail"]


@pytest.mark.parametrize(
    ("apart", "highest"),
    [
        ({"cabinet": "shared"}, 0),
        ({"junction_box_gap": "0 m"}, 0),
        ({"cable": "same-tray"}, 1),
        ({"cabinet": "separate-compartments"}, 2),
        ({"cabinet": "separate-cabinets"}, 2),
    ],
)
def test_the_separation_score_is_held_to_the_installation(apart, highest):
    apart = {"cabinet": "separate-rooms", "cable": "separate-paths"} | apart
    found = [pair("separation-evidence", ccf={"scores": {"separation": n}}, separation=apart) for n in range(1, 4)]
    assert found == ["pass"] * highest + ["fail"] * (3 - highest)


def test_a_bare_total_cannot_hide_a_separation_claim():
    assert pair("separation-evidence", ccf={"score": 13}, separation={"cabinet": "shared"}) == "fail"


@pytest.mark.parametrize(("gap", "expected"), [("1 m", "pass"), ("0.9 m", "fail")])
def test_the_gap_between_junction_boxes(gap, expected):
    assert pair("separation", separation=dict(zip(KEYS, AS_BUILT[2], strict=True), junction_box_gap=gap)) == expected


@pytest.mark.parametrize(("rate", "expected"), [("10 FIT", "fail"), ("900 FIT", "pass")])
def test_the_devices_that_carry_the_rate_decide_diversity(rate, expected):
    devices = {name: {"technology": name, "lambda_du": rate, "lambda_s": "0 FIT"} for name in ("zener", "isolator")}
    design = {"role": "sensor", "devices": devices, "channels": [["d", "zener"], ["d", "isolator"]], "ccf": scored(3)}
    assert pair("diversity-evidence", **design) == expected


@pytest.mark.parametrize(
    ("item", "expected"), [("diverse_logic", "pass"), ("beta_documented", "fail"), ("independent_power", "fail")]
)
def test_not_applicable_must_not_contradict_the_spec(item, expected):
    answers = dict.fromkeys(ITEMS, "yes") | {item: "not-applicable"}
    assert pair("ccf-checklist", ccf_checklist=answers, separation={"dc": "separate"}) == expected


@pytest.mark.parametrize(("apart", "expected"), [({"cabinet": "shared"}, "fail"), (None, "unknown")])
def test_a_certificate_does_not_cover_the_installation(apart, expected):
    design = spec(rated={"pfd": 1e-4, "sil": 3, "hft": 1}, separation=apart)
    assert (status("greenlang/separation", design), status("greenlang/max-beta", design)) == (expected, None)
