"""Small plants for tests. All data here is assumed."""

from pathlib import Path

import silcheck
from support import TODAY, without_nones, write

EVIDENCE = {"type": "A", "source": "assumed", "systematic_capability": 3, "useful_life": "20 y"}
DEVICES = {
    name: EVIDENCE | {"lambda_du": f"{du} FIT", "lambda_s": f"{2 * du} FIT"}
    for name, du in {"pt": 100, "tt": 150, "sov": 200, "xv": 1000, "good": 400}.items()
}
DEFAULTS = {"mttr": "0 h", "proof_test": {"interval": "1 y"}}
PLC = {"id": "plc", "role": "logic", "rated": {"pfd": 1e-5, "sil": 3, "hft": 1, "source": "assumed"}}


def pfd(fit, years=1):
    """Of one channel, by hand."""
    return fit * 1e-9 * years * 8760 / 2


def part(name, role, channel, tags=None, **keys):
    layout = {"channels": channel} if "voting" in keys else {"channel": channel}
    redundant = {"ccf": {"beta": "10%"}} if "voting" in keys else {}
    return without_nones({"id": name, "role": role, **layout, "tags": tags, **redundant, **keys})


def valve(channel=("xv",), tags=("XV-1",), **keys):
    return part("valve", "final", list(channel), list(tags) or None, **keys)


def loop(name, final=None, *, sil=2, sensor="pt", plc="PLC-1", **keys):
    """A whole function, whose sensor is its own."""
    sensing = part("sensor", "sensor", [sensor], [f"PT-{name}"])
    return {
        "id": name,
        "target": {"sil": sil},
        "subsystems": [sensing, PLC | {"tags": [plc]}, final or valve()],
        **keys,
    }


def document(name, *functions, **keys):
    usual = {"silcheck": 1, "id": name, "standard": "iec61508"}
    own = {"devices": DEVICES, "defaults": DEFAULTS, "functions": list(functions)} if functions else {}
    return without_nones(usual | own | keys)


def hazard(functions, tolerable, *layers, name="H", frequency=0.1, **keys):
    cause = {"id": "c", "kind": "equipment", "frequency": f"{frequency} /y", "layers": list(layers)}
    return {
        "id": name,
        "functions": functions,
        "lopa": {"tolerable_frequency": f"{tolerable} /y", "causes": [cause]},
        **keys,
    }


def as_layer(name, claim):
    return {"id": name, "kind": "sif", "pfd": claim}


def project(*documents, named=(), **options):
    """The report on these documents, each in a file named after it."""
    for old in Path().glob("*.yaml"):
        old.unlink()
    write("silcheck.toml", "")
    for each in documents:
        write(f"{each.get('id', 'library').lower()}.yaml", each)
    return silcheck.check(named, **{"as_of": TODAY, **options})


def objections(report, *rules):
    """Each open finding of these rules, as its spec, subject and severity."""
    found = (x for x in report["findings"] if x["status"] in ("fail", "unknown") and (not rules or x["rule"] in rules))
    return sorted({(x["spec"], x["subject"], x["severity"]) for x in found})


def figures(report, name):
    return next(x for spec in report["specs"] for x in (*spec["functions"], *spec["hazards"]) if x["id"] == name)
