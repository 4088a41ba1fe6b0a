"""Detected faults and staggered tests against an exact Markov chain, however the vote is written."""

import pytest

from reliability.chain import solve
from support import spec, status, subsystem_of, valid, worst

VOTES = [(1, 2), (1, 3), (2, 3), (2, 4), (3, 4)]
FORMS = ["vote", "group", "tree", "shocks"]
BUSY = {"function": {"mode": "high-demand"}, "role": "logic", "on_detected_fault": "trip-if-lost"}


def written(form, m, n, beta, staggered=False):
    vote, test = {"voting": f"{m}oo{n}", "channel": ["d"]}, {"interval": "1 y", "staggered": staggered}
    events = {f"e{at}": {"device": "d", "offset": f"{staggered * at / n} y"} for at in range(n)}
    gates = {"lost": {"at_least": n - m + 1, "of": list(events)}}
    tree = {"top": "lost", "gates": gates, "events": events, "common_cause": [{"events": list(events)}]}
    layout = {
        "vote": vote,
        "group": {"channel": [vote]},
        "tree": {"fault_tree": tree},
        "shocks": vote | {"ccf": {"mgl": [beta, *[1] * (n - 2)]}},
    }
    return {"ccf": {"beta": beta}, "proof_test": test, "mrt": "0 h", **layout[form]}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("m", "n"), VOTES)
@pytest.mark.parametrize("beta", [0, 0.02])
def test_a_hidden_failure_and_then_a_detected_one(form, m, n, beta):
    found = subsystem_of(spec(device={"lambda_du": 5e-7, "lambda_dd": 1e-5}, **BUSY, **written(form, m, n, beta)))
    assert 0.99 < found["pfh"] / solve(m, n, 5e-7, 1e-5, beta)[1] < (1.2 if form == "shocks" else 1.03)


@pytest.mark.parametrize("form", ["vote", "tree", "shocks"])
@pytest.mark.parametrize(("m", "n"), VOTES)
def test_a_staggered_common_cause(form, m, n):
    found = subsystem_of(spec(device={"lambda_du": 1.7e-6}, **written(form, m, n, 0.1, staggered=True)))
    assert found["pfd_avg"] == pytest.approx(solve(m, n, 1.7e-6, beta=0.1, staggered=True)[0], rel=0.015)


def test_a_pass_that_rests_on_annex_b_is_caught():
    design = BUSY | {"voting": "2oo3", "ccf": {"beta": "2%", "beta_d": "1%"}, "method": "iec61508"}
    report = valid(spec(sil=3, device={"lambda_du": "500 FIT", "lambda_dd": "10000 FIT"}, **design))
    assert (worst(report, "iec61508/pfh-band"), worst(report, "core/method-validity")) == ("pass", "fail")


def test_so_is_one_of_1oo2d_which_auto_leaves_to_annex_b():
    design = BUSY | {"voting": "1oo2D", "ccf": {"beta": "1%"}, "switchover": "100%"}
    assert solve(1, 2, 1e-6, 2e-5, 0.01)[1] > 1e-7
    found = spec(sil=3, device={"lambda_du": 1e-6, "lambda_dd": 2e-5}, **design)
    assert (status("iec61508/pfh-band", found), status("core/method-validity", found)) == ("pass", "fail")
