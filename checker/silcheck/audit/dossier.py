"""A dossier's layout and manifest, and the check of its files against that."""

import hashlib
import os
import re
import shutil
import unicodedata
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import Literal, NamedTuple

from typing_extensions import TypedDict

from silcheck.engine.pipeline.request import Request
from silcheck.engine.report.provenance import digest, package_digest
from silcheck.engine.report.reading import files_of
from silcheck.engine.report.shape import Report, Tool, Verdict
from silcheck.engine.report.stored import load_json
from silcheck.spec.problems import InputError, Problem
from silcheck.spec.syntax.source import Source

MANIFEST = "manifest.json"
SEAL = "dossier.sha256"
"""The manifest's own hash, as `sha256sum` writes it."""
ENVELOPE = "manifest.dsse.json"
SIGNER = "signer.pem"
REPORT = "report.json"
PAGE = "report.html"
CHANGES = "changes.json"
INPUTS = "inputs"
_LITTER = re.compile(r"(?i)\.DS_Store|Thumbs\.db|ehthumbs\.db|desktop\.ini|\.localized|\._.*")
"""What Finder and Explorer leave in a folder that they have shown."""


class Subject(TypedDict):
    name: str
    digest: dict[str, str]


class Git(TypedDict):
    version: str
    commit: str
    modified: bool


class Previous(TypedDict):
    manifest_sha256: str
    report_sha256: str
    as_of: str


class Predicate(TypedDict):
    """How the dossier was made: enough to make its report again."""

    tool: Tool
    tool_sha256: str
    plugins: list[Tool]
    git: Git | None
    as_of: str
    root: str
    config: str | None
    specs: list[str]
    rulesets: list[str]
    strict: bool
    verdict: Verdict
    report_sha256: str
    previous: Previous | None
    signed: bool


class Manifest(TypedDict):
    _type: Literal["https://in-toto.io/Statement/v1"]
    subject: list[Subject]
    predicateType: Literal["urn:silcheck:dossier:1"]
    predicate: Predicate


class Check(NamedTuple):
    """One thing that verification found."""

    agrees: bool | None
    """None for news that does not bear on the dossier's truth."""
    kind: str
    message: str


def file_digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def build_digest() -> str:
    """The hash of silcheck's code and that of its own rules, once a run has loaded them."""
    return digest([package_digest(name) for name in ("silcheck", "silcheck_rules")])


def inputs_of(report: Report, settings: Iterable[str]) -> list[str]:
    """The files that a report was made from."""
    return list(dict.fromkeys([*settings, *(each["path"] for each in files_of(report))]))


def seal_of(folder: Path) -> str:
    return f"{file_digest(folder / MANIFEST)}  {MANIFEST}\n"


def contents(folder: Path) -> dict[str, str | None]:
    """The hash of each file under a folder; None for a link or anything else that is not a plain file."""
    found: dict[str, str | None] = {}
    for parent, folders, files in os.walk(folder):
        for path in (Path(parent, name) for name in (*folders, *files)):
            if path.is_symlink() or not path.is_dir():
                plain = path.is_file() and not path.is_symlink()
                found[path.relative_to(folder).as_posix()] = file_digest(path) if plain else None
    return dict(sorted(found.items()))


def is_dossier(folder: Path) -> bool:
    return (folder / SEAL).exists() or ((folder / MANIFEST).exists() and (folder / INPUTS).exists())


def stored(path: Path) -> Source:
    """A file that silcheck wrote, which may be larger than a spec."""
    return Source(path.name, path.read_bytes())


def read_report(path: Path) -> Report:
    return load_json(stored(path), Report, "a silcheck report", strict=True)


