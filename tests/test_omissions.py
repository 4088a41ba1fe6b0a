"""Leaving a fact out never turns a failure into a clean pass. THOROUGH=1 removes every fact; else a seeded sample."""

import os
import random

import pytest

from designs import FLAWS, changed, objections, path_of, sound
from test_worsening import places

EXEMPT = {
    # These ask for a check, and the contract says that their rules do not apply without them.
    "hazards": "a function may have no hazard study; `srs-complete` then asks what it protects against",
    "lifecycle": "records are optional; `lifecycle/records` asks for them in an audit",
    "records": "likewise",
    "control_system": "it is the only statement of what the control system holds",
    "error_factor": "without it, a rate is taken as a safe bound and not as a median",
    "kind": "it only picks a lower bound for a device's rate, and the contract makes it optional",
    "standard": "it picks the rule sets; a project fixes it in its configuration",
    # These are the flaw itself. With them gone, the spec describes other, sound equipment, and no tool could tell.
    "uses": "the only statement that a cause or layer has this equipment",
    "lambda_dd": "the contract's default is 0, and it is listed under `assumptions`",
    "on_detected_fault": "it is the credit itself, and the default takes none",
    "modifiers": "they are the credit itself",
    "operator-misses-it": "likewise",
    "score": "it contradicts the stated beta, which then stands alone",
    "risk_class": "it contradicts the LOPA, which then stands alone",
    "failed_demands": "the only record of them",
    "process_safety_time": "the contract makes it optional; `srs-complete` asks for it under IEC 61511",
}


@pytest.mark.parametrize("flaw", FLAWS)
def test_no_omission_gives_a_clean_pass(flaw):
    rng, (base, change, _) = random.Random(flaw), FLAWS[flaw]
    design = changed(sound(rng.randrange(700, 1100)), base | change)
    assert objections(design)
    facts = [path for path, _ in places(design) if isinstance(path[-1], str)]
    near = [path for path in facts if any(path_of(name)[: len(path)] == path for name in change)]
    trials = facts if os.environ.get("THOROUGH") else [*near, *rng.sample(facts, 4)]
    assert [
        path for path in trials if objections(changed(design, {path: None})) == set() and not exempt(path, design)
    ] == []


def exempt(path, design):
    """A certificate's test is taken to be as thorough as it assumes, unless its `coverage` says otherwise."""
    certified = path[-1] == "coverage" and "rated" in design["functions"][0]["subsystems"][path[3]]
    # In low demand, the contract takes the MTTR to include the time to find a fault.
    prompt = path[-1] == "diagnostic_interval" and "mode" not in design["functions"][0]
    return certified or prompt or path[-1] in EXEMPT or path == ("control_system", "tags")
