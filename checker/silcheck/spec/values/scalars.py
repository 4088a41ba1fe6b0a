"""The kinds of value that a spec holds. Each pairs a parser with the JSON Schema for the same spellings."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Annotated, Any, NamedTuple, get_args

from pydantic_core import core_schema

from silcheck.notation import keys
from silcheck.spec.problems import BadValueError, closest, did_you_mean, quoted
from silcheck.spec.values import kinds, quantities
from silcheck.spec.values.kinds import Quantity

MAX_CHANNELS = 32
Schema = dict[str, Any]
NAMES_OF = "names-of"
"""In a schema that is being made, marks the kind of name that a reference takes."""
_ANY_SCALAR = ["string", "number", "boolean"]  # other YAML readers turn the text `0042` or `true` into these


class Value:
    """Annotates a field as a scalar that `parse` reads from its spelling."""

    def __init__(
        self,
        noun: str,
        parse: Callable[[str], object],
        schema: Callable[[], Schema],
        choices: tuple[str, ...] = (),
        *,
        quantity: Quantity | None = None,
        may_be_empty: bool = False,
    ) -> None:
        """`noun` is what messages and the schema call it. Nothing else depends on its wording."""
        self.noun, self.parse, self.schema, self.choices = noun, lru_cache(maxsize=4096)(parse), schema, choices
        self.quantity, self.may_be_empty = quantity, may_be_empty
        self.unit = quantity.unit if quantity else ""

    def read(self, raw: object) -> object:
        if not isinstance(raw, str):
            if isinstance(raw, dict | list):
                found = "a mapping" if isinstance(raw, dict) else "a list"
                raise BadValueError(f"expected {self.noun}, not {found}", "give one value; quote text that holds `: `")
            raw = str(raw)  # TOML has typed scalars
        if not (text := raw.replace("\u00a0", " ").strip()) and not self.may_be_empty:
            raise BadValueError("no value is given", f"give {self.noun}, or remove the key")
        return self.parse(text)

    def __get_pydantic_core_schema__(self, _source: object, _handler: object) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)

    def __get_pydantic_json_schema__(self, _schema: object, _handler: object) -> Schema:
        return {"title": self.noun, **self.schema()}


class Reference(Value):
    """Annotates a name that must be defined elsewhere. The validation context lists the names of each kind."""

    def __init__(self, kind: str, *, loose: bool = False) -> None:
        super().__init__(f"a {kind} name", _identifier, lambda: {"type": _ANY_SCALAR, "minLength": 1, NAMES_OF: kind})
        self.of, self.loose = kind, loose

    def resolve(self, raw: object, info: core_schema.ValidationInfo) -> object:
        name, known = str(self.read(raw)), (info.context or {}).get(self.of)
        if known is not None and name not in known:
            if self.loose and (same := [each for each in known if fold(each) == fold(name)]):
                return same[0]
            others = (info.context or {}).get(f"also {self.of}", list)()  # what else may stand there
            noun = f"{self.of} or tag" if others and name not in others else self.of
            raise BadValueError(
                f"unknown {noun} {quoted(name)}", did_you_mean(name, [*known, *(x for x in others if x != name)])
            )
        return name

    def __get_pydantic_core_schema__(self, _source: object, _handler: object) -> core_schema.CoreSchema:
        return core_schema.with_info_plain_validator_function(self.resolve)


def value_of(annotations: Iterable[object]) -> Value | None:
    """The kind of value that a field's annotations hold, if any; for a table, that of its cells."""
    found = (each if isinstance(each, Value) else value_of(reversed(get_args(each))) for each in annotations)
    return next(filter(None, found), None)


def unit_of(annotations: Iterable[object]) -> str:
    """The base unit that the annotated values need when they are written back, if any."""
    value = value_of(annotations)
    return value.unit if value else ""


def fold(text: str) -> str:
    """What two spellings of one choice have in common."""
    return re.sub("[-_ ]", "", text).lower().replace("energize", "energise")


def _any_case(words: Iterable[str], gap: str = "") -> str:
    spelt = (gap.join(f"[{c}{c.upper()}]" if c.isalpha() else c for c in word) for word in words)
    return f"(?:{'|'.join(spelt)})".replace(f"[gG]{gap}[iI]{gap}[sS]", f"[gG]{gap}[iI]{gap}[sSzZ]")  # as `fold` does


def _matching(pattern: str, *examples: object, bare: Schema | None = None) -> Schema:
    text = {"type": "string", "pattern": f"^ *{pattern} *$".replace(" ", "\\s")}  # a no-break space is a space
    return {**({"anyOf": [bare, text]} if bare else text), "examples": list(examples)}


