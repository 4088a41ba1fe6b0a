"""Output formats. Each is a module with a `render` that is a pure function of the report.

The long ones have a `stream` instead, which puts the specs' shares together.
"""

from collections.abc import Callable, Collection, Iterator
from importlib import import_module
from posixpath import normpath

from silcheck.engine.pipeline.request import Request
from silcheck.engine.pipeline.results import Results
from silcheck.engine.pipeline.streaming import every_finding, hashed_share
from silcheck.engine.plugins.hooks import Format
from silcheck.engine.plugins.registry import offered
from silcheck.engine.report.shape import Finding, Place, Report
from silcheck.spec.problems import InputError, Problem

FORMATS = ("text", "json", "sarif", "junit", "gitlab", "github", "markdown", "html")
REPOSITORY_FORMATS = ("sarif", "junit", "gitlab", "github")
"""Those whose readers want paths from the repository's root."""


def formats() -> dict[str, Format | None]:
    """Every format: None for ours, and the plugins'."""
    found: dict[str, Format | None] = dict.fromkeys(FORMATS)
    for owner, each in offered("silcheck_formats", Format):
        if each.name.lower() in found:
            raise InputError(Problem(f"{owner} defines the format {each.name} a second time", "rename or remove it"))
        found[each.name.lower()] = each
    return found


def asking(request: Request, names: Collection[str], *, hashes: bool = True) -> Request:
    """The request for a run that does no more than these formats need."""
    if {*names} <= {"text", "github", "gitlab", *(() if hashes else ("sarif", "markdown"))}:
        return request._replace(brief=True, tabulate=import_module(f"{__name__}.text").tabulate)
    modules = {name if name in FORMATS else "json" for name in names} & {"html", "json"}
    sharers = (import_module(f"{__name__}.{name}").share for name in sorted(modules))
    return request._replace(sharers=(hashed_share, *sharers))


def _by_plugin(name: str, report: Report) -> str:
    chosen = formats()[name]
    assert chosen
    try:
        return "".join([chosen.render(report)])
    except (Exception, SystemExit) as error:
        raise InputError(
            Problem(f"the format {name} crashed: {type(error).__name__}: {error}", "report it to the plugin's author")
        ) from error


def render(name: str, results: Results, prefix: str = "", *, everything: bool = False) -> str | Iterator[bytes]:
    """A run in one format. `prefix` is the project's folder within its repository.

    With `everything`, text gives each warning in full, and a page prints its working.
    """
    if name not in FORMATS:
        return _by_plugin(name, import_module(f"{__name__}.json").whole(results))
    module, report = import_module(f"{__name__}.{name}"), results.report
    if prefix and name in REPOSITORY_FORMATS:
        report = report.copy()
        report["findings"] = [_moved(each, prefix) for each in report["findings"]]
        report["errors"] = [
            {**x, "location": x["location"] and _within(x["location"], prefix)} for x in report["errors"]
        ]
    makers: dict[str, Callable[[], str | Iterator[bytes]]] = {
        "text": lambda: module.render(report, results.rows, ungrouped=everything),
        "markdown": lambda: module.render(report, results.rows),
        "json": lambda: module.stream(results),
        "html": lambda: module.stream(report, results.shares(module.share), print_working=everything),
        "junit": lambda: module.stream(report, (_moved(each, prefix) for each in every_finding(results))),
    }
    return makers.get(name, lambda: module.render(report))()


def _moved(finding: Finding, prefix: str) -> Finding:
    if not prefix:
        return finding
    moved: Finding = {**finding, "location": _within(finding["location"], prefix)}
    if "related" in finding:
        moved["related"] = [_within(each, prefix) for each in finding["related"]]
    return moved


def _within(place: Place, prefix: str) -> Place:
    return {**place, "path": normpath(f"{prefix}/{place['path']}")}
