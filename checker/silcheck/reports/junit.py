"""JUnit XML: a suite for each spec and a case for each finding. GitLab reads only elements' text, so all goes there."""

from collections import defaultdict
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from silcheck.engine.report.shape import OPEN, Finding, Report
from silcheck.reports import phrases
from silcheck.reports.phrases import one_line


def render(report: Report) -> str:
    """A finding that counts against the verdict is a failure. One that is open or waived, but does not, is skipped."""
    by_spec: dict[str, list[Finding]] = defaultdict(list)
    for finding in report["findings"]:
        by_spec[finding["spec"] or finding["location"]["path"]].append(finding)
    root, names = Element("testsuites", name="silcheck"), set[str]()
    for spec, findings in by_spec.items():
        suite = SubElement(root, "testsuite", name=one_line(spec))
        for finding in findings:
            name = one_line(" ".join(filter(None, [spec, finding["subject"], finding["rule"], finding["aspect"]])))
            name += f" ({len(names)})" if name in names else ""  # GitLab keeps only the first case of a name
            names.add(name)
            case = SubElement(
                suite, "testcase", classname=one_line(spec), name=name, file=one_line(finding["location"]["path"])
            )
            _outcome(case, finding, phrases.counts(finding, report))
    if report["errors"]:
        suite = SubElement(root, "testsuite", name="silcheck")
        for number, error in enumerate(report["errors"], 1):
            case = SubElement(suite, "testcase", classname="silcheck", name=f"run error {number}")
            SubElement(case, "error", message=one_line(error["message"])).text = one_line(phrases.error_sentence(error))
    for element in (root, *root):
        element.set("tests", str(sum(1 for _ in element.iter("testcase"))))
        for tag, total in (("failure", "failures"), ("error", "errors"), ("skipped", "skipped")):
            element.set(total, str(sum(1 for _ in element.iter(tag))))
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _outcome(case: Element, finding: Finding, counts: bool) -> None:
    place = finding["location"]
    if finding["status"] == "pass":
        SubElement(case, "system-out").text = one_line(finding["message"])
        return
    lines = [
        phrases.sentence({**finding, "also": []}),
        phrases.waived(finding),
        f"at {place['path']}:{place['line']}",
        f"hash {finding['hash']}",
    ]
    label = finding["severity"] if finding["status"] in OPEN else finding["status"]
    detail = SubElement(case, "failure" if counts else "skipped", message=one_line(f"{label}: {finding['message']}"))
    detail.text = "\n".join(one_line(line) for line in lines if line)
