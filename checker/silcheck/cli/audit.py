"""`silcheck audit`"""

from pathlib import Path

import click

from silcheck.audit.writing import write_dossier
from silcheck.cli import options
from silcheck.cli.console import or_stop, say
from silcheck.engine.pipeline.request import Request
from silcheck.engine.report.shape import EXIT_CODES
from silcheck.reports import text
from silcheck.reports.phrases import one_line


@click.command("audit")
@options.paths
@click.option("--output", "-o", required=True, metavar="DIR", type=Path, help="The dossier's folder: new, or empty.")
@click.option("--previous", metavar="DIR", type=Path, help="The last dossier, to chain to and compare with.")
@click.option(
    "--sign",
    "--key",
    "key",
    metavar="KEY",
    type=options.FILE,
    help="Sign with this private key; `silcheck keygen` makes one.",
)
@options.request(baseline=False)
def command(request: Request, output: Path, previous: Path | None, key: Path | None) -> None:
    """Check the specs, the lifecycle rules included, and write a dossier that can be verified anywhere.

    It uses no cache and no baseline. A failing design gets a dossier too, and exits 1. Invalid input gets none.
    The passphrase of an encrypted key is read from SILCHECK_KEY_PASSPHRASE.
    """
    report, seal = write_dossier(request, output, previous, key)
    say(text.render(or_stop(report)))
    say(f"\nWrote {output}{', signed' if key else ''}. Keep its hash somewhere else:\n{seal}\n")
    if (policy := request.policy()).config.settings.importing:
        from silcheck.sheets.currency import doubt_of_saved_import

        if doubt := doubt_of_saved_import(policy):
            say(text.inert(one_line(f"warning: the dossier is of the specs, and {doubt}") + "\n"), err=True)
    raise click.exceptions.Exit(EXIT_CODES[report["verdict"]])
