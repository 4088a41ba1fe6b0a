from collections.abc import Iterator

from silcheck.plugin import Outcome, SpecInput, holds, rule
from silcheck_rules.sources import MANUAL


@rule("core/valid-spec", cites=[MANUAL.clause("spec format 1")])
def valid_spec(document: SpecInput) -> Iterator[Outcome]:
    """The file is a valid spec.

    Every error is reported at once. An invalid spec is not checked further, and the run exits 2.
    This rule cannot be configured.
    """
    if not document.problems:
        yield holds(True, "the spec is valid")
    for problem in document.problems:
        remedy = problem.remedy or "correct it"
        yield holds(False, problem.message, at=problem.location or "", aspect=problem.key, remedy=remedy)
