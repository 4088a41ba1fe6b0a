"""`silcheck check`"""

import os
from pathlib import Path

import click

from silcheck.cli import options
from silcheck.cli.console import deliver, emit_together, progress, say
from silcheck.engine.pipeline.request import Request
from silcheck.engine.pipeline.results import Results
from silcheck.engine.pipeline.run import run
from silcheck.engine.report.shape import EXIT_CODES
from silcheck.reports import FORMATS, asking, formats, render
from silcheck.reports.text import brief
from silcheck.spec.problems import did_you_mean


@click.command("check")
@options.paths
@click.option(
    "--format",
    "form",
    default="text",
    metavar="FORMAT",
    help=f"One of {', '.join(FORMATS)}, or a plugin's.  [default: text]",
)
@click.option(
    "--output", "-o", metavar="FILE", help="Write the report to this file. HTML may go to a folder, as `report/`."
)
@click.option("--also", metavar="FORMAT=FILE", multiple=True, help="Write the report in another format too.")
@click.option("--all", "everything", is_flag=True, help="Show each warning in full; let a page print its working.")
@click.option("--no-hashes", is_flag=True, help="Let SARIF and Markdown go without hashes, and be as quick as text.")
@options.request(cache=True)
def command(
    request: Request, form: str, output: str | None, also: tuple[str, ...], everything: bool, no_hashes: bool
) -> None:
    """Recompute the specs in each PATH and judge them by the rules.

    A folder is searched for YAML files. With no PATH, the configuration's `paths` are checked, else the working
    directory. Exit status: 0 pass, 1 fail, 2 something could not be checked.
    """
    named = [*map(_split, also), (form, output)]
    folders = {Path(file) for _, file in named if file and (file.endswith(("/", os.sep)) or Path(file).is_dir())}
    wanted = _outputs([(name, None if file is None else Path(file)) for name, file in named], folders)
    request = asking(request, [name for name, _ in wanted], hashes=not no_hashes)
    with progress("files") as counter:
        results = run(request, counter)
    report, prefix = results.report, _within_repository(results.root)
    for name, file in wanted:
        if file and file in folders:
            _write_pages(results, file, everything)
        else:
            deliver(render(name, results, prefix, everything=everything), file, coloured=name == "text")
    if output or (wanted[-1][0] != "text" and report["errors"]):
        say(brief(report), err=True)
    raise click.exceptions.Exit(EXIT_CODES[report["verdict"]])


def _split(pair: str) -> tuple[str, str]:
    name, _, file = pair.partition("=")
    if file in ("", "-"):
        raise click.BadParameter(f"`{pair}` is not like `sarif=report.sarif`", param_hint="--also")
    return name, file


def _write_pages(results: Results, folder: Path, print_working: bool) -> None:
    """The page of a spec that has gone is removed, lest it be read as today's."""
    from silcheck.reports import html

    pages = html.pages(results.report, results.shares(html.share), print_working=print_working)
    emit_together((folder / name, page) for name, page in pages.items())
    for file in folder.glob("spec-*.html"):
        if file.name not in pages and file.is_file() and html.MARK.encode() in file.read_bytes()[:200]:
            file.unlink()
            say(f"removed {file}, whose spec is not in this report\n", err=True)


def _outputs(wanted: list[tuple[str, Path | None]], folders: set[Path]) -> list[tuple[str, Path | None]]:
    files = [file.resolve() for _, file in wanted if file]
    if len(set(files)) < len(files):
        raise click.UsageError("two reports cannot go to one file")
    for file in files:
        options.refuse_inputs(file / "index.html" if file.is_dir() else file)
    for name, target in wanted:
        if target in folders and name.lower() != "html":
            raise click.UsageError(f"{target} is a folder, and only HTML can go to one")
        if name.lower() not in FORMATS and name.lower() not in formats():
            raise click.UsageError(f"unknown format `{name}`; {did_you_mean(name, formats())}")
    return [(name.lower(), file) for name, file in wanted]


def _within_repository(root: Path) -> str:
    root = root.resolve()
    top = next((folder for folder in (root, *root.parents) if (folder / ".git").exists()), root)
    return "" if top == root else root.relative_to(top).as_posix()
