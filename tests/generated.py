"""The files that are generated from the models and the rules. Run it to rewrite them."""

from pathlib import Path

import click

import published
from silcheck.cli import COMMANDS, cli
from silcheck.engine.plugins.registry import Registry
from silcheck.engine.project.config import Config, Settings
from silcheck.engine.project.policy import Policy
from silcheck.reports.key_pages import field_reference, reference
from silcheck.reports.rule_pages import manual
from silcheck.reports.schemas import SCHEMAS, schema_text
from silcheck.sheets import columns
from silcheck_rules import silcheck_rulesets

ROOT = Path(__file__).parent.parent


def commands():
    """Each command's help, under the text of tests/commands.md."""
    page, top = (
        (ROOT / "tests/commands.md").read_text("utf-8"),
        click.Context(cli, info_name="silcheck", terminal_width=110),
    )
    for name in COMMANDS:
        command = cli.get_command(top, name)
        text = command.get_help(click.Context(command, top, name, help_option_names=[]))
        page += f"\n## {name}\n\n```text\n{text}\n```\n"
    return page


def files():
    policy = Policy(Registry(("builtin", each) for each in silcheck_rulesets()), Config(ROOT, Settings()))
    yield "docs/rules.md", manual(policy)
    yield "docs/columns.md", columns.manual()
    yield "docs/commands.md", commands()
    yield "docs/keys.md", reference()
    yield "docs/pack-fields.md", field_reference()
    yield "docs/validation.md", published.page()
    for kind in SCHEMAS:
        yield f"schemas/{kind}.schema.json", schema_text(kind)


if __name__ == "__main__":
    for name, text in files():
        (ROOT / name).write_text(text, encoding="utf-8", newline="\n")
