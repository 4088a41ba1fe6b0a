from collections.abc import Iterator

from silcheck.plugin import Outcome, WaiverUse, holds, not_applicable, rule, show
from silcheck_rules.sources import MANUAL


@rule("core/waivers", cites=[MANUAL.clause("nightly run, Waivers")], severity="warning")
def waivers(use: WaiverUse) -> Iterator[Outcome]:
    """Each waiver is in date, and covers a finding that fails or is unknown.

    A waiver that covers nothing would hide a later failure unseen. Invalid input, a repeated spec id and this rule
    cannot be waived.
    """
    waiver = use.stated
    name = f"the waiver of {waiver.rule} on {waiver.subject or 'the spec'}"
    aspect = ":".join(filter(None, [waiver.rule, waiver.subject, waiver.aspect]))
    if use.expired:
        fault, at, remedy = f"expired on {waiver.expires}", "expires", "fix the finding, or have the waiver renewed"
    elif not use.known_rule:
        fault, at = "names no known rule", "rule"
        remedy = f"did you mean `{use.nearest_rule}`?" if use.nearest_rule else "see `silcheck rules`"
    elif not use.waivable:
        fault, at, remedy = "names a rule that cannot be waived", "rule", "remove it"
    elif not use.rule_ran:
        yield not_applicable(f"{name} is for a rule set that did not run", aspect=aspect)
        return
    elif not use.named:
        fault, at, remedy = "covers no failure", "subject", "remove it, or correct its `subject` and `aspect`"
    elif use.wanted and not use.covered:
        fault, at, remedy = (
            "has an `accepted` that is not in the finding's unit",
            "accepted",
            f"write it like `{use.wanted}`",
        )
    elif not use.covered:
        fault, at, remedy = "does not reach the figure", "accepted", "improve the design, or have the figure accepted"
    else:
        yield holds(True, f"{name} covers {show.counted(use.covered, 'finding')} until {waiver.expires}", aspect=aspect)
        return
    yield holds(False, f"{name} {fault}", at=at, aspect=aspect, remedy=remedy)
