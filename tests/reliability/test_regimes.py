"""Real test regimes and nested votes, against closed forms and a seeded simulation."""

import pytest

from reliability.histories import Device, Plan, Voted, simulate
from support import findings, refusal, spec, subsystem_of, valid

RATE = {"lambda_du": 4e-5}
D = Device(4e-5)
YEAR = {"interval": "1 y"}
GROUP = {"voting": "2oo3", "channel": ["d"], "ccf": {"beta": "20%"}}


def redundant(voting="1oo2", beta=0.2, **design):
    return {"voting": voting, "ccf": {"beta": beta}, "device": RATE, "mttr": "0 h", **design}


STROKED = Device(4e-5, 1e-4, proof=0.9, partial=0.6)
SIMULATED = {
    "partial and imperfect tests, with repair": (
        redundant(
            device=RATE | {"lambda_dd": 1e-4},
            mttr="200 h",
            proof_test=YEAR | {"coverage": 0.9},
            partial_test={"interval": "5 mo", "coverage": 0.6},
            mission_time="3 y",
        ),
        Voted(1, [[STROKED]] * 2, 0.2, STROKED),
        Plan(8760, 26280, repair=200, partial=3650),
    ),
    "staggered": (
        redundant("2oo3", proof_test=YEAR | {"staggered": True}),
        Voted(2, [[D]] * 3, 0.2, D),
        Plan(8760, 8760, staggered=True),
    ),
    "staggered, testing all on a failure": (
        redundant(beta=0.6, proof_test=YEAR | {"staggered": True, "on_failure": "test-all"}),
        Voted(1, [[D]] * 2, 0.6, D),
        Plan(8760, 8760, staggered=True, test_all=True),
    ),
    "coverage by device": (
        redundant(
            device={"lambda_du": 1e-5, "proof_test_coverage": 0.4},
            devices={"e": {"lambda_du": 3e-5, "proof_test_coverage": 1}},
            channel=["d", "e"],
            mission_time="3 y",
        ),
        Voted(1, [[Device(1e-5, proof=0.4), Device(3e-5)]] * 2, 0.2, Device(4e-5, proof=0.85)),
        Plan(8760, 26280),
    ),
    "out of service": (
        redundant(proof_test=YEAR | {"duration": "1000 h"}),
        Voted(1, [[D]] * 2, 0.2, D),
        Plan(8760, 8760, out_for=1000),
    ),
    "two 2oo3 groups voted 1oo2": (
        redundant(beta=0.1, device={"lambda_du": 1e-4}, channel=[GROUP], proof_test=YEAR | {"staggered": True}),
        Voted(1, [[Voted(2, [[Device(1e-4)]] * 3, 0.2, Device(1e-4))]] * 2, 0.1, Device(1e-4)),
        Plan(8760, 8760, staggered=True),
    ),
}


@pytest.mark.parametrize("case", SIMULATED)
def test_the_formulas_agree_with_simulated_histories(case):
    design, vote, plan = SIMULATED[case]
    mean, error = simulate(vote, plan)
    assert error < 0.06 * mean
    assert subsystem_of(spec(**design))["pfd_avg"] == pytest.approx(mean, abs=3 * error)


RARE = {"lambda_du": 1e-8}
X = 1e-8 * 8760


@pytest.mark.parametrize(
    ("design", "expected"),
    [
        (redundant(beta=0, proof_test=YEAR | {"staggered": True}), 5 / 24 * X**2),
        (redundant(beta=1, proof_test=YEAR | {"staggered": True}), X / 4),
        (redundant("3oo4", beta=1, proof_test=YEAR | {"staggered": True}), 5 * X / 8),
        (redundant(beta=1, proof_test=YEAR | {"staggered": True, "on_failure": "test-all"}), X / 4),
        (redundant("1oo1", partial_test={"interval": "1 mo", "coverage": 0.6}), 0.6 * X / 24 + 0.4 * X / 2),
        (redundant("1oo1", proof_test=YEAR | {"duration": "4 h"}), X / 2 + 4 / 8760),
        (redundant(beta=0, channel=[GROUP | {"ccf": {"beta": 0}}]), 9 * X**4 / 5),
        (redundant(beta=0.1, channel=[GROUP]), 0.1 * X / 2),
        (redundant("1oo1", channel=[GROUP, "d"]), 1.2 * X / 2),
    ],
)
def test_closed_forms_for_rare_failures(design, expected):
    assert subsystem_of(spec(**design | {"device": RARE}))["pfd_avg"] == pytest.approx(expected, rel=1e-3, abs=0)


