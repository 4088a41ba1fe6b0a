"""Writing files so that a reader, or an interruption, never meets half of one."""

import os
import stat
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path


def write_atomically(path: Path, data: bytes, *, durable: bool = True) -> None:
    """Replace a file's content in one step. A link is followed, and a device or pipe is written in place.

    Unless it is `durable`, a power cut may still damage it.
    """
    try:
        mode: int | None = path.stat().st_mode
    except FileNotFoundError:
        mode = None
    if mode is not None and not stat.S_ISREG(mode):
        path.write_bytes(data)
        return
    path = Path(os.path.realpath(path))
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{os.urandom(8).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(data)
            if durable:
                stream.flush()
                os.fsync(stream.fileno())
        if mode is not None:
            draft.chmod(stat.S_IMODE(mode))
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_together(contents: Mapping[Path, bytes]) -> None:
    """Write all these files, or if anything stops that, leave each as it was."""
    before = {path: path.read_bytes() if path.exists() else None for path in contents}
    absent = {parent for path in contents for parent in path.parents if not parent.exists()}
    begun = []
    try:
        for path, data in contents.items():
            begun.append(path)
            write_atomically(path, data)
    except BaseException:
        for path in begun:
            with suppress(OSError):
                path.unlink() if (old := before[path]) is None else write_atomically(path, old)
        for folder in sorted(absent, reverse=True):
            with suppress(OSError):
                folder.rmdir()
        raise
