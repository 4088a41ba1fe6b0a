"""Checking many files, from the cache or on several cores, with the results in the files' order."""

import signal
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing

from silcheck.engine.pipeline.checker import CheckedFile, Checker
from silcheck.engine.pipeline.cores import available_cores
from silcheck.engine.pipeline.request import Request
from silcheck.engine.project.discovery import Candidate
from silcheck.engine.project.policy import Policy
from silcheck.spec.problems import InputError, Problem

Progress = Callable[[int, int], None]
"""Is told how many files are done, and of how many."""
_FILES_A_WORKER = 16
"""With fewer than this each, starting workers costs more than it saves."""
_checker: Checker


def check_all(
    candidates: Sequence[Candidate], policy: Policy, request: Request, progress: Progress | None
) -> Iterator[CheckedFile]:
    """Each file's results."""
    cache = None
    if request.cache:
        from silcheck.engine.pipeline.cache import Cache

        cache = Cache(policy, request)
        cache.tidy()
    kept = [cache.get(each) if cache else None for each in candidates]
    missing = [each for each, found in zip(candidates, kept, strict=True) if found is None]
    with closing(_computed(missing, policy, request)) as computed:
        for done, (candidate, checked) in enumerate(zip(candidates, kept, strict=True), 1):
            if checked is None:
                checked = next(computed)
                if cache:
                    cache.put(candidate, checked)
                if progress:
                    progress(done, len(candidates))
            yield checked


def _computed(candidates: Sequence[Candidate], policy: Policy, request: Request) -> Generator[CheckedFile, None, None]:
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
    signal.signal(signal.SIGTERM, signal.SIG_DFL)  # or the pool could not end this worker when another dies
    _checker = Checker(request.policy(), request)


def _check(candidate: Candidate) -> CheckedFile:
    return _checker.check(candidate)
