"""A sound loop, flaws to put into it, and the same hardware written in several ways. All data is assumed."""

import copy

from support import check

EVIDENCE = {"source": "FMEDA 7", "systematic_capability": 3, "useful_life": "20 y"}
RATING = {"pfd": 1e-5, "pfh": 1e-9, "sil": 3, "hft": 1, "spurious_trip_rate": "0.01 /y", "source": "certificate 8"}
APART = {"cable": "separate-routes", "cable_gap": "1.5 m", "cabinet": "separate-cabinets"}
APART |= {"environment": "separate-zones", "mains": "separate-feeders", "ups": "diverse", "dc": "diverse"}
SRS = {"trigger": "high", "safe_state": "shut", "reset": "by hand", "bypasses": "keyed", "protects_against": "rupture"}
SRS |= {"trip_direction": "de-energise", "process_safety_time": "60 s", "response_time": "30 s"}


def part(name, role, tags, **keys):
    upkeep = {"mttr": "8 h", "mission_time": "10 y", "proof_test": {"interval": "1 y", "coverage": "99%"}}
    return {
        "id": name,
        "role": role,
        "tags": tags,
        "response_time": "1 s",
        "on_detected_fault": "repair",
        **upkeep,
        **keys,
    }


def sound(valve_fit=1000):
    """A SIL 2 loop with a LOPA, which passes `--strict`. Its PFDavg is about 4.8e-6 for each FIT of the valve."""
    subsystems = [
        part("sensors", "sensor", ["PT-1", "PT-2"], voting="1oo2", channel=["pt"], ccf={"beta": "5%"}),
        part("plc", "logic", ["PLC-1"], rated=RATING | {"proof_test_interval": "10 y"}),
        part("valve", "final", ["XV-1"], channel=["xv"]),
    ]
    alarm = {"id": "PAH", "kind": "alarm", "pfd": 0.1, "uses": ["PT-8"], "time_available": "20 min"}
    cause = {"id": "c", "kind": "bpcs", "uses": ["PT-9"], "frequency": "0.1 /y", "layers": [alarm]}
    function = {"id": "F", "target": {"sil": 2, "mttfs": "1 y"}, "demand_rate": "0.1 /y", "subsystems": subsystems}
    return copy.deepcopy(
        {
            "silcheck": 1,
            "id": "PLANT",
            "control_system": {"tags": ["PT-9"]},
            "devices": {
                "pt": EVIDENCE | {"type": "B", "lambda_du": "40 FIT", "lambda_dd": "400 FIT", "lambda_s": "100 FIT"},
                "xv": EVIDENCE | {"type": "A", "lambda_du": f"{valve_fit} FIT", "lambda_s": "2500 FIT"},
            },
            "functions": [SRS | function],
            "hazards": [{"id": "H", "functions": ["F"], "lopa": {"tolerable_frequency": "9e-5 /y", "causes": [cause]}}],
        }
    )


PLACES = {
    "F": ("functions", 0),
    **{name: ("functions", 0, "subsystems", at) for at, name in enumerate(("sensors", "plc", "valve"))},
    **{name: ("devices", name) for name in ("pt", "xv")},
    "H": ("hazards", 0),
    "cause": ("hazards", 0, "lopa", "causes", 0),
    "alarm": ("hazards", 0, "lopa", "causes", 0, "layers", 0),
}


def path_of(dotted):
    first, *rest = dotted.split(".")
    return (*PLACES.get(first, (first,)), *rest)


def changed(data, values):
    """A copy with these values, by dotted name or by path. None removes one."""
    data = copy.deepcopy(data)
    for name, value in values.items():
        *parents, key = path_of(name) if isinstance(name, str) else name
        holder = data
        for step in parents:
            holder = holder[step] if isinstance(holder, list) else holder.setdefault(step, {})
        if value is None:
            holder.pop(key, None)
        else:
            holder[key] = copy.deepcopy(value)
    return data


