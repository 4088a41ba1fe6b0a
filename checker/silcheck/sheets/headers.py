"""What a header means: its column, its unit, and the subsystem or layer that it belongs to."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import combinations
from typing import NamedTuple

from silcheck.sheets.columns import TABLES
from silcheck.sheets.units import plain_powers, scale_of


class Heading(NamedTuple):
    name: str | None = None
    unit: str = ""
    group: str = ""
    """Such as `sensor`, `final 2` or `IPL 1`, where a row has a set of columns for each."""


_SYMBOLS = {"λ": " lambda ", "β": " beta ", "ß": " beta ", "τ": " tau ", "#": " id ", "lamda": "lambda"}
_SAME = {
    "claimed": "calculated calc achieved verified actual",
    "target": "required req reqd needed",
    "id": "no nr number ref",
    "pfd": "pfdavg pfdave",
    "frequency": "freq",
    "interval": "int",
    "": "of the for avg average value",
}
_WORDS = {word: usual for usual, words in _SAME.items() for word in words.split()}
_BRACKET = re.compile(r"[(\[]([^)\]]*)[)\]]")
_ASIDE = re.compile(
    r"(?i)(?:see )?(?:note ?)?\d|\*+|-|(?:per |/ ?)(?:channel|device|unit)|each|assumed|avg|dimensionless"
)
ROLES = {
    "sensor": "sensors?|initiators?|inputs?|se",
    "logic": "logic[ _]solvers?|logic|solver|plc|ls",
    "final": "final[ _]elements?|final|outputs?|fe",
}
_ROLE = (
    "(?:"
    + "|".join(f"(?P<{role}>{words})" for role, words in ROLES.items())
    + r")(?:[ _]subsystem)?(?:[ _#]*(?P<n>\d)(?![\do]))?"
)
_OF_A_SUBSYSTEM = {"title": "subsystem_title", "claimed_sil": "rated_sil", "required_response_time": "response_time"}
_IPL = re.compile(r"(?i)\b(?:ipls?|pl|(?:independent )?(?:protection )?layers?|safeguards?)[ _#-]*(\d*)(?![a-z])")
LAYER_KINDS = {
    "alarm": "alarm|operator",
    "bpcs": "bpcs|dcs|control",
    "relief": r"relief|\bp[sr]v|rupture dis|bursting dis|safety valve",
    "sif": r"\bsi[fs]\b",
    "mechanical": "dike|dyke|bund|check valve|non-return|arrest|blast wall",
    "other": "mitigation|process design",
}
_MODIFIER = re.compile(r"(?i)ignit|occup|presen|fatal|injur|vulnerab|time at risk|enabling|modifier|\bcm ?\d|\bp ?ign")
RESULT = re.compile(
    r"(?i)^computed |(?<!target )\b(?:un)?mitigated|intermediate|\bmel\b|total (?:ipl|layer)|of ipls|risk "
    r"(?:score|rank|rating|level)"
    r"|contribution|margin|\bsif pfd"
)
"""A figure that the sheet works out, and from which nothing else follows."""


def squashed(text: str) -> str:
    """What two spellings of a name have in common."""
    return "".join(_split(text))


def _split(text: str) -> list[str]:
    text = unicodedata.normalize("NFKC", text).lower()
    for symbol, word in _SYMBOLS.items():
        text = text.replace(symbol, word)
    return re.findall(r"[^\W_]+", text)


def _words(text: str) -> tuple[str, ...]:
    return tuple(sorted(filter(None, (_WORDS.get(word, word) for word in _split(text)))))


@cache
def _dictionary(kind: str, owner: str) -> dict[object, str]:
    """A layer's columns are known only within a layer's group."""
    columns = [(name, x) for name, x in TABLES[kind].items() if (x.owner == "layer") == (owner == "layer")]
    spelt = [(header.removeprefix("Layer "), name) for name, column in columns for header in column.headers.split("|")]
    return {key(header): name for key in (_words, squashed) for header, name in spelt}


def _lookup(kind: str, text: str, owner: str) -> str | None:
    known = _dictionary(kind, owner)
    return known.get(squashed(text)) or known.get(_words(text))


def _readings(header: str) -> Iterator[tuple[str, list[str], list[str]]]:
    """Each way to take it as a name, the brackets that are left, and any words that must be a unit."""
    brackets = [each.strip() for each in _BRACKET.findall(header)][:4]
    rest = " ".join(_BRACKET.sub(" ", header).split())
    percent = ["%"] * ("%" in rest)
    rest = rest.replace("%", " ").strip()
    for count in range(len(brackets), -1, -1):
        for chosen in combinations(
            [at for at, each in enumerate(brackets) if re.search(r"[^\W\d]", each) and "/" not in each], count
        ):
            words, left = (
                " ".join(brackets[at] for at in chosen),
                [x for at, x in enumerate(brackets) if at not in chosen],
            )
            yield f"{rest} {words}", left, percent
            for split in re.finditer(r"[ _,:]+|(?=[/\u00d7])", rest):
                yield f"{rest[: split.start()]} {words}", left, [*percent, rest[split.end() :]]


def _plain(kind: str, header: str, owner: str = "") -> Heading:
    """Every word and bracket must be accounted for, if its column holds a quantity."""
    for words, brackets, tail in _readings(header):
        if name := _lookup(kind, words, owner):
            column = TABLES[kind][name]
            if not column.value.quantity and not tail:
                return Heading(name)
            asides = [
                x
                for x in brackets
                if _ASIDE.fullmatch(x) or (_lookup(kind, x, owner) == name and not scale_of(column, x))
            ]
            pieces = list(dict.fromkeys([*tail, *(x for x in brackets if x not in asides)]))
            if column.value.choices or name.endswith(("sil", "capability", "hft")):
                pieces = tail
            if not pieces:
                return Heading(name, "FIT" if squashed(words) == "fit" else "")
            if column.value.quantity and scale_of(column, unit := " ".join(pieces)):
                return Heading(name, unit)
    return Heading()


def units_in(header: str) -> str:
    """All in a header that may be a unit or a scale, for a column that the user has named."""
    header = plain_powers(header)
    rest = _BRACKET.sub(" ", header)
    tail = re.search(
        r"(?i)(?:[x\u00d7*] ?)?(?:10\^|\b1?e-)[-+]?\d.*|%|(?:\bper |\b1?/)\w.*|\bfit$|(?<=\bin )\w+$", rest
    )
    brackets = (each.strip() for each in _BRACKET.findall(header) if not _ASIDE.fullmatch(each.strip()))
    return " ".join([*([tail[0].strip()] if tail else []), *brackets])


def role_in(header: str) -> tuple[str, str]:
    """The group that a header starts or ends with, and the rest of it."""
    for pattern in (rf"(?i)^{_ROLE}(?![a-z])", rf"(?i)(?<![a-z]){_ROLE}(?=\W*$| *[(\[])"):
        if match := re.search(pattern, header):
            role = next(role for role in ROLES if match[role])
            rest = f"{header[: match.start()]} {header[match.end() :]}".replace("()", "").strip(" :-_/")
            return f"{role} {match['n'] or ''}".strip(), rest
    return "", header


@lru_cache(maxsize=16384)
def recognise(header: str, kind: str = "register") -> Heading:
    """One with no `name` is not understood."""
    header = unicodedata.normalize("NFKC", plain_powers(header[:200]))
    if not header or ((found := _plain(kind, header)).name is None and RESULT.search(header)):
        return Heading()
    if found.name or kind not in ("register", "lopa"):
        return found
    if kind == "lopa":
        return _of_a_lopa(header)
    group, rest = role_in(header)
    found = _plain(kind, rest) if rest else Heading("device")
    name = _OF_A_SUBSYSTEM.get(found.name or "", found.name) if group else None
    return Heading(name, found.unit, group if not name or TABLES[kind][name].owner in ("subsystem", "device") else "")


def _of_a_lopa(header: str) -> Heading:
    numbered = _IPL.search(header)
    if _MODIFIER.search(header) and not numbered:
        unit = "%" if "%" in header else ""
        return Heading("modifier", unit, re.sub(r"(?i)^(?:conditional )?modifiers?\W+(?=\w)", "", header))
    if numbered and numbered[1]:
        rest = _IPL.sub(" ", header).strip()
        return (_plain("lopa", rest, "layer") if rest else Heading("layer"))._replace(group=f"IPL {numbered[1]}")
    figure = re.search(r"(?i)\b(?:pfd(?:avg)?|rrf|credits?)\b", header)
    words = " ".join(
        _IPL.sub(" ", re.sub(r"(?i)\b(?:pfd(?:avg)?|rrf|credits?|description)\b", " ", header))
        .replace("( )", "")
        .split()
    )
    name = _lookup("lopa", figure[0], "layer") if figure else "layer"
    if re.search("|".join(LAYER_KINDS.values()), words, re.IGNORECASE) and not re.search(
        r"(?i)\bsi[fs]\b|10\^|%", words
    ):
        return Heading(name, "", words.strip(" :-"))
    return Heading(name, "", "IPL" if numbered else "") if not squashed(words) and (numbered or figure) else Heading()


def combined(texts: Sequence[str], kind: str) -> Heading:
    """A header of several rows, from the top. An upper one that is no part of the name still gives its group and
    unit."""
    found = recognise(" ".join(texts), kind)
    if found.name or len(texts) < 2:
        return found
    group, unit = role_in(texts[0])[0] if kind == "register" else "", units_in(texts[0])
    lower = " ".join([group, *texts[1:]]).strip()
    found = recognise(lower, kind) if group else combined(texts[1:], kind)
    if unit and found.name and TABLES[kind][found.name].value.quantity:
        scaled = recognise(f"{lower} ({unit})", kind)
        return scaled if scaled.name or re.search(r"\d", unit) else found
    return found
