"""Each value of each worked spec is made worse, and is removed, in turn. THOROUGH=1 tries all; else a seeded sample."""

import copy
import json
import os
import random
import re

import pytest
from ruamel.yaml import YAML

from silcheck.spec.model.ccf import FACTORS, SEPARATION_SCALES
from support import ROOT, check, write

SPECS = sorted(
    path for path in (ROOT / "specs").rglob("*.yaml") if "devices" not in path.name and "plant" not in path.parts
)
SPECS += [ROOT / "tests/compatibility/specs/every-feature.yaml"]
WORSE_IF_HIGHER = re.compile(
    "lambda_du|lambda_d|lambda|interval|mttr|mrt|mission_time|beta|beta_d|pfd|pfh|response_time|demand_rate|frequency|"
    "rho|lethal_ratio|probability|duration|failures|failed_demands|spurious_trips|false_demand_rate|error_factor"
)
WORSE_IF_LOWER = re.compile(
    ".*coverage|dc|sff|mtbf|safe_fraction|useful_life|process_safety_time|tolerable_frequency|time_available|"
    "cable_gap|switchover|proof_test_interval|x|y|z"
)
ONE_LESS = ["systematic_capability", "score", "hft", *FACTORS]
WEAKER = {"type": ("B", "A"), **SEPARATION_SCALES}
# These ask for a check. Without one there is nothing to judge, so its findings go with it.
ASKS = {
    "claims",
    "rulesets",
    "standard",
    "hazards",
    "functions",
    "layers",
    "control_system",
    "waivers",
    "process_safety_time",
}
# These say that a spec claims too much, so that owning up to a worse design answers them.
OVERCLAIMS = {"core/claims", "core/method-validity", "iec61511/proof-test-coverage", "risk/target-sil"}


def inlined(path):
    """A spec's data with its libraries and defaults in place, and without the devices that it does not use."""
    data = json.loads(json.dumps(YAML(typ="safe").load(path.read_text()), default=str))
    for name in data.pop("include", []):
        data["devices"] = YAML(typ="safe").load((path.parent / name).read_text())["devices"] | data.get("devices", {})
    if name := data.get("lifecycle", {}).get("records_file"):
        write(name, (path.parent / name).read_text())
    defaults, shared = data.pop("defaults", {}), data.pop("subsystems", {})
    for each in data["functions"]:
        each["subsystems"] = [
            copy.deepcopy(shared[x]) | {"id": x} if isinstance(x, str) else x for x in each["subsystems"]
        ]
    for part in (part for each in data["functions"] for part in each["subsystems"]):
        for key, value in copy.deepcopy(defaults).items():
            part[key] = value | part.get(key, {}) if key == "proof_test" else part.get(key, value)
    used = json.dumps({key: value for key, value in data.items() if key != "devices"})
    data["devices"] = {name: each for name, each in data.get("devices", {}).items() if f'"{name}"' in used}
    return {key: value for key, value in data.items() if not key.startswith("x-")}


def places(node, path=()):
    for key, value in node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ():
        yield (*path, key), value
        yield from places(value, (*path, key))


def scaled(value, factor):
    match = re.fullmatch(r"([\d.]+(?:e[-+]?\d+)?)(.*)", str(value))
    return match and f"{float(match[1]) * factor:.6g}{match[2]}"


def worse(path, value):
    key, parent = str(path[-1]), path[-2] if len(path) > 1 else None
    if "claims" in path or isinstance(value, dict | list):
        return None
    if parent == "target":
        return value + 1 if key == "sil" else scaled(value, 2 if key in ("rrf", "mttfs") else 0.5)
    if key in WEAKER and value in WEAKER[key]:
        return WEAKER[key][max(WEAKER[key].index(value) - 1, 0)]
    if key in ONE_LESS or (key, parent) == ("sil", "rated"):
        return value - 1
    if key == "voting" and (vote := re.fullmatch(r"(\d)oo(\d)", value)):
        return f"{int(vote[1]) + 1}oo{vote[2]}"
    if parent == "ccf_checklist":
        return "no"
    return (
        scaled(value, 2)
        if WORSE_IF_HIGHER.fullmatch(key) or parent == "modifiers"
        else scaled(value, 0.5)
        if WORSE_IF_LOWER.fullmatch(key)
        else None
    )


def changed(data, path, value):
    holder = data = copy.deepcopy(data)
    for step in path[:-1]:
        holder = holder[step]
    if value is None:
        del holder[path[-1]]
    else:
        holder[path[-1]] = value
    return data


def standing(data):
    """The figures, where higher is worse; the open findings; and the assumptions. None for an invalid spec."""
    report = check(data, rulesets=["lifecycle"])
    if report["verdict"] == "error":
        assert not report["errors"]
        return None
    figures, assumed = {}, set()
    for each in report["specs"][0]["functions"]:
        figures |= {(each["id"], key): each[key] for key in ("pfd_avg", "pfh")}
        figures[each["id"], "sil"] = each["sil"]["achieved"] and -each["sil"]["achieved"]
        assumed |= {(each["id"], part["id"], note) for part in each["subsystems"] for note in part["assumptions"]}
    for each in report["specs"][0]["hazards"]:
        figures[each["id"], "needs"] = each["required_pfd"] and -each["required_pfd"]
    found = (each for each in report["findings"] if each["status"] in ("fail", "unknown"))
    return figures, {(each["rule"], each["subject"], each["status"]) for each in found}, assumed


def gains(before, after):
    pairs = ((key, old, after[0].get(key)) for key, old in before[0].items())
    better = [key for key, old, new in pairs if None not in (old, new) and new < old - 1e-9 * abs(old)]
    return [*better, *sorted({x[:2] for x in before[1] if x[0] not in OVERCLAIMS} - {x[:2] for x in after[1]})]


@pytest.mark.parametrize("file", SPECS, ids=lambda path: path.name)
def test_nothing_is_gained_by_a_worse_value_or_by_leaving_one_out(file):
    data = inlined(file)
    before, found = standing(data), []
    trials = [(path, new) for path, value in places(data) if (new := worse(path, value)) not in (None, value)]
    trials += ((path, None) for path, _ in places(data) if isinstance(path[-1], str) and not ASKS & set(path[-2:]))
    for path, new in trials if os.environ.get("THOROUGH") else random.Random(1).sample(trials, min(len(trials), 12)):
        after = standing(changed(data, path, new))
        # A gap may be filled by a listed assumption, or be a finding in place of the one that it hides.
        if new is None and str(path[-1]).endswith("_test_coverage"):
            continue  # the test's own stated coverage then holds for that device
        excused = after is None or (new is None and (after[2] - before[2] or after[1] - before[1]))
        gained = [] if excused else gains(before, after)
        if path[-1] == "voting":  # with no spare channel, the rules on common cause have nothing to judge
            gained = [each for each in gained if not re.match("greenlang/|iec61508/common-cause", each[0])]
        if gained:
            found.append(f"{'.'.join(map(str, path))} -> {new}: {gained}")
    assert not found, "\n".join(found)
