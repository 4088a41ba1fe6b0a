"""A CEL condition, checked against its scope's fields when the pack loads."""

import re
from collections.abc import Mapping
from typing import Any

from silcheck.engine.packs.fields import Field, FieldType
from silcheck.engine.packs.rewriting import STRING, by_scale, divides, unordered, with_fractions
from silcheck.notation import keys
from silcheck.spec.problems import BadValueError, InputError, Problem, did_you_mean, quoted
from silcheck.spec.values.scalars import parse_voting

try:
    from cel_expr_python import cel
except ImportError:
    _REMEDY = "it cannot be had on Alpine, Windows on Arm or Python 3.15; check this project on another, or install it"
    raise InputError(Problem("rule packs need the library `cel-expr-python`, which is missing", _REMEDY)) from None

# Numbers are dynamic so that `mttr <= 8` and `mttr <= 8.0` both compile.
_TYPES = {
    FieldType.NUMBER: cel.Type.DYN,
    FieldType.MAP: cel.Type.DYN,
    FieldType.TEXT: cel.Type.STRING,
    FieldType.FLAG: cel.Type.BOOL,
    FieldType.LIST: cel.Type.List(cel.Type.STRING),
}


class Condition:
    """Raises `BadValueError` if the text is not a condition on these fields."""

    def __init__(self, text: str, fields: Mapping[str, Field]) -> None:
        self.text = text
        if len(text) > 2000:
            raise BadValueError("the expression is past the limit of 2,000 characters", "split the rule")
        variables = {name: _TYPES[field.type] for name, field in fields.items()}
        try:
            environment = cel.NewEnv(variables={**variables, "known": _TYPES[FieldType.LIST]})
            self.program = environment.compile(text)
        except RuntimeError as error:
            raise _explained(str(error), text, fields) from None
        if self.program.return_type() not in (cel.Type.BOOL, cel.Type.DYN):
            raise BadValueError(f"{quoted(text)} is not true or false", "compare it with something")
        words = re.findall(r"(?<![\w.])[a-z_][\w.]*", re.sub(STRING, "", text))
        used = (next((name for name in fields if f"{word}.".startswith(f"{name}.")), None) for word in words)
        self.names = list(dict.fromkeys(filter(None, used)))
        self._check_literals(fields)
        self.doubt: str | None = None
        """Why it would not mean what it seems to."""
        if name := unordered(text, fields):
            self.doubt = f"the choices of `{name}` have no order"
        try:
            self.program = environment.compile(by_scale(with_fractions(text) if divides(text) else text))
        except RuntimeError:
            self.doubt = "it mixes whole numbers with a division, or choices with other values"

    def _check_literals(self, fields: Mapping[str, Field]) -> None:
        """A misspelt choice would be no error to CEL, only never equal, and the rule would never apply."""
        compared = re.findall(rf"([\w.]+) *(?:[=!<>]=?|in ) *(\[[^\]]*\]|{STRING})", self.text)
        compared += ((name, text) for text, name in re.findall(rf"({STRING}) *(?:[=!]=|in ) *([\w.]+)", self.text))
        for name, literals in compared:
            field = fields.get(name)
            choices = tuple(fields) if name == "known" else field.value.choices if field and field.value else ()
            for word in (literal[1:-1] for literal in re.findall(STRING, literals)):
                if choices and word not in choices:
                    raise BadValueError(f"`{name}` is never {quoted(word)}", did_you_mean(word, choices))
                if name == "voting" and word != (usual := str(parse_voting(word))):
                    raise BadValueError(f"`voting` is never {quoted(word)}", f"write `{usual}`")
                if field and field.type is FieldType.NUMBER:
                    raise BadValueError(
                        f"`{name}` is a number, not text", "write a plain number, or use `limit` for units"
                    )
        for name in (name for name in self.names if fields[name].type is FieldType.NUMBER):
            near = rf"(?<![\w.]){name} *[-+*/] *(\d+)(?![\d.eE])|(?<![\w.+-])(\d+) *[-+*/] *{name}(?![\w.])"
            if match := re.search(near, self.text):
                message, whole = f"CEL does no arithmetic between `{name}` and a whole number", match[1] or match[2]
                raise BadValueError(message, f"write `{whole}.0` for `{whole}`")
            bare = re.search(rf"(?<![\w.]){name} *[<>]=? *[\d.]+ *(?:$|[&|)])", self.text)
            if bare and name.endswith(("response_time", "safety_time")):
                message = f"a plain number beside `{name}` would be in hours"
                raise BadValueError(message, "compare it with `limit`, and state that with its unit")
        for name in re.findall(r"\bhas\( *([\w.]+) *\)", self.text):
            if name in fields:
                raise BadValueError("`has` works only within `extensions`", f'write `"{name}" in known`')

    def scales(self, name: str) -> bool:
        """Whether the field is part of a product, whose unit is then not known."""
        return bool(re.search(rf"[*/] *{name}(?![\w.])|(?<![\w.]){name} *[*/]", self.text))

    def holds(self, values: Mapping[str, Any]) -> bool | None:
        """None if the answer depends on a value that is missing."""
        result = self.program.eval(data={**values, "known": list(values)})
        if result.type() == cel.Type.BOOL:
            return bool(result.value())
        if result.type() == cel.Type.ERROR and re.search("No value with name|Key not found", str(result.value())):
            return None
        raise ValueError(f"`{self.text}` is neither true nor false: {result.value()}")


def _explained(message: str, text: str, fields: Mapping[str, Field]) -> BadValueError:
    if stray := re.search("undeclared reference to '([^']*)'", message):
        whole = re.search(rf"[\w.]*{re.escape(stray[1])}[\w.]*", text)
        name = whole[0] if whole else stray[1]
        return BadValueError(f"unknown field {quoted(name)}", did_you_mean(name, fields))
    cause = re.sub(r"^.*?<input>:\d+:\d+: ", "", message.partition("\n")[0])
    return BadValueError(
        f"{quoted(text)} is not valid CEL: {cause}",
        f"use {keys(['&&', '||', '!', '=='])}, and plain numbers in base units",
    )
