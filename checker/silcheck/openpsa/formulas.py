"""From the format's Boolean operators to gates."""

from collections.abc import Callable

from silcheck.openpsa.xml import Element
from silcheck.reliability.trees.graph import Gate

_INPUTS = {"not": range(1, 2), "null": range(1, 2), "imply": range(2, 3), "iff": range(2, 10**9)}
OPERATORS = ("and", "or", "xor", "nand", "nor", "atleast", "cardinality", *_INPUTS)


def gate_of(element: Element, inputs: tuple[str, ...], named: Callable[[Gate], str]) -> Gate:
    """`named` keeps a gate that this one is built from, and gives its name."""
    tag, count = element.tag, len(inputs)
    if count not in _INPUTS.get(tag, range(1, 10**9)):
        raise element.problem(f"this `<{tag}>` cannot have {count} inputs", "check them")

    def bound(key: str, least: int) -> int:
        text = element.attribute(key)
        if not (text.isdecimal() and len(text) < 9 and least <= int(text) <= count):
            raise element.problem(f"this `<{tag}>` cannot have {count} inputs", f"check them, and its `{key}`")
        return int(text)

    def negated(gate: Gate) -> Gate:
        return Gate("not", (named(gate),))

    match tag:
        case "and" | "or" | "xor" | "not":
            return Gate(tag, inputs, 1)
        case "null":
            return Gate("or", inputs)
        case "nand" | "nor":
            return negated(Gate("and" if tag == "nand" else "or", inputs))
        case "imply":
            return Gate("or", (named(Gate("not", inputs[:1])), inputs[1]))
        case "iff":  # taken from left to right, each further input negates their `xor` once
            return Gate("xor", inputs) if count % 2 else negated(Gate("xor", inputs))
        case "atleast":
            return Gate("atleast", inputs, bound("min", 1))
        case _:
            enough = Gate("atleast", inputs, least := bound("min", 0))
            return Gate("and", (named(enough), named(negated(Gate("atleast", inputs, bound("max", least) + 1)))))
