"""The methods against hand calculations, each other, and enumeration of every state."""

import math
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from silcheck.reliability import annex_b, schedule, simplified, time_dependent
from silcheck.reliability.numeric import gauss_legendre
from silcheck.reliability.spurious import Coincidence, compared, lundteigen_rausand
from silcheck.reliability.voting import Channel, OutOfReachError, Regime, Vote
from silcheck.reliability.worked_example import with_example
from support import spec, subsystem_of

YEAR = Regime(8760.0, 8760.0)
VOTES = [(m, n) for n in range(1, 6) for m in range(1, n + 1)]


def identical(m, n, du, dd=0.0, beta=0.0, coverage=1.0):
    return Vote(m, (Channel(0.0, du * coverage, du * (1 - coverage), dd),) * n, beta, beta)


@pytest.mark.parametrize(
    ("m", "n", "factor", "power"), [(1, 1, 1 / 2, 1), (1, 2, 1 / 3, 2), (2, 2, 1, 1), (2, 3, 1, 2)]
)
def test_niosh_equations_7_to_10(m, n, factor, power):
    assert simplified.pfd_avg(identical(m, n, 4e-7), YEAR).total == pytest.approx(factor * (4e-7 * 8760) ** power)


def test_greenlang_1oo2_with_common_cause():
    assert simplified.pfd_avg(identical(1, 2, 1e-6, beta=0.1), YEAR).total == pytest.approx(4.59e-4, rel=1e-3)


def test_annex_b_1oo2_by_hand():
    t_ce, t_ge, rate = 0.1 * 4388 + 0.9 * 8, 0.1 * 2928 + 0.9 * 8, 0.9 * 5e-7 + 0.95 * 4.5e-6
    common = {"voting": "1oo2", "ccf": {"beta": "10%", "beta_d": "5%"}, "on_detected_fault": "trip-if-lost"}
    device = {"lambda_du": 5e-7, "lambda_dd": 4.5e-6}
    figures = subsystem_of(spec(device=device, function={"mode": "continuous"}, method="iec61508", **common))
    assert figures["pfd_avg"] == pytest.approx(2 * rate**2 * t_ce * t_ge + 5e-8 * 4388 + 2.25e-7 * 8)
    assert figures["pfh"] == pytest.approx(2 * rate * 4.5e-7 * t_ce + 5e-8)


def test_annex_b_1oo2d_by_hand():
    down = (1e-6 * 4388 + 5e-6 * 8) / 6e-6
    w = 2 * 0.9e-6 * (0.9 * 3e-6 + 3e-6) * down
    device = {"lambda_du": 1e-6, "lambda_dd": 2e-6, "lambda_s": None, "lambda_sd": 3e-6, "lambda_su": 0}
    figures = subsystem_of(spec(device=device, voting="1oo2D", ccf={"beta": 0.1}, function={"mode": "continuous"}))
    assert figures["pfd_avg"] == pytest.approx(w * 2928 + 2 * 0.02 * 2e-6 * down + 1e-7 * 4388)
    assert figures["pfh"] == pytest.approx(w + 2 * 0.02 * 2e-6 + 1e-7)


@pytest.mark.parametrize(("m", "n"), VOTES)
@pytest.mark.parametrize("beta", [0.0, 0.05])
def test_the_methods_agree_where_failures_are_rare(m, n, beta):
    vote = identical(m, n, 1e-8, beta=beta)
    exact = time_dependent.pfd_avg(vote, YEAR).total
    assert simplified.pfd_avg(vote, YEAR).total == pytest.approx(exact, rel=1e-3, abs=0)
    assert annex_b.pfd_avg(vote, YEAR).total == pytest.approx(exact, rel=1e-3, abs=0)
    assert annex_b.pfh(vote, YEAR).total == pytest.approx(time_dependent.pfh(vote, YEAR).total, rel=1e-3, abs=0)


@pytest.mark.parametrize("exposure", [1e-6, 0.4, 15.0])
def test_one_channel_has_a_closed_form(exposure):
    expected = 1 + math.expm1(-exposure) / exposure
    assert time_dependent.pfd_avg(identical(1, 1, exposure / 8760), YEAR).total == pytest.approx(expected, rel=1e-6)