def objections(data):
    """The rule, status and severity of each open finding; None if the spec is invalid."""
    report = check(data)
    assert [each["message"] for each in report["errors"] if "crashed" in each["message"]] == []
    found = {(x["rule"], x["status"], x["severity"]) for x in report["findings"] if x["status"] in ("fail", "unknown")}
    return None if report["verdict"] == "error" else found


BUSY = {"F.mode": "high-demand", "F.demand_rate": "10 /h", "hazards": None, "valve.route": "1H"}
RELAY = BUSY | {"xv.lambda_du": "50 FIT", "xv.lambda_dd": "4950 FIT", "valve.on_detected_fault": "trip-if-lost"}
RELAY |= {"xv.diagnostic_interval": "100 ms", "valve.second_shutdown_path": "the breaker Q-1 opens"}
CERTIFIED = {"valve.channel": None, "valve.rated": RATING | {"pfd": 4.4e-3, "hft": 0, "proof_test_interval": "1 y"}}
PAIR = {"valve.voting": "1oo2", "valve.tags": ["XV-1", "XV-2"], "valve.ccf": {"beta": "5%"}, "F.target.sil": 3}
DIVERSE = PAIR | {"valve.channel": None, "valve.channels": [["xv"], ["gate"]], "valve.separation": APART}
DIVERSE |= {"devices.gate": sound()["devices"]["xv"] | {"manufacturer": "South", "systematic_capability": 2}}
DIVERSE |= {"xv.manufacturer": "North", "xv.systematic_capability": 2}
MINING = {"standard": "mining", "control_system": None, "hazards": None, "F.target.mttfs": None}
MINING |= {"valve.route": "mining", "xv.type": "B", "xv.prior_use": "field report 12"}
BRANCHES = [{"id": "operator-fails", "probability": 0.1}, {"id": "trip", "protection_fails": True}]
HARM = {"id": "harm", "tolerable_frequency": "9e-5 /y", "paths": [{"operator-fails": True, "trip": True}]}
SAFE = {"id": "safe", "paths": [{"trip": False}, {"trip": True, "operator-fails": False}]}
TREE = {"H.lopa": None, "H.event_tree": {"frequency": "0.1 /y", "branches": BRANCHES, "outcomes": [HARM, SAFE]}}
SOUND = [{}, RELAY, CERTIFIED, PAIR, DIVERSE, MINING, TREE]