def test_a_vote_of_votes_equals_the_flat_vote():
    busy = {"function": {"mode": "continuous"}, "method": "time-dependent"}
    flat = subsystem_of(spec(**redundant("1oo4", 0, **busy)))
    nested = subsystem_of(spec(**redundant("1oo2", 0, channel=[{"voting": "1oo2", "channel": ["d"]}], **busy)))
    assert [nested[key] for key in ("pfd_avg", "pfh", "hft")] == pytest.approx(
        [flat["pfd_avg"], flat["pfh"], 3], abs=0, rel=1e-6
    )


@pytest.mark.parametrize(
    ("voting", "channel", "hft"), [("1oo2", [GROUP], 3), ("2oo2", [GROUP], 1), ("1oo2", [GROUP, "d"], 1)]
)
def test_fault_tolerance_is_the_fewest_failures_less_one(voting, channel, hft):
    assert subsystem_of(spec(**redundant(voting, channel=channel)))["hft"] == hft


def test_a_groups_beta_meets_the_same_rules():
    report = valid(spec(**redundant(channel=[GROUP | {"ccf": {"beta": 0}}])))
    assert [each["status"] for each in findings(report, "iec61508/common-cause")] == ["fail", "pass"]


def test_the_lower_of_a_devices_and_the_tests_coverage_counts():
    def pfd(own, general):
        test = YEAR | {"coverage": general}
        return subsystem_of(spec(device={"proof_test_coverage": own}, proof_test=test, mission_time="10 y"))["pfd_avg"]

    assert pfd(0.5, 0.9) == pfd(0.9, 0.5) == pytest.approx(1e-7 * (2190 + 21900 + 8))


@pytest.mark.parametrize(
    ("design", "said"),
    [
        ({"proof_test": YEAR | {"coverage": 0.5}, "partial_test": {"coverage": 0.6}}, "above the proof test's"),
        ({"proof_test": YEAR | {"duration": "1 y"}}, "as long as the interval"),
        ({"voting": "1oo16", "channel": [GROUP]}, "32 channels"),
        ({"channel": [{"voting": "2oo3"}]}, "no devices"),
        ({"channel": [GROUP | {"channel": ["x"]}]}, "unknown device"),
    ],
)
def test_impossible_regimes_are_refused(design, said):
    assert said in refusal(spec(**design))


@pytest.mark.parametrize(
    "design",
    [
        {"method": "iec61508", "partial_test": {"interval": "1 mo", "coverage": 0.5}},
        {"method": "simplified", "proof_test": YEAR | {"staggered": True}},
        {"method": "iec61508", "proof_test": YEAR | {"duration": "1 h"}},
        {"method": "iec61508", "channel": [GROUP]},
        {"partial_test": {"interval": "1 mo"}},
        {"partial_test": {"coverage": 0.5}},
        {"voting": "2oo6", "ccf": {"beta": 0.1, "moon": "iec61508"}},
    ],
)
def test_what_a_method_cannot_represent_has_no_figure(design):
    assert subsystem_of(spec(**redundant() | design))["pfd_avg"] is None


def test_leaving_out_one_devices_coverage_earns_nothing():
    def pfd(other):
        design = {"device": {"proof_test_coverage": 0.6}, "devices": {"e": other}, "channels": [["d"], ["e"]]}
        return subsystem_of(spec(**redundant(mission_time="20 y", **design)))["pfd_avg"]

    assert pfd({}) == pfd({"proof_test_coverage": 0.6}) > pfd({"proof_test_coverage": 0.99})
