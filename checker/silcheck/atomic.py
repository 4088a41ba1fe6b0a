"""Writing files so that a reader, or an interruption, never meets half of one."""

import os
import shutil
import stat
from collections.abc import Iterable
from contextlib import suppress
from itertools import takewhile
from pathlib import Path

Content = bytes | Iterable[bytes]
"""A file's content, whole or in pieces."""


def write_atomically(path: Path, data: Content, *, durable: bool = True) -> None:
    """Replace a file's content in one step. A link is followed, and a device or pipe is written in place.

    Unless it is `durable`, a power cut may still damage it.
    """
    if _is_special(path):
        with path.open("wb") as stream:
            stream.writelines(pieces(data))
        return
    draft = _beside(path := Path(os.path.realpath(path)))
    try:
        _fill(draft, path, data, durable=durable)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_together(contents: Iterable[tuple[Path, Content]]) -> None:
    """Write all these files, or if anything stops that, leave each as it was. One is held in memory at a time."""
    staged: list[tuple[Path, Path, Path]] = []
    absent: set[Path] = set()
    begun = 0
    try:
        for given, data in contents:
            if _is_special(given):
                write_atomically(given, data)
                continue
            path = Path(os.path.realpath(given))
            absent.update(takewhile(lambda folder: not folder.exists(), path.parents))
            staged.append((path, _beside(path), _beside(path)))
            try:
                _fill(staged[-1][1], path, data, durable=True)
            except OSError as error:
                raise OSError(error.errno, error.strerror, str(given)) from error  # the draft's name means nothing
        for path, draft, backup in staged:
            _keep(path, backup)
            begun += 1
            draft.replace(path)
    except BaseException:
        for path, _, backup in staged[:begun]:
            with suppress(OSError):
                backup.replace(path) if backup.exists() else path.unlink()
        raise
    finally:
        for leftover in (each for _, *own in staged for each in own):
            with suppress(OSError):
                leftover.unlink()
        for folder in sorted(absent, reverse=True):
            with suppress(OSError):
                folder.rmdir()  # only an empty one goes


def pieces(data: Content) -> Iterable[bytes]:
    return [data] if isinstance(data, bytes) else data


def _is_special(path: Path) -> bool:
    try:
        return not stat.S_ISREG(path.stat().st_mode)
    except FileNotFoundError:
        return False


def _beside(path: Path) -> Path:
    return path.with_name(f".{os.urandom(8).hex()}.tmp")


def _keep(path: Path, backup: Path) -> None:
    if path.exists():
        try:
            backup.hardlink_to(path)
        except OSError:
            shutil.copy2(path, backup)


def _fill(draft: Path, path: Path, data: Content, *, durable: bool) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with draft.open("xb") as stream:
        stream.writelines(pieces(data))
        if durable:
            stream.flush()
            os.fsync(stream.fileno())
    with suppress(FileNotFoundError):
        draft.chmod(stat.S_IMODE(path.stat().st_mode))