CREDIT, ERROR, WARNING = "core/credit-evidence", "error", "warning"
FLAWS = {
    # What is wrong: the sound design that it is put into, the change, and the finding that must follow.
    "untimed diagnostics": (RELAY, {"xv.diagnostic_interval": None}, (CREDIT, "unknown", ERROR)),
    "slow diagnostics": (RELAY, {"xv.diagnostic_interval": "1 h"}, (CREDIT, "fail", ERROR)),
    "yearly diagnostics in low demand": (
        {"xv.lambda_dd": "5000 FIT", "xv.diagnostic_interval": "1 d"},
        {"xv.diagnostic_interval": "1 y"},  # 5e-6 x 4380 h is 2.2e-2
        (CREDIT, "unknown", ERROR),
    ),
    "Route 2H on assumed data": (
        {"xv.lambda_s": "1 FIT", "valve.route": "2H"},
        {"xv.source": "assumed"},
        (CREDIT, "unknown", WARNING),
    ),
    "a certificate's PFH and a rare test": (
        BUSY
        | CERTIFIED
        | {
            "valve.tags": ["XV-1", "XV-2"],
            "valve.rated": {k: v for k, v in RATING.items() if k != "pfd"} | {"pfh": 5e-7},
        },
        {"valve.proof_test.interval": "10 y"},
        (CREDIT, "unknown", ERROR),
    ),
    "a valve that never fails": (CERTIFIED, {"valve.rated.pfd": 0}, ("core/plausible-rates", "fail", WARNING)),
    "a mission of a day": ({}, {"valve.mission_time": "1 d"}, ("iec61508/mission-time", "fail", ERROR)),
    "a beta below its score": (PAIR, {"valve.ccf.score": 0}, ("iec61508/common-cause", "fail", ERROR)),
    "an operator as a modifier": (
        {},
        {"cause.modifiers": {"operator-misses-it": 0.01}},
        ("iec61511/bpcs-credit", "fail", ERROR),
    ),
    "a class that its demand rate contradicts": (
        {},
        {"H.risk_class": {"consequence": "marginal", "frequency": "frequent"}},
        ("risk/weak-assessment", "fail", WARNING),
    ),
    "no second path": (RELAY, {"valve.second_shutdown_path": None}, (CREDIT, "unknown", ERROR)),
    "a valve that votes for itself": (
        {},
        {"xv.lambda_dd": "90000 FIT", "valve.mttr": "100 h", "valve.on_detected_fault": "vote-to-trip"},
        (CREDIT, "unknown", ERROR),
    ),
    "a certificate with no interval": (
        CERTIFIED,
        {"valve.rated.proof_test_interval": None, "valve.proof_test.interval": "5 y"},
        (CREDIT, "unknown", ERROR),
    ),
    "a certificate and no test": (
        CERTIFIED | MINING,
        {"valve.rated.proof_test_interval": None, "valve.proof_test": None},
        (CREDIT, "unknown", WARNING),
    ),
    "a pair with no tags": (
        PAIR | {"hazards": None, "control_system": None},
        {"valve.tags": None},
        ("core/distinct-units", "fail", WARNING),
    ),
    "a certificate and a poor test": (CERTIFIED, {"valve.proof_test.coverage": "60%"}, (CREDIT, "unknown", ERROR)),
    "a test below the certificate's": (
        CERTIFIED,
        {"valve.rated.proof_test_coverage": "95%", "valve.proof_test.coverage": "60%"},
        (CREDIT, "fail", ERROR),
    ),
    "a certificate against Table 6": (PAIR, {"plc.rated.hft": 0}, ("iec61511/min-hft", "fail", ERROR)),
    "a certificate with no HFT": (PAIR, {"plc.rated.hft": None}, ("iec61511/min-hft", "unknown", WARNING)),
    "a valve's beta of 0.5%": (PAIR, {"valve.ccf.beta": "0.5%"}, ("iec61508/common-cause", "fail", ERROR)),
    "one valve twice": (PAIR, {"valve.tags": ["XV-1", "xv1"]}, ("core/distinct-units", "fail", ERROR)),
    "capability without separation": (DIVERSE, {"valve.separation": None}, (CREDIT, "unknown", WARNING)),
    "capability in one cabinet": (
        DIVERSE,
        {"valve.separation.cabinet": "shared"},
        ("iec61508/systematic-capability", "fail", ERROR),
    ),
    "assumed prior use": (MINING, {"xv.prior_use": "assumed"}, ("mining/min-hft", "fail", ERROR)),
    "mining by Route 2H": (
        MINING,
        {"valve.route": "2H", "xv.lambda_dd": "1500 FIT", "xv.lambda_s": "100 FIT"},
        ("iec61508/sff-constraint", "fail", ERROR),
    ),
    "energise to trip": ({}, {"F.trip_direction": "energise"}, (CREDIT, "unknown", WARNING)),
    "a slip of unit": ({}, {"xv.lambda_du": "6e-7 FIT"}, ("core/plausible-rates", "fail", ERROR)),
    "a valve of 0.5 FIT": ({}, {"xv.lambda_du": "0.5 FIT"}, ("core/plausible-rates", "fail", WARNING)),
    "a valve of 8 FIT": ({}, {"xv.kind": "valve", "xv.lambda_du": "8 FIT"}, ("core/plausible-rates", "fail", WARNING)),
    "too slow, under any standard": (
        MINING,
        {"valve.response_time": "2 min"},
        ("iec61511/response-time", "fail", ERROR),
    ),
    "failed demands on record": (
        {},
        {"lifecycle.records": [{"function": "F", "hours": 3504000, "demands": 40, "failed_demands": 5}]},
        ("lifecycle/field-data", "fail", ERROR),
    ),
    "the cause is the valve": ({}, {"cause.uses": ["XV-1"]}, ("iec61511/layer-independence", "fail", ERROR)),
    "a sensor of the control system": (
        {},
        {"sensors.tags": ["PT-1", "PT-9"]},
        ("iec61511/bpcs-separation", "fail", ERROR),
    ),
    "no tags": ({"control_system": None}, {"valve.tags": None}, ("iec61511/layer-independence", "unknown", WARNING)),
    "an alarm on the control system": (
        {},
        {
            "control_system.tags": ["PT-8"],
            "cause.layers": [
                sound()["hazards"][0]["lopa"]["causes"][0]["layers"][0],
                {"id": "interlock", "kind": "bpcs", "pfd": 0.1},
            ],
        },
        ("iec61511/bpcs-credit", "fail", ERROR),
    ),
    "a LOPA that needs more": ({}, {"H.lopa.tolerable_frequency": "2e-5 /y"}, ("risk/required-pfd", "fail", ERROR)),
    "a risk class that needs more": (
        {"H.lopa": None, "H.risk_class": {"consequence": "negligible", "frequency": "incredible"}},
        {"H.risk_class": {"consequence": "catastrophic", "frequency": "frequent"}},
        ("risk/target-sil", "fail", ERROR),
    ),
    "an operator in a tree": (
        TREE,
        {"H.event_tree.branches": [BRANCHES[0] | {"probability": 0.01}, BRANCHES[1]]},
        ("iec61511/bpcs-credit", "fail", ERROR),
    ),
    "a tree's demands": (TREE, {"F.demand_rate": "0.05 /y"}, ("risk/demand-rate", "fail", ERROR)),
    "a poor test": ({}, {"valve.proof_test.coverage": "60%"}, ("iec61508/pfd-band", "fail", ERROR)),
    "uncertain rates": ({}, {"xv.error_factor": 10}, ("core/confidence", "fail", ERROR)),
}

