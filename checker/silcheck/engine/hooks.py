"""The hooks that a plugin may implement."""

from collections.abc import Iterable

import pluggy

from silcheck.engine.rule import RuleSet

GROUP = "silcheck"
"""The entry-point group that names plugin modules."""

hookspec = pluggy.HookspecMarker(GROUP)
hookimpl = pluggy.HookimplMarker(GROUP)


@hookspec
def silcheck_rulesets() -> Iterable[RuleSet]:
    """The plugin's rule sets."""
    raise NotImplementedError
