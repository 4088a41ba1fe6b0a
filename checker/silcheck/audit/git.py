"""What git knows of a project."""

import os
import subprocess
from pathlib import Path

from silcheck.audit.dossier import Git


def _git(folder: Path, *arguments: str, index: Path | None = None) -> str | None:
    """A command's output, or None if it fails or there is no git."""
    environment = os.environ | {"GIT_INDEX_FILE": str(index)} if index else None
    try:
        done = subprocess.run(["git", *arguments], cwd=folder, env=environment, capture_output=True, check=True)
    except (OSError, ValueError, subprocess.CalledProcessError):
        return None
    return os.fsdecode(done.stdout).rstrip("\n")


def state(folder: Path) -> Git | None:
    """The commit that a folder is at, and whether anything in it differs from that."""
    if not (commit := _git(folder, "rev-parse", "--verify", "HEAD")):
        return None
    version = (_git(folder, "--version") or "").removeprefix("git version ")
    return Git(version=version, commit=commit, modified=_git(folder, "status", "--porcelain", "--", ".") != "")


def check_out(revision: str, target: Path) -> Path | None:
    """Write a revision's files under `target`, leaving the work tree and the index alone.

    Returns the copy of the working directory, or None if there is no such revision.
    """
    here, index, copy = Path.cwd(), target / "index", target / "tree"
    tree = None if revision.startswith("-") else _git(here, "rev-parse", "--verify", "--quiet", f"{revision}^{{tree}}")
    top, prefix = _git(here, "rev-parse", "--show-toplevel"), _git(here, "rev-parse", "--show-prefix")
    if (
        not tree
        or not top
        or prefix is None
        or _git(Path(top), "read-tree", "--no-sparse-checkout", tree, index=index) is None
    ):
        return None
    if _git(Path(top), "checkout-index", "--all", f"--prefix={copy.as_posix()}/", index=index) is None:
        return None
    return copy / prefix
