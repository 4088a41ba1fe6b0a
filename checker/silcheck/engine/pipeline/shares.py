"""Each spec's share of the long documents, which its worker makes and which waits on disk until they are written.

A large plant's passes and working are too much to move between processes, or to hold in memory, as objects.
"""

import weakref
import zlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import IO, NamedTuple

from silcheck.analysis.functions.curve import Plotted
from silcheck.engine.report.shape import Finding, SpecReport

_MOST_IN_MEMORY = 2**24


class WholeSpec(NamedTuple):
    """All that is known of a valid spec while it is in its worker."""

    report: SpecReport
    findings: Sequence[Finding]
    curves: Callable[[], Mapping[str, Plotted]]
    """Calculates what is plotted of each function."""


Sharer = Callable[[WholeSpec], Iterable[bytes]]
"""Makes a spec's share, in sections that can be read apart. It is a module's function, so that a worker can find it."""
Share = Callable[[int], bytes]
"""Gives one section."""


def name_of(sharer: Sharer) -> str:
    return f"{sharer.__module__}.{sharer.__name__}"


def packed(sharer: Sharer, spec: WholeSpec) -> list[bytes]:
    return [zlib.compress(section, 1) for section in sharer(spec)]


class Spool:
    """A temporary file with no name, which goes when nothing refers to it."""

    @cached_property
    def _file(self) -> IO[bytes]:
        from tempfile import SpooledTemporaryFile

        file = SpooledTemporaryFile(_MOST_IN_MEMORY)  # noqa: SIM115 - it lasts as long as the spool
        weakref.finalize(self, file.close)
        return file

    def keep(self, sections: Iterable[bytes]) -> Share:
        """Store what `packed` gave."""
        spans = [(self._file.seek(0, 2), self._file.write(each)) for each in sections]

        def section(number: int) -> bytes:
            start, size = spans[number]
            self._file.seek(start)
            return zlib.decompress(self._file.read(size))

        return section
