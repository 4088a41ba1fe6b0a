"""Fitting a subsystem with its units: their devices, their tags, and the worst of their tests and dates."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

from silcheck.spec.loading.defaults import with_defaults
from silcheck.spec.loading.layout import Layout, Mention
from silcheck.spec.loading.register import Register, Registered
from silcheck.spec.problems import BadValueError, Problem
from silcheck.spec.syntax.nodes import Map, Seq, items_of
from silcheck.spec.values import quantities
from silcheck.spec.values.dates import parse_date
from silcheck.spec.values.tags import tag_key


class UnitKey(NamedTuple):
    """A key that both a unit and a subsystem may state."""

    read: Callable[[str], Any]
    worst: Callable[..., Any]
    needed: bool = True
    """Whether one unit that lacks it leaves the whole without it."""


UNIT_KEYS = {
    "proof_test.interval": UnitKey(quantities.interval, max),
    "proof_test.coverage": UnitKey(quantities.fraction, min, needed=False),
    "proof_test.last": UnitKey(parse_date, min, needed=False),
    "partial_test.interval": UnitKey(quantities.interval, max),
    "partial_test.coverage": UnitKey(quantities.fraction, min),
    "installed": UnitKey(parse_date, min, needed=False),
}


class Fitting(NamedTuple):
    """What the loader knows of a subsystem that its model does not keep."""

    shared: str | None = None
    """For a shared subsystem, the file that states it."""
    mentions: tuple[Mention, ...] = ()
    units: tuple[Registered, ...] = ()
    stated: Mapping[str, Any] = {}
    """Of the keys that its units bear on, those that it states itself."""
    fallback: Mapping[str, Any] = {}
    """The same with its defaults, which hold for a unit that states none. None where neither does."""
    others: bool = True
    """Whether it holds equipment beside its registered units."""

    @property
    def files(self) -> list[str]:
        """Those that state it, if it is shared, and its units."""
        return [*filter(None, [self.shared]), *(each.holder.source.name for each in self.units)]


def fitted(
    raw: Map, defaults: object, register: Register, problems: list[Problem], *, lenient: bool = False
) -> tuple[Map, Fitting]:
    """A copy of a subsystem, with its defaults and its units in place."""
    subsystem = with_defaults(raw, defaults)
    if not register and not lenient:
        return subsystem, BARE
    layout = Layout(subsystem, register, lenient=lenient)
    problems += layout.problems
    _add_tags(subsystem, layout)
    found = {tag_key(str(tag)): register.get(tag) for tag in items_of(subsystem, "tags")}
    units = tuple(filter(None, found.values()))
    if not units:
        return subsystem, BARE
    held, logic = [name for each in units for name in each.unit.device or ()], subsystem.get("role") == "logic"
    # A logic solver's channels may be under one tag.
    beyond = (name not in held if logic else held.count(name) < count for name, count in layout.devices.items())
    others = any(beyond) or len(units) < len(found)
    stated, fallback = _values(raw), dict.fromkeys(UNIT_KEYS) | _values(subsystem)
    trees = [(tree, _values(tree)) for tree in (each.holder[each.name] for each in units)]
    for key in UNIT_KEYS:
        if given := [(values[key], tree) for tree, values in trees if key in values]:
            _take_worst(
                subsystem, key, given, fallback[key], own=key in stated, others=others or len(given) < len(units)
            )
    return subsystem, Fitting(None, tuple(layout.mentions), units, stated, fallback, others)


BARE = Fitting()


def _add_tags(subsystem: Map, layout: Layout) -> None:
    own = subsystem.get("tags", Seq())
    if layout.spans and isinstance(own, Seq):
        listed = {tag_key(str(tag)) for tag in own}
        more = [(tag, span) for tag, span in layout.spans.items() if tag_key(tag) not in listed]
        subsystem["tags"] = Seq.of([*zip(own, own.spans, strict=True), *more])
        subsystem.spans.setdefault("tags", next(iter(layout.spans.values())))


def _holder(node: Any, key: str) -> tuple[Any, str]:
    parent, _, name = key.rpartition(".")
    return node.get(parent) if parent else node, name


def _values(node: Any) -> dict[str, Any]:
    """Those of `UNIT_KEYS` that it states validly. Validation reports the others."""
    found = {}
    for key, parent, name, read in _READERS if isinstance(node, Map) else ():
        holder = node.get(parent) if parent else node
        if isinstance(holder, Map) and isinstance(text := holder.get(name), str) and (value := read(text)) is not None:
            found[key] = value
    return found


def _reader(read: Callable[[str], Any]) -> Callable[[str], Any]:
    @lru_cache(maxsize=1024)
    def lenient(text: str) -> Any:
        with suppress(BadValueError):
            return read(text.strip())
        return None

    return lenient


_READERS = [(key, *key.rpartition(".")[::2], _reader(each.read)) for key, each in UNIT_KEYS.items()]


def _take_worst(
    subsystem: Map, key: str, given: list[tuple[Any, Map]], fallback: Any, *, own: bool, others: bool
) -> None:
    """`given` are its units' values. With `others`, it holds more, for which its own value or the default holds."""
    _, worst, needed = UNIT_KEYS[key]
    holder, name = _holder(subsystem, key)
    if not isinstance(holder, Map | None) or (fallback is None and holder and name in holder):
        return
    value, tree = worst(given, key=lambda pair: pair[0])
    if (own or others) and (needed if fallback is None else worst(value, fallback) == fallback):
        return
    origin = _holder(tree, key)[0]
    if holder is not subsystem:
        parent = key.partition(".")[0]
        holder = subsystem[parent] = holder.clone() if holder is not None else Map(subsystem.source)
        subsystem.spans.setdefault(parent, tree.span_of(parent))
    if own:
        holder[name] = origin[name]  # it keeps its own place, where the contradiction is reported
    else:
        holder.adopt(origin, name)
