import itertools

import pytest

from support import function_of, spec, status, valid

MINING = {"top": {"standard": "mining"}, "route": "mining"}


def tolerating(hft):
    return {"voting": f"1oo{hft + 1}", "ccf": {"beta": "5%"}}


@pytest.mark.parametrize("sil", [1, 2, 3, 4])
@pytest.mark.parametrize(("measure", "mode", "shift"), [("pfd", "low-demand", 0), ("pfh", "continuous", 4)])
def test_the_edge_of_a_band_belongs_to_the_worse_one(sil, measure, mode, shift):
    for digits, expected, level in (("0.999999", "pass", sil), ("1", "fail", sil - 1)):
        design = spec(sil=sil, function={"mode": mode}, rated={measure: f"{digits}e-{sil + shift}"})
        assert status(f"iec61508/{measure}-band", design) == expected
        assert function_of(design)["sil"]["probability"] == level


def test_a_sum_is_rounded_before_it_meets_the_limit():
    parts = [{"id": name, "rated": {"pfd": pfd}} for name, pfd in (("a", 4e-4), ("b", 96e-4))]
    assert status("iec61508/pfd-band", spec(function={"subsystems": parts})) == "fail"


@pytest.mark.parametrize(
    ("kind", "sffs", "allowed"),
    [
        ("A", (0, 59.99), (1, 2, 3, 3)),
        ("A", (60, 89.99), (2, 3, 4, 4)),
        ("A", (90, 98.99), (3, 4, 4, 4)),
        ("A", (99, 100), (3, 4, 4, 4)),
        ("B", (0, 59.99), (0, 1, 2, 2)),
        ("B", (60, 89.99), (1, 2, 3, 3)),
        ("B", (90, 98.99), (2, 3, 4, 4)),
        ("B", (99, 100), (3, 4, 4, 4)),
    ],
)
def test_every_cell_of_route_1h(kind, sffs, allowed):
    for sff in sffs:
        for hft, highest in enumerate(allowed):
            design = {"device": {"type": kind, "lambda_s": None, "sff": f"{sff}%"}, "route": "1H", **tolerating(hft)}
            assert function_of(spec(**design))["sil"]["architecture"] == highest
            for sil in {highest, highest + 1} & {1, 2, 3, 4}:
                assert status("iec61508/sff-constraint", spec(sil=sil, **design)) == (
                    "pass" if sil <= highest else "fail"
                )


def on_both_sides(rule, needed, **design):
    assert status(rule, spec(**design, **tolerating(needed))) == "pass"
    assert not needed or status(rule, spec(**design, **tolerating(needed - 1))) == "fail"


@pytest.mark.parametrize(
    ("mode", "least"), [("low-demand", (0, 0, 1, 2)), ("high-demand", (0, 1, 1, 2)), ("continuous", (0, 1, 1, 2))]
)
def test_table_6(mode, least):
    for sil, needed in enumerate(least, 1):
        on_both_sides("iec61511/min-hft", needed, sil=sil, function={"mode": mode})


@pytest.mark.parametrize(("kind", "least"), [("A", (0, 0, 1)), ("B", (0, 1, 2))])
def test_niosh_table_14(kind, least):
    for sil, needed in enumerate(least, 1):
        on_both_sides("mining/min-hft", needed, sil=sil, device={"type": kind}, **MINING)
    assert status("mining/min-hft", spec(sil=4, device={"type": kind}, **MINING, **tolerating(3))) == "fail"


@pytest.mark.parametrize(
    ("evidence", "expected"),
    [
        ({"prior_use": "longwall service record 7"}, "pass"),
        ({"inherently_safe": "design note 3"}, "pass"),
        ({"prior_use": True, "source": "fleet records"}, "pass"),
        ({"prior_use": True}, "fail"),
        ({"prior_use": "no", "source": "data sheet"}, "fail"),
        ({"prior_use": "n/a"}, "fail"),
        ({"inherently_safe": "TBD"}, "fail"),
        ({"type": None}, "unknown"),
    ],
)
def test_an_exception_to_table_14_needs_its_document(evidence, expected):
    assert status("mining/min-hft", spec(device={"type": "B", **evidence}, **MINING)) == expected


