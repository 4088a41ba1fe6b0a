"""Failure logs, in CSV or YAML."""

import csv
import io
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import Annotated, Literal, NamedTuple

import numpy

from silcheck.simulation.impact import Failures
from silcheck.spec.model.record import REQUIRED, Record, key, validate
from silcheck.spec.problems import BadValueError, InputError, Problem, quoted
from silcheck.spec.syntax.nodes import Map, Seq, locate
from silcheck.spec.syntax.parser import parse
from silcheck.spec.syntax.records import Position, records
from silcheck.spec.syntax.source import Source, read_bytes
from silcheck.spec.values import quantities
from silcheck.spec.values.dates import parse_date
from silcheck.spec.values.scalars import Fraction, Id, Prose, Value, choice, fold

MAX_FAILURES = 20_000
Detection = Literal["self-test", "periodic-test"]
_DETECTIONS = {"sa": "self-test", "nsa": "periodic-test", "periodic": "periodic-test", "prooftest": "periodic-test"}


class Moment(NamedTuple):
    hours: float
    dated: bool


def _moment(text: str) -> Moment:
    if text[4:5] == "-":
        with suppress(ValueError):
            when = datetime.fromisoformat(text)
            return Moment(when.replace(tzinfo=when.tzinfo or UTC).timestamp() / 3600, True)
    with suppress(BadValueError):
        return _moment(str(parse_date(text)))
    try:
        return Moment(quantities.duration(text), False)
    except BadValueError:
        remedy = "write a date, as `2026-03-01` or `2026-03-01 14:30`, or a time with its unit, as `1200 h`"
        raise BadValueError(f"{quoted(text)} is not a time", remedy) from None


def _belief(text: str) -> float:
    answers = {"yes": 1.0, "true": 1.0, "unknown": 1.0, "no": 0.0, "false": 0.0}
    return answers[text.lower()] if text.lower() in answers else quantities.fraction(text)


def _detection(text: str) -> object:
    return choice(Detection).parse(_DETECTIONS.get(fold(text), text))


class Failure(Record):
    """One line of a log."""

    component: Id = key("Which member of the group failed.", REQUIRED)
    time: Annotated[Moment, Value("a time", _moment, dict)] = key("When that was found.", REQUIRED)
    detection: Annotated[Detection, Value("a choice", _detection, dict)] = key("What found it.", REQUIRED)
    degradation: Fraction = key("How far it had lost its function.", 1.0)
    shared_cause: Annotated[float, Value("yes, no or a fraction", _belief, dict)] = key("Belief in a coupling.", 1.0)
    group: Id = key("Its group, where like groups are pooled.", "")
    notes: Prose | None = key("Free text.")


class Log(Record):
    """The failures of one or more like groups."""

    failures: list[Failure] = key("The failures.", REQUIRED, min_length=1)


def read_log(path: Path, size: int, encoding: str | None = None) -> tuple[list[Failure], Failures]:
    """The log as written, and as arrays. Raises `InputError`."""
    root = _tree(path, encoding)
    where = partial(locate, root)
    log, problems = validate(Log, root, where)
    if log is None:
        raise InputError(*problems)
    if len(lines := log.failures) > MAX_FAILURES:
        raise InputError(Problem(f"{path} is past the limit of {MAX_FAILURES:,} failures", "split it by period"))
    groups: dict[str, dict[str, int]] = {}
    seen = set()
    for index, line in enumerate(lines):
        known = groups.setdefault(line.group, {})
        if known.setdefault(fold(line.component), len(known)) == size:
            message = f"{quoted(line.component)} is one component more than `--size {size}` allows"
            problems.append(Problem(message, "check its spelling, or its `group`", where(("failures", index))))
        if line.time.dated != lines[0].time.dated:
            problems.append(Problem("the log mixes dates and times", "use one", where(("failures", index, "time"))))
        if (entry := (line.group, fold(line.component), line.time)) in seen:
            problems.append(Problem("this failure is already listed", "keep one", where(("failures", index))))
        seen.add(entry)
    if problems:
        raise InputError(*problems[:20])
    numbers = {name: index for index, name in enumerate(groups)}
    rows = (
        (
            numbers[x.group],
            groups[x.group][fold(x.component)],
            x.time.hours,
            x.detection == "self-test",
            x.degradation,
            x.shared_cause,
        )
        for x in lines
    )
    return lines, Failures(*map(numpy.array, zip(*rows, strict=True)))


def _tree(path: Path, encoding: str | None) -> Map:
    data = read_bytes(path, str(path))
    if path.suffix.lower() in (".yaml", ".yml", ".json"):
        documents = parse(source := Source(str(path), data))
        if problems := [problem for document in documents for problem in document.problems]:
            raise InputError(*problems)
        if len(documents) != 1 or not isinstance(items := documents[0].root, Map | Seq):
            raise InputError(Problem("a log is one list of failures", "start each with `- `", source.span(0, 0)))
        if isinstance(items, Map):
            return items
    else:
        source, items = records(str(path), data, encoding, list(Failure.model_fields), ())
    root = Map(source)
    root["failures"], root.spans["failures"] = items, (Position(0, 0), Position(0, 0))
    return root


def log_text(failures: Iterable[tuple[str, str, float, bool]]) -> str:
    """CSV, from each failure's group, component and hour, and whether a self-test found it."""
    writer = csv.writer(stream := io.StringIO(), lineterminator="\n")
    writer.writerow(["group", "component", "time", "detection"])
    for group, component, hour, self_test in failures:
        writer.writerow([group, component, f"{hour:.6f} h", "self-test" if self_test else "periodic-test"])
    return stream.getvalue()
