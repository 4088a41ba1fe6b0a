"""Checking many files on several cores, with the results in the files' order."""

import signal
from collections.abc import Iterator, Sequence

from silcheck.engine.checker import CheckedFile, Checker
from silcheck.engine.cores import available_cores
from silcheck.engine.discovery import Candidate
from silcheck.engine.policy import Policy
from silcheck.engine.request import Request
from silcheck.spec.problems import InputError, Problem

_FILES_A_WORKER = 16
"""With fewer than this each, starting workers costs more than it saves."""
_checker: Checker


def check_all(candidates: Sequence[Candidate], policy: Policy, request: Request) -> Iterator[CheckedFile]:
    """Each file's results."""
    workers = min(request.jobs or min(available_cores(), len(candidates) // _FILES_A_WORKER), len(candidates), 60)
    if workers < 2:
        yield from map(Checker(policy, request).check, candidates)
        return
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    pool = ProcessPoolExecutor(workers, initializer=_start, initargs=(request,))
    try:
        yield from pool.map(_check, candidates, chunksize=max(1, min(8, len(candidates) // (4 * workers))))
    except BrokenExecutor:
        message = "a worker process died, so some files were not checked"
        raise InputError(Problem(message, "it may have run out of memory; try `--jobs 1`")) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start(request: Request) -> None:
    global _checker
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    _checker = Checker(request.policy(), request)


def _check(candidate: Candidate) -> CheckedFile:
    return _checker.check(candidate)
