"""Merging failures, impact vectors and the Dirichlet posterior, against hand calculations."""

import itertools
import json
import random

import numpy
import pytest
from scipy.stats import beta

from silcheck.simulation.impact import Failures, merge
from support import blocks, run, spec, subsystem_of, write

HEAD = "component,time,detection,degradation,shared_cause\n"


def estimated(rows, *flags, size=3, name="log.csv"):
    file = write(name, HEAD + "\n".join(rows) if isinstance(rows, list) else rows)
    result = run("estimate", file, "--size", size, "--test-interval", "100 d", "--format", "json", *flags)
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def test_an_impact_vector():
    rows = ["a,0 d,periodic-test,1,", "b,10 d,periodic-test,0.5,", "c,40 d,periodic-test,0.1,"]
    assert estimated(rows)["events"] == pytest.approx([1.025, 0.25, 0.025])


@pytest.mark.parametrize(
    ("days", "detection", "rule", "weight"),
    [
        *(
            (days, "periodic-test", "B", weight)
            for days, weight in [(25, 1), (26, 0.5), (50, 0.5), (100, 0.1), (101, 0)]
        ),
        *((days, "self-test", "B", weight) for days, weight in [(2, 1), (4, 0.5), (8, 0.1), (9, 0)]),
        (9, "self-test", "A", 1),
    ],
)
def test_simultaneity(days, detection, rule, weight):
    rows = [f"a,0 d,{detection},,", f"b,{days} d,{detection},,"]
    assert estimated(rows, "--rule", rule)["events"] == pytest.approx([2 * (1 - weight), weight, 0])


def test_belief_in_a_shared_cause():
    rows = ["a,0 d,SA,,40%", "b,1 d,SA,,yes", "c,1 d,SA,,no"]
    assert estimated(rows)["events"] == pytest.approx([1 + 2 * 0.6, 0.4, 0])


def test_the_posterior_of_kelly_and_atwood():
    rows = [f"a,{200 * index} d,SA,," for index in range(36)] + ["b,0 d,SA,,"]
    found = estimated(rows, "--prior", "9.5,0.3,0.15,0.05", size=4)
    assert found["events"] == [35, 1, 0, 0]
    assert found["alpha"] == pytest.approx([0.967, 0.028, 0.003, 0.001], abs=5e-4)
    assert [beta.cdf(found[end][1], 1.3, 44.7) for end in ("lower_90", "upper_90")] == pytest.approx([0.05, 0.95])


@pytest.mark.parametrize("seed", range(25))
def test_merging_against_a_search_of_every_set(seed):
    draw = random.Random(seed)
    log = [(draw.randrange(2), draw.randrange(4), draw.uniform(0, 300)) for _ in range(14)]
    left, expected = set(range(14)), []
    while True:
        options = [
            (-k, max(times) - min(times), min(times), sum(times), each)
            for k in (2, 3, 4)
            for each in itertools.combinations(sorted(left), k)
            if len({log[at][0] for at in each}) == 1 and len({log[at][1] for at in each}) == k
            if max(times := [log[at][2] for at in each]) - min(times) <= 100
        ]
        if not options:
            break
        expected.append(list(min(options)[-1]))
        left -= set(expected[-1])
    failures = Failures(*map(numpy.array, zip(*log, strict=True)), numpy.zeros(14, bool), *numpy.ones((2, 14)))
    found = merge(failures, 4, 100, "A").members.tolist()
    assert sorted(sorted(at for at in each if at >= 0) for each in found) == sorted(expected)


def test_the_manuals_log_as_yaml_and_in_a_spec():
    text = blocks("docs/simulation.md", "csv")[0]
    keys, *rows = (line.split(",") for line in text.splitlines())
    listed = [{key: cell for key, cell in zip(keys, row, strict=True) if cell} for row in rows]
    assert estimated(text) == estimated(json.dumps(listed), name="log.yaml")
    assert estimated(text.replace("2024-03-01", "1 Mar 2024")) == estimated(text)
    assert estimated(text)["events"] == [1.5, 0.5, 0]
    line = run("estimate", "log.csv", "--size", 3, "--test-interval", "1y").stdout.splitlines()[-1]
    factors = json.loads(line[line.index("[") : -1])
    expected = [2 / 3.5, 1 / 3.5, 0.5 / 3.5]
    assert subsystem_of(spec(voting="2oo3", ccf={"alpha": factors}))["alpha_factors"] == pytest.approx(
        expected, abs=1e-4
    )


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (["a,5,SA,,"], "log.csv:2:3"),
        (["a,1 h,looked,,"], "is not one of"),
        (["a,1 h,SA,,", "b,2024-01-01,SA,,"], "mixes dates and times"),
        (["a,1 h,SA,,", "a,1 h,SA,,"], "already listed"),
        (["a,1 h,SA,,", "b,1 h,SA,,", "c,1 h,SA,,"], "one component more"),
        (["pump A,1 h,SA,,", "Pump a,1 h,SA,,"], "already listed"),
        ([], "is empty"),
    ],
)
def test_a_bad_log_is_refused(rows, said):
    result = run("estimate", write("log.csv", HEAD + "\n".join(rows)), "--size", 2, "--test-interval", "1y")
    assert (result.exit_code, said in result.stderr) == (2, True), result.stderr
