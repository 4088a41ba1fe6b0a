"""The simulation against theory and against an event loop."""

import json
import math
from pathlib import Path
from xml.etree import ElementTree

import numpy
import pytest

from event_loop import Loop
from silcheck.simulation import running
from silcheck.simulation.system import load_system
from support import HOSTILE, ROOT, edited, run, spec, subsystem_of, write

PAPER = ROOT / "models/protection-system.yaml"
RATE = 2e-5
FOUR = {
    "silcheck_system": 1,
    "id": "FOUR",
    "mission_time": "3 y",
    "divisions": 4,
    "test_interval": "18 mo",
    "self_test_coverage": 0,
    "repair_time": "0 h",
    "modules": {"m": {"rate": RATE * (1 - 0.005 - 0.405 * 0.5)}},
    "units": {"u": {"m": 1}},
    "votes": {"all": {"voting": "2oo4", "across": "u"}},
    "top": "all",
    "shocks": [{"rate": 0.005 * RATE, "rho": 1}, {"rate": 0.405 * RATE, "rho": 0.5}],
}


def simulated(file, *flags):
    result = run("simulate", file, "--format", "json", *flags)
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def error(estimate):
    return (estimate["upper"] - estimate["value"]) / 1.96


def near(estimate, expected, other=0.0):
    """Within 3.5 standard errors, so that no new random stream fails so many comparisons by chance."""
    return abs(estimate["value"] - expected) <= 3.5 * math.hypot(error(estimate), other)


def test_pfd_and_alpha_factors_agree_with_the_analytic_ones():
    found = simulated(write("a.yaml", FOUR), "--histories", 200_000)
    keys = {"voting": "2oo4", "mttr": "0 h", "proof_test": {"interval": "18 mo"}, "ccf": {"atwood": {"rho": 0.5}}}
    assert near(found["real_pfd"], subsystem_of(spec(device={"lambda_du": RATE}, **keys))["pfd_avg"])
    assert all(map(near, found["real_alpha"], [0.920264, 0.042725, 0.028484, 0.008527]))
    assert numpy.mean(found["pfd_over_time"]) == pytest.approx(found["real_pfd"]["value"], rel=1e-4)
    assert found["observed_pfd"] == {"value": 0, "lower": None, "upper": None, "histories": 0}


def test_the_papers_case():
    assert len(load_system(PAPER).all_modules()) == 88
    found = simulated(PAPER)
    assert all(map(near, found["real_alpha"], [0.979943, 0.015950, 0.002658, 0.001448]))
    assert found["observed_pfd"]["upper"] < found["real_pfd"]["lower"]


def test_an_aimed_shock_reaches_only_its_part():
    aimed = FOUR | {"modules": {"m": {"rate": 0}}, "shocks": [{"rate": RATE, "rho": 1, "divisions": [1, 2]}]}
    found = simulated(write("a.yaml", aimed))
    assert (found["real_pfd"]["value"], [each["value"] for each in found["real_alpha"]]) == (0, [0, 1, 0, 0])
    aimed["shocks"][0]["divisions"].append(4)
    assert near(simulated(write("a.yaml", aimed))["time_to_first_failure"], 1 / RATE)


def test_an_event_loop_gives_the_same_figures():
    text = edited("repair_time: 8 h", "repair_time: 1 mo", edited("10 y", "4 y", PAPER.read_text()))
    system = load_system(write("a.yaml", text + "  - {rate: 2e-5, rho: 0.4, units: [APU0, APU3], effect: safe}\n"))
    loop, tally = Loop(system, 1), running.run(system, 20_000, 1, "B", 2, lambda _: None)
    plain = [loop.history() for _ in range(1500)]
    for name in ("real", "observed", "first_failure", "trips"):
        ours, theirs = (
            running.ratio_estimate(each, numpy.ones(len(each)))
            for each in (getattr(tally, name), numpy.array([getattr(history, name) for history in plain]))
        )
        assert near(ours, theirs["value"], error(theirs)), name


def test_the_seed_and_not_the_cores_decides():
    one, two, other = (
        simulated(PAPER, "--histories", 3000, *flags) for flags in (["--jobs=1"], ["--jobs=3"], ["--seed=1"])
    )
    assert one == two
    assert one["real_pfd"] != other["real_pfd"]


@pytest.mark.parametrize("grouping", ["module", "unit"])
def test_estimate_reads_the_log_as_the_simulation_did(grouping):
    file = write("a.yaml", edited("10 y", "200 y", PAPER.read_text()) + f"group_by: {grouping}\n")
    found = simulated(file, "--histories", 1, "--log", "log.csv")
    result = run("estimate", "log.csv", "--size", 4, "--test-interval", "18 mo", "--rule", "B", "--format", "json")
    assert json.loads(result.stdout)["observed"] == pytest.approx([each["value"] for each in found["observed_alpha"]])
    assert run("simulate", file, "--log", "log.csv").exit_code == 2


def test_the_plot_and_the_text_keep_a_name_as_text():
    result = run("simulate", write("a.yaml", FOUR | {"id": HOSTILE}), "--histories", 50, "--plot", "a.svg")
    assert "rough: seen in only" in result.stdout
    assert ElementTree.fromstring(Path("a.svg").read_text())[0].text.startswith(HOSTILE)


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"top": "al"}, "did you mean `all`?"),
        ({"votes": {"all": {"voting": "2oo3", "across": "u"}}}, "cannot have 4 inputs"),
        ({"votes": {"all": {"of": ["all"]}}}, "among its own inputs"),
        ({"units": {"u": {"m": 1}, "v": {"m": 1}}}, "`v` does not lead to the top"),
        ({"shocks": [{"rate": 1e-6, "rho": 1, "divisions": [5]}]}, "aimed at nothing"),
        ({"modules": {"m": {"rate": "100 /h"}}}, "a.yaml:"),
    ],
)
def test_a_bad_system_is_refused(change, said):
    result = run("simulate", write("a.yaml", FOUR | change))
    assert (result.exit_code, said in result.stderr) == (2, True)