@pytest.mark.parametrize(
    ("kind", "dd", "expected", "level"),
    [
        ("B", 150, "pass", 2),
        ("B", 149, "fail", 0),
        ("A", 0, "pass", 2),
        (None, 0, "unknown", None),
        (None, 150, "pass", 2),
    ],
)
def test_the_iec61511_route_needs_diagnostics_in_complex_devices(kind, dd, expected, level):
    design = spec(route="iec61511", device={"type": kind, "lambda_dd": f"{dd} FIT"})
    assert (status("iec61511/min-hft", design), function_of(design)["sil"]["architecture"]) == (expected, level)


@pytest.mark.parametrize(
    ("design", "judges"),
    [
        ({}, {"iec61508/sff-constraint", "iec61511/min-hft"}),
        ({"route": "1H"}, {"iec61508/sff-constraint"}),
        ({"route": "iec61511"}, {"iec61511/min-hft"}),
        ({"route": "mining"}, {"mining/min-hft"}),
        ({"rated": {"pfd": 1e-3, "sil": 2}}, {"iec61508/rated-sil"}),
    ],
)
def test_the_route_picks_the_rule(design, judges):
    rules = ("iec61508/sff-constraint", "iec61511/min-hft", "mining/min-hft", "iec61508/rated-sil")
    assert {rule for rule in rules if status(rule, spec(**design), rulesets=["mining"])} == judges


@pytest.mark.parametrize(
    ("rated", "expected"),
    [
        ({"sil": 2}, "pass"),
        ({"sil": 1}, "fail"),
        ({}, "unknown"),
        ({"sil": 2, "proof_test_interval": "12 mo"}, "pass"),
        ({"sil": 2, "proof_test_interval": "11 mo"}, "fail"),
    ],
)
def test_rated_subsystems(rated, expected):
    assert status("iec61508/rated-sil", spec(rated={"pfd": 1e-4, **rated})) == expected


@pytest.mark.parametrize(
    ("voting", "ccf", "expected"),
    [
        ("1oo2", {"beta": "1%"}, "pass"),
        ("1oo2", {"beta": "0.49%"}, "fail"),
        ("1oo2", {"beta": "5%", "beta_d": 0}, "fail"),
        ("1oo2", None, "unknown"),
        ("2oo2", {"beta": 0}, None),
    ],
)
def test_too_low_a_beta(voting, ccf, expected):
    assert status("iec61508/common-cause", spec(voting=voting, ccf=ccf)) == expected


ROUTE_RULES = {"iec61508/sff-constraint", "iec61508/route-2h", "iec61511/min-hft", "mining/min-hft"}


@pytest.mark.parametrize("route", [None, "1H", "2H", "iec61511", "mining"])
@pytest.mark.parametrize("least_dc", ["40%", "95%"])
@pytest.mark.parametrize("device", [{}, {"type": "B", "lambda_dd": "100 FIT"}, {"type": "B", "prior_use": "log 7"}])
def test_the_architecture_sil_is_the_highest_target_that_the_rules_pass(route, least_dc, device):
    config = "".join(
        f'[rules."{name}"]\nleast_dc = "{least_dc}"\n' for name in ("iec61508/route-2h", "iec61511/min-hft")
    )
    for hft, mode in itertools.product(range(3), ("low-demand", "continuous")):
        design = spec(
            device=device, route=route, function={"mode": mode}, top={"rulesets": ["mining"]}, **tolerating(hft)
        )
        design["functions"] = [design["functions"][0] | {"id": str(n), "target": {"sil": n}} for n in (1, 2, 3, 4)]
        report = valid(design, config)
        failed = {int(x["function"]) for x in report["findings"] if x["rule"] in ROUTE_RULES and x["status"] != "pass"}
        assert {x["sil"]["architecture"] for x in report["specs"][0]["functions"]} == {min(failed, default=5) - 1}
