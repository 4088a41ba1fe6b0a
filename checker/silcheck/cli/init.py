"""`silcheck init`"""

import os
from datetime import date, timedelta
from importlib.resources import files
from pathlib import Path

import click

from silcheck.cli.console import emit, say
from silcheck.engine.project.config import load_config
from silcheck.reports.schemas import schema_text

_SPECS = ("equipment", "example", "hazards")


@click.command("init")
@click.argument("folder", metavar="[DIR]", default=".", type=click.Path(file_okay=False, path_type=Path))
@click.option("--workbook", is_flag=True, help="Write an empty workbook to fill in, in place of the example plant.")
def command(folder: Path, workbook: bool) -> None:
    """Start a project: a small plant that passes, the configuration, and the schema for editors.

    Nothing that exists is overwritten.
    """
    starter = files("silcheck.cli") / "starter"
    lately = (date.today().replace(day=1) - timedelta(1)).replace(day=1).isoformat()
    texts = {name: (starter / f"{name}.yaml.txt").read_text("utf-8") for name in _SPECS}
    specs = {f"specs/{name}.yaml": text.replace("LAST_MONTH", lately) for name, text in texts.items()}
    if existing := {name: text for name, text in specs.items() if os.path.lexists(folder / name)}:
        specs = existing  # they refer to one another, so none is added beside a file of the user's
    contents: dict[str, str | bytes] = {
        "silcheck.toml": (starter / "silcheck.toml").read_text("utf-8"),
        **({"register.xlsx": _workbook()} if workbook else specs),
        "spec.schema.json": schema_text("spec"),
    }
    if not (folder / "silcheck.toml").exists() and load_config(None, folder.absolute(), folder.absolute()).source:
        del contents["silcheck.toml"]
        say("kept    pyproject.toml, which configures silcheck\n")
    for name, text in contents.items():
        if os.path.lexists(folder / name):
            say(f"kept    {name}\n")
        else:
            emit(text, folder / name)
            say(f"wrote   {name}\n")
    step = "import register.xlsx --output specs, once it is filled in" if workbook else "check"
    say(f"Next: {'' if folder == Path() else f'cd {folder}; '}silcheck {step}\n")


def _workbook() -> bytes:
    from silcheck.sheets.restating import blank_sheets
    from silcheck.sheets.saving import as_xlsx

    return as_xlsx(blank_sheets())