FORMS = ("vote", "group", "with a supply", "beside a supply", "tree", "markov")


def written(form, m, n, beta, du):
    """Changes that make the sound loop's sensors n like devices, of which m must work, with a perfect test."""
    vote, units = {"voting": f"{m}oo{n}", "channel": ["pt"]}, [f"e{at}" for at in range(n)]
    tree = {"top": "lost", "gates": {"lost": {"at_least": n - m + 1, "of": units}}}
    tree |= {"events": {name: {"device": "pt"} for name in units}, "common_cause": [{"events": units}]}
    states = [f"down{count}" for count in range(n - m + 2)]
    moves = [{"from": states[k], "to": states[k + 1], "rate": (n - k) * (1 - beta) * du} for k in range(n - m + 1)]
    moves += [{"from": each, "to": states[-1], "rate": beta * du, "common_cause": True} for each in states[:-1]]
    effects = {x: {"effect": "dangerous" if x == states[-1] else "working", "after_test": states[0]} for x in states}
    layout = {
        "vote": vote,
        "group": {"channel": [vote]},
        "with a supply": {"channel": [vote, "supply"]},
        "beside a supply": vote,
        "tree": {"fault_tree": tree},
        "markov": vote | {"markov": {"initial": states[0], "states": effects, "transitions": moves}},
    }
    common = {"voting": None, "channel": None, "mrt": "0 h", "proof_test.coverage": "100%", "ccf": {"beta": beta}}
    tags = {"tags": [f"PT-{at}" for at in range(n)]}
    return {f"sensors.{key}": value for key, value in (common | tags | layout[form]).items()}
