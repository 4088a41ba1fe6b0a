"""`silcheck baseline`"""

from pathlib import Path

import click

from silcheck.cli import options
from silcheck.cli.console import emit, or_stop, say
from silcheck.engine.changes.baseline import baseline_text, entry_of, load_baseline
from silcheck.engine.pipeline.request import Request
from silcheck.engine.pipeline.run import baseline_file, run
from silcheck.engine.report.shape import OPEN
from silcheck.notation import counted
from silcheck.spec.problems import InputError, Problem

USUAL_NAME = "silcheck-baseline.json"


@click.command("baseline")
@options.paths
@click.option(
    "--output", "-o", type=options.FILE, help=f"The baseline's file.  [default: the configuration's, else {USUAL_NAME}]"
)
@click.option("--prune", is_flag=True, help="Drop what is fixed and tighten what has improved. Add nothing.")
@options.overwrite("Write over the baseline, accepting all that is open now.")
@options.request(strict=False, baseline=False)
def command(request: Request, output: Path | None, prune: bool, overwrite: bool) -> None:
    """Record today's open findings, so that `check` fails only on new and worse ones."""
    request = request._replace(brief=True, baseline=True)
    policy = request.policy()
    file = options.refuse_inputs(
        output or baseline_file(request, policy) or policy.config.root / USUAL_NAME, allowed="a baseline"
    )
    if file.exists() and not (prune or overwrite):
        raise InputError(
            Problem(f"{file.name} exists", "pass `--prune` to shrink it, or `--overwrite` to accept new findings")
        )
    report = or_stop(run(request._replace(baseline=str(file) if prune else False)).report)
    # Entries for specs and rule sets that this run left out are kept as they are.
    ran = policy.ran(report["specs"])
    entries = load_baseline(file, file.name).entries if file.exists() else {}
    kept = [each for each in entries.values() if (each["spec"], each["rule"]) not in ran]
    for finding in (
        each for each in report["findings"] if each["rule"] in policy.waivable and (each["spec"], each["rule"]) in ran
    ):
        is_open = finding["status"] in OPEN
        if (finding["waiver"] and finding["waiver"]["kind"] == "baseline") or (is_open and not prune):
            kept.append(entry_of(finding))
        elif is_open and finding["fingerprint"] in entries:
            kept.append(entries[finding["fingerprint"]])  # it got worse, and must come back to that
    emit(baseline_text(kept), file)
    hint = "" if policy.config.settings.baseline else f'; set `baseline = "{file.name}"` in the configuration to use it'
    say(f"{file.name} holds {counted(len(kept), 'finding')}{hint}\n")
