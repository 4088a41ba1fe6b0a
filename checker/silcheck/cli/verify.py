"""`silcheck verify`"""

from pathlib import Path

import click

from silcheck.audit.verifying import verify
from silcheck.cli import options
from silcheck.cli.console import deliver
from silcheck.engine.report.stored import json_text
from silcheck.reports.phrases import one_line
from silcheck.reports.terminal import paint
from silcheck.reports.text import inert


@click.command("verify")
@click.argument("dossier", metavar="DIR", type=Path)
@click.option("--key", metavar="KEY", type=options.FILE, help="The public key, in PEM, that must have signed it.")
@click.option("--previous", metavar="DIR", type=Path, help="The dossier that it must follow.")
@options.formats("text", "json")
@options.output
@options.jobs
def command(
    dossier: Path, key: Path | None, previous: Path | None, form: str, output: Path | None, jobs: int | None
) -> None:
    """Check a dossier's hashes and signature, and recompute its results from its own files.

    Exit status: 0 if all agree, 1 if not, 2 if it could not be verified. A dossier of a failing design verifies too.
    """
    checks = verify(dossier, key, previous, jobs)
    agreed = all(check.agrees is not False for check in checks)
    marks = {True: paint("ok  ", "pass"), False: paint("FAIL", "fail"), None: paint("note", "warning")}
    lines = [f"{marks[check.agrees]} {check.kind}: {one_line(check.message)}" for check in checks]
    text = inert("\n".join([*lines, paint("VERIFIED", "pass") if agreed else paint("NOT VERIFIED", "fail")]) + "\n")
    data = {"format": 1, "verified": agreed, "checks": [check._asdict() for check in checks]}
    deliver(json_text(data) if form == "json" else text, output, coloured=form == "text")
    raise click.exceptions.Exit(int(not agreed))
