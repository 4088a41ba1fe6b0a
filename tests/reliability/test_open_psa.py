"""Open-PSA as other tools write it. Expected values are by hand."""

import json
import math
import sys

import pytest

from support import run, spawn, write

A, B = '<basic-event name="a"/>', '<basic-event name="b"/>'


def number(*values):
    return "".join(f'<float value="{each}"/>' for each in values)


def gate(name, formula):
    return f'<define-gate name="{name}">{formula}</define-gate>'


def event(name, expression, role="public"):
    return f'<define-basic-event name="{name}" role="{role}">{expression}</define-basic-event>'


def parameter(name, value, unit):
    return f'<define-parameter name="{name}" unit="{unit}">{number(value)}</define-parameter>'


def model(formula=A, a=None, more="", beside="", root="opsa-mef"):
    tree = f'<define-fault-tree name="t">{gate("top", formula)}{more}</define-fault-tree>'
    events = event("a", a or number(0.1)) + event("b", number(0.2))
    return f"<{root}>{tree}<model-data>{events}</model-data>{beside}</{root}>"


def solved(content, *flags):
    result = run("tree", write("m.xml", content), "--format=json", "--mission-time=1000", *flags)
    return result.exit_code, json.loads(result.stdout or "{}")


def top(content):
    return solved(content)[1]["trees"][0]["probability"]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (f"<imply>{A}{B}</imply>", 1 - 0.1 * 0.8),
        (f"<iff>{A}{B}</iff>", 0.02 + 0.72),
        (f'<cardinality min="1" max="1">{A}{B}</cardinality>', 0.08 + 0.18),
        (f'<cardinality min="0" max="1">{A}{B}</cardinality>', 0.98),
        (f'<cardinality min="1" max="2">{A}{B}</cardinality>', 0.28),
        (f"<null>{A}</null>", 0.1),
    ],
)
def test_operators(formula, expected):
    assert top(model(formula)) == pytest.approx(expected)


TIME = "<system-mission-time/>"


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (f"<pow>{number(0.5, 3)}</pow>", 0.125),
        (f"<exp><neg>{number(1)}</neg></exp>", 1 / math.e),
        (f"<ite><lt>{TIME}{number(500)}</lt>{number(0.1, 0.3)}</ite>", 0.3),
        (f'<switch><case><bool value="false"/>{number(0.1)}</case>{number(0.4)}</switch>', 0.4),
        (f"<histogram>{number(0)}<bin>{number(0.2, 3)}</bin><bin>{number(0.4, 1)}</bin></histogram>", 0.15),
        (f"<exponential>{number(1e-4)}<mission-time/></exponential>", 1 - math.exp(-0.1)),
        # Repair is so quick that only the 200 h since the test count.
        (f"<periodic-test>{number(1e-4, 1e4, 400, 400)}{TIME}</periodic-test>", 1 - math.exp(-0.02)),
        # A test that finds nothing, and one that is under way.
        (f"<periodic-test>{number(1e-4, 1e-4, 1, 400, 400, 0, 5, 1, 0, 0)}{TIME}</periodic-test>", 1 - math.exp(-0.1)),
        (f"<periodic-test>{number(1e-4, 1e-4, 1, 400, 598, 0, 5, 0, 1, 0)}{TIME}</periodic-test>", 1),
    ],
)
def test_expressions(expression, expected):
    assert top(model(a=expression, root="open-psa")) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(("value", "unit"), [(0.876, "years-1"), (1e5, "fit"), (1e-4, "hours-1")])
def test_units(value, unit):
    law = f'<exponential><parameter name="r"/>{TIME}</exponential>'
    assert top(model(a=law, more=parameter("r", value, unit))) == pytest.approx(1 - math.exp(-0.1))


def test_years_beside_a_bare_number_are_refused():
    law = f'<exponential><parameter name="r"/>{number(1)}</exponential>'
    assert "mixes years" in run("tree", write("m.xml", model(a=law, more=parameter("r", 0.1, "years-1")))).stderr


@pytest.mark.parametrize("encoding", ["shift_jis", "gbk", "utf-16", "utf-32", "cp1251"])
def test_a_declared_encoding(encoding):
    text = f'<?xml version="1.0" encoding="{encoding}"?>' + model().replace('"top"', '"Отказ"')
    assert solved(text.encode(encoding))[1]["trees"][0]["id"] == "Отказ"


def test_a_private_name_is_not_seen_from_an_inner_container():
    inner = f'<define-component name="c">{gate("g", A)}</define-component>'
    assert top(model('<gate name="g"/>', more=event("a", number(1e-6), "private") + inner)) == 0.1


def test_an_event_tree_is_left_out_and_named():
    beside = '<define-event-tree name="e"><define-sequence name="s"/></define-event-tree>'
    code, found = solved(model(beside=beside))
    assert (code, found["trees"][0]["probability"], found["left_out"]) == (0, 0.1, {"event-tree": 1})


def test_one_top_withholds_no_other():
    content = model(a='<test-initiating-event name="i"/>', more=gate("other", B))
    code, found = solved(content)
    assert (code, found["trees"][0]["id"], found["unsolved"][0]["id"]) == (2, "other", "top")
    assert solved(content, "--top", "other")[0] == 0
    assert "did you mean `other`" in run("tree", "m.xml", "--top", "othre").stderr


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux holds to the cap")
def test_many_tops_under_a_cap_on_memory():
    import resource

    write("m.xml", model(more="".join(gate(f"g{n}", f"<or>{A}{B}</or>") for n in range(300))))
    done = spawn("tree", "m.xml", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9,) * 2))
    assert (done.returncode, done.stdout.count(b"2.8e-1")) == (0, 300)
