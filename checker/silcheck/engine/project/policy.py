"""Which rules run on a spec, and with what options and severities."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from datetime import date
from typing import TYPE_CHECKING, Any

from silcheck.engine.judging.active import ActiveRule, Selection, by_default
from silcheck.engine.judging.calendar import Calendar
from silcheck.engine.judging.routes import activated
from silcheck.engine.judging.rule import Route, Rule, RuleSetsOn, code_digest
from silcheck.engine.judging.subjects import UNWAIVABLE
from silcheck.engine.plugins.registry import Registry
from silcheck.engine.project.config import Config
from silcheck.engine.project.tables import Tables
from silcheck.engine.report.provenance import digest
from silcheck.engine.report.shape import Override, SpecReport
from silcheck.spec.model.default_tables import DEFAULT_TABLES
from silcheck.spec.model.document import DEFAULT_STANDARD
from silcheck.spec.problems import InputError, KeyPath, Location, Problem, did_you_mean, quoted
from silcheck.spec.syntax.nodes import Map, items_of, locate
from silcheck.spec.values.scalars import fold

if TYPE_CHECKING:
    from silcheck.engine.packs.loading import LoadedPack


class Policy:
    """The installed rules under a project's configuration. Raises `InputError` if that is wrong."""

    def __init__(
        self, registry: Registry, config: Config, rulesets: Iterable[str] = (), packs: Sequence["LoadedPack"] = ()
    ) -> None:
        self.registry, self.config, self.packs = registry, config, packs
        self.rules = {name: by_default(rule) for name, rule in registry.rules.items()}
        self.tables = Tables(config)
        self._problems = list(self.tables.problems())
        self._selections: dict[tuple[frozenset[str], tuple[str, ...]], Selection] = {}
        self.common = {name for name, ruleset in registry.rulesets.items() if ruleset.always}
        self.fixed_standard = self._fixed_standard()
        for name in config.settings.rulesets:
            self._require(name, config.locate(("rulesets", name)))
        for name in rulesets:
            self._require(name, None)
        for pack in packs:
            self._extend(pack)
        for name, table in config.settings.rules.items():
            self._configure(name, table, _under(config.locate, "rules", name))
        if self._problems:
            raise InputError(*self._problems)
        self.sources = [*filter(None, [config.source]), *(pack.tree.source for pack in packs)]
        self.waivable = {name for name, rule in registry.rules.items() if UNWAIVABLE.isdisjoint(rule.scopes)}
        self._supply_arguments()

    def _supply_arguments(self) -> None:
        settings: dict[type, object] = {type(active.options): active.options for active in self.rules.values()}
        for name, active in self.rules.items():
            own: dict[type, object] = {
                **settings,
                type(active.options): active.options,
                date: date,
                Calendar: Calendar,
                RuleSetsOn: RuleSetsOn,
            }
            arguments = (own[want] if want in own else want() for want in active.rule.wants)
            self.rules[name] = active._replace(arguments=tuple(arguments))

    def _fixed_standard(self) -> str | None:
        if not (name := self.config.settings.standard):
            return None
        known = self.registry.names()["standard"]
        if not (found := next((each for each in known if fold(each) == fold(name)), None)):
            location = self.config.locate(("standard",))
            self._problems.append(Problem(f"unknown standard {quoted(name)}", did_you_mean(name, known), location))
        return found

    def _require(self, name: str, location: Location | None) -> None:
        known = self.registry.rulesets
        if matches := [each for each in known if fold(each) == fold(name)]:
            self.common.add(name if name in known else matches[0])
        else:
            self._problems.append(Problem(f"unknown rule set {quoted(name)}", did_you_mean(name, known), location))

    def _configure(self, name: str, table: Mapping[str, Any], where: Callable[[KeyPath], Location]) -> None:
        if name not in self.rules:
            self._problems.append(Problem(f"unknown rule {quoted(name)}", did_you_mean(name, self.rules), where(())))
            return
        self.rules[name], problems = self.rules[name].changed(table, where)
        self._problems += problems

    def _extend(self, pack: "LoadedPack") -> None:
        for index, name in enumerate(pack.model.extends):
            self._require(name, pack.locate(("extends", index)))
        for name, table in pack.model.tighten.items():
            before, where = self.rules.get(name), _under(pack.locate, "tighten", name)
            self._configure(name, table, where)
            if before and (ruleset := name.partition("/")[0]) not in self.common:
                message = f"{name} is tightened, but its rule set is not turned on"
                self._problems.append(Problem(message, f"add `extends: [{ruleset}]`", where(())))
            for option in self.rules[name].looser_than(before) if before else ():
                remedy = "a pack may only tighten; the project's configuration can set anything"
                self._problems.append(
                    Problem(f"this `{option}` is not stricter than {name} has it", remedy, where((option,)))
                )

    def overrides(self) -> Iterator[Override]:
        """Each setting that differs from the rule's default."""
        for name in sorted(self.tables.own):
            yield Override(rule="tables", option=name, default=DEFAULT_TABLES[name], value=self.tables.data[name])
        for name in sorted(
            {*self.config.settings.rules, *(name for pack in self.packs for name in pack.model.tighten)}
        ):
            active, default = self.rules[name], by_default(self.rules[name].rule)
            before = {"severity": default.severity, **default.option_values()}
            for option, value in {"severity": active.severity, **active.option_values()}.items():
                if value != before[option]:
                    yield Override(rule=name, option=option, default=before[option], value=value)

    def running(self, names: Collection[str]) -> Iterator[Rule]:
        """The rules of these sets, and those that run whichever sets are on."""
        for name, ruleset in sorted(self.registry.rulesets.items()):
            yield from (rule for rule in ruleset.rules if rule.always or name in names)

    def ran(self, specs: Iterable[SpecReport]) -> set[tuple[str | None, str]]:
        """Each of these specs' ids, with the id of each rule that ran on it."""
        return {(spec["id"], rule.id) for spec in specs for rule in self.running(spec["rulesets"])}

    def select(self, names: Iterable[str], standard: str | None = None) -> Selection:
        """The rules of these sets and of those that every spec gets, with the routes that a standard leaves."""
        chosen = frozenset(self.common.union(names))
        barred = tuple(self.registry.rulesets[standard].barred_routes) if standard else ()
        if (chosen, barred) not in self._selections:
            by_scope: dict[str, list[ActiveRule]] = {}
            facts: dict[str, object] = {"tables": self.tables.data}
            for rule in self.running(chosen):
                active = self.rules[rule.id]
                for scope in rule.scopes:
                    by_scope.setdefault(scope, []).append(active)
                facts[rule.id] = [code_digest(rule), active.severity, active.option_values()]
            offered = (route for name in sorted(chosen) for route in self.registry.rulesets[name].routes)
            routes = (
                activated(each, self.rules[each.rule.id].options, barred=each.name in barred)
                for each in offered
                if isinstance(each, Route)
            )
            self._selections[chosen, barred] = Selection(tuple(sorted(chosen)), by_scope, digest(facts), tuple(routes))
        return self._selections[chosen, barred]

    def standard(self, stated: str | None) -> str:
        """The standard of a spec that states this one, or none."""
        return stated or self.fixed_standard or DEFAULT_STANDARD

    def problems_in(self, spec: Map) -> Iterator[Problem]:
        """What a spec asks for that the project does not allow. The spec need not be valid otherwise."""
        standard, fixed = self.standard(str(spec.get("standard", "")).strip()), self.fixed_standard
        if fixed and fold(standard) != fold(fixed):
            message = f"the standard is {quoted(standard)}, but the project's configuration fixes `{fixed}`"
            yield Problem(message, "remove `standard`", locate(spec, ("standard",)), "standard")
        on = {fold(str(name).strip()) for name in (standard, *items_of(spec, "rulesets"), *self.common)}
        routes = self.registry.routes.items()
        off = {fold(route): sets[0] for route, sets in routes if on.isdisjoint(map(fold, sets))}
        for i, function in enumerate(items_of(spec, "functions")):
            for j, subsystem in enumerate(items_of(function, "subsystems")):
                route = subsystem.get("route") if isinstance(subsystem, Map) else None
                if isinstance(route, str) and (name := off.get(fold(route.strip()))):
                    message = f"`route: {route}` is judged by the rule set {name}, which is off"
                    remedy = f"add `{name}` to `rulesets`, or choose another route"
                    yield Problem(message, remedy, locate(spec, ("functions", i, "subsystems", j, "route")), "route")


def _under(locate: Callable[[KeyPath], Location], *prefix: str) -> Callable[[KeyPath], Location]:
    return lambda path: locate((*prefix, *path))
