"""The SIL verification report: one offline HTML file that prints on A4, or an index and a page for each spec."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice

from silcheck.analysis.functions.curve import Plotted, Sweep
from silcheck.engine.changes.compare import Diff
from silcheck.engine.pipeline.shares import Share, WholeSpec
from silcheck.engine.report.shape import Report
from silcheck.reports import phrases
from silcheck.reports.html.contents import INDEX, Contents
from silcheck.reports.html.fragments import share
from silcheck.reports.html.templates import MARK, printable, template

__all__ = ["MARK", "curves_share", "of_whole", "pages", "share", "stream"]
MOST_UNFOLDED = 40
"""With more functions and hazards than this, each starts folded, so that the page opens quickly."""


def stream(
    report: Report, shares: Sequence[Share], changes: Diff | None = None, *, print_working: bool = False
) -> Iterator[bytes]:
    """One file, from an abridged report. `changes` adds what has changed since an earlier dossier."""
    return _page(Contents(report, shares, split=False), range(len(shares)), changes, print_working)


def pages(report: Report, shares: Sequence[Share], *, print_working: bool = False) -> dict[str, Iterator[bytes]]:
    """Each file of a folder, by its name."""
    contents = Contents(report, shares, split=True)
    own = {name: _page(contents, [at], None, print_working) for at, name in enumerate(contents.files)}
    return {INDEX: _page(contents, [], None, print_working), **own}


def curves_share(spec: WholeSpec) -> list[bytes]:
    """What a page shows that is not in the report."""
    return [json.dumps(spec.curves()).encode()]


def of_whole(report: Report, curves: Sequence[Share], changes: Diff | None) -> bytes:
    """What `stream` gave for a report that was stored, given each spec's `curves_share`."""
    passes = defaultdict(list)
    for each in (x for x in report["findings"] if x["status"] == "pass"):
        passes[each["spec"]].append(each)
    shares = [
        share(WholeSpec(spec, passes[spec["id"]], partial(_curves, own))).__getitem__
        for spec, own in zip(report["specs"], curves, strict=True)
    ]
    others = [each for each in report["findings"] if each["status"] != "pass"]
    return b"".join(stream({**report, "findings": others}, shares, changes))


def _curves(stored: Share) -> dict[str, Plotted]:
    found = json.loads(stored(0))
    return {name: Plotted(curve, list(map(Sweep._make, sweeps))) for name, (curve, sweeps) in found.items()}


def _page(contents: Contents, places: Sequence[int], changes: Diff | None, print_working: bool) -> Iterator[bytes]:
    cover, specs = contents.report.get("cover", {}), [contents.report["specs"][at] for at in places]
    footer = ", revision ".join(filter(None, [cover.get("document"), cover.get("revision")]))
    pieces = template("page.html").generate(
        report=contents.report,
        doc=contents,
        specs=specs,
        front=not (contents.split and specs),
        changes=changes,
        print_working=print_working,
        unfolded=sum(len(each["functions"]) + len(each["hazards"]) for each in specs) <= MOST_UNFOLDED,
        footer="".join(f"\\{ord(letter):06x}" for letter in phrases.one_line(footer)),
    )
    while some := list(islice(pieces, 50)):
        yield printable("".join(some))
