"""Running rules on subjects, and turning their outcomes into findings."""

import math
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from typing import Any

from silcheck.analysis.subsystems.subsystem import SubsystemAnalysis
from silcheck.analysis.unknown import NotKnownError, known
from silcheck.engine.judging.active import ActiveRule, Selection
from silcheck.engine.judging.calendar import Calendar
from silcheck.engine.judging.inputs import inputs_digest
from silcheck.engine.judging.outcome import Outcome, Where, unknown
from silcheck.engine.judging.rule import RuleSetsOn
from silcheck.engine.judging.subjects import SCOPES
from silcheck.engine.report.places import place
from silcheck.engine.report.provenance import finding_digest, fingerprint_of
from silcheck.engine.report.shape import OPEN, Finding, Scalar
from silcheck.reliability.numeric import rounded
from silcheck.spec.problems import KeyPath, Location, Problem
from silcheck.spec.values.kinds import Quantity

_OTHER_FIGURES, _OPTIONAL_TEXT = (int, str, type(None)), (str, type(None))


class Evaluation:
    """The findings on one spec."""

    def __init__(
        self,
        spec: str | None,
        selection: Selection,
        where: Callable[[KeyPath], Location] | Location,
        today: date,
        *,
        brief: bool,
    ) -> None:
        """`where` finds a key in the spec, or is the one place that is known. If `brief`, passes are only counted."""
        self.spec, self.selection, self.brief = spec, selection, brief
        self.calendar = calendar = Calendar(today)
        sets = RuleSetsOn(selection.names)
        self._given: dict[object, Callable[[], object]] = {
            date: calendar.today,
            Calendar: lambda: calendar,
            RuleSetsOn: lambda: sets,
        }
        self.locate = where if callable(where) else lambda _: where
        self.findings: list[Finding] = []
        self.quantities: dict[str, Quantity] = {}
        """By fingerprint, the kind of a finding's figure, where its rule says."""
        self.passed = 0
        self.crashes: list[Problem] = []
        self._places: dict[tuple[Where, KeyPath], Location] = {}
        self._objected: set[tuple[str, str]] = set()
        self._seen: dict[tuple[str, str, str | None], int] = {}

    def judge(
        self, subject: Any, name: str = "", path: KeyPath = (), function: str | None = None, *, foreign: bool = False
    ) -> None:
        """Run every active rule for this kind of subject.

        A `foreign` hazard names functions of other specs, whose keys are not in this one.
        """
        inputs = ""
        for active in self.selection.by_scope.get(SCOPES[type(subject)], ()):
            for outcome in self._outcomes(active, subject, name, path):
                if foreign and not isinstance(outcome.at, str | Location) and outcome.at[:1] != ("hazards",):
                    outcome = outcome._replace(at="functions")
                key = (active.rule.id, name, outcome.aspect)
                self._seen[key] = repeat = self._seen.get(key, 0) + 1
                self.passed += outcome.status == "pass"
                if outcome.status in OPEN:
                    self._objected.add((active.rule.id, name))
                if not self.brief or outcome.status in OPEN:
                    own = outcome if repeat == 1 else outcome._replace(aspect=f"{outcome.aspect or ''}#{repeat}")
                    finding = self._finding(active, own, name, path, function)
                    if outcome.status == "unknown" or (outcome.unmeasured and outcome.status == "fail"):
                        finding["inputs_sha256"] = inputs = inputs or inputs_digest(subject)
                    if outcome.quantity:
                        self.quantities[finding["fingerprint"]] = outcome.quantity
                    self.findings.append(finding)

    def hold_to_routes(self, subsystem: SubsystemAnalysis) -> None:
        """A route that does not allow the target, and whose rule has not said so, is as broken as one that crashes."""
        target = subsystem.target_sil
        for route in subsystem._routes if (known(subsystem.architecture_sil) or 0) < target else ():
            if (known(route.allows(subsystem)) or 0) < target and (route.rule, subsystem.subject) not in self._objected:
                message = f"the route {route.name} fails {subsystem.subject}, but {route.rule} does not say so"
                self.crashes.append(Problem(message, "report it to the rule's author", self.locate(subsystem.path)))

    def _outcomes(self, active: ActiveRule, subject: object, name: str, path: KeyPath) -> Iterator[Outcome]:
        rule, arguments = active.rule, active.arguments
        try:
            if arguments:
                arguments = tuple([self._given[each]() if type(each) is type else each for each in arguments])
            yield from map(_checked, _iterable(rule.check(subject, *arguments)))
        except NotKnownError as gap:
            yield unknown(gap.figure)
        except (Exception, SystemExit) as error:
            cause = f"{type(error).__name__}: {error}"
            message = f"the rule {rule.id} crashed on {' '.join(filter(None, [self.spec, name]))}: {cause}"
            self.crashes.append(Problem(message, "report it to the rule's author", self.locate(path)))
            yield Outcome("unknown", f"the rule crashed: {cause}", remedy="report it to the rule's author")

    def _finding(
        self, active: ActiveRule, outcome: Outcome, subject: str, path: KeyPath, function: str | None
    ) -> Finding:
        rule, aspect, location = active.rule, outcome.aspect, self._where(outcome.at, path)
        actual, limit = _figure(outcome.actual), _figure(outcome.limit)
        finding: Finding = {
            "rule": rule.id,
            "status": outcome.status,
            "severity": "warning" if outcome.warning and active.severity == "error" else active.severity,
            "spec": self.spec,
            "subject": subject,
            "function": function,
            "aspect": aspect,
            "location": place(location, excerpt=outcome.status != "pass"),
            "message": outcome.message,
            "actual": actual,
            "limit": limit,
            "remedy": outcome.remedy,
            "citations": [{"source": source, "clause": clause} for source, clause in rule.citations],
            "waiver": None,
            "fingerprint": fingerprint_of(self.spec or location.path, rule.id, subject, aspect),
            "hash": "",
        }
        if outcome.related and outcome.status != "pass":
            finding["related"] = [place(self._where(each, path)) for each in outcome.related]
        return finding

    def _where(self, at: Where, path: KeyPath) -> Location:
        if isinstance(at, Location):
            return at
        if (key := (at if isinstance(at, str) else tuple(at), path)) not in self._places:
            self._places[key] = self.locate(((*path, *at.split(".")) if at else path) if isinstance(at, str) else at)
        return self._places[key]


