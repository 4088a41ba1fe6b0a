"""`silcheck baseline`"""

from datetime import date
from pathlib import Path

import click

from silcheck.cli import options
from silcheck.cli.console import emit, or_stop, say
from silcheck.engine.baseline import baseline_text, entry_of, load_baseline
from silcheck.engine.report import OPEN
from silcheck.engine.request import Request
from silcheck.engine.run import baseline_file, run
from silcheck.notation import counted
from silcheck.spec.problems import InputError, Problem

USUAL_NAME = "silcheck-baseline.json"


@click.command("baseline")
@options.paths
@click.option(
    "--output", type=options.FILE, help=f"The baseline's file.  [default: the configuration's, else {USUAL_NAME}]"
)
@click.option("--prune", is_flag=True, help="Drop what is fixed and tighten what has improved. Add nothing.")
@click.option("--replace", is_flag=True, help="Write over the baseline, accepting all that is open now.")
@options.rulesets
@options.as_of
@options.config
def command(
    paths: tuple[str, ...],
    output: Path | None,
    prune: bool,
    replace: bool,
    rulesets: tuple[str, ...],
    as_of: date,
    config: str | None,
) -> None:
    """Record today's open findings, so that `check` fails only on new and worse ones."""
    request = Request(paths, as_of, rulesets, config=config, brief=True, baseline=True)
    policy = request.policy()
    file = options.refuse_inputs(output or baseline_file(request, policy) or policy.config.root / USUAL_NAME)
    if file.exists() and not (prune or replace):
        raise InputError(
            Problem(f"{file.name} exists", "pass `--prune` to shrink it, or `--replace` to accept new findings")
        )
    report = or_stop(run(request._replace(baseline=str(file) if prune else False)).report)
    if stale := report["baseline"]:
        entries = load_baseline(file, file.name).entries
        hidden = (each for each in report["findings"] if each["waiver"] and each["waiver"]["kind"] == "baseline")
        entries |= {finding["fingerprint"]: entry_of(finding) for finding in hidden}
        kept = [entry for name, entry in entries.items() if name not in set(stale["stale"])]
    else:
        kept = [
            entry_of(each) for each in report["findings"] if each["status"] in OPEN and each["rule"] in policy.waivable
        ]
    emit(baseline_text(kept), file)
    hint = "" if policy.config.settings.baseline else f'; set `baseline = "{file.name}"` in the configuration to use it'
    say(f"{file.name} holds {counted(len(kept), 'finding')}{hint}\n")
