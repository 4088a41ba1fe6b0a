"""The command line. Each command is a module of its own, imported when it is used."""

import atexit
import gc
import os
import signal
import sys
from importlib import import_module
from keyword import iskeyword
from typing import Any

import click

from silcheck import __version__

COMMANDS = {
    "check": "Recompute specs and judge them by the rules.",
    "init": "Start a project with a small plant that passes.",
    "baseline": "Record today's findings, so that only new and worse ones fail.",
    "diff": "Show what changed between two versions, and why.",
    "what-if": "Show what a change, or a unit out of service, would move.",
    "plan": "Find the proof-test intervals that pass with the fewest tests.",
    "audit": "Write a dossier that can be verified anywhere.",
    "verify": "Verify a dossier.",
    "keygen": "Make a pair of keys for signing dossiers.",
    "import": "Turn a spreadsheet into specs.",
    "export": "Write the register, figures and findings as a spreadsheet.",
    "tree": "Solve the fault trees of an Open-PSA model.",
    "simulate": "Simulate a system of divisions under shocks.",
    "estimate": "Estimate alpha factors from a failure log.",
    "rules": "List the rules, or test a rule pack.",
    "explain": "Explain a rule, a unit, a function or a hazard.",
    "lsp": "Run the language server for an editor.",
    "schema": "Print a JSON Schema.",
}
INTERRUPTED = 130


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            if ctx.resilient_parsing:
                return None
            from silcheck.spec.problems import did_you_mean

            ctx.fail(f"unknown command `{cmd_name}`; {did_you_mean(cmd_name, COMMANDS)}")
        module = cmd_name.replace("-", "_") + "_" * iskeyword(cmd_name)
        command: click.Command = import_module(f"{__name__}.{module}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> Any:
        """Whatever goes wrong ends in a message and a status that is neither a pass nor a failed check."""
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.exceptions.Exit):
            raise
        except (KeyboardInterrupt, click.Abort):
            click.echo("interrupted", err=True)
            ctx.exit(INTERRUPTED)
        except Exception as error:
            if os.environ.get("SILCHECK_DEBUG"):
                raise
            from silcheck.cli.console import complain

            complain(error)
            ctx.exit(2)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, prog_name="silcheck", message="%(prog)s %(version)s")
def cli() -> None:
    """Check functional-safety specs against IEC 61508, IEC 61511 and house rules.

    Exit status: 0 pass, 1 fail, 2 something could not be checked.
    """


def main() -> None:
    """The `silcheck` program."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    gc.set_threshold(
        100_000, 50, 100
    )  # a run makes little cyclic garbage, and looking for it costs a fifth of the time
    atexit.register(gc.freeze)  # nor need it be swept up on the way out
    for stop in (signal.SIGTERM, getattr(signal, "SIGHUP", signal.SIGTERM)):
        if signal.getsignal(stop) != signal.SIG_IGN:
            signal.signal(stop, signal.default_int_handler)  # so that half-written files are cleared away
    cli(prog_name="silcheck")