def choice(literal: object) -> Value:
    """One of a `Literal`'s or a tuple's words, in any case and with `_`, `-` or a space between its parts."""
    words = {fold(word): word for word in (literal if isinstance(literal, tuple) else get_args(literal))}

    def parse(text: str) -> str:
        if fold(text) not in words:
            match = closest(text, words.values())
            message = f"{quoted(text)} is not one of {keys(words.values(), 'or')}"
            raise BadValueError(message, f"did you mean `{match}`?" if match else "choose one of them")
        return str(words[fold(text)])

    def schema() -> Schema:
        spelt = {"type": "string", "pattern": f"^[-_ ]*{_any_case(words, '[-_ ]*')}[-_ ]*$".replace(" ", "\\s")}
        return {"anyOf": [{"enum": list(words.values())}, spelt]}

    return Value("a choice", parse, schema, tuple(words.values()))


def whole(lowest: int, highest: int, prefix: str = "") -> Value:
    """A whole number in a range, which may be written with a prefix such as `SIL`."""
    kind = f"{'a ' + prefix if prefix else 'a whole number'} from {lowest} to {highest}"
    start = f"(?:{_any_case([prefix.lower()])}[-_ ]*)?" if prefix else ""

    def parse(text: str) -> int:
        match = re.fullmatch(f"{start}([0-9]{{1,9}})(?:\\.0)?", text)
        if not match or not lowest <= int(match[1]) <= highest:
            raise BadValueError(f"{quoted(text)} is not {kind}", f"write a number from {lowest} to {highest}")
        return int(match[1])

    bare = {"type": "integer", "minimum": lowest, "maximum": highest}
    return Value(
        kind, parse, lambda: _matching(f"{start}[0-9]+(?:\\.0)?", lowest, highest, bare=bare), quantity=kinds.NUMBER
    )


def _identifier(text: str) -> str:
    if not text.isprintable() or len(text) > 200:
        raise BadValueError("a name must be one line of at most 200 printable characters", "rename it")
    return text


_FLAGS = {"true": True, "yes": True, "false": False, "no": False}


def _flag(text: str) -> bool:
    if text.lower() not in _FLAGS:
        raise BadValueError(f"{quoted(text)} is not true or false", "write `true` or `false`")
    return _FLAGS[text.lower()]


_UNDECIDED = frozenset({"tbd", "tbc", "tba", "todo", "unknown", "pending", "notgiven", "xxx", ""})
_NOTHING = frozenset({"none", "na", "notapplicable", "nil", "null", "no", "n", "false", "off", "0"})
_REFUSED = frozenset({"notapproved", "unapproved", "rejected", "refused", "denied", "notyet", "nobody"})


def _statement(text: str) -> str | None:
    """A placeholder such as `TBD` or `?` states nothing."""
    return None if re.sub(r"[\W_]", "", text).lower() in _UNDECIDED else text


def _fact(text: str) -> str | None:
    """Nor is `none` or `n/a` a source, a maker or an approver."""
    return None if re.sub(r"[\W_]", "", text).lower() in _NOTHING | _REFUSED else _statement(text)


def _condition(text: str) -> str | None:
    return text if text.lower() in ("off", "0") else _fact(text)


def _evidence(text: str) -> str | bool:
    return text.lower() in ("true", "yes", "y", "on", "1") or _fact(text) or False


class Voting(NamedTuple):
    """MooN: M of the N channels must work."""

    m: int
    n: int
    diagnostic: bool = False

    def __str__(self) -> str:
        return f"{self.m}oo{self.n}{'D' if self.diagnostic else ''}"


_VOTING = "([0-9]{1,6})[-_ ]*(?:[oO][oO]|[oO][uU][tT][-_ ]*[oO][fF])[-_ ]*([0-9]{1,6})[-_ ]*([dD]?)"


def parse_voting(text: str) -> Voting:
    """`2oo3`, `2 out of 3` or `1oo2D`."""
    if not (match := re.fullmatch(_VOTING, text)):
        slip = re.fullmatch(r"(\d)(?:00|o0|0o|o|/)(\d[dD]?)", text)
        remedy = f"did you mean `{slip[1]}oo{slip[2]}`?" if slip else "write MooN, such as `2oo3`, or `1oo2D`"
        raise BadValueError(f"{quoted(text)} is not a voting", remedy)
    voting = Voting(int(match[1]), int(match[2]), bool(match[3]))
    if not 1 <= voting.m <= voting.n:
        raise BadValueError(f"{quoted(text)} is impossible", "in MooN, M is from 1 to N")
    if voting.n > MAX_CHANNELS:
        raise BadValueError(f"{quoted(text)} is past the limit of {MAX_CHANNELS} channels", "split the subsystem")
    if voting.diagnostic and (voting.m, voting.n) != (1, 2):
        remedy = f"write `{voting.m}oo{voting.n}`, and give the diagnostics as the device's `lambda_dd` or `dc`"
        raise BadValueError(f"{quoted(text)} is not supported: 1oo2D is the only D architecture", remedy)
    return voting


