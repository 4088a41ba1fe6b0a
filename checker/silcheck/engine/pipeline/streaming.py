"""The whole report as JSON, in pieces, from an abridged one and its specs' shares."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from silcheck.engine.pipeline.results import Portion, Results
from silcheck.engine.pipeline.shares import Sharer, WholeSpec
from silcheck.engine.report.canonical import canonical
from silcheck.engine.report.provenance import pieces_digest, unsealed
from silcheck.engine.report.shape import Finding

SPEC, _PASSES = range(2)
"""The sections of a share."""
_AT_A_TIME = 200


class Spelling:
    """A way to write JSON, and to put a long list together from items that are written already."""

    def __init__(self, dumps: Callable[[Any], bytes]) -> None:
        self.dumps = dumps
        self.opening, self.between, self.closing = dumps({"": [0, 0]}).split(b"0")
        self.start, self.comma, self.end = dumps({"a": 0, "b": 0}).replace(b'"b"', b'"a"').split(self._bare("a"))

    def _bare(self, key: str) -> bytes:
        return self.dumps({key: 0}).strip(b"{ \n}")

    def items(self, values: Sequence[Any]) -> bytes:
        """As they stand in one of the report's lists."""
        return self.dumps({"": values})[len(self.opening) : -len(self.closing)] if values else b""

    def share(self, spec: WholeSpec) -> list[bytes]:
        """Its report, and each run of passes around its other findings, which a baseline may yet change."""
        runs: list[list[Finding]] = [[]]
        for each in spec.findings:
            runs[-1].append(each) if each["status"] == "pass" else runs.append([])
        return [self.items([spec.report]), b"\0".join(map(self.items, runs))]

    def document(self, fields: Mapping[str, Any], results: Results, sharer: Sharer) -> Iterator[bytes]:
        """`fields` are the abridged report's, in the order to write them."""
        units = results.report.get("equipment", [])
        long = {
            "specs": (share(SPEC) for share in results.shares(sharer)),
            "findings": (self.between.join(self.findings(each, sharer)) for each in results.portions),
            "equipment": (self.items(units[at : at + _AT_A_TIME]) for at in range(0, len(units), _AT_A_TIME)),
        }
        for number, (key, value) in enumerate(fields.items()):
            yield self.comma if number else self.start
            yield from self._list(key, long[key]) if key in long else [self._field(key, value)]
        yield self.end

    def findings(self, portion: Portion, sharer: Sharer) -> Iterator[bytes]:
        """All of a document's, in order. The rules that look across specs have put theirs first."""
        runs = portion.shares[sharer](_PASSES).split(b"\0") if portion.shares else [b""]
        first = len(portion.findings) - (len(runs) - 1)
        held = list(portion.findings[:first])
        for run, finding in zip(runs, [*portion.findings[first:], None], strict=True):
            if run or finding is None:
                yield from filter(None, [self.items(held), run])
                held = []
            held += [finding] if finding else []

    def _field(self, key: str, value: Any) -> bytes:
        return self.dumps({key: value})[len(self.start) : -len(self.end)]

    def _list(self, key: str, items: Iterable[bytes]) -> Iterator[bytes]:
        opening, _, closing = self._field(key, [0]).rpartition(b"0")
        count = 0
        for count, each in enumerate(filter(None, items), 1):
            yield self.between if count > 1 else opening
            yield each
        yield closing if count else self._field(key, [])


_CANONICAL = Spelling(canonical)


def hashed_share(spec: WholeSpec) -> list[bytes]:
    """What the report's hash is made from."""
    return _CANONICAL.share(spec)


def streamed_digest(results: Results) -> str:
    """What `report_digest` gives of the whole report."""
    fields = dict(sorted(unsealed(results.report).items()))
    return pieces_digest(_CANONICAL.document(fields, results, hashed_share))


def every_finding(results: Results) -> Iterator[Finding]:
    """Passes too, in the report's order. A whole number among their figures comes back as an integer."""
    for portion in results.portions:
        yield from json.loads(b"[%b]" % b",".join(_CANONICAL.findings(portion, hashed_share)))
