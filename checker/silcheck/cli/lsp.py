"""`silcheck lsp`"""

import click


@click.command("lsp")
@click.option("--stdio", is_flag=True, hidden=True, expose_value=False)  # some editors always pass it
def command() -> None:
    """Run the language server on standard input and output. An editor starts it; `docs/editor.md` says how."""
    from silcheck.editor.server import server

    server.start_io()