def _quantity(
    noun: str, quantity: Quantity, parse: Callable[[str], float], unit: Callable[[], str], example: str, **bare: float
) -> Value:
    number = {"type": "number", "minimum": 0, **bare} if bare else None
    return Value(
        noun, parse, lambda: _matching(f"{quantities.NUMBER}\\s*{unit()}", example, bare=number), quantity=quantity
    )


def ranged(lowest: float, highest: float) -> Value:
    """A plain number in a range."""
    kind = f"a number from {lowest:g} to {highest:g}"

    def parse(text: str) -> float:
        if not lowest <= (value := quantities.number(text)) <= highest:
            raise BadValueError(f"{quoted(text)} is not {kind}", "check the value")
        return value

    return _quantity(kind, kinds.NUMBER, parse, lambda: "", f"{highest:g}", minimum=lowest, maximum=highest)


def _time() -> str:
    return _any_case(quantities.HOURS)


def _per_time() -> str:
    return quantities.PER + _time()


def _rate_unit() -> str:
    return f"(?:{_any_case(['fit', 'fits'])}|{_per_time()})?"


def _flag_schema() -> Schema:
    return _matching(_any_case(_FLAGS), True, bare={"type": "boolean"})


Id = Annotated[str, Value("a name", _identifier, lambda: {"type": _ANY_SCALAR, "minLength": 1})]
Text = Annotated[str, Value("text", str, lambda: {"type": _ANY_SCALAR, "minLength": 1})]
Prose = Annotated[str, Value("any text", str, lambda: {"type": [*_ANY_SCALAR, "null"]}, may_be_empty=True)]
FLAG = Value("true or false", _flag, _flag_schema)
Flag = Annotated[bool, FLAG]
Statement = Annotated[str | None, Value("text", _statement, lambda: {"type": _ANY_SCALAR, "minLength": 1})]
Fact = Annotated[str | None, Value("text", _fact, lambda: {"type": _ANY_SCALAR, "minLength": 1})]
PlantState = Annotated[str | None, Value("text", _condition, lambda: {"type": _ANY_SCALAR, "minLength": 1})]
"""A state of the plant, which may well be `off`."""
Evidence = Annotated[str | bool, Value("a reference, true or false", _evidence, lambda: {"type": _ANY_SCALAR})]
Duration = Annotated[float, _quantity("a duration", kinds.TIME, quantities.duration, _time, "8 h")]
Interval = Annotated[float, _quantity("an interval", kinds.TIME, quantities.interval, _time, "1 y")]
Distance = Annotated[
    float, _quantity("a distance", kinds.LENGTH, quantities.distance, lambda: _any_case(quantities.METRES), "0.5 m")
]
Frequency = Annotated[float, _quantity("a frequency", kinds.FREQUENCY, quantities.frequency, _per_time, "0.1 /y")]
FailureRate = Annotated[
    float,
    _quantity(
        "a failure rate", kinds.FAILURE_RATE, quantities.failure_rate, _rate_unit, "500 FIT", exclusiveMaximum=1e-3
    ),
]
Fraction = Annotated[float, _quantity("a fraction", kinds.SHARE, quantities.fraction, lambda: "%?", "5%", maximum=1)]
Number = Annotated[float, _quantity("a number", kinds.NUMBER, quantities.number, lambda: "", "100", maximum=1e15)]
Sil = Annotated[int, whole(1, 4, "SIL")]
SilOrNone = Annotated[int, whole(0, 4, "SIL")]
FaultTolerance = Annotated[int, whole(0, MAX_CHANNELS - 1)]
MooN = Annotated[Voting, Value("a voting", parse_voting, lambda: _matching(_VOTING, "1oo1", "1oo2", "2oo3", "1oo2D"))]
AnyFigure = Annotated[
    float,
    Value(
        "a number, with any unit", quantities.any_figure, lambda: {"type": ["number", "string"]}, quantity=kinds.NUMBER
    ),
]
