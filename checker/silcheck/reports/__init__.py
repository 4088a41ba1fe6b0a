"""Output formats. Each is a module with a `render` that is a pure function of the report."""

from copy import deepcopy
from importlib import import_module

from silcheck.engine.pipeline.results import Results
from silcheck.engine.plugins.hooks import Format
from silcheck.engine.plugins.registry import offered
from silcheck.engine.report.shape import Place, Report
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


def _by_plugin(name: str, report: Report) -> str:
    """The plugin gets a copy, so that it cannot change the verdict."""
    chosen = formats()[name]
    assert chosen
    try:
        return "".join([chosen.render(deepcopy(report))])
    except (Exception, SystemExit) as error:
        raise InputError(
            Problem(f"the format {name} crashed: {type(error).__name__}: {error}", "report it to the plugin's author")
        ) from error


def render(name: str, results: Results, prefix: str = "", *, everything: bool = False) -> str:
    """A run in one format. `prefix` is the project's folder within its repository.

    With `everything`, text gives each warning in full, and a page prints its working.
    """
    if name not in FORMATS:
        return _by_plugin(name, results.report)
    module = import_module(f"{__name__}.{name}")
    report = _moved(results.report, prefix) if prefix and name in REPOSITORY_FORMATS else results.report
    beside: dict[str, dict[str, object]] = {
        "html": {"curves": results.curves, "print_working": everything},
        "text": {"tabulated": results.rows, "ungrouped": everything},
    }
    text: str = module.render(report, **beside.get(name, {}))
    return text


def _moved(report: Report, prefix: str) -> Report:
    from posixpath import normpath

    def within(place: Place) -> Place:
        return {**place, "path": normpath(f"{prefix}/{place['path']}")}

    moved = report.copy()
    moved["findings"] = [each.copy() for each in report["findings"]]
    for finding in moved["findings"]:
        finding["location"] = within(finding["location"])
        if "related" in finding:
            finding["related"] = list(map(within, finding["related"]))
    moved["errors"] = [{**each, "location": each["location"] and within(each["location"])} for each in report["errors"]]
    return moved
