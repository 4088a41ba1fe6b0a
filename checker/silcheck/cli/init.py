"""`silcheck init`"""

import os
from importlib.resources import files
from pathlib import Path

import click

from silcheck.cli.console import emit, say
from silcheck.engine.project.config import load_config
from silcheck.reports.schemas import schema_text


@click.command("init")
@click.argument("folder", metavar="[DIR]", default=".", type=click.Path(file_okay=False, path_type=Path))
def command(folder: Path) -> None:
    """Start a project: a commented spec that passes, the configuration, and the schema for editors.

    Nothing that exists is overwritten.
    """
    starter = files("silcheck.cli") / "starter"
    contents = {
        "silcheck.toml": (starter / "silcheck.toml").read_text("utf-8"),
        "specs/example.yaml": (starter / "example.yaml.txt").read_text("utf-8"),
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
    say(f"Next: {'' if folder == Path() else f'cd {folder}; '}silcheck check\n")
