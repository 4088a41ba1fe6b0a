"""Doing a checker's work on many files, on several cores where that pays, with the results in order."""

import signal
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from itertools import chain
from typing import TYPE_CHECKING, Any, TypeVar

from silcheck.engine.pipeline.checker import Checker
from silcheck.engine.pipeline.cores import available_cores
from silcheck.engine.pipeline.request import Request
from silcheck.engine.project.policy import Policy
from silcheck.spec.problems import InputError, Problem

if TYPE_CHECKING:
    from concurrent.futures import ProcessPoolExecutor

T = TypeVar("T")
R = TypeVar("R")
_FILES_A_WORKER = 16
"""With fewer than this each, starting workers costs more than it saves."""
_checker: Checker


class Workers:
    """The processes start when they are first worth it, and last until `close`."""

    def __init__(self, policy: Policy, request: Request) -> None:
        self.policy, self.request = policy, request
        self._pool: ProcessPoolExecutor | None = None

    @cached_property
    def _own(self) -> Checker:
        return Checker(self.policy, self.request)

    def map(self, work: Callable[[Checker, T], R], items: Sequence[T], kin: Callable[[T], object] = id) -> Iterator[R]:
        """Neighbours of the same `kin` go to one worker, if they are not too many."""
        count = min(self.request.jobs or min(available_cores(), len(items) // _FILES_A_WORKER), len(items), 60)
        if count < 2:
            yield from (work(self._own, each) for each in items)
            return
        from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

        self._pool = self._pool or ProcessPoolExecutor(count, initializer=_start, initargs=(self.request,))
        try:
            batches = _batches(items, kin, max(1, min(6, len(items) // (8 * count))))
            yield from chain.from_iterable(self._pool.map(partial(_do, work), batches))
        except BrokenExecutor:
            message = "a worker process died, so some files were not checked"
            raise InputError(Problem(message, "it may have run out of memory; try `--jobs 1`")) from None

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)


def _start(request: Request) -> None:
    global _checker
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    signal.signal(signal.SIGTERM, signal.SIG_DFL)  # or the pool could not end this worker when another dies
    _checker = Checker(request.policy(), request)


def _batches(items: Sequence[T], kin: Callable[[T], object], size: int) -> list[list[T]]:
    batches: list[list[T]] = [[]]
    for item in items:
        if len(last := batches[-1]) >= 4 * size or (len(last) >= size and kin(item) != kin(last[-1])):
            batches.append([])
        batches[-1].append(item)
    return batches


def _do(work: Callable[[Checker, Any], R], items: Sequence[Any]) -> list[R]:
    return [work(_checker, item) for item in items]
