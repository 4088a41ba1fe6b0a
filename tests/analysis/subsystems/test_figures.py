import pytest

from support import findings, function_of, spec, subsystem_of, valid

BARE = {"lambda_du": None, "lambda_s": None}
PAIR = {"voting": "1oo2", "ccf": {"beta": "5%"}}
DIVERSE = {"devices": {"e": {"lambda_du": "200 FIT"}}, "channels": [["d"], ["e"]], **PAIR}
IMPERFECT = {"proof_test": {"interval": "1 y", "coverage": "90%"}, "mission_time": "10 y"}
BUSY = {"function": {"mode": "high-demand"}}
DETECTED = {"device": {"lambda_dd": "900 FIT"}}


@pytest.mark.parametrize(
    "rates",
    [
        {"lambda_du": "100 FIT", "lambda_dd": "300 FIT", "lambda_s": "600 FIT"},
        {"lambda_du": "100 FIT", "lambda_dd": "300 FIT", "lambda_su": "500 FIT", "lambda_sd": "100 FIT"},
        {"lambda_d": "400 FIT", "dc": "75%", "lambda_s": "600 FIT"},
        {"lambda": "1000 FIT", "safe_fraction": "60%", "dc": "75%"},
        {"mtbf": "1e6 h", "safe_fraction": "60%", "dc": "75%"},
        {"lambda_du": "100 FIT", "lambda_dd": "300 FIT", "sff": "90%"},
        {
            "failure_modes": [
                {"mode": "stuck", "rate": "100 FIT", "effect": "dangerous"},
                {"mode": "drift", "rate": "300 FIT", "effect": "dangerous", "dc": "100%"},
                {"mode": "open", "rate": "600 FIT", "effect": "safe"},
                {"mode": "display", "rate": "9000 FIT", "effect": "none"},
            ]
        },
    ],
)
def test_every_form_of_rates_gives_the_same_figures(rates):
    figures = subsystem_of(spec(device=BARE | rates))
    assert (figures["pfd_avg"], figures["sff"], figures["dc"]) == pytest.approx((1e-7 * 4388 + 3e-7 * 8, 0.9, 0.75))


def test_devices_in_series_add_and_the_weakest_sets_the_sff():
    figures = subsystem_of(spec(devices={"e": {"lambda_s": "100 FIT"}}, channel=["d", "e", "d"]))
    assert (figures["pfd_avg"], figures["sff"]) == pytest.approx((3e-7 * 4388, 0.5))


@pytest.mark.parametrize(
    ("score", "beta"),
    [(0, 20), (3, 20), (4, 15), (6, 15), (7, 10), (9, 10), (10, 5), (12, 5), (13, 2), (15, 2), (16, 1), (18, 1)],
)
def test_beta_from_the_six_factor_score(score, beta):
    assert subsystem_of(spec(voting="1oo2", ccf={"score": score}))["beta"] == beta / 100


@pytest.mark.parametrize(
    ("design", "method"),
    [
        ({}, "iec61508"),
        (IMPERFECT, "iec61508"),
        (DIVERSE, "time-dependent"),
        (DIVERSE | {"devices": {"e": {"manufacturer": "other"}}}, "iec61508"),
        ({"device": {"lambda_du": "0.1 /y"}}, "iec61508"),
        ({"device": {"lambda_du": "0.101 /y"}}, "time-dependent"),
        ({"device": {"lambda_du": "0.06 /y"}, **IMPERFECT}, "time-dependent"),
        (BUSY | DETECTED | PAIR, "time-dependent"),
        (BUSY | DETECTED | PAIR | {"on_detected_fault": "trip-if-lost"}, "time-dependent"),
        (BUSY | DETECTED | {"on_detected_fault": "trip-if-lost"}, "iec61508"),
    ],
)
def test_what_auto_picks(design, method):
    assert subsystem_of(spec(**design))["method"] == method


