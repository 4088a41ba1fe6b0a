"""Loading plugins, ours among them, and collecting what they offer."""

import sys
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.metadata import entry_points
from typing import Any

import pluggy

from silcheck.engine.judging.rule import Route, Rule, RuleSet
from silcheck.engine.plugins import hooks
from silcheck.engine.report.shape import Tool
from silcheck.spec.problems import InputError, Problem


class Registry:
    """Every known rule set and rule, by name."""

    def __init__(self, rulesets: Iterable[tuple[str, RuleSet]], plugins: Iterable[Tool] = ()) -> None:
        """Each rule set comes with the name of what offers it."""
        self.plugins = list(plugins)
        self.rulesets: dict[str, RuleSet] = {}
        self.rules: dict[str, Rule] = {}
        self.owners: dict[str, str] = {}
        self.routes: dict[str, list[str]] = {}
        """The rule sets that judge each route."""
        for owner, ruleset in sorted(rulesets, key=lambda pair: (pair[1].name, pair[0])):
            self._add(owner, ruleset)
        if not any("input" in rule.scopes for rule in self.rules.values()):
            raise InputError(Problem("the built-in rules are not installed", "reinstall silcheck"))

    def _add(self, owner: str, ruleset: RuleSet) -> None:
        for rule in ruleset.rules:
            if not isinstance(rule, Rule) or not rule.id.startswith(f"{ruleset.name}/"):
                message = f"{owner} has {getattr(rule, 'id', rule)} in the rule set {ruleset.name}"
                raise InputError(Problem(message, f"make it with `@rule` and an id that starts with `{ruleset.name}/`"))
            if rule.id in self.rules:
                message = f"the rule id {rule.id} is defined twice: by {self.owners[rule.id]} and by {owner}"
                raise InputError(Problem(message, "rename or remove one"))
            self.rules[rule.id], self.owners[rule.id] = rule, owner
        if ruleset.name in self.rulesets:
            message = f"the rule set {ruleset.name} is defined twice: by {self.owners[ruleset.name]} and by {owner}"
            raise InputError(Problem(message, "rename or remove one"))
        self.rulesets[ruleset.name], self.owners[ruleset.name] = ruleset, owner
        for route in (each for each in ruleset.routes if not isinstance(each, str)):
            if not (isinstance(route, Route) and route.rule in ruleset.rules):
                message = f"{owner} has a route in the rule set {ruleset.name} that none of its rules judges"
                raise InputError(Problem(message, "make it with `Route`, and list its rule in the set"))
            self.routes.setdefault(route.name, []).append(ruleset.name)

    def names(self) -> dict[str, list[str]]:
        """What a spec may name, by kind."""
        standards = [name for name, ruleset in self.rulesets.items() if ruleset.standard]
        return {"rule set": list(self.rulesets), "standard": standards, "route": list(self.routes)}


@cache
def _plugins() -> tuple[pluggy.PluginManager, tuple[Tool, ...]]:
    manager = pluggy.PluginManager(hooks.GROUP)
    manager.add_hookspecs(hooks)
    versions = {}
    for entry in sorted(entry_points(group=hooks.GROUP), key=lambda entry: (entry.name, entry.value)):
        try:
            manager.register(entry.load(), entry.name)
            manager.check_pending()
        except (Exception, SystemExit) as error:
            raise _failure(entry.name, error) from error
        if entry.dist and entry.value != "silcheck_rules":
            versions[entry.dist.name] = entry.dist.version
    return manager, tuple(Tool(name=name, version=version) for name, version in sorted(versions.items()))


def plugin_packages() -> list[str]:
    """The top-level package of each plugin."""
    names = (getattr(each, "__name__", None) or type(each).__module__ for each in _plugins()[0].get_plugins())
    return sorted({name.partition(".")[0] for name in names} & sys.modules.keys())


def offered(hook: str, kind: type[Any]) -> Iterator[tuple[str, Any]]:
    """What each plugin gives for a hook, with the plugin's name."""
    for implementation in getattr(_plugins()[0].hook, hook).get_hookimpls():
        try:
            items = list(implementation.function())
            if not all(isinstance(item, kind) for item in items):
                raise TypeError(f"{hook} must return a list of {kind.__name__}")
        except (Exception, SystemExit) as error:
            raise _failure(implementation.plugin_name, error) from error
        yield from ((f"plugin {implementation.plugin_name}", item) for item in items)


def installed(packs: Iterable[tuple[str, RuleSet]] = ()) -> Registry:
    """The rule sets of every installed plugin, and of these packs. Raises `InputError` if one fails to load."""
    return Registry([*offered("silcheck_rulesets", RuleSet), *packs], _plugins()[1])


def _failure(plugin: str, error: BaseException) -> InputError:
    message = f"the plugin {plugin} failed to load: {type(error).__name__}: {error}"
    return InputError(Problem(message, "repair or uninstall it"))


def closed_names() -> dict[str, list[str]]:
    """The standards and routes that are installed. Packs add rule sets, but neither of these."""
    return {kind: names for kind, names in installed().names().items() if kind != "rule set"}
