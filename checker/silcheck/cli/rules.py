"""`silcheck rules`"""

from pathlib import Path

import click

from silcheck.cli import options
from silcheck.cli.console import deliver, say
from silcheck.engine.pipeline.request import project_policy
from silcheck.engine.report.stored import json_text
from silcheck.notation import counted
from silcheck.reports.phrases import one_line
from silcheck.reports.rule_pages import listing
from silcheck.spec.problems import InputError, Problem


@click.group("rules", invoke_without_command=True)
@options.formats("text", "json")
@options.output
@options.config
@click.pass_context
def command(context: click.Context, form: str, output: Path | None, config: str | None) -> None:
    """List every rule, with the severity that this project gives it."""
    if context.invoked_subcommand:
        return
    policy = project_policy(config)
    text = json_text([active.describe() for active in policy.rules.values()]) if form == "json" else listing(policy)
    deliver(text, output, coloured=form == "text")


@command.command("test")
@click.argument("files", metavar="[PACK]...", nargs=-1)
@options.config
@click.pass_context
def test(context: click.Context, files: tuple[str, ...], config: str | None) -> None:
    """Run the examples in rule packs: those named, else the project's.

    Each rule needs one that passes and one that fails. Exit status: 0 if all do as they say, 1 if not, 2 if a pack
    is invalid.
    """
    from silcheck.engine.packs.loading import load_pack

    config = config or (context.parent.params["config"] if context.parent else None)
    packs = [load_pack(Path(name), name) for name in files] or project_policy(config).packs
    if not packs:
        raise InputError(Problem("there is no pack to test", "name one, or list it under `packs` in the configuration"))
    faults = []
    for pack in packs:
        for example in pack.examples:
            try:
                verdict = example.verdict()
            except ValueError as error:
                verdict = f"an error: {error}"
            if verdict != example.expected:
                faults.append((example.location, example.rule.stated.id, f"expected {example.expected}, got {verdict}"))
        for index, rule in enumerate(pack.model.rules):
            if not (rule.examples and rule.examples.passing and rule.examples.failing):
                faults.append(
                    (pack.locate(("rules", index)), rule.id, "it needs `examples` under both `pass` and `fail`")
                )
    lines = [one_line(f"{place.path}:{place.line}: {rule}: {fault}") for place, rule, fault in faults]
    total = counted(sum(len(pack.examples) for pack in packs), "example")
    say("\n".join([*lines, f"{'FAIL' if faults else 'PASS'}: {total}, {counted(len(faults), 'fault')}"]) + "\n")
    context.exit(int(bool(faults)))
