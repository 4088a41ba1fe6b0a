"""`silcheck export`"""

from pathlib import Path

import click

from silcheck.cli import options
from silcheck.cli.console import emit, or_stop, say
from silcheck.engine.pipeline.neighbours import Workshop
from silcheck.engine.pipeline.request import Request
from silcheck.engine.pipeline.run import run
from silcheck.reports.text import brief
from silcheck.sheets import exporting
from silcheck.sheets.importing import RESULTS
from silcheck.sheets.restating import sheets_of
from silcheck.sheets.saving import as_csv, as_xlsx


@click.command("export")
@options.paths
@click.option("--output", "-o", required=True, type=options.FILE, help="An .xlsx or .csv file.")
@click.option(
    "--table",
    type=click.Choice(["register", *(name.lower().replace(" ", "-") for name in RESULTS)]),
    default="register",
    show_default=True,
    help="Which one a CSV file holds.",
)
@options.overwrite("Write over the file if it exists.")
@options.request()
def command(request: Request, output: Path, table: str, overwrite: bool) -> None:
    """Write the register, the figures, the findings and the plant's tables as a workbook, or one of them as CSV.

    `silcheck import` reads the register back. It exits 0 once the file is written, whatever the verdict.
    """
    if output.suffix.lower() not in (".xlsx", ".csv"):
        raise click.BadParameter("its name must end in .xlsx or .csv", param_hint="--output")
    if output.exists() and not overwrite:
        raise click.UsageError(f"{output} exists; pass --overwrite to write over it")
    options.refuse_inputs(output, allowed="a table")
    results = run(request)
    report, loader = or_stop(results.report), Workshop(request.policy()).loader
    files = dict.fromkeys(results.root / spec["path"] for spec in report["specs"])
    specs = [spec.model for file in files for spec in loader.load(file, project=Path(file.anchor)).specs]
    tables = {
        **sheets_of(specs, report, one_sheet=output.suffix.lower() == ".csv"),
        "Figures": exporting.figures(report),
        "Findings": exporting.findings(report),
        **exporting.plant(report),
    }
    emit(
        as_xlsx(tables) if output.suffix.lower() == ".xlsx" else as_csv(tables[table.capitalize().replace("-", " ")]),
        output,
    )
    say(f"wrote {output}\n{brief(report)}")
