"""Ed25519 signatures in a DSSE envelope, by securesystemslib."""

import hashlib
import json
import os
from pathlib import Path

from silcheck.spec.problems import InputError, Problem
from silcheck.spec.syntax.source import read_bytes

try:
    from cryptography.exceptions import UnsupportedAlgorithm
    from cryptography.hazmat.primitives import serialization
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey
    from securesystemslib.dsse import Envelope
    from securesystemslib.exceptions import Error
    from securesystemslib.signer import CryptoSigner, SSlibKey  # type: ignore[attr-defined]
except ImportError:
    raise InputError(Problem("signatures need the `sign` extra", "install silcheck with `[sign]`")) from None

PAYLOAD_TYPE = "application/vnd.in-toto+json"


def _passphrase() -> bytes | None:
    return os.environ.get("SILCHECK_KEY_PASSPHRASE", "").encode() or None


def new_signer() -> Ed25519PrivateKey:
    return Ed25519PrivateKey.generate()


def private_pem(key: Ed25519PrivateKey) -> bytes:
    """Encrypted, if a passphrase is set."""
    lock = serialization.BestAvailableEncryption(secret) if (secret := _passphrase()) else serialization.NoEncryption()
    return key.private_bytes(serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, lock)


def load_signer(path: Path) -> Ed25519PrivateKey:
    """A private key from a PEM file."""
    try:
        key = serialization.load_pem_private_key(read_bytes(path, path.name), _passphrase())
    except (ValueError, TypeError, UnsupportedAlgorithm):
        key = None
    if not isinstance(key, Ed25519PrivateKey):
        remedy = "make one with `silcheck keygen`; give any passphrase in SILCHECK_KEY_PASSPHRASE"
        raise InputError(Problem(f"{path.name} is not an Ed25519 private key in PEM that could be opened", remedy))
    return key


def load_public(path: Path) -> Ed25519PublicKey:
    """A public key from a PEM file."""
    try:
        key = serialization.load_pem_public_key(read_bytes(path, path.name))
    except (ValueError, UnsupportedAlgorithm):
        key = None
    if not isinstance(key, Ed25519PublicKey):
        raise InputError(
            Problem(
                f"{path.name} is not an Ed25519 public key in PEM", "give the `.pub` file that `silcheck keygen` wrote"
            )
        )
    return key


def public_pem(key: Ed25519PrivateKey) -> bytes:
    return key.public_key().public_bytes(serialization.Encoding.PEM, serialization.PublicFormat.SubjectPublicKeyInfo)


def fingerprint(key: Ed25519PublicKey) -> str:
    """The SHA-256 of the key in DER."""
    return hashlib.sha256(
        key.public_bytes(serialization.Encoding.DER, serialization.PublicFormat.SubjectPublicKeyInfo)
    ).hexdigest()


def envelope(payload: bytes, key: Ed25519PrivateKey) -> bytes:
    """The payload, signed."""
    signed = Envelope(payload, PAYLOAD_TYPE, {})
    signed.sign(CryptoSigner(key, _named(key.public_key())))
    return _serialised(signed)


def signs(data: bytes, payload: bytes, key: Ed25519PublicKey) -> bool:
    """Whether an envelope is, to the byte, this payload signed by this key."""
    try:
        signed = Envelope.from_dict(json.loads(data))
        signed.verify([_named(key)], 1)
    except (Error, ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return False
    own = {
        name: type(each)(name, each.signature) for name, each in signed.signatures.items() if name == fingerprint(key)
    }
    return signed.payload == payload and data == _serialised(Envelope(payload, PAYLOAD_TYPE, own))


def _named(key: Ed25519PublicKey) -> SSlibKey:
    return SSlibKey.from_crypto(key, fingerprint(key))


def _serialised(signed: Envelope) -> bytes:
    return json.dumps(signed.to_dict(), indent=1, sort_keys=True).encode() + b"\n"
