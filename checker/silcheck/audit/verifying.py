"""Verifying a dossier: its files, its signature, and its results recomputed. Nothing in it is run as code."""

import posixpath
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from pathlib import Path

from silcheck.audit import dossier, recomputed
from silcheck.audit.dossier import Check, Manifest, Predicate
from silcheck.audit.succession import changes_since
from silcheck.engine.changes.compare import Diff, compare
from silcheck.engine.pipeline.run import run
from silcheck.engine.plugins.registry import installed
from silcheck.engine.report.provenance import pieces_digest, report_digest
from silcheck.engine.report.shape import Report
from silcheck.engine.report.stored import load_json
from silcheck.notation import counted
from silcheck.reports import asking, html, phrases
from silcheck.reports import json as json_report
from silcheck.spec.problems import InputError, Problem

_MOST_LISTED = 40


def verify(folder: Path, key: Path | None, previous: Path | None, jobs: int | None) -> list[Check]:
    """Everything that was checked, and whether it agrees. Raises `InputError` if that cannot be told."""
    manifest, faults = dossier.intact(folder)
    if manifest is None or any(each.agrees is False for each in faults):
        return faults
    with dossier.as_written(folder, manifest) if faults else nullcontext(folder) as clean:
        return [*faults, *_verify_intact(clean, manifest, key, previous, jobs)]


def _verify_intact(
    folder: Path, manifest: Manifest, key: Path | None, previous: Path | None, jobs: int | None
) -> list[Check]:
    predicate, seal = manifest["predicate"], dossier.file_digest(folder / dossier.MANIFEST)
    checks = [
        Check(True, "files", f"{counted(len(manifest['subject']), 'file')} match the manifest, whose hash is {seal}")
    ]
    checks.append(_signature(folder, predicate, key))
    if link := predicate["previous"]:
        checks.append(_chain(link["manifest_sha256"], previous))
    elif previous:
        checks.append(Check(False, "chain", "it names no previous dossier"))
    return [*checks, *(_byte_for_byte(folder, manifest, previous, jobs) or _results(folder, manifest, previous, jobs))]


def _signature(folder: Path, predicate: Predicate, key: Path | None) -> Check:
    if not predicate["signed"] and key:
        return Check(False, "signature", "a key was given, but the dossier is not signed")
    if not predicate["signed"]:
        return Check(
            True, "signature", "it is not signed, so only a copy of that hash kept elsewhere shows who made it"
        )
    from silcheck.audit import signing

    public = signing.load_public(key or folder / dossier.SIGNER)
    name = f"{'the given key' if key else 'its own key'}, {signing.fingerprint(public)}"
    if not signing.signs((folder / dossier.ENVELOPE).read_bytes(), (folder / dossier.MANIFEST).read_bytes(), public):
        return Check(False, "signature", f"{dossier.ENVELOPE} is altered, or was not signed by {name}")
    return Check(True, "signature", f"signed by {name}{'' if key else '; pass --key to show whose that is'}")


def _chain(link: str, previous: Path | None) -> Check:
    if not previous:
        return Check(True, "chain", f"it follows the dossier {link}; pass --previous to check that one")
    dossier.trusted(previous)
    follows = dossier.file_digest(previous / dossier.MANIFEST) == link
    return Check(follows, "chain", f"it {'follows' if follows else 'does not follow'} {previous}")


def _unchecked(manifest: Manifest, report: Report, settings: Sequence[str]) -> Iterator[Check]:
    """The files in `inputs/` that the report does not judge."""
    root = f"{dossier.INPUTS}/{manifest['predicate']['root']}"
    read = {posixpath.normpath(f"{root}/{name}") for name in dossier.inputs_of(report, settings)}
    for name in (each["name"] for each in manifest["subject"]):
        if name.startswith(f"{dossier.INPUTS}/") and name not in read:
            yield Check(False, "not checked", f"{name} is in the dossier, but its report does not cover it")
    beside = [posixpath.normpath(f"{root}/{each['path']}") for each in report.get("context", ())]
    yield from _listed(None, "not checked", [f"{name} was only read, to compare the others with" for name in beside])


def _byte_for_byte(folder: Path, manifest: Manifest, previous: Path | None, jobs: int | None) -> list[Check]:
    """Nothing, unless this build makes the very same report and page. That needs neither of them to be read."""
    predicate, stated = manifest["predicate"], {x["name"]: x["digest"].get("sha256") for x in manifest["subject"]}
    installed(())  # which loads the rules, whose code is part of the build
    if predicate["tool_sha256"] != dossier.build_digest():
        return []
    results = run(asking(dossier.replay(folder, predicate, jobs), ["json", "html"]))
    report = results.report
    told = predicate["verdict"], predicate["report_sha256"], stated[dossier.REPORT]
    made = report["verdict"], report["provenance"]["report_sha256"], pieces_digest(json_report.stream(results))
    if made != told or report["verdict"] == "error":
        return []
    changes = _changes(folder, predicate)
    if pieces_digest(html.stream(report, results.shares(html.share), changes)) != stated[dossier.PAGE]:
        return []
    if previous and changes and changes != changes_since(previous, results):
        return []
    return [
        *_unchecked(manifest, report, results.settings),
        Check(True, "results", f"recomputed alike; {_verdict(report)}"),
    ]


