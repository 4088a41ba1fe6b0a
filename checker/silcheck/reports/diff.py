"""A diff for people: as text, or as Markdown for a merge request."""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

from silcheck.engine.changes.compare import Diff, Edit
from silcheck.notation import apart, counted, listing, number
from silcheck.reports import phrases
from silcheck.reports.markdown import escape
from silcheck.reports.phrases import one_line
from silcheck.reports.terminal import paint
from silcheck.reports.text import inert

_MOVEMENTS = {
    "new": "New findings",
    "worse": "Findings that got worse",
    "waived": "Findings now waived",
    "downgraded": "Findings that now count for less",
    "removed": "Findings no longer checked",
    "better": "Findings that improved but stand",
    "fixed": "Findings fixed",
}


class Section(NamedTuple):
    heading: str
    lines: list[str]


def sections(diff: Diff) -> Iterator[Section]:
    """The changes in words, in no format."""
    for heading, changes in (("The tool", diff["tools"]), ("The rules", diff["rules"])):
        if changes:
            yield Section(heading, [_edit(edit) for edit in changes])
    for unit in diff.get("equipment", ()):
        moves = f"moves {listing(unit['functions'])}" if unit["functions"] else "moves no function's figures"
        yield Section(f"The unit {unit['tag']}: {moves}", [_edit(edit) for edit in unit["edits"]])
    for spec in diff["specs"]:
        lines = [_edit(edit) for edit in spec["inputs"]]
        lines += (
            f"{each['id']}: {'; '.join(_edit(edit, ' ') for edit in each['figures'])}" for each in spec["functions"]
        )
        cause = f", by the {listing(spec['causes'])}" if spec["change"] == "changed" else ""
        fate = "removed, or no longer searched" if spec["change"] == "removed" else spec["change"]
        yield Section(f"{spec['id']}: {fate}{cause}", lines)
    for movement, heading in _MOVEMENTS.items():
        lines = []
        moved = {each["finding"]["fingerprint"]: each for each in diff["findings"] if each["movement"] == movement}
        for finding in phrases.merged(each["finding"] for each in moved.values()):
            change = moved[finding["fingerprint"]]
            was = f" (was: {change['was']})" if change["was"] not in (None, finding["message"]) else ""
            start = f"{finding['severity']}[{finding['rule']}] {phrases.subjects(finding)}"
            lines.append(f"{start}: {finding['message']}{was}; cause: the {listing(change['causes'])}")
        if lines:
            yield Section(heading, lines)


def totals(diff: Diff) -> str:
    """One line."""
    movements = [change["movement"] for change in diff["findings"]]
    moved = ", ".join(f"{movements.count(name)} {name}" for name in _MOVEMENTS if name in movements)
    verdicts = " -> ".join(diff["verdicts"])
    return f"Verdict {verdicts}; {counted(len(diff['specs']), 'spec')} changed; findings: {moved or 'none moved'}"


def as_text(diff: Diff) -> str:
    """Text with ANSI colours."""
    blocks = [
        "\n".join([paint(one_line(heading), "bold"), *(f"  {one_line(line)}" for line in lines)])
        for heading, lines in sections(diff)
    ]
    units = "\nValues are in hours, per hour and metres." if diff["specs"] else ""
    return inert("\n\n".join([*blocks, totals(diff) + units]) + "\n")


def as_markdown(diff: Diff) -> str:
    """GitHub-flavoured Markdown."""
    blocks = [
        "\n".join([f"### {escape(heading)}", "", *(f"- {escape(line)}" for line in lines)])
        for heading, lines in sections(diff)
    ]
    return "\n\n".join(["## silcheck diff", escape(totals(diff)), *blocks]) + "\n"


def _edit(edit: Edit, joint: str = ": ") -> str:
    old, new = edit["old"], edit["new"]
    if isinstance(old or new, dict) and None in (old, new):
        return f"{edit['key']}{joint}{'added' if old is None else 'removed'} {_value(old or new)}"
    both = apart(old, new, number) if _is_number(old) and _is_number(new) else (_value(old), _value(new))
    return f"{edit['key']}{joint}{' -> '.join(both)}"


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _value(value: Any) -> str:
    if value is None or _is_number(value):
        return "none" if value is None else number(value)
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return text if len(text) <= 200 else f"{text[:197]}..."