def seal(findings: list[Finding], content_sha256: str, rules_sha256: str) -> list[Finding]:
    """Give the findings their hashes, once their statuses are final. A brief run has no content hash, and gets none."""
    for finding in findings if content_sha256 else ():
        finding["hash"] = finding_digest(finding, content_sha256, rules_sha256)
    return findings


def _iterable(outcomes: Iterable[Outcome] | None) -> Iterable[Outcome]:
    if outcomes is None or isinstance(outcomes, Outcome):
        raise TypeError("a rule must yield its outcomes")
    return outcomes


def _checked(outcome: object) -> Outcome:
    """Only the engine may waive, and what a rule gives must fit the report."""
    if not isinstance(outcome, Outcome) or outcome.status not in ("pass", "fail", "unknown", "not-applicable"):
        raise TypeError(f"a rule must yield outcomes, not {outcome!r}")
    if isinstance(outcome.actual, float) and outcome.actual == math.inf:  # such as the RRF of a PFD of zero
        outcome = outcome._replace(actual=None)
    for figure in (outcome.actual, outcome.limit):
        if not (math.isfinite(figure) if isinstance(figure, float) else isinstance(figure, _OTHER_FIGURES)):
            raise TypeError(f"an outcome's figures must be finite numbers or text, not {figure!r}")
    if not isinstance(outcome.message, str) or not isinstance(outcome.remedy, _OPTIONAL_TEXT):
        raise TypeError("an outcome's message and remedy must be text")
    return outcome


def _figure(value: Scalar) -> Scalar:
    return rounded(value) if isinstance(value, float) else value
