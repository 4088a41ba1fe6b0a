"""`silcheck import`"""

import os
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from silcheck.cli import options
from silcheck.cli.console import emit, say
from silcheck.engine.pipeline.neighbours import Workshop
from silcheck.engine.pipeline.request import project_policy
from silcheck.reports.phrases import one_line
from silcheck.reports.text import inert
from silcheck.sheets.importing import convert
from silcheck.sheets.table import Choices
from silcheck.spec.loading.loader import Invalid
from silcheck.spec.problems import InputError, Problem


def _pairs(_context: click.Context, _option: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    if odd := [each for each in given if "=" not in each]:
        raise click.BadParameter(f"`{odd[0]}` has no `=`")
    return {name.strip(): value.strip() for name, _, value in (each.rpartition("=") for each in given)}


@click.command("import")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=options.FILE)
@click.option(
    "--output",
    required=True,
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    help="Where the specs go.",
)
@click.option(
    "--map",
    "mapping",
    metavar="HEADER=COLUMN",
    multiple=True,
    callback=_pairs,
    help="Read a header or column letter as this, or `ignore` it.",
)
@click.option(
    "--unit",
    "units",
    metavar="COLUMN=UNIT",
    multiple=True,
    callback=_pairs,
    help="The unit of a column's bare numbers.",
)
@click.option(
    "--set",
    "defaults",
    metavar="COLUMN=VALUE",
    multiple=True,
    callback=_pairs,
    help="The value where a column is blank or absent.",
)
@click.option(
    "--replace",
    "replacements",
    metavar="OLD=NEW",
    multiple=True,
    callback=_pairs,
    help="Read cells that hold OLD as NEW; COLUMN:OLD keeps that to one column.",
)
@click.option("--encoding", metavar="NAME", help="A CSV file's code page, such as cp1251.")
def command(
    files: tuple[Path, ...],
    output: Path,
    mapping: dict[str, str],
    units: dict[str, str],
    defaults: dict[str, str],
    replacements: dict[str, str],
    encoding: str | None,
) -> None:
    """Turn CSV or xlsx tables into specs: a register with a row for each subsystem, device lists, and FMEDAs.

    The sheet's own PFD and SIL become claims, so that `silcheck check` audits it. No unit is guessed, and no file is
    overwritten.
    """
    imported = convert(files, Choices(mapping, units, defaults, replacements), encoding)
    say(
        inert(
            "".join(
                f"{one_line(line)}\n" for line in [*imported.mapping, *(f"note: {each}" for each in imported.notes)]
            )
        )
    )
    problems = imported.problems or _invalid(imported.files)
    problems += (
        Problem(f"{output / name} exists", "import into another folder")
        for name in imported.files
        if os.path.lexists(output / name)
    )
    if problems:
        raise InputError(*problems)
    for name, text in imported.files.items():
        emit(text, output / name)
        say(f"wrote {output / name}\n")
    only_devices = list(imported.files) == ["devices.yaml"]
    say("Next: `include` it in a spec\n" if only_devices else f"Next: silcheck check {output}\n")


def _invalid(files: dict[str, str]) -> list[Problem]:
    """What the loader has against the files, before any is written."""
    loader = Workshop(project_policy()).loader
    with TemporaryDirectory() as scratch:
        loader.root = loader.libraries.root = folder = Path(scratch)
        for name, text in files.items():
            (folder / name).write_text(text, "utf-8")
        documents = (each for name in files for each in loader.load(folder / name).documents)
        return [problem for each in documents if isinstance(each, Invalid) for problem in each.problems]
