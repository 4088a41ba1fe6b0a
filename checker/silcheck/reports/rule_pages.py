"""A rule's page, for `silcheck explain` and `docs/rules.md`."""

import json
from collections.abc import Iterator, Mapping
from textwrap import fill
from typing import Any

from silcheck.engine.judging.active import ActiveRule
from silcheck.engine.project.policy import Policy
from silcheck.reports.phrases import sources
from silcheck.reports.terminal import paint, table
from silcheck.spec.values.scalars import unit_of


def subject_of(active: ActiveRule) -> str:
    """What kind of thing a rule's findings are about."""
    return ", ".join("spec" if scope in ("input", "listing", "waiver") else scope for scope in active.rule.scopes)


def listing(policy: Policy) -> str:
    """One line for each rule."""
    rows = [(name, each.severity, subject_of(each), each.rule.summary) for name, each in policy.rules.items()]
    return "\n".join(table(("Rule", "Severity", "Subject", "Holds when"), rows)) + "\n"


def explanation(active: ActiveRule) -> str:
    """One rule for the terminal, with the project's settings."""
    rule = active.rule
    paragraphs = [paint(rule.id, "bold"), fill(rule.summary, 100), rule.description]
    source = sources(active.describe()["citations"])
    paragraphs.append(f"Subject:  {subject_of(active)}\nSeverity: {active.severity}\nSource:   {source}")
    if settings := "\n".join(_settings(active)):
        paragraphs.append(f"Options, as they would be set in silcheck.toml:\n\n{settings}")
    return "\n\n".join(filter(None, paragraphs)) + "\n"


def table_page(name: str, table: Mapping[str, Any]) -> str:
    """A calibration table as the configuration would have it."""
    lines = [f"[tables.{name}]", f"source = {json.dumps(table['source'])}"]
    for part in ("axes", "cells"):
        lines += [
            "",
            f"[tables.{name}.{part}]",
            *(f"{json.dumps(key)} = {json.dumps(row)}" for key, row in table[part].items()),
        ]
    return "\n".join(lines) + "\n"


def manual(policy: Policy) -> str:
    """Every rule, as Markdown."""
    blocks = [
        "# Rules",
        "<!-- Generated from the rules by `make generate`. -->",
        "`silcheck explain RULE` prints the same text, with your project's settings. "
        "[Configuration](configuration.md) says how to turn a rule set on and set options and severities.",
    ]
    for name, ruleset in policy.registry.rulesets.items():
        blocks += [f"## {name}", f"{ruleset.title}.{' It always runs.' if ruleset.always else ''}"]
        for rule in ruleset.rules:
            active = policy.rules[rule.id]
            source = sources(active.describe()["citations"])
            facts = f"Subject: {subject_of(active)}. Severity: {active.severity}. Source: {source}."
            settings = "\n".join(_settings(active))
            blocks += [
                f"### {rule.id}",
                rule.summary,
                rule.description,
                facts,
                settings and f"```toml\n{settings}\n```",
            ]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _settings(active: ActiveRule) -> Iterator[str]:
    if active.options:
        yield f'[rules."{active.rule.id}"]'
        values = active.option_values()
        for name, field in type(active.options).model_fields.items():
            yield f"# {field.description}"
            yield f"{name} = {_toml(values[name], unit_of([field.annotation, *field.metadata]))}"


def _toml(value: object, unit: str) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{name} = {_toml(item, unit)}" for name, item in value.items()) + "}"
    return json.dumps(f"{value:.12g} {unit}" if unit and isinstance(value, float | int) else value)