def intact(folder: Path) -> tuple[Manifest | None, list[Check]]:
    """The manifest, and every file that is altered, missing or extra, or only worth a note.

    Raises `InputError` if it is no dossier.
    """
    if not is_dossier(folder):
        raise InputError(Problem(f"{folder} is not a dossier", "name a folder that `silcheck audit` wrote"))
    found = contents(folder)
    if not found.get(MANIFEST):
        return None, [Check(False, "missing", MANIFEST)]
    seal = hashlib.sha256(seal_of(folder).encode()).hexdigest()
    if found.get(SEAL, seal) != seal:
        return None, [Check(False, "altered", f"{MANIFEST} or {SEAL}: they do not match")]
    manifest = load_json(stored(folder / MANIFEST), Manifest, "a dossier's manifest", strict=True)
    expected = {each["name"]: each["digest"].get("sha256", "") for each in manifest["subject"]}
    expected |= {MANIFEST: found[MANIFEST] or "", SEAL: seal}
    if manifest["predicate"]["signed"]:
        expected[ENVELOPE] = found.get(ENVELOPE) or ""
    needed = [REPORT, PAGE, *([SIGNER] if manifest["predicate"]["signed"] else []), *expected]
    renamed = _renamed(expected, found)
    found = {renamed.get(name, name): sha for name, sha in found.items()}
    faults = [Check(False, "missing", name) for name in dict.fromkeys(needed) if name not in found]
    faults += (Check(None, "renamed", f"{name} is spelt in another Unicode form") for name in renamed.values())
    for name, sha in found.items():
        if name not in expected and sha and _LITTER.fullmatch(PurePosixPath(name).name):
            faults.append(Check(None, "ignored", f"{name}, which a file manager left"))
        elif sha != expected.get(name, ""):
            faults.append(Check(False, "altered" if name in expected else "extra", name))
    return manifest, faults


def _renamed(expected: Collection[str], found: Collection[str]) -> dict[str, str]:
    """The manifest's name for each file that is there in another Unicode form, as after a copy through macOS."""
    absent = {unicodedata.normalize("NFC", name): name for name in expected if name not in found}
    strays = ((name, unicodedata.normalize("NFC", name)) for name in found if name not in expected)
    return {name: absent.pop(composed) for name, composed in strays if composed in absent}


@contextmanager
def as_written(folder: Path, manifest: Manifest) -> Iterator[Path]:
    """A copy of an intact dossier with its manifest's files alone, under the manifest's names."""
    names, found = {each["name"] for each in manifest["subject"]} | {MANIFEST, SEAL, ENVELOPE}, contents(folder)
    renamed = _renamed(names, found)
    with TemporaryDirectory() as copy:
        for name in found:
            if (own := renamed.get(name, name)) in names:
                Path(copy, own).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(folder / name, Path(copy, own))
        yield Path(copy)


def trusted(folder: Path) -> Manifest:
    """A dossier's manifest. Raises `InputError` if any of its files has changed."""
    manifest, faults = intact(folder)
    if manifest is None or any(each.agrees is False for each in faults):
        raise InputError(Problem(f"the dossier {folder} is not intact", f"`silcheck verify {folder}` says how"))
    return manifest


def replay(folder: Path, predicate: Predicate, jobs: int | None = None) -> Request:
    """The run that gives a dossier's report, confined to its own files."""
    inputs = folder.resolve() / INPUTS
    root = Path(os.path.normpath(inputs / predicate["root"]))
    names = [".", *predicate["specs"], *filter(None, [predicate["config"]])]
    if any(
        PurePosixPath(name).is_absolute() or not Path(os.path.normpath(root / name)).is_relative_to(inputs)
        for name in names
    ):
        raise InputError(Problem("the manifest names a file outside the dossier", "it was not written by silcheck"))
    try:
        as_of = date.fromisoformat(predicate["as_of"])
    except ValueError:
        raise InputError(Problem("the manifest's date is not one", "it was not written by silcheck")) from None
    sets, paths = tuple(predicate["rulesets"]), tuple(predicate["specs"])
    return Request(
        paths,
        as_of,
        sets,
        predicate["strict"],
        predicate["config"],
        jobs,
        directory=root,
        enclosure=inputs,
    )
