"""Options that several commands share."""

from collections.abc import Callable
from datetime import date
from functools import reduce, wraps
from pathlib import Path
from typing import Any

import click

FILE = click.Path(dir_okay=False, path_type=Path)

paths = click.argument("paths", metavar="[PATH]...", nargs=-1)
output = click.option(
    "--output",
    "-o",
    type=FILE,
    callback=lambda _context, _option, file: file and refuse_inputs(file),
    help="Write to this file.",
)
config = click.option("--config", metavar="FILE", help="The configuration to use, in place of the nearest one.")
jobs = click.option("--jobs", type=click.IntRange(1), metavar="N", help="Cores to use.  [default: as many as pay]")


_OF_A_RUN = {
    "rulesets": click.option("--ruleset", "rulesets", metavar="NAME", multiple=True, help="Run this rule set too."),
    "as_of": click.option(
        "--as-of",
        type=click.DateTime(["%Y-%m-%d"]),
        metavar="DATE",
        callback=lambda _context, _option, moment: moment.date() if moment else date.today(),
        help="The date to judge by, as 2026-12-20.  [default: today]",
    ),
    "strict": click.option("--strict", is_flag=True, help="Let warnings count as errors do."),
    "baseline": click.option("--baseline", metavar="FILE", help="Use this baseline, in place of the configuration's."),
    "no_baseline": click.option("--no-baseline", is_flag=True, help="Use no baseline."),
    "no_cache": click.option("--no-cache", is_flag=True, help="Compute everything afresh."),
    "jobs": jobs,
    "config": config,
}


def request(*, strict: bool = True, baseline: bool = True, cache: bool = False) -> Callable[[Any], Any]:
    """The options of every command that checks a project. It is given them, and any paths, as its `request`."""
    has = {"strict": strict, "baseline": baseline, "no_baseline": baseline, "no_cache": cache}
    names = [name for name in _OF_A_RUN if has.get(name, True)]

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @wraps(command)
        def with_request(**given: Any) -> None:
            from silcheck.engine.pipeline.request import Request

            own = {name: given.pop(name) for name in names}
            own["baseline"] = not own.pop("no_baseline", True) and (own["baseline"] or True)
            own["cache"] = not own.pop("no_cache", True)
            command(request=Request(given.pop("paths", ()), **own), **given)

        return reduce(lambda inner, name: _OF_A_RUN[name](inner), reversed(names), with_request)

    return decorate


def overwrite(text: str) -> Callable[[Any], Any]:
    """`--replace` is its released name, which `import` uses for something else."""
    return click.option("--overwrite", "--replace", "overwrite", is_flag=True, help=text)


def formats(*names: str) -> Callable[[Any], Any]:
    """`--format`, whose default is the first."""
    return click.option(
        "--format", "form", type=click.Choice(names, case_sensitive=False), default=names[0], show_default=True
    )


def simultaneity(default: str) -> Callable[[Any], Any]:
    """`--rule`, by which failures are merged into sets."""
    return click.option(
        "--rule",
        type=click.Choice(["A", "B"], case_sensitive=False),
        default=default,
        show_default=True,
        help="Failures may be one event if within a test interval (A); or, if self-tests found them, 8 days (B).",
    )


def reader(parse: Callable[[str], Any], bare: str = "") -> Callable[[click.Context, click.Parameter, str | None], Any]:
    """An option's callback that reads it as a spec would. `bare` is the unit of a number that has none."""

    def read(_context: click.Context, _option: click.Parameter, text: str | None) -> Any:
        from silcheck.spec.problems import BadValueError

        try:
            return text if text is None else parse(f"{text} {bare}" if bare and text[-1:].isdigit() else text.strip())
        except BadValueError as error:
            raise click.BadParameter("; ".join(filter(None, [error.message, error.remedy]))) from None

    return read


def refuse_inputs(file: Path, *, allowed: str = "") -> Path:
    """A slip on the command line must not put output in the place of a spec, a key, a baseline or a dossier's file."""
    suffix, kind = file.suffix.lower(), None
    if suffix in (".yaml", ".yml", ".toml"):
        kind = "a spec or a configuration"
    elif any(
        (folder / "dossier.sha256").exists() and (folder / "inputs").exists() for folder in file.resolve().parents
    ):
        kind = "part of a dossier"
    elif file.is_file():
        with file.open("rb") as stream:
            start = stream.read(256)
        marks = {
            "a baseline": b'"silcheck_baseline"' in start,
            "a key": start.startswith(b"-----BEGIN"),
            "a model": b"<opsa-mef" in start,
            "a table": suffix in (".csv", ".xlsx"),
        }
        kind = next((name for name, found in marks.items() if found and name != allowed), None)
    if kind:
        raise click.UsageError(f"output is not written to {file.name}, which may be {kind}")
    return file


encoding = click.option("--encoding", metavar="NAME", help="A CSV file's code page, such as cp1251.")
