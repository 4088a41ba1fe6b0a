"""The report for a terminal: failures as a compiler would give them, a row for each function, and totals."""

import re
from collections.abc import Iterator, Sequence

from silcheck.engine.pipeline.results import Cells
from silcheck.engine.report.shape import FunctionReport, Place, Report, RunError
from silcheck.notation import abridged, counted
from silcheck.reports import phrases
from silcheck.reports.phrases import one_line
from silcheck.reports.terminal import paint, table, width

FUNCTION_HEADER = ("Spec", "Function", "Target", "Achieved", "PFD or PFH", "Margin", "Beta", "Limited by", "Result")
HAZARD_HEADER = ("Spec", "Hazard", "Needs", "Protected by", "Result")
_EXCERPT_WIDTH = 140
_MOST_PLACES = 3
_MOST_IN_FULL = 3


def render(report: Report, tabulated: Sequence[Sequence[Cells]] | None = None, *, ungrouped: bool = False) -> str:
    """Text with ANSI colours. Errors come first; the rest are grouped by their cause, unless `ungrouped`."""
    found = phrases.open_findings(report)
    lesser = [] if ungrouped else phrases.by_cause(each for each in found if each["severity"] != "error")
    blocks = [*map(run_error, report["errors"]), *(_finding(x) for x in found if ungrouped or x["severity"] == "error")]
    blocks += (_group(each) if each[1:] or lesser[_MOST_IN_FULL:] else _finding(each[0]) for each in lesser)
    if len(lesser) > _MOST_IN_FULL or any(each[1:] for each in lesser):
        blocks.append("`silcheck check --all` shows each warning in full.")
    if rows := list(function_rows(report, tabulated)):
        blocks.append("\n".join(table(FUNCTION_HEADER, rows, status=True)))
    if rows := list(hazard_rows(report)):
        blocks.append("\n".join(table(HAZARD_HEADER, rows, status=True)))
    closing = [one_line(f"override: {phrases.override(each)}") for each in report["overrides"]]
    if report["verdict"] == "error" and report["specs"]:
        closing.append(phrases.INCOMPLETE)
    for finding in phrases.merged(each for each in report["findings"] if each["waiver"]):
        if finding["waiver"] and finding["waiver"]["kind"] == "waiver":
            line = f"[{finding['rule']}] {phrases.subjects(finding)}: {finding['message']}; {phrases.waived(finding)}"
            closing.append(paint("waived", "warning") + one_line(line))
    if baseline := report["baseline"]:
        stale = (
            f"; {len(baseline['stale']):,} fixed, which `silcheck baseline --prune` drops" if baseline["stale"] else ""
        )
        closing.append(one_line(f"baseline: {baseline['path']} hides {counted(baseline['hidden'], 'finding')}{stale}"))
    return inert("\n\n".join([*blocks, "\n".join([*closing, _verdict(report)])]) + "\n")


def brief(report: Report) -> str:
    """What a person needs to see when the report itself goes elsewhere."""
    return inert("\n\n".join([*map(run_error, report["errors"]), _verdict(report)]) + "\n")


def _verdict(report: Report) -> str:
    return f"{paint(report['verdict'].upper(), report['verdict'])}: {phrases.totals(report)}"


def inert(text: str) -> str:
    """A CI runner reads `::name` at the start of a line, and `##[name]` anywhere, as a command."""
    text = re.sub("(?m)^( *)::", r"\1 :", text) if "::" in text else text
    return text.replace("##[", "# #[").replace("##vso[", "# #vso[")


def run_error(error: RunError) -> str:
    """A problem that is not a finding."""
    headline = paint("error", "error") + paint(one_line(f": {error['message']}"), "bold")
    return _diagnostic(headline, "error", error["location"], {"remedy": error["remedy"]})


def _finding(finding: phrases.Merged) -> str:
    subject = phrases.subject(finding)
    message = f"{' ' if subject else ''}{subject}: {finding['message']}"
    headline = paint(f"{finding['severity']}[{finding['rule']}]", finding["severity"]) + paint(
        one_line(message), "bold"
    )
    notes = {
        "see": phrases.related(finding),
        "also on": phrases.also(finding),
        "source": phrases.sources(finding["citations"]),
        "remedy": finding["remedy"],
    }
    return _diagnostic(headline, finding["severity"], finding["location"], notes)


def _group(findings: Sequence[phrases.Merged]) -> str:
    first = findings[0]
    count = f" {len(findings):,} times, as in" if findings[1:] else ""
    headline = paint(f"{first['severity']}[{first['rule']}]", first["severity"])
    places = [f"{each['location']['path']}:{each['location']['line']}" for each in findings]
    lines = [
        headline + one_line(f"{count} {phrases.subject(first)}: {first['message']}"),
        f" {paint('-->', 'frame')} {one_line(abridged(places, _MOST_PLACES))}",
    ]
    if first["remedy"]:
        lines.append(f" {paint('=', 'frame')} remedy: {one_line(first['remedy'])}")
    return "\n".join(lines)


def _diagnostic(headline: str, style: str, place: Place | None, notes: dict[str, str | None]) -> str:
    lines, gutter = [headline], " " * len(str(place["line"]) if place else "")
    if place:
        lines.append(f"{gutter}{paint('-->', 'frame')} {one_line(place['path'])}:{place['line']}:{place['column']}")
        if excerpt := one_line(place.get("excerpt", "")):
            start = place["column"] - 1
            cut = max(0, start - 40) if len(excerpt) > _EXCERPT_WIDTH else 0
            shown, start = excerpt[cut : cut + _EXCERPT_WIDTH], start - cut
            marks = "^" * max(1, width(shown[start : place["end_column"] - 1 - cut].rstrip()))
            bar = paint(f"{gutter} |", "frame")
            source = f"{paint(str(place['line']) + ' |', 'frame')} {shown.rstrip()}"
            lines += [bar, source, f"{bar} {' ' * width(shown[:start])}{paint(marks, style)}"]
    lines += (f"{gutter} {paint('=', 'frame')} {name}: {one_line(note)}" for name, note in notes.items() if note)
    return "\n".join(lines)


def tabulate(function: FunctionReport) -> Cells:
    """The cells of a function's row that need nothing but its figures, and last what follows its result."""
    return (
        function["id"],
        phrases.level(function["sil"]["target"]),
        phrases.level(function["sil"]["achieved"]),
        phrases.figure(function),
        phrases.margin(function),
        phrases.betas(function),
        phrases.limited_by(function),
        " (partial loop)" if function["scope"] == "partial" else "",
    )


def function_rows(report: Report, tabulated: Sequence[Sequence[Cells]] | None = None) -> Iterator[tuple[str, ...]]:
    """A row under `FUNCTION_HEADER` for each function."""
    results, specs = phrases.results(report), report["specs"]
    for spec, rows in zip(specs, tabulated or (map(tabulate, each["functions"]) for each in specs), strict=True):
        for *cells, note in rows:
            yield spec["id"], *cells, results.get((spec["id"], cells[0]), "pass") + note


def hazard_rows(report: Report) -> Iterator[tuple[str, ...]]:
    """A row under `HAZARD_HEADER` for each hazard."""
    results = phrases.results(report) if report["summary"]["hazards"] else {}
    for spec in report["specs"]:
        for hazard in spec["hazards"]:
            result = results.get((spec["id"], hazard["id"]), "pass")
            yield spec["id"], hazard["id"], phrases.needs(hazard), ", ".join(hazard["functions"]) or "-", result
