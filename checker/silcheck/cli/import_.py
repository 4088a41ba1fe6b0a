"""`silcheck import`"""

from datetime import date
from pathlib import Path

import click

from silcheck.cli import options
from silcheck.cli.console import emit_together, say
from silcheck.engine.changes.compare import compare
from silcheck.engine.pipeline.neighbours import Workshop
from silcheck.engine.pipeline.request import Request, project_policy
from silcheck.engine.pipeline.run import run
from silcheck.engine.project.config import ImportSettings
from silcheck.engine.project.policy import Policy
from silcheck.reports.diff import as_text
from silcheck.reports.phrases import one_line
from silcheck.reports.text import inert
from silcheck.sheets.choices import Choices
from silcheck.sheets.currency import behind, outdated
from silcheck.sheets.importing import convert
from silcheck.sheets.settings import with_import
from silcheck.sheets.updating import RECORD, texts_for
from silcheck.spec.loading.loader import Invalid
from silcheck.spec.loading.paths import relative_name
from silcheck.spec.problems import InputError
from silcheck.spec.syntax.source import drafted


def _pairs(_context: click.Context, _option: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    if odd := [each for each in given if "=" not in each]:
        raise click.BadParameter(f"`{odd[0]}` has no `=`")
    return {name.strip(): value.strip() for name, _, value in (each.rpartition("=") for each in given)}


@click.command("import")
@click.argument("files", metavar="[FILE]...", nargs=-1, type=options.FILE)
@click.option(
    "--output",
    "-o",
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
    help="Read a header or column letter as this, or `ignore` it. `SHEET!` before it names one sheet.",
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
@click.option("--sheet", "sheets", metavar="NAME", multiple=True, help="Read this sheet.  [default: all]")
@options.encoding
@click.option("--save", is_flag=True, help="Keep these files and flags in the configuration, for the next import.")
@click.option("--check", is_flag=True, help="Write nothing, and exit 1 if the specs are behind the workbook.")
@options.config
def command(
    files: tuple[Path, ...],
    output: Path | None,
    mapping: dict[str, str],
    units: dict[str, str],
    defaults: dict[str, str],
    replacements: dict[str, str],
    sheets: tuple[str, ...],
    encoding: str | None,
    save: bool,
    check: bool,
    config: str | None,
) -> None:
    """Turn workbooks and CSV files into specs: registers, device lists, FMEDAs and hazard studies.

    The sheet's own PFD and SIL become claims, so that `silcheck check` audits it. No unit is guessed. Importing a
    revised workbook updates its specs in place; no other file is overwritten.
    """
    policy = project_policy(config)
    root, saved = policy.config.root, policy.config.settings.importing or ImportSettings.model_construct()
    output, own_files = output or (root / saved.output if saved.output else None), [root / each for each in saved.files]
    if files and output and saved.output and output.resolve() != (root / saved.output).resolve():
        saved = ImportSettings.model_construct()  # those are another workbook's
    if not (paths := [*files] or own_files) or not output:
        raise click.UsageError("name a FILE and `--output DIR`")
    choices = Choices(
        saved.map | mapping,
        saved.unit | units,
        saved.set | defaults,
        saved.replace | replacements,
        sheets or saved.sheets,
        encoding or saved.encoding,
    )
    if check:
        names = outdated(paths, output, choices, policy.tables.levels())
        say(inert(one_line(behind(names, paths) if names else "the specs agree with the workbook") + "\n"))
        raise click.exceptions.Exit(int(bool(names)))
    imported = convert(paths, choices, policy.tables.levels())
    notes, texts = imported.notes, {}
    try:
        if imported.problems:
            raise InputError(*imported.problems)
        texts = texts_for(output, imported.files, ", ".join(path.name for path in paths), notes)
    finally:
        say(inert("".join(f"{one_line(line)}\n" for line in [*imported.mapping, *(f"note: {each}" for each in notes)])))
    _validate(texts, output, policy)
    written = {output / name: text for name, text in texts.items()}
    if save:
        name = policy.config.source.name if policy.config.source else "silcheck.toml"
        written[root / name] = with_import(policy.config, _settings(paths, output, choices, root))
    request = Request((str(output),), date.today(), config=config)
    before = run(request).report if any((output / name).exists() for name in texts if name != RECORD) else None
    emit_together(written.items())
    say("".join(f"wrote {_near(path)}\n" for path in written if path.name != RECORD))
    if before and "error" not in (before["verdict"], (after := run(request).report)["verdict"]):
        say(f"\n{as_text(compare(before, after))}\n")
    only_devices = list(imported.files) == ["devices.yaml"]
    say("Next: `include` it in a spec\n" if only_devices else f"Next: silcheck check {_near(output)}\n")


def _near(path: Path) -> str:
    return relative_name(path.absolute(), Path.cwd())


def _settings(paths: list[Path], output: Path, choices: Choices, root: Path) -> dict[str, object]:
    files, folder = [relative_name(each.absolute(), root) for each in paths], relative_name(output.absolute(), root)
    mapping, units, defaults, replacements, sheets, encoding = choices
    flags = {"map": mapping, "unit": units, "set": defaults, "replace": replacements}
    return {"files": files, "output": folder, "sheets": sheets, "encoding": encoding, **flags}


def _validate(texts: dict[str, str], output: Path, policy: Policy) -> None:
    """Raises what the loader has against the files, before any is written."""
    loader = Workshop(policy).loader
    drafts = {(output / name).absolute(): text.encode() for name, text in texts.items() if name != RECORD}
    with drafted(drafts):
        documents = [each for path in drafts for each in loader.load(path, project=Path(path.anchor)).documents]
    if problems := [problem for each in documents if isinstance(each, Invalid) for problem in each.problems]:
        raise InputError(*dict.fromkeys(problems))
