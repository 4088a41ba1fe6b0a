"""`silcheck audit`"""

from datetime import date
from pathlib import Path

import click

from silcheck.audit.writing import write_dossier
from silcheck.cli import options
from silcheck.cli.console import or_stop, say
from silcheck.engine.pipeline.request import Request
from silcheck.engine.report.shape import EXIT_CODES
from silcheck.reports import text


@click.command("audit")
@options.paths
@click.option("--output", required=True, metavar="DIR", type=Path, help="The dossier's folder: new, or empty.")
@click.option("--previous", metavar="DIR", type=Path, help="The last dossier, to chain to and compare with.")
@click.option("--sign", "key", metavar="KEY", type=options.FILE, help="Sign with this Ed25519 private key, in PEM.")
@options.rulesets
@options.as_of
@options.strict
@options.jobs
@options.config
def command(
    paths: tuple[str, ...],
    output: Path,
    previous: Path | None,
    key: Path | None,
    rulesets: tuple[str, ...],
    as_of: date,
    strict: bool,
    jobs: int | None,
    config: str | None,
) -> None:
    """Check the specs, the lifecycle rules included, and write a dossier that can be verified anywhere.

    It uses no cache and no baseline. A failing design gets a dossier too, and exits 1. Invalid input gets none.
    The passphrase of an encrypted key is read from SILCHECK_KEY_PASSPHRASE.
    """
    report, seal = write_dossier(Request(paths, as_of, rulesets, strict, config, jobs), output, previous, key)
    say(text.render(or_stop(report)))
    say(f"\nWrote {output}{', signed' if key else ''}. Keep its hash somewhere else:\n{seal}\n")
    raise click.exceptions.Exit(EXIT_CODES[report["verdict"]])
