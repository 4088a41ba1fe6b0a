"""`silcheck schema`"""

from pathlib import Path

import click

from silcheck.cli import options
from silcheck.cli.console import emit
from silcheck.reports.schemas import SCHEMAS, schema_text


@click.command("schema")
@click.argument("kind", type=click.Choice(list(SCHEMAS)), default="spec")
@options.output
def command(kind: str, output: Path | None) -> None:
    """Print the JSON Schema of a spec (the default) or of another of silcheck's files."""
    emit(schema_text(kind), output)
