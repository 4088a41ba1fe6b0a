"""For plugin authors' tests: run a rule on small specs. It needs the plugin to be installed."""

from collections.abc import Mapping
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from silcheck.engine.pipeline.request import Request
from silcheck.engine.pipeline.run import run
from silcheck.engine.report.stored import json_text
from silcheck.spec.syntax.parser import parse
from silcheck.spec.syntax.source import read
from silcheck.spec.values.free_data import free_data

__all__ = ["RuleCase", "rule_cases"]
_WORST_FIRST = ("fail", "unknown", "waived", "pass")


class RuleCase(NamedTuple):
    """A spec, and the worst status that a rule must give it: `pass`, `fail`, `unknown` or `not-applicable`."""

    name: str
    rule: str
    expect: str
    spec: str | Mapping[str, Any]
    """YAML text or data."""
    says: str = ""
    """Words that a finding of that status must have in its message or remedy."""
    config: str = ""
    """The text of a `silcheck.toml`."""
    as_of: str = "2000-01-01"

    def __str__(self) -> str:
        return self.name

    def check(self) -> None:
        """Raise `AssertionError` unless the rule does as expected."""
        with TemporaryDirectory() as scratch:
            folder = Path(scratch).resolve()
            (folder / "spec.yaml").write_text(
                self.spec if isinstance(self.spec, str) else json_text(free_data(self.spec)), "utf-8"
            )
            (folder / "silcheck.toml").write_text(self.config, "utf-8")
            sets = (self.rule.partition("/")[0],)
            report = run(Request(("spec.yaml",), date.fromisoformat(self.as_of), sets, directory=folder)).report
        if report["verdict"] == "error":
            raise AssertionError(
                f"it could not be checked: {[each['message'] for each in (*report['errors'], *report['findings'])]}"
            )
        if self.rule not in (rule["id"] for rule in report["rules"]):
            raise AssertionError(f"there is no rule {self.rule}")
        found = [
            (each["status"], f"{each['message']} {each['remedy'] or ''}")
            for each in report["findings"]
            if each["rule"] == self.rule
        ]
        worst = next((status for status in _WORST_FIRST if status in dict(found)), "not-applicable")
        if worst != self.expect or (
            self.says and not any(self.says in text for status, text in found if status == worst)
        ):
            raise AssertionError(f"expected {self.rule} to give {self.expect} {self.says}, but it gave {found}")


def rule_cases(path: str | Path) -> list[RuleCase]:
    """The cases of a YAML file that lists them under `cases`. Other keys may hold anchors."""
    (document,) = parse(read(Path(path), Path(path).name))
    cases = document.root.get("cases") if isinstance(document.root, dict) else None
    if not cases or document.problems:
        raise ValueError(f"{path} has no `cases`, or is not valid YAML: {[each.message for each in document.problems]}")
    return [RuleCase(**case) for case in cases]