def enumerated(m, dus, dds, beta, coverage, regime, steps):
    """PFDavg and PFH from all 2^N states at the midpoints of a fine grid."""
    spare = len(dus) - m
    beta = beta if spare else 0
    cc_du, cc_dd = (beta * math.prod(sorted(rates)[-spare - 1 :]) ** (1 / (spare + 1)) for rates in (dus, dds))
    pfd = pfh = 0
    for step in range(steps):
        t = (step + 0.5) * regime.mission / steps
        hidden = coverage * (t % regime.interval) + (1 - coverage) * t + regime.mrt
        down = [1 - math.exp(-(1 - beta) * (du * hidden + dd * regime.mttr)) for du, dd in zip(dus, dds, strict=True)]
        lost = flow = 0
        for state in product((0, 1), repeat=len(dus)):
            chance = math.prod(u if failed else 1 - u for u, failed in zip(down, state, strict=True))
            lost += chance * (sum(state) > spare)
            working = sum((1 - beta) * (du + dd) for du, dd, failed in zip(dus, dds, state, strict=True) if not failed)
            flow += chance * working * (sum(state) == spare)
        pfd += 1 - math.exp(-cc_du * hidden - cc_dd * regime.mttr) * (1 - lost)
        pfh += cc_du + cc_dd + flow / (1 - lost)
    return pfd / steps, pfh / steps


@pytest.mark.parametrize(("m", "n"), [(1, 2), (2, 2), (2, 3), (1, 4), (3, 4)])
@pytest.mark.parametrize(("coverage", "cycles"), [(1.0, 1), (0.7, 2.5)])
def test_diverse_channels_against_state_enumeration(m, n, coverage, cycles):
    dus, dds = [2e-5, 3e-6, 8e-6, 1e-5][:n], [1e-5, 4e-5, 0.0, 2e-6][:n]
    regime = Regime(8760.0, 8760.0 * cycles, 72.0, 24.0)
    channels = tuple(Channel(0.0, du * coverage, du * (1 - coverage), dd) for du, dd in zip(dus, dds, strict=True))
    vote = Vote(m, channels, 0.03, 0.03)
    found = time_dependent.pfd_avg(vote, regime).total, time_dependent.pfh(vote, regime).total
    assert found == pytest.approx(enumerated(m, dus, dds, 0.03, coverage, regime, 500), rel=1e-4, abs=0)


def test_a_long_mission_goes_through_arrays_to_the_same_answer():
    regime = Regime(100.0, 30000.0, 8.0, 8.0)
    found = time_dependent.pfd_avg(identical(1, 2, 1e-5, beta=0.03, coverage=0.9), regime).total
    assert found == pytest.approx(enumerated(1, [1e-5] * 2, [0] * 2, 0.03, 0.9, regime, 3000)[0], rel=1e-5)


@pytest.mark.parametrize("order", [3, 4, 19])
def test_gauss_legendre_is_exact_to_its_degree(order):
    degree = 2 * order - 1
    assert sum(weight * x**degree for x, weight in gauss_legendre(order)) == pytest.approx(1 / (degree + 1), rel=1e-12)


@given(
    shape=st.sampled_from(VOTES),
    du=st.floats(1e-9, 1e-4),
    dd=st.floats(0, 1e-4),
    beta=st.floats(0, 0.2),
    interval=st.floats(700, 40000),
    worse=st.floats(1.01, 4),
    formula=st.sampled_from(
        [simplified.pfd_avg, annex_b.pfd_avg, annex_b.pfh, time_dependent.pfd_avg, time_dependent.pfh]
    ),
)
def test_a_higher_rate_or_a_longer_interval_never_helps(shape, du, dd, beta, interval, worse, formula):
    def figure(du=du, dd=dd, interval=interval):
        return formula(identical(*shape, du, dd, beta), Regime(interval, interval, 8.0, 8.0)).total

    floor = figure() * (1 - 1e-9)
    assert min(figure(du=du * worse), figure(dd=dd * worse), figure(interval=interval * worse)) >= floor


@pytest.mark.parametrize("formula", [time_dependent.pfd_avg, time_dependent.pfh])
@pytest.mark.parametrize(
    "keys", [{}, {"partial_interval": 2000.0, "duration": 3.0}, {"staggered": True, "test_all": True}]
)
def test_a_loop_and_arrays_give_the_same_bits(formula, keys, monkeypatch):
    vote = Vote(
        1, (Channel(1e-7, 3e-7, 7e-8, 2e-6), Channel(2e-7, 1e-6, 9e-8, 0.0, 0.0, (identical(2, 3, 4e-7),))), 0.05, 0.02
    )
    regime, results = Regime(8760.0, 50000.0, 8.0, 24.0, **keys), []
    for arrays in (False, True):
        monkeypatch.setattr("silcheck.reliability.schedule._by_arrays", lambda *_, answer=arrays: answer)
        results.append(formula(vote, regime))
    assert results[0] == results[1]


