"""From a pack's file to a rule set."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from silcheck.engine.judging.rule import Citation, Rule, RuleSet
from silcheck.engine.packs.fields import FieldType
from silcheck.engine.packs.model import Pack
from silcheck.engine.packs.rule import CompiledRule
from silcheck.engine.report.provenance import digest
from silcheck.spec.model.record import stated, validate
from silcheck.spec.problems import BadValueError, InputError, KeyPath, Location, Problem, did_you_mean, quoted
from silcheck.spec.syntax.nodes import Map, locate
from silcheck.spec.syntax.parser import parse
from silcheck.spec.syntax.source import read
from silcheck.spec.values.free_data import free_data


class Example(NamedTuple):
    """Values that a rule must give a verdict."""

    rule: CompiledRule
    values: dict[str, Any]
    expected: str
    location: Location

    def verdict(self) -> str:
        return next(
            (outcome.status for outcome in self.rule.judge({"extensions": {}, **self.values})), "not-applicable"
        )


class LoadedPack(NamedTuple):
    model: Pack
    tree: Map
    ruleset: RuleSet
    examples: list[Example]

    def locate(self, path: KeyPath) -> Location:
        return locate(self.tree, path)


def load_pack(path: Path, name: str) -> LoadedPack:
    """Raises `InputError`, with every problem and its line."""
    source = read(path, name)
    documents = parse(source)
    if len(documents) != 1 or not isinstance(documents[0].root, Map):
        raise InputError(Problem("a rule pack is one mapping", "start it with `silcheck_pack: 1`", source.span(0, 0)))
    tree = documents[0].root.clone()
    for anchor in [key for key in tree if key.startswith("x-")]:
        del tree[anchor]
    where = partial(locate, tree)
    pack, problems = validate(Pack, tree, where)
    problems += documents[0].problems
    compiled = [CompiledRule(rule) for rule in pack.rules] if pack else []
    examples: list[Example] = []
    for index, rule in enumerate(compiled):
        examples += _examples(rule, tree, ("rules", index))
        problems += (
            Problem(problem.message, problem.remedy, where(("rules", index, *problem.at))) for problem in rule.problems
        )
    if pack is None or problems:
        raise InputError(*problems)
    title = f"{pack.title or 'A rule pack'}, version {pack.version}"
    return LoadedPack(
        pack, tree, RuleSet(pack.name, title, [_rule(pack, each) for each in compiled], always=True), examples
    )


def _rule(pack: Pack, compiled: CompiledRule) -> Rule:
    rule = compiled.stated
    lines = [f"When:    {rule.when}" if rule.when else "", f"Require: {rule.require}"]
    lines += (f"Limit:   {text} for SIL {sil}" for sil, text in rule.limit.items())
    origin = (
        f"From the pack {pack.name} {pack.version}. {rule.cites.document} is {pack.documents[rule.cites.document]}."
    )
    return Rule(
        id=f"{pack.name}/{rule.id}",
        check=compiled.check,
        scopes=("subsystem" if rule.scope == "device" else rule.scope,),
        summary=" ".join(rule.title.split()),
        description="\n\n".join(filter(None, [rule.notes, "\n".join(filter(None, lines)), origin])),
        citations=(Citation(rule.cites.document, rule.cites.clause),),
        severity=rule.severity,
        code=digest([pack.version, {key: value for key, value in stated(rule).items() if key != "examples"}]),
    )


def _examples(rule: CompiledRule, tree: Map, path: KeyPath) -> Iterator[Example]:
    """A rule's examples. One that cannot be read is added to its problems."""
    if not (given := rule.stated.examples):
        return
    groups = {"pass": given.passing, "fail": given.failing, "unknown": given.unknown, "not-applicable": given.exempt}
    for expected, cases in groups.items():
        for index, case in enumerate(cases):
            at, values = ("examples", expected, index), {}
            for name, raw in case.items():
                try:
                    if name not in rule.fields or name == "limit":
                        raise BadValueError(
                            f"unknown field {quoted(name)}", did_you_mean(name, rule.fields.keys() - {"limit"})
                        )
                    values[name] = free_data(raw) if rule.fields[name].type is FieldType.MAP else rule.read(name, raw)
                except BadValueError as error:
                    rule.problems.append(BadValueError(error.message, error.remedy, *at, name))
            yield Example(rule, values, expected, locate(tree, (*path, *at)))
