"""Where the cursor is in a spec, told from the text before it, which need not be valid YAML."""

import re
from typing import NamedTuple

NAME = re.compile(r"\w[\w./-]*(?<![./])")
_TOKEN = re.compile(r"""(?<!\S)#.*|"[^"]*"|(?<!\w)'[^']*'|[^\s,:\[\]{}]+(?: +[^\s,:\[\]{}#]+)*:(?= |$)|[\[\]{},]""")


class Cursor(NamedTuple):
    keys: tuple[str, ...]
    """Those that it is under, without the positions in lists."""
    at_key: bool
    """Whether a key may be typed here."""
    at_value: bool


def cursor_after(text: str) -> Cursor:
    block: list[tuple[int, str]] = []
    brackets: list[tuple[str, str | None]] = []
    """Each open one, with the key that is being given a value in it."""
    keyed = listed = False
    lines = text.split("\n")
    for number, line in enumerate(lines, 1):
        if line.lstrip().startswith("#") or (not line.strip() and number < len(lines)):
            continue
        if not brackets or not line.startswith(" "):
            brackets, keyed = [], False
            rest = re.sub("^(?: |- )*", "", line)
            listed, indent, line = "-" in line[: len(line) - len(rest)], len(line) - len(rest), rest
            block = [each for each in block if each[0] < indent]
        for token in _TOKEN.findall(line):
            if token in ("[", "{"):
                brackets.append((token, None))
            elif token in ("]", "}"):
                brackets = brackets[:-1]
            elif brackets and (token == "," or token.endswith(":")):
                brackets[-1] = (brackets[-1][0], token[:-1] or None)
            elif token.endswith(":") and not keyed and not token.startswith("#"):
                block, keyed = [*block, (indent, token[:-1])], True
    keys = (*(key for _, key in block), *(key for _, key in brackets if key))
    if brackets:
        at_key = brackets[-1] == ("{", None)
        return Cursor(keys, at_key, not at_key)
    return Cursor(keys, not keyed, keyed or listed)


def name_at(line: str, column: int) -> tuple[str, bool]:
    """The name under the cursor, and whether it is a key."""
    found = next((each for each in NAME.finditer(line) if each.start() <= column <= each.end()), None)
    return (found[0], line[found.end() :].startswith(":")) if found else ("", False)
