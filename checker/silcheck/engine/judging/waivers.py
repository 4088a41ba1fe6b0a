"""Waivers: which findings they cover, and how a failing figure is told to be worse."""

from collections.abc import Collection, Iterator
from datetime import date

from silcheck.engine.judging.subjects import WaiverUse
from silcheck.engine.report.shape import OPEN, Exemption, Finding, Scalar
from silcheck.spec.model.document import Spec
from silcheck.spec.problems import closest


def no_worse(actual: Scalar, bound: Scalar, limit: Scalar) -> bool:
    """Whether a failing figure lies between its limit and a bound. Either direction may be the bad one."""
    if not (isinstance(actual, int | float) and isinstance(bound, int | float) and isinstance(limit, int | float)):
        return False
    return min(limit, bound) <= actual <= max(limit, bound)


def apply_waivers(
    spec: Spec,
    findings: list[Finding],
    today: date,
    rules: Collection[str],
    waivable: Collection[str],
    active: Collection[str],
    shared: Collection[str],
) -> Iterator[WaiverUse]:
    """Mark the findings that the spec's waivers cover, and say what became of each waiver.

    `shared` are the subjects that are shared subsystems, which a waiver may name by their name alone.
    """
    failing = [finding for finding in findings if finding["status"] in OPEN and finding["rule"] in waivable]
    for index, waiver in enumerate(spec.waivers):
        subject = waiver.subject if waiver.subject != "-" else ""
        named = [
            finding
            for finding in failing
            if finding["rule"] == waiver.rule
            and _is_of(finding, subject, spec, shared)
            and waiver.aspect in (None, finding["aspect"])
        ]
        bound = None if waiver.accepted is None else float(f"{waiver.accepted:.11e}")
        covered = [each for each in named if bound is None or no_worse(each["actual"], bound, each["limit"])]
        for finding in covered if today <= waiver.expires else ():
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
            expired=today > waiver.expires,
            known_rule=waiver.rule if waiver.rule in rules else None,
            nearest_rule=waiver.rule if waiver.rule in rules else closest(waiver.rule, rules),
            waivable=waiver.rule in waivable,
            rule_ran=waiver.rule.partition("/")[0] in active,
            named=len(named),
            covered=len(covered),
        )


def _is_of(finding: Finding, subject: str, spec: Spec, shared: Collection[str]) -> bool:
    own = finding["subject"]
    return (
        own == subject
        or (not own and subject == spec.id)
        or (own in shared and own == f"{finding['function']}/{subject}")
    )