def test_a_sparse_mean_is_near_the_exact_one():
    vote, regime = identical(1, 2, 1e-6, beta=0.05, coverage=0.9), Regime(730.0, 87600.0, staggered=True)
    exact, rough = (time_dependent.pfd_avg(vote, regime._replace(sparse=each)).total for each in (False, True))
    assert rough == pytest.approx(exact, rel=0.01)


def test_an_offset_test_comes_later_and_every_test_counts_towards_the_limit():
    assert schedule.age(YEAR, 3000.0, 1000.0).proof == 2000
    regime = Regime(100.0, 100.0 * 2500, partial_interval=10.0, staggered=True)
    assert schedule.instants(regime, 4)[-1] == regime.mission  # 2,500 cycles of 4 channels and 10 tests
    with pytest.raises(OutOfReachError):
        schedule.instants(regime._replace(mission=regime.mission + 1), 4)


def test_spurious_trips_of_unlike_channels_by_hand():
    vote = Coincidence(2, ((1e-3, ()), (4e-3, ()), (2e-3, ())), 0.1)
    own = 0.9 * 4e-3
    assert lundteigen_rausand(vote, None, 50).total == pytest.approx(3 * own * (1 - (1 - own * 50) ** 2) + 4e-4)


@pytest.mark.parametrize(("m", "n", "pds", "isa"), [(1, 1, 1, 1), (1, 2, 2, 2.1), (2, 3, 0.24, 0.1), (2, 4, 0.4, 0.1)])
def test_the_slides_comparison_table(m, n, pds, isa):
    found = [compared(method, m, n, 3.0, 5.0, 0.1).total for method in ("pds", "isa")]
    assert found == pytest.approx([pds * 3, isa * 8])


def test_a_group_alone_in_a_channel_is_that_vote():
    vote, regime = identical(1, 2, 1e-5, 2e-5, beta=0.1), Regime(8760.0, 8760.0, 8.0, 8.0)
    nested = Vote(1, (Channel(0.0, 0.0, 0.0, groups=(vote,)),))
    for formula in (time_dependent.pfd_avg, time_dependent.pfh):
        assert formula(nested, regime).total == pytest.approx(formula(vote, regime).total)


def test_the_switchover_and_the_moon_factor_in_a_time_dependent_pfh():
    vote = identical(1, 2, 1e-6, 5e-6, beta=0.1)._replace(switchover=0.98, factor=1.5)
    _, common, switchover = (term.value for term in time_dependent.pfh(vote, YEAR).terms)
    assert [common, switchover] == pytest.approx([1.5 * 0.1 * 6e-6, 2 * 0.02 * 5e-6])


def test_the_highest_of_unlike_channels_is_as_bad_after_any_test():
    assert time_dependent.highest([Channel(5.0, 1.0, 2.0, 1.0), Channel(0.0, 6.0, 1.0, 3.0)])[:4] == (1, 5, 2, 3)


def test_the_worked_instant_by_hand():
    vote = identical(1, 2, 1e-4, beta=0.1)
    steps = {step.name: step.value for step in with_example(time_dependent.pfd_avg(vote, YEAR), vote, YEAR).steps}

    def pfd(time):
        return 1 - math.exp(-1e-5 * time) * (1 - math.expm1(-9e-5 * time) ** 2)

    expected = {"t1": 4380, "P1": math.expm1(-9e-5 * 4380) ** 2, "PFD0": 0, "PFD1": pfd(4380), "PFD2": pfd(8760)}
    assert {name: steps[name] for name in expected} == pytest.approx(expected, abs=1e-8)


def test_a_channel_that_is_out_for_its_test_has_failed_for_certain():
    parts = time_dependent.split(identical(1, 2, 1e-4, beta=0.5))
    found = sum(time_dependent.shares(parts, YEAR._replace(staggered=True, duration=5000.0), 4000.0))
    assert found == pytest.approx(1 - math.exp(-5e-5 * 4000) * math.exp(-5e-5 * 8380))


def test_a_group_in_one_of_two_needed_channels_counts_in_the_pfh():
    group, plain = identical(1, 2, 1e-5, beta=0.1), Channel(0.0, 1e-6, 0.0)
    found = time_dependent.pfh(Vote(2, (plain, Channel(0.0, 0.0, 0.0, groups=(group,)))), YEAR).total
    assert found == pytest.approx(1e-6 + time_dependent.pfh(group, YEAR).total)