def _changes(folder: Path, predicate: Predicate) -> Diff | None:
    return (
        load_json(dossier.stored(folder / dossier.CHANGES), Diff, "a diff", strict=True)
        if predicate["previous"]
        else None
    )


def _verdict(report: Report) -> str:
    return f"the verdict as of {report['as_of']} is {report['verdict'].upper()}"


def _results(folder: Path, manifest: Manifest, previous: Path | None, jobs: int | None) -> Iterator[Check]:
    """Figure by figure, which tells a forgery from another build or processor."""
    predicate, report = manifest["predicate"], dossier.read_report(folder / dossier.REPORT)
    told = (predicate["report_sha256"], report["provenance"]["report_sha256"], report_digest(report))
    if len(set(told)) > 1 or predicate["verdict"] != report["verdict"]:
        yield Check(
            False, "altered", f"{dossier.REPORT} does not have the hash or verdict that it and the manifest state"
        )
        return
    request = asking(dossier.replay(folder, predicate, jobs), ["json"])
    results = run(request._replace(sharers=(*request.sharers, html.curves_share)))
    again = json_report.whole(results)
    absent = {each["name"] for each in predicate["plugins"]} - {each["name"] for each in again["plugins"]}
    if again["verdict"] == "error":
        causes = [each["message"] for each in (*again["errors"], *phrases.open_findings(again))]
        remedy = (
            f"install the plugins {', '.join(sorted(absent))}"
            if absent
            else f"use silcheck {predicate['tool']['version']}"
        )
        raise InputError(Problem(f"its files are intact, but its results cannot be recomputed: {causes[0]}", remedy))
    rules = report["provenance"]["rules_sha256"], again["provenance"]["rules_sha256"]
    # Only a plugin's code can change the rules' hash under the same build. Otherwise a pack or a setting was edited.
    plugins = [each for each in (*predicate["plugins"], *again["plugins"]) if each != again["tool"]]
    same_tool = predicate["tool_sha256"] == dossier.build_digest() and (rules[0] == rules[1] or not plugins)
    yield from _unchecked(manifest, report, results.settings)
    found = recomputed.differences(report, again)
    verdict = _verdict(report)
    wrong = [*found.stated, *recomputed.inconsistencies(report)]
    if same_tool:
        if rules[0] != rules[1]:
            wrong.insert(0, f"the rules: one of {', '.join(results.settings)} is not the file that made the report")
        wrong = [*wrong, *found.judged, *found.news] or list(recomputed.every_difference(report, again))
    if same_tool and not wrong:
        changes = _changes(folder, predicate)
        if (folder / dossier.PAGE).read_bytes() != html.of_whole(report, results.shares(html.curves_share), changes):
            wrong.append(f"{dossier.PAGE} is not the page of {dossier.REPORT}")
        if previous and changes and changes != compare(dossier.read_report(previous / dossier.REPORT), report):
            wrong.append(f"{dossier.CHANGES} is not the difference from {previous}")
    if wrong:
        yield Check(
            False,
            "results",
            f"{'the same tool does not give' if same_tool else 'no build gives'} this report from these files",
        )
        yield from _listed(False, "differs", wrong)
        return
    if not same_tool:
        message = (
            f"another build made it, so {dossier.PAGE} was not recomputed; unless the hash or signature is known, "
            f"rely on {dossier.REPORT}"
        )
        yield Check(None, "tool", message)
    if found.overturned:
        yield Check(False, "results", "the files are intact, but this build fails the design that the dossier passes")
    elif found.judged or found.news:
        yield Check(True, "results", f"the files are intact, and {verdict}; this build differs as listed below")
    else:
        yield Check(True, "results", f"recomputed alike; {verdict}")
    yield from _listed(None, "judged otherwise", found.judged)
    yield from _listed(None, "new rule", found.news)


def _listed(agrees: bool | None, kind: str, lines: Sequence[str]) -> Iterator[Check]:
    yield from (Check(agrees, kind, line) for line in lines[:_MOST_LISTED])
    if len(lines) > _MOST_LISTED:
        yield Check(agrees, kind, f"and {len(lines) - _MOST_LISTED:,} more")
