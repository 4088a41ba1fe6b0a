"""Waivers: which findings they cover, and how a failing figure is told to be worse."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress

from silcheck.engine.judging.evaluate import Evaluation
from silcheck.engine.judging.subjects import WaiverUse
from silcheck.engine.report.shape import OPEN, Exemption, Finding, Scalar
from silcheck.spec.loading.loader import LoadedSpec
from silcheck.spec.model.document import Spec
from silcheck.spec.problems import BadValueError, closest
from silcheck.spec.syntax.nodes import items_of
from silcheck.spec.values.kinds import FAILURE_RATE, FREQUENCY, LENGTH, TIME, Quantity
from silcheck.spec.values.quantities import distance, duration, failure_rate, fraction, frequency, number


def no_worse(actual: Scalar, bound: Scalar, limit: Scalar) -> bool:
    """Whether a failing figure lies between its limit and a bound. Either direction may be the bad one."""
    if not (isinstance(actual, int | float) and isinstance(bound, int | float) and isinstance(limit, int | float)):
        return False
    return min(limit, bound) <= actual <= max(limit, bound)


def apply_waivers(
    loaded: LoadedSpec,
    evaluation: Evaluation,
    rules: Collection[str],
    waivable: Collection[str],
    shared: Collection[str],
) -> Iterator[WaiverUse]:
    """Mark the findings that the spec's waivers cover, and say what became of each waiver.

    `shared` are the subjects that are shared subsystems, which a waiver may name by their name alone.
    """
    spec, ran = loaded.model, {each.rule.id for scope in evaluation.selection.by_scope.values() for each in scope}
    failing = [each for each in evaluation.findings if each["status"] in OPEN and each["rule"] in waivable]
    for index, (waiver, typed) in enumerate(zip(spec.waivers, items_of(loaded.tree, "waivers"), strict=True)):
        subject = waiver.subject if waiver.subject != "-" else ""
        named = [
            finding
            for finding in failing
            if finding["rule"] == waiver.rule
            and _is_of(finding, subject, spec, shared)
            and waiver.aspect in (None, finding["aspect"])
        ]
        bound = None if waiver.accepted is None else float(f"{waiver.accepted:.11e}")
        kinds = [None if bound is None else evaluation.quantities.get(each["fingerprint"]) for each in named]
        unfit = [kind if kind and not _is_in(kind, str(typed["accepted"])) else None for kind in kinds]
        fitting = (each for each, kind in zip(named, unfit, strict=True) if not kind)
        covered = [each for each in fitting if bound is None or no_worse(each["actual"], bound, each["limit"])]
        expired = evaluation.calendar.reached(waiver.expires, 1)
        for finding in () if expired else covered:
            if finding["status"] in OPEN:
                finding["waiver"] = Exemption(
                    kind="waiver",
                    status=finding["status"],
                    reason=waiver.reason or "",
                    approved_by=waiver.approved_by,
                    expires=waiver.expires.isoformat(),
                )
                finding["status"] = "waived"
        yield WaiverUse(
            stated=waiver,
            path=("waivers", index),
            expired=expired,
            known_rule=waiver.rule if waiver.rule in rules else None,
            nearest_rule=waiver.rule if waiver.rule in rules else closest(waiver.rule, rules),
            waivable=waiver.rule in waivable,
            rule_ran=waiver.rule in ran,
            named=len(named),
            covered=len(covered),
            wanted=next((_like(each, kind) for each, kind in zip(named, unfit, strict=True) if kind), None),
        )


def _is_in(kind: Quantity, text: str) -> bool:
    """Whether a figure is written as one of this kind. A bare number would be in hours, metres or per hour."""
    readers = {TIME: duration, LENGTH: distance, FREQUENCY: frequency, FAILURE_RATE: failure_rate}
    for read in [readers[kind]] if kind in readers else [number, fraction]:
        with suppress(BadValueError):
            read(re.sub("(?i)^sil[-_ ]*", "", text.strip()))
            return True
    return False


def _like(finding: Finding, kind: Quantity) -> str:
    return kind.show(actual if isinstance(actual := finding["actual"], float | int) else 1.0, 3)


def _is_of(finding: Finding, subject: str, spec: Spec, shared: Collection[str]) -> bool:
    own = finding["subject"]
    return (
        own == subject
        or (not own and subject == spec.id)
        or (own in shared and own == f"{finding['function']}/{subject}")
    )
