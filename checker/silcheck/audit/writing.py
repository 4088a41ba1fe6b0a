"""Writing a dossier. It appears whole or not at all."""

import os
import posixpath
import shutil
from pathlib import Path

from silcheck.atomic import Content, pieces
from silcheck.audit import dossier, git
from silcheck.audit.dossier import Manifest, Predicate, Previous, Subject
from silcheck.audit.succession import changes_since
from silcheck.engine.pipeline.request import Request
from silcheck.engine.pipeline.results import Results
from silcheck.engine.pipeline.run import run
from silcheck.engine.report.reading import files_of
from silcheck.engine.report.shape import Report
from silcheck.engine.report.stored import json_text
from silcheck.reports import asking, html
from silcheck.reports import json as json_report
from silcheck.spec.problems import InputError, Problem
from silcheck.spec.syntax.source import read_bytes


def write_dossier(request: Request, folder: Path, previous: Path | None, key: Path | None) -> tuple[Report, str]:
    """The report and the manifest's hash. If the verdict is `error`, nothing is written."""
    folder = Path(os.path.realpath(folder))
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(
            Problem(f"{folder.name} exists and is not empty", "a dossier is never overwritten; name a new folder")
        )
    always = [name for name, ruleset in request.policy().registry.rulesets.items() if ruleset.in_audits]
    request = request._replace(rulesets=tuple(sorted({*request.rulesets, *always})))
    found = run(request._replace(brief=True, survey=True))
    if found.report["verdict"] == "error":
        return found.report, ""
    predicate = _predicate(request, found, signed=key is not None)
    draft = folder.with_name(f".{folder.name}.{os.urandom(4).hex()}.partial")
    try:
        draft.parent.mkdir(parents=True, exist_ok=True)
        draft.mkdir()
        results = _replayed(draft, found, predicate, request.jobs)
        if (report := results.report)["verdict"] == "error" or _hashes(report) != _hashes(found.report):
            return _what_went_wrong(request), ""
        _fill(draft, results, predicate, previous)
        _seal(draft, predicate, key)
        if folder.exists():
            folder.rmdir()
        draft.rename(folder)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    return report, dossier.file_digest(folder / dossier.MANIFEST)


def _predicate(request: Request, found: Results, *, signed: bool) -> Predicate:
    report = found.report
    # Specs from outside the project's folder keep their relative paths, so that folder is put deep enough for them.
    depth = max(name.split("/").count("..") for name in dossier.inputs_of(found.report, found.settings))
    return Predicate(
        tool=report["tool"],
        tool_sha256=dossier.build_digest(),
        plugins=report["plugins"],
        git=git.state(found.root),
        as_of=report["as_of"],
        root="/".join("_" * depth) or ".",
        config=found.settings[0] if found.settings else None,
        specs=list(dict.fromkeys(spec["path"] for spec in report["specs"])),
        rulesets=list(request.rulesets),
        strict=request.strict,
        verdict="error",
        report_sha256="",
        previous=None,
        signed=signed,
    )


def _replayed(draft: Path, found: Results, predicate: Predicate, jobs: int | None) -> Results:
    """Copy the inputs, and make the results from the copies, which shows that they are enough."""
    for name in dossier.inputs_of(found.report, found.settings):
        inside = posixpath.normpath(f"{dossier.INPUTS}/{predicate['root']}/{name}")
        _write(draft / inside, read_bytes(found.root / name, name))
    return run(asking(dossier.replay(draft, predicate, jobs), ["json", "html"]))


def _what_went_wrong(request: Request) -> Report:
    """The project's own error, if it has one."""
    if (report := run(request._replace(brief=True)).report)["verdict"] == "error":
        return report
    message = "the copied files do not give the project's result: one changed meanwhile, or is reached through a link"
    raise InputError(Problem(message, "include files by their real, relative paths, and run the audit again"))


def _fill(draft: Path, results: Results, predicate: Predicate, previous: Path | None) -> None:
    report = results.report
    predicate["verdict"], predicate["report_sha256"] = report["verdict"], report["provenance"]["report_sha256"]
    changes = None
    if previous:
        manifest = dossier.trusted(previous)
        seal, facts = dossier.file_digest(previous / dossier.MANIFEST), manifest["predicate"]
        predicate["previous"] = Previous(
            manifest_sha256=seal, report_sha256=facts["report_sha256"], as_of=facts["as_of"]
        )
        if facts["as_of"] > report["as_of"]:
            raise InputError(
                Problem(
                    f"the previous dossier is of {facts['as_of']}, a later date", "check `--previous` and `--as-of`"
                )
            )
        changes = changes_since(previous, results)
        _write(draft / dossier.CHANGES, _json(changes))
    _write(draft / dossier.REPORT, json_report.stream(results))
    _write(draft / dossier.PAGE, html.stream(report, results.shares(html.share), changes))
    _write(draft / ".gitattributes", b"# Git must not change the line ends of hashed files.\n* -text\n")


def _hashes(report: Report) -> list[tuple[str, str]]:
    return sorted((file["path"], file["sha256"]) for file in files_of(report))


def _seal(draft: Path, predicate: Predicate, key: Path | None) -> None:
    if key:
        from silcheck.audit import signing

        signer = signing.load_signer(key)
        _write(draft / dossier.SIGNER, signing.public_pem(signer))
    subjects = [Subject(name=name, digest={"sha256": digest or ""}) for name, digest in dossier.contents(draft).items()]
    manifest: Manifest = {
        "_type": "https://in-toto.io/Statement/v1",
        "subject": subjects,
        "predicateType": "urn:silcheck:dossier:1",
        "predicate": predicate,
    }
    _write(draft / dossier.MANIFEST, _json(manifest))
    _write(draft / dossier.SEAL, dossier.seal_of(draft).encode())
    if key:
        _write(draft / dossier.ENVELOPE, signing.envelope(_json(manifest), signer))


def _json(data: object) -> bytes:
    return (json_text(data)).encode()


def _write(path: Path, data: Content) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as stream:
        stream.writelines(pieces(data))
        stream.flush()
        os.fsync(stream.fileno())
