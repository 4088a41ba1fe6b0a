from collections.abc import Iterator

from silcheck.plugin import FunctionAnalysis, Outcome, holds, not_applicable, rule, unknown
from silcheck_rules.sources import IEC_61511_1, NIOSH

PARTS = {"sensor": "sensor", "logic": "logic solver", "final": "final element"}


@rule("core/complete-loop", cites=[IEC_61511_1.clause("11.9"), NIOSH.clause("6.9")])
def complete_loop(function: FunctionAnalysis) -> Iterator[Outcome]:
    """The function has a sensor, a logic solver and a final element, unless its `scope` is `partial`.

    A part that is left out adds nothing to the PFD, so an incomplete loop looks better than it is. A missing logic
    solver is only a warning, since a switch may be wired straight to a valve.
    """
    if function.stated.scope == "partial":
        yield not_applicable(
            "only part of the loop is described, so its figures are not the whole function's", at="scope"
        )
        return
    roles: list[str | None] = [subsystem.stated.role for subsystem in function.subsystems]
    for role, part in PARTS.items():
        if role not in roles and None in roles:
            unnamed = function.subsystems[roles.index(None)]
            yield unknown(unnamed.missing("role"), f"its {part}", aspect=role, warning=role == "logic")
            continue
        message = f"it has {'a' if role in roles else 'no'} {part}"
        remedy = f"add a subsystem with `role: {role}`, or state `scope: partial`"
        yield holds(role in roles, message, roles.count(role), 1, aspect=role, remedy=remedy, warning=role == "logic")
