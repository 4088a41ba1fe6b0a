"""The hooks that a plugin may implement."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import pluggy

from silcheck.engine.judging.rule import RuleSet
from silcheck.engine.report.shape import Report

GROUP = "silcheck"
"""The entry-point group that names plugin modules."""

hookspec = pluggy.HookspecMarker(GROUP)
hookimpl = pluggy.HookimplMarker(GROUP)


class Format(NamedTuple):
    """An output format for `--format` and `--also`. `render` is given the JSON report as data."""

    name: str
    render: Callable[[Report], str]


class Extension(NamedTuple):
    """The JSON Schema of what specs may hold under `extensions.<key>`."""

    key: str
    schema: Mapping[str, Any]


@hookspec
def silcheck_formats() -> Iterable[Format]:
    """The plugin's output formats."""
    raise NotImplementedError


@hookspec
def silcheck_extensions() -> Iterable[Extension]:
    """The schemas of the plugin's own data."""
    raise NotImplementedError


@hookspec
def silcheck_rulesets() -> Iterable[RuleSet]:
    """The plugin's rule sets."""
    raise NotImplementedError
