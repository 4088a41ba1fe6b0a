import json
import os

import pytest

from support import VALVE, blocks, spawn, write

PLUGIN = '''
from silcheck.plugin import *

@rule("house/slow", cites=[Document("HS-1").clause("2")])
def slow(subsystem: SubsystemAnalysis):
    """Repairs are quick."""
    yield at_most(subsystem.stated.mttr, 4, name="MTTR", show=show.duration, at="mttr", remedy="keep spares")

@hookimpl
def silcheck_rulesets():
    return [RuleSet("house", "Ours", [slow], always=True)]
'''
BODY = PLUGIN.splitlines()[6].strip()


def with_plugin(source):
    write("site/house.py", source)
    write("site/house-1.2.dist-info/METADATA", "Name: house\nVersion: 1.2\n")
    write("site/house-1.2.dist-info/entry_points.txt", "[silcheck]\nhouse = house\n")
    done = spawn("check", write("spec.yaml", VALVE), "--format", "json", env=os.environ | {"PYTHONPATH": "site"})
    assert b"Traceback" not in done.stderr
    return done.returncode, json.loads(done.stdout)


def test_a_plugins_rule_is_run_located_cited_and_hashed():
    code, report = with_plugin(PLUGIN)
    (finding,) = (each for each in report["findings"] if each["rule"] == "house/slow")
    assert (code, finding["message"], finding["location"]["line"]) == (1, "MTTR 8 h is above the 4 h limit", 17)
    assert report["plugins"] == [{"name": "house", "version": "1.2"}]
    assert (
        with_plugin(PLUGIN.replace(", 4,", ", 5,"))[1]["provenance"]["rules_sha256"]
        != report["provenance"]["rules_sha256"]
    )


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("from silcheck", "from nowhere", "plugin house failed to load"),
        ("from silcheck", "raise SystemExit(0)\nfrom silcheck", "plugin house failed to load"),
        ("silcheck_rulesets", "silcheck_rulesetz", "unknown hook"),
        ("[slow]", "[slow, slow]", "house/slow is defined twice"),
        (BODY, "yield 1 / 0", "house/slow crashed on PLANT F/s"),
        (BODY, "raise SystemExit(0)", "house/slow crashed"),
        (BODY, "return True", "house/slow crashed"),
        (BODY, "yield True", "must yield outcomes"),
        (BODY, "yield below(float('nan'), 1)", "cannot compare"),
        (BODY, "yield holds(bool(subsystem.beta), 'fine')", "unknown"),
    ],
)
def test_a_broken_plugin_is_named_and_never_passes(old, new, said):
    code, report = with_plugin(PLUGIN.replace(old, new))
    assert (code, report["verdict"]) == (2, "error")
    assert said in report["errors"][0]["message"]


@pytest.mark.parametrize("test", ["subsystem.beta != 0.5", "not subsystem.beta == 0.5", "subsystem.beta not in (0.5,)"])
def test_comparing_a_missing_figure_with_a_value_is_unknown(test):
    code, report = with_plugin(PLUGIN.replace(BODY, f"yield holds({test}, 'fine')"))
    (finding,) = (each for each in report["findings"] if each["rule"] == "house/slow")
    assert (code, finding["status"], finding["remedy"]) == (1, "unknown", "add `ccf.beta` to subsystem s")


@pytest.mark.parametrize(("allows", "said"), [("1", "house/slow does not say so"), ("9", "a SIL from 0 to 4")])
def test_a_route_cannot_fall_short_in_silence(allows, said):
    routes = f"always=True, routes=[Route('ours', slow, lambda _: {allows}, by_default=True)]"
    code, report = with_plugin(PLUGIN.replace(BODY, "yield from ()").replace("always=True", routes))
    assert (code, said in report["errors"][0]["message"]) == (2, True)


def test_the_manuals_plugin_loads():
    source = blocks("docs/plugins.md", "python")[0].replace("[diagnosed])", "[diagnosed], always=True)")
    code, report = with_plugin(source)
    assert (code, "acme/diagnosed" in [rule["id"] for rule in report["rules"]]) == (0, True)
