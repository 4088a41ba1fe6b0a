"""Writing to the terminal or a file."""

import os
import signal
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from silcheck.atomic import Content, pieces, write_atomically, write_together
from silcheck.engine.report.shape import Report
from silcheck.spec.problems import InputError, Problem


def say(text: str, *, err: bool = False) -> None:
    """Text for people: in the console's encoding, and in colour on a terminal unless NO_COLOR is set."""
    colour = False if os.environ.get("NO_COLOR") else True if os.environ.get("FORCE_COLOR") else None
    try:
        click.echo(text, nl=False, err=err, color=colour)
    except OSError as error:
        _lost_output(error)


def emit(data: str | Content, file: Path | None = None) -> None:
    """A document, as UTF-8 whatever the locale, to a file or standard output."""
    data = data.encode(errors="replace") if isinstance(data, str) else data
    if file is None or str(file) == "-":
        try:
            for piece in pieces(data):
                click.echo(piece, nl=False)
        except OSError as error:
            _lost_output(error)
        return
    try:
        write_atomically(file, data)
    except OSError as error:
        raise InputError(Problem(f"cannot write {file}: {error.strerror}", "check the folder and the disk")) from None


def emit_together(texts: Iterable[tuple[Path, str | Content]]) -> None:
    """Several files, all or none."""
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        write_together((path, x.encode(errors="replace") if isinstance(x, str) else x) for path, x in texts)
    except OSError as error:
        raise InputError(
            Problem(f"cannot write {error.filename}: {error.strerror}", "check the folder and the disk")
        ) from None
    finally:
        signal.signal(signal.SIGTERM, previous)


def deliver(text: str | Content, file: Path | None, *, coloured: bool) -> None:
    """Output to a file or standard output. Only a terminal gets the colours of `coloured` text."""
    if not (coloured and isinstance(text, str)):
        emit(text, file)
    elif file:
        emit(click.unstyle(text), file)
    else:
        say(text)


@contextmanager
def progress(noun: str, total: int | None = None) -> Iterator[Callable[..., None]]:
    """A function to tell how many are done, and of how many. On a terminal, a run that lasts then shows a counter."""
    due, shown = time.monotonic() + 0.5, False

    def report(done: int, of: int | None = total) -> None:
        nonlocal due, shown
        if time.monotonic() >= due and sys.stderr.isatty():
            say(f"\r{done:,} of {of:,} {noun}", err=True)
            due, shown = time.monotonic() + 0.1, True

    try:
        yield report
    finally:
        if shown:
            say(f"\r{' ' * 40}\r", err=True)


def or_stop(report: Report) -> Report:
    """The report, unless something could not be checked: then say what, and exit 2."""
    if report["verdict"] == "error":
        from silcheck.reports.text import render

        valid = {spec["id"] for spec in report["specs"]}
        say(
            render(
                {**report, "specs": [], "findings": [each for each in report["findings"] if each["spec"] not in valid]}
            ),
            err=True,
        )
        raise click.exceptions.Exit(2)
    return report


def _lost_output(error: OSError) -> None:
    """A reader that has seen enough, such as `head`, leaves the verdict standing. A full disk does not."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    if not isinstance(error, BrokenPipeError):
        raise InputError(Problem(f"cannot write the output: {error.strerror}")) from None


def complain(error: Exception) -> None:
    """Say on standard error why a command stopped."""
    from silcheck.engine.report.places import as_error
    from silcheck.reports.text import inert, run_error

    if isinstance(error, InputError):
        problems = error.problems
    elif isinstance(error, OSError):
        problems = (Problem(f"{error.filename}: {error.strerror}" if error.filename else str(error)),)
    elif isinstance(error, MemoryError):
        problems = (Problem("out of memory", "check fewer or smaller files at a time"),)
    else:
        remedy = "this is a fault in silcheck; SILCHECK_DEBUG=1 shows where"
        problems = (Problem(f"internal error: {type(error).__name__}: {error}", remedy),)
    say(inert("\n\n".join(run_error(as_error(problem)) for problem in problems) + "\n"), err=True)
