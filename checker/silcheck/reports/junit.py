"""JUnit XML: a suite for each spec and a case for each finding. GitLab reads only elements' text, so all goes there."""

from collections.abc import Iterable, Iterator
from html import escape
from itertools import groupby

from silcheck.engine.report.shape import OPEN, Finding, Report
from silcheck.reports import phrases
from silcheck.reports.phrases import one_line


def stream(report: Report, findings: Iterable[Finding]) -> Iterator[bytes]:
    """A finding that counts against the verdict is a failure. One that is open or waived, but does not, is skipped.

    The report may be abridged, if `findings` are all of them.
    """
    others, errors = [each for each in report["findings"] if each["status"] != "pass"], report["errors"]
    totals = _totals(report, others, report["summary"]["passed"], len(errors))
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="silcheck" {totals}>\n'.encode()
    seen: set[int] = set()
    for spec, group in groupby(findings, lambda each: each["spec"] or each["location"]["path"]):
        own, cases = list(group), []
        for finding in own:
            name = _quoted(" ".join(filter(None, [spec, finding["subject"], finding["rule"], finding["aspect"]])))
            # GitLab keeps only the first case of a name. A million names take far more room than their hashes.
            name += f" ({len(seen)})" if hash(name) in seen else ""
            seen.add(hash(name))
            where = f'classname="{_quoted(spec)}" name="{name}" file="{_quoted(finding["location"]["path"])}"'
            cases.append((where, _outcome(finding, phrases.counts(finding, report))))
        unpassed = [each for each in own if each["status"] != "pass"]
        yield _suite(spec, _totals(report, unpassed, len(own) - len(unpassed), 0), cases)
    if errors:
        said = (_element("error", each["message"], [phrases.error_sentence(each)]) for each in errors)
        cases = [(f'classname="silcheck" name="run error {number}"', each) for number, each in enumerate(said, 1)]
        yield _suite("silcheck", _totals(report, [], 0, len(errors)), cases)
    yield b"</testsuites>\n"


def _quoted(text: str) -> str:
    return escape(one_line(text))


def _totals(report: Report, unpassed: list[Finding], passed: int, errors: int) -> str:
    failures, tests = sum(phrases.counts(each, report) for each in unpassed), len(unpassed) + passed + errors
    return f'tests="{tests}" failures="{failures}" errors="{errors}" skipped="{len(unpassed) - failures}"'


def _suite(name: str, totals: str, cases: Iterable[tuple[str, str]]) -> bytes:
    body = "".join(f"    <testcase {attributes}>\n      {inner}\n    </testcase>\n" for attributes, inner in cases)
    return f'  <testsuite name="{_quoted(name)}" {totals}>\n{body}  </testsuite>\n'.encode()


def _element(tag: str, message: str, lines: Iterable[str]) -> str:
    text = "\n".join(_quoted(line) for line in lines if line)
    return f'<{tag} message="{_quoted(message)}">{text}</{tag}>'


def _outcome(finding: Finding, counts: bool) -> str:
    place = finding["location"]
    if finding["status"] == "pass":
        return f"<system-out>{_quoted(finding['message'])}</system-out>"
    lines = [
        phrases.sentence({**finding, "also": []}),
        phrases.waived(finding),
        f"at {place['path']}:{place['line']}",
        f"hash {finding['hash']}",
    ]
    label = finding["severity"] if finding["status"] in OPEN else finding["status"]
    return _element("failure" if counts else "skipped", f"{label}: {finding['message']}", lines)