@pytest.mark.parametrize(
    ("design", "said"),
    [
        ({"method": "simplified", **IMPERFECT}, "coverage"),
        ({"method": "simplified", **DIVERSE}, "different"),
        ({"method": "iec61508", **DIVERSE}, "different"),
        ({"method": "simplified", **BUSY}, "PFH"),
        ({"method": "iec61508", **BUSY, **DETECTED}, "runs on"),
        ({"voting": "1oo2"}, "`ccf.beta`"),
        ({"voting": "1oo2", "ccf": {"scores": {"separation": 3}}}, "`ccf.scores.diversity`"),
        ({"mttr": None}, "`mttr`"),
        ({"proof_test": None}, "`proof_test.interval`"),
        ({"channel": None}, "`channel`"),
        (IMPERFECT | {"mission_time": None}, "`mission_time`"),
        ({"device": {"lambda_du": 0}}, "`source`"),
        ({"device": {"lambda_du": 0, "source": "TBD"}}, "`source`"),
        ({"device": {"lambda_du": 0, "lambda_s": 0, "source": "maker"}}, "never fails"),
        ({"device": {"lambda_du": "1e9 /h"}, "method": "simplified", **PAIR, "voting": "1oo32"}, "too large"),
        ({"device": {"lambda_du": None}}, "`lambda_du`"),
        ({"device": BARE | {"lambda": 1e-6}}, "`safe_fraction`"),
        ({"rated": {"sil": 3}}, "`rated.pfd`"),
        ({"rated": {"pfd": 0}}, "`source`"),
        ({"rated": {"pfd": 1e-4, "proof_test_interval": "6 mo"}}, "every 6 mo"),
        (IMPERFECT | DIVERSE | {"proof_test": {"interval": "1 s", "coverage": 0.5}}, "limit"),
    ],
)
def test_what_cannot_be_calculated_is_unknown_and_says_why(design, said):
    report = valid(spec(**design))
    (finding,) = findings(report, "iec61508/pfd-band") + findings(report, "iec61508/pfh-band")
    assert (finding["status"], finding["actual"], report["verdict"]) == ("unknown", None, "fail")
    assert said in finding["message"]
    assert report["specs"][0]["functions"][0]["sil"]["achieved"] is None


@pytest.mark.parametrize(
    ("response", "pfd", "pfh"),
    [
        (None, 4.46e-4, 1e-6),
        ("repair", 4.46e-4, 1e-6),
        ("trip-if-lost", 4.46e-4, 1e-7),
        ("vote-to-trip", 4.388e-4, 1e-7),
    ],
)
def test_the_response_to_a_detected_fault(response, pfd, pfh):
    figures = subsystem_of(spec(on_detected_fault=response, **BUSY, **DETECTED))
    assert (figures["pfd_avg"], figures["pfh"]) == pytest.approx((pfd, pfh))


def test_a_single_channels_pfh_needs_no_test_interval():
    assert function_of(spec(proof_test=None, mttr=None, **BUSY))["pfh"] == 1e-7


def test_no_probability_is_above_one():
    assert function_of(spec(method="simplified", device={"lambda_du": "10 /y"}))["pfd_avg"] == 1


def test_a_short_mission_does_not_reward_poor_coverage():
    assert subsystem_of(spec(**IMPERFECT | {"mission_time": "1 mo"}))["pfd_avg"] == pytest.approx(4.388e-4)


def test_a_mission_that_ends_mid_interval_does_not_reward_poor_coverage():
    def pfd(coverage):
        test = {"interval": "10 y", "coverage": coverage}
        return subsystem_of(spec(device={"lambda_du": "2700 FIT"}, proof_test=test, mission_time="15 y"))["pfd_avg"]

    assert pfd("10%") > pfd("99%") == pfd("100%") > 0.1


def test_each_default_is_listed():
    said = " ".join(
        subsystem_of(spec(voting="1oo2D", ccf={"beta": 0.1}, device={"lambda_dd": 1e-6, "lambda_s": None}))[
            "assumptions"
        ]
    )
    assert all(word in said for word in ("beta_d", "mrt", "coverage", "switchover", "lambda_s"))
    assert "lambda_dd" in " ".join(subsystem_of(spec())["assumptions"])


@pytest.mark.parametrize(
    ("device", "achieved", "barrier"), [({}, 3, "probability"), ({"lambda_s": "100 FIT"}, 1, "architecture")]
)
def test_the_lowest_barrier_sets_the_achieved_sil(device, achieved, barrier):
    sil = function_of(spec(device=device, route="1H"))["sil"]
    assert (sil["achieved"], sil["limited_by"], sil["limiting_subsystem"]) == (achieved, barrier, "s")
