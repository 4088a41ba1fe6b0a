"""Decision diagrams against truth tables, and the Open-PSA reader."""

import itertools
import json
import math
import random

import pytest

from silcheck.reliability.trees.cut_sets import CutSets
from silcheck.reliability.trees.diagram import birnbaum, build, importances
from silcheck.reliability.trees.graph import Gate, modules
from support import run, write


def happens(gates, name, failed):
    if name not in gates:
        return name in failed
    operator, inputs, least = gates[name]
    count = sum(happens(gates, each, failed) for each in inputs)
    return {"and": count == len(inputs), "or": count, "atleast": count >= least, "not": not count, "xor": count % 2}[
        operator
    ] > 0


@pytest.mark.parametrize("seed", range(60))
def test_a_random_tree_against_its_truth_table(seed):
    draw = random.Random(seed)
    events, gates = {name: draw.random() for name in "abcdefg"}, {}
    for index in range(7):
        operator = draw.choice(["and", "or", "or", "atleast", *(["not", "xor"] if seed % 2 else [])])
        inputs = draw.sample([*events, *gates, *list(gates)[-2:]], {"not": 1, "xor": 2}.get(operator, 3))
        gates[top := f"g{index}"] = Gate(operator, tuple(inputs), 2)
    states = (frozenset(each) for k in range(8) for each in itertools.combinations(events, k))
    true = [state for state in states if happens(gates, top, state)]

    def exact(chances):
        return sum(math.prod(p if name in state else 1 - p for name, p in chances.items()) for state in true)

    diagram = build(gates, top)
    slopes = {name: exact(events | {name: 1}) - exact(events | {name: 0}) for name in events}
    assert birnbaum(diagram, events) == (pytest.approx(exact(events)), pytest.approx(slopes))
    for each in importances(diagram, events):
        assert each.raw == pytest.approx(exact(events | {each.event: 1}) / exact(events))
        assert each.criticality == pytest.approx(1 - exact(events | {each.event: 0}) / exact(events))
        assert each.rrw is None or each.rrw == pytest.approx(exact(events) / exact(events | {each.event: 0}))
    shares = [each.criticality for each in importances(diagram, events)]
    assert shares == pytest.approx(sorted(shares, reverse=True))
    minimal, found = {each for each in true if not any(other < each for other in true)}, CutSets(diagram)
    chances = {each: math.prod(events[name] for name in each) for each in minimal}
    assert {frozenset(names): chance for chance, names in found.likeliest(events, 200)} == pytest.approx(chances)
    expected = {name: {x for each in minimal if name in each for x in each} - {name} for name in events}
    assert found.partners(list(events)) == expected
    assert (found.count(), found.singles()) == (len(minimal), {min(each) for each in minimal if len(each) == 1})


def test_only_a_gate_that_shares_nothing_below_it_is_a_module():
    gates = {"top": Gate("and", ("a", "outer", "free")), "outer": Gate("or", ("inner", "b"))}
    gates |= {"inner": Gate("and", ("a", "c")), "free": Gate("or", ("d", "e"))}
    assert modules(gates, "top") == {"top", "free"}


def model(formula='<and><basic-event name="a"/><basic-event name="b"/></and>', data=None):
    events = data or "".join(f'<define-basic-event name="{x}"><float value="0.1"/></define-basic-event>' for x in "ab")
    gate = f'<define-gate name="top">{formula}</define-gate>'
    return f'<opsa-mef>\n<define-fault-tree name="t">{gate}\n{events}</define-fault-tree></opsa-mef>'


def solved(*arguments):
    result = run("tree", *arguments, "--format", "json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)["trees"]


def test_files_are_one_model_with_a_mission_time():
    law = '<exponential><parameter name="rate"/><system-mission-time/></exponential>'
    events = "".join(f'<define-basic-event name="{name}">{law}</define-basic-event>' for name in "ab")
    data = '<opsa-mef><model-data><define-parameter name="rate"><float value="1e-4"/></define-parameter></model-data>'
    files = write("a.xml", model(data=events)), write("b.xml", f"{data}</opsa-mef>")
    expected = {"id": "top", "probability": pytest.approx((1 - math.exp(-0.1)) ** 2), "minimal_cut_sets": 1}
    assert solved(*files, "--mission-time", "1000") == [expected]
    assert solved(*files, "--mission-time", "1000 h", "--cut-sets")[0]["cut_sets"][0]["events"] == ["a", "b"]
    assert "Birnbaum" in run("tree", *files, "--cut-sets").stdout


def test_a_beta_factor_group():
    group = (
        '<define-CCF-group name="g" model="beta-factor">'
        '<members><basic-event name="a"/><basic-event name="b"/></members>'
        '<distribution><float value="0.1"/></distribution><factor><float value="0.2"/></factor></define-CCF-group>'
    )
    assert solved(write("a.xml", model(data=group)))[0]["probability"] == pytest.approx(0.02 + 0.98 * 0.08**2)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ('<!DOCTYPE x [<!ENTITY e "0.1">]>' + model().replace('"0.1"', '"&e;"'), "entit"),
        ("<opsa-mef><define-event-tree name='e'/></opsa-mef>", "has no gate"),
        (model('<maybe><basic-event name="a"/></maybe>'), "`<maybe>` is not supported"),
        (model('<or><gate name="top"/><basic-event name="a"/></or>'), "among its own inputs"),
        (model('<or><basic-event name="x"/></or>'), "`x` is not defined"),
        (model().replace("0.1", "1.5"), "not a probability"),
        (model().replace("0.1", "nan"), "a.xml:3"),
        (
            model().replace('<float value="0.1"/>', "<exponential>" + '<float value="-1"/>' * 2 + "</exponential>"),
            "negative",
        ),
        (model()[:-5], "a.xml:3"),
        ("<html/>", "not an Open-PSA model"),
    ],
)
def test_what_cannot_be_solved_is_refused_by_name(content, said):
    result = run("tree", write("a.xml", content))
    assert (result.exit_code, said in result.stderr, "internal" in result.stderr) == (2, True, False)


def test_the_node_limit():
    names = [f"e{index}" for index in range(60)]
    inputs = "".join(f'<basic-event name="{name}"/>' for name in names)
    events = "".join(f'<define-basic-event name="{name}"><float value="0.5"/></define-basic-event>' for name in names)
    file = write("a.xml", model(f'<atleast min="30">{inputs}</atleast>', events))
    assert "past the limit of 100 nodes" in run("tree", file, "--max-nodes", "100").stderr
    assert solved(file)[0]["minimal_cut_sets"] == math.comb(60, 30)
