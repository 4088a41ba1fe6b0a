"""Paths: as reports give them, and as a spec may name them."""

import os
from pathlib import Path

from silcheck.spec.problems import Location, Problem, closest, quoted
from silcheck.spec.syntax.source import exists


def relative_name(path: Path, root: Path) -> str:
    """A path as reports give it: from the project's folder, with forward slashes."""
    try:
        name = os.path.relpath(path, root).replace(os.sep, "/")
    except ValueError:  # on another drive
        name = path.as_posix()
    return os.fsencode(name).decode(errors="replace")


def is_inside(path: Path | str, folder: Path) -> bool:
    """Whether a path is in a folder once every link is followed."""
    return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder))


def reach(name: str, folder: Path, project: Path, here: Location) -> Path | Problem:
    """The file that a spec names, if that exists inside the project."""
    path = Path(os.path.normpath(folder / name.strip().replace("\\", "/").replace("\0", "?")))
    if not is_inside(path, project):
        remedy = "move it inside; the project is the configuration's folder, else the working directory"
        return Problem(f"cannot include {quoted(name)}: it is outside the project", remedy, here)
    if not exists(path):
        match = closest(path.name, (file.name for file in folder.glob("*.*")))
        remedy = f"did you mean `{match}`?" if match else "give its path from this file's folder"
        return Problem(f"cannot include {quoted(name)}: there is no such file", remedy, here)
    return path
