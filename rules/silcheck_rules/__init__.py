"""The built-in rule sets. They load through the same hook as any plugin's, and use only `silcheck.plugin`."""

from silcheck.plugin import RuleSet, hookimpl
from silcheck_rules import core, greenlang, iec61508, iec61511, lifecycle, mining, risk


@hookimpl
def silcheck_rulesets() -> list[RuleSet]:
    """Every built-in rule set."""
    return [core.RULES, risk.RULES, iec61508.RULES, iec61511.RULES, mining.RULES, greenlang.RULES, lifecycle.RULES]
