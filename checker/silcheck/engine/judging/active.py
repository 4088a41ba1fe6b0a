"""A rule as a project has set it, and the setting of it."""

from collections.abc import Callable, Iterator, Mapping
from datetime import date
from typing import Annotated, Any, NamedTuple, get_args

from silcheck.analysis.subsystems.architecture import ActiveRoute
from silcheck.engine.judging.calendar import Calendar
from silcheck.engine.judging.rule import Options, Rule
from silcheck.engine.report.shape import Cited, RuleReport, Severity
from silcheck.spec.model.record import Record, key, stated, validate
from silcheck.spec.problems import KeyPath, Location, Problem
from silcheck.spec.values.scalars import choice, value_of


class _Grading(Record):
    severity: Annotated[Severity, choice(Severity)] | None = key("How much a failure counts.")


class ActiveRule(NamedTuple):
    """A rule with its severity and options."""

    rule: Rule
    severity: Severity
    options: Options | None
    arguments: tuple[object, ...] = ()
    """What it is given after its subject, with a type standing for what only the run knows."""

    def option_values(self) -> dict[str, Any]:
        options = self.options
        return {name: stated(getattr(options, name)) for name in type(options).model_fields} if options else {}

    def describe(self) -> RuleReport:
        rule = self.rule
        return RuleReport(
            id=rule.id,
            severity=self.severity,
            summary=rule.summary,
            description=rule.description,
            citations=[Cited(source=source, clause=clause) for source, clause in rule.citations],
            options=self.option_values(),
            dated=date in rule.wants or Calendar in rule.wants or "waiver" in rule.scopes,
        )

    def changed(
        self, table: Mapping[str, Any], where: Callable[[KeyPath], Location]
    ) -> tuple["ActiveRule", list[Problem]]:
        """The rule with these settings, and what is wrong with them. A table set in part keeps its other rows."""
        rule, options = self.rule, self.options
        if "input" in rule.scopes:
            return self, [Problem(f"{rule.id} cannot be configured", "remove these settings", where(()))]
        own = {option: value for option, value in table.items() if option in _Grading.model_fields or not options}
        grading, problems = validate(_Grading, own, where)
        if options and (given := {option: value for option, value in table.items() if option not in own}):
            new, wrong = validate(type(options), given, where)
            problems += wrong
            values = {name: getattr(new, name) for name in (new.model_fields_set if new else ())}
            merged = {name: getattr(options, name) | rows for name, rows in values.items() if isinstance(rows, dict)}
            options = options.model_copy(update=values | merged)
        return ActiveRule(rule, (grading and grading.severity) or self.severity, options), problems

    def looser_than(self, before: "ActiveRule") -> Iterator[str]:
        """The settings that have changed and are not known to be stricter."""
        if get_args(Severity).index(self.severity) > get_args(Severity).index(before.severity):
            yield "severity"
        for name, field in type(self.options).model_fields.items() if self.options else ():
            extra = field.json_schema_extra
            direction = extra.get("stricter") if isinstance(extra, dict) else None
            scale = value_of([field.annotation, *field.metadata])
            old, new = getattr(before.options, name), getattr(self.options, name)
            if old != new and not (
                direction
                and _ordered(*((old, new) if direction == "higher" else (new, old)), scale.choices if scale else ())
            ):
                yield name


def _ordered(low: Any, high: Any, scale: tuple[str, ...]) -> bool:
    if isinstance(low, dict):
        return all(_ordered(low[row], high[row], scale) for row in low.keys() & high.keys())
    if isinstance(low, list):
        return set(low) <= set(high)
    return bool(scale.index(low) <= scale.index(high) if low in scale else low <= high)


def by_default(rule: Rule) -> ActiveRule:
    """A rule as its author set it."""
    return ActiveRule(rule, rule.severity, rule.options.model_construct() if rule.options else None)


class Selection(NamedTuple):
    """The rules of some rule sets, by the kind of subject that they judge, and their routes."""

    names: tuple[str, ...]
    by_scope: Mapping[str, list[ActiveRule]]
    sha256: str
    routes: tuple[ActiveRoute, ...]
