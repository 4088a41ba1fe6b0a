"""`silcheck keygen`"""

import os
from pathlib import Path

import click

from silcheck.audit import signing
from silcheck.cli import options
from silcheck.cli.console import emit, say
from silcheck.spec.problems import InputError, Problem


@click.command("keygen")
@click.argument("name", type=options.FILE)
def command(name: Path) -> None:
    """Make a pair of keys for signing dossiers: NAME.key, to keep secret, and NAME.pub, to hand out.

    Nothing is overwritten. If SILCHECK_KEY_PASSPHRASE is set, the private key is encrypted with it.
    """
    stem = str(name).removesuffix(".key").removesuffix(".pub")
    private, public, key = Path(f"{stem}.key"), Path(f"{stem}.pub"), signing.new_signer()
    for file in (each for each in (private, public) if os.path.lexists(each)):
        raise InputError(Problem(f"{file} exists", "a key is never overwritten; give another name"))
    private.parent.mkdir(parents=True, exist_ok=True)
    usual = os.umask(0o077)  # for its owner alone, from its first byte
    try:
        emit(signing.private_pem(key), private)
    finally:
        os.umask(usual)
    emit(signing.public_pem(key), public)
    say(f"wrote {private}, which signs: keep it secret, and out of the repository\n")
    say(f"wrote {public}, which verifies: give it to your assessor\n")
