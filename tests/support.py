"""Small specs for tests, and ways to read their reports. All data here is assumed."""

import json
import re
import subprocess
import sys
from datetime import date
from pathlib import Path

from click.testing import CliRunner

import silcheck
from silcheck.cli import cli

ROOT = Path(__file__).parent.parent
TODAY = date(2026, 12, 20)

VALVE = """\
silcheck: 1
id: PLANT
devices:
  valve:
    type: A
    lambda_du: 1e-6
    lambda_s: 3e-6
functions:
  - id: F
    title: Überdruck
    scope: partial
    target: {sil: 2}
    subsystems:
      - id: s
        role: final
        channel: [valve]
        mttr: 8 h
        proof_test: {interval: 1 y}
"""
VALVE_PFD = 1e-6 * (8760 / 2 + 8)


def write(name, content):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    content = json.dumps(content, indent=1) if isinstance(content, dict) else content
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def edited(old, new, text=VALVE):
    assert old in text
    return text.replace(old, new)


def without_nones(mapping):
    return {key: value for key, value in mapping.items() if value is not None}


def spec(*, sil=2, device=None, devices=None, function=None, top=None, **subsystem):
    """Function F with subsystem s of device d. A key set to None is left out."""
    usual = {"type": "A", "lambda_du": "100 FIT", "lambda_s": "900 FIT"}
    part = {"id": "s", "role": "final", "mttr": "8 h", "proof_test": {"interval": "1 y"}}
    if not subsystem.keys() & {"rated", "channels", "fault_tree"}:
        part["channel"] = ["d"]
    whole = {"id": "F", "scope": "partial", "target": {"sil": sil}, "subsystems": [without_nones(part | subsystem)]}
    library = {name: without_nones(usual | own) for name, own in {"d": device or {}, **(devices or {})}.items()}
    functions = [without_nones(whole | (function or {}))]
    return {"silcheck": 1, "id": "PLANT", "devices": library, "functions": functions, **(top or {})}


def check(content, config=None, **options):
    if config is not None:
        write("silcheck.toml", config)
    return silcheck.check(write("spec.yaml", content), **{"as_of": TODAY, **options})


def valid(content, config=None, **options):
    report = check(content, config, **options)
    assert report["verdict"] != "error", (report["errors"], errors(report))
    return report


def function_of(content):
    return valid(content)["specs"][0]["functions"][0]


def subsystem_of(content):
    return function_of(content)["subsystems"][0]


def findings(report, rule):
    return [finding for finding in report["findings"] if finding["rule"] == rule]


def worst(report, rule):
    statuses = {finding["status"] for finding in findings(report, rule)}
    return next((status for status in ("fail", "unknown", "waived", "pass") if status in statuses), None)


def status(rule, content, config=None, **options):
    return worst(valid(content, config, **{"rulesets": [rule.split("/")[0]], **options}), rule)


def errors(report):
    """The line and the words of each input error."""
    failed = [finding for finding in findings(report, "core/valid-spec") if finding["status"] == "fail"]
    return [(each["location"]["line"], f"{each['message']} | {each['remedy']}") for each in failed]


def refusal(content, config=None):
    """All that is said about input that is refused."""
    report = check(content, config)
    assert report["verdict"] == "error"
    return "\n".join(
        [*(text for _, text in errors(report)), *(f"{e['message']} | {e['remedy']}" for e in report["errors"])]
    )


def run(*arguments, **options):
    """The command line, in this process."""
    return CliRunner().invoke(cli, [str(argument) for argument in arguments], catch_exceptions=False, **options)


def spawn(*arguments, **options):
    """The command line, in a process of its own."""
    command = [sys.executable, "-m", "silcheck", *map(str, arguments)]
    return subprocess.run(command, **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 120, **options})


def git(*arguments, **options):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    return subprocess.run(["git", *identity, *arguments], capture_output=True, text=True, **{"check": True, **options})


HOSTILE = "::error::</script><img src=x> [x](http://x) | *b* ##[error] %0A {{7*7}} =1+1 &amp;"


def hostile_spec():
    """A failing spec with a waiver, whose every text tries to be markup."""
    waiver = {"rule": "iec61508/sff-constraint", "subject": f"{HOSTILE}/{HOSTILE}", "expires": "2030-01-01"}
    noisy = f"{HOSTILE}\n::error::second line \x1b[2J \x00"
    return spec(
        sil=4,
        id=HOSTILE,
        function={"id": HOSTILE, "title": noisy, "safe_state": noisy},
        devices={HOSTILE: {}},
        channel=[HOSTILE],
        top={"id": HOSTILE, "title": noisy, "waivers": [waiver | {"reason": noisy, "approved_by": noisy}]},
    )


def blocks(page, language):
    return re.findall(f"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)
