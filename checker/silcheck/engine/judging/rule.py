"""What a rule is: a documented function of one subject, with its citations and options."""

import inspect
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import date
from typing import Any, Literal, NamedTuple, get_args, get_type_hints

from silcheck.analysis.unknown import Level
from silcheck.engine.judging.calendar import Calendar
from silcheck.engine.judging.outcome import Outcome
from silcheck.engine.judging.subjects import SCOPES
from silcheck.engine.report.provenance import package_digest
from silcheck.engine.report.shape import Severity
from silcheck.spec.model.record import Record, key
from silcheck.spec.problems import BadValueError

Judge = Callable[..., Iterable[Outcome]]
NAME = "[a-z0-9][a-z0-9-]*"


class Citation(NamedTuple):
    """A clause of a document."""

    source: str
    clause: str


class Document(NamedTuple):
    """A standard or house document that rules cite."""

    name: str

    def clause(self, clause: str) -> Citation:
        return Citation(self.name, clause)


class Options(Record):
    """The base of a rule's options. Each has a default, and the configuration can set it."""

    def conflicts(self) -> Iterable[BadValueError]:
        """Override this to object to values that are each valid."""
        return ()

    @classmethod
    def misshapen(cls, raw: Mapping[str, Any]) -> Iterator[BadValueError]:
        """Override this to object to the keys that are given."""
        return super().key_problems(raw)

    # Those two are the released names of these.
    def value_problems(self) -> Iterable[BadValueError]:
        return self.conflicts()

    @classmethod
    def key_problems(cls, raw: Mapping[str, Any]) -> Iterator[BadValueError]:
        return cls.misshapen(raw)


def option(description: str, default: object, *, stricter: Literal["lower", "higher"] | None = None) -> Any:
    """A field of `Options`. A rule pack may move it only in the `stricter` direction; a longer list is higher."""
    return key(description, default, json_schema_extra={"stricter": stricter})


class RuleSetsOn(frozenset[str]):
    """The names of the rule sets that run on the subject's spec."""


class Rule(NamedTuple):
    """Made by the `rule` decorator."""

    id: str
    check: Judge
    scopes: tuple[str, ...]
    summary: str
    description: str
    citations: tuple[Citation, ...]
    severity: Severity = "error"
    options: type[Options] | None = None
    wants: tuple[type, ...] = ()
    """What it is given after its subject: the run's `date`, `Calendar` or `RuleSetsOn`, or some rule's options."""
    code: str | None = None
    """The hash of its definition, if that is not Python."""
    always: bool = False
    """Whether it runs even where its set is off."""


class Route(NamedTuple):
    """A way to judge a subsystem's architecture, which a subsystem picks by its `route`."""

    name: str
    rule: Rule
    """The rule that reports on it, for the subsystems whose `routes` hold its name."""
    allows: Callable[..., Level]
    """The highest SIL that it allows a subsystem. It is given the rule's options too, if the rule has any."""
    by_default: bool = False
    """Whether it judges the subsystems that state no route."""
    certificates: bool = False
    """Whether it judges rated subsystems too, whose `certificate_routes` then hold its name."""


class RuleSet(NamedTuple):
    """Rules whose ids start with `name/`. It runs when a spec, the configuration or `--ruleset` names it."""

    name: str
    title: str
    rules: Sequence[Rule]
    always: bool = False
    """Whether it runs without being asked for."""
    in_audits: bool = False
    """Whether it runs in every audit."""
    routes: Sequence[Route | str] = ()
    """Its routes. A bare name, as released plugins give, adds none."""
    standard: bool = False
    """Whether a spec may name it as its `standard`."""
    barred_routes: Sequence[str] = ()
    """Other sets' routes that its standard does not know. A subsystem on one must pass the default routes too."""


def rule(
    id: str,
    *,
    cites: Sequence[Citation],
    options: type[Options] | None = None,
    severity: Severity = "error",
    always: bool = False,
) -> Callable[[Judge], Rule]:
    """Make a rule of a generator of outcomes.

    Its first parameter's annotation picks the subject, or a union of subjects. Further parameters may ask, by their
    annotations, for its options, another rule's options, the `date` of the run, its `Calendar`, or the `RuleSetsOn`.
    The docstring's first paragraph says when the rule holds, and the rest explains it.
    """

    def make(check: Judge) -> Rule:
        hints = get_type_hints(check)
        kinds: list[Any] = [hints.get(name, options) for name in inspect.signature(check).parameters]
        annotation, *wants = kinds or [object]
        if not all(
            want in (date, Calendar, RuleSetsOn) or (isinstance(want, type) and issubclass(want, Options))
            for want in wants
        ):
            raise TypeError(
                f"{id}: annotate each later parameter as `date`, `Calendar`, `RuleSetsOn` or a class of options"
            )
        scopes = tuple(SCOPES.get(kind, "") for kind in get_args(annotation) or [annotation])
        summary, _, description = inspect.cleandoc(check.__doc__ or "").partition("\n\n")
        if not re.fullmatch(f"{NAME}/{NAME}", id):
            raise ValueError(f"the rule id {id!r} is not like `set-name/rule-name`")
        if not all(scopes):
            raise TypeError(f"{id}: annotate its first parameter as one of {', '.join(s.__name__ for s in SCOPES)}")
        if not summary or not cites or severity not in get_args(Severity):
            raise ValueError(f"{id}: a rule needs a docstring, a citation and a severity of error, warning or note")
        return Rule(
            id,
            check,
            scopes,
            " ".join(summary.split()),
            description,
            tuple(cites),
            severity,
            options,
            tuple(wants),
            None,
            always,
        )

    return make


def code_digest(rule: Rule) -> str:
    """The hash of a rule's code. It covers the rule's whole package, where its tables and helpers are too."""
    return rule.code or package_digest(rule.check.__module__.partition(".")[0])
