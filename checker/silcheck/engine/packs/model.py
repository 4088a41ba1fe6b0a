"""A rule pack as it is written."""

import re
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from silcheck.engine.judging.rule import NAME
from silcheck.engine.report.shape import Severity
from silcheck.spec.model.document import FormatNumber
from silcheck.spec.model.record import REQUIRED, Record, key, repeated_ids
from silcheck.spec.problems import BadValueError, did_you_mean, quoted
from silcheck.spec.values.scalars import Id, Sil, Text, Value, choice

PackScope = Literal["spec", "function", "subsystem", "device", "hazard", "equipment"]


def _name(text: str) -> str:
    if not re.fullmatch(NAME, text):
        raise BadValueError(f"{quoted(text)} is not a name", "use small letters, digits and hyphens")
    return text


Name = Annotated[str, Value("a name", _name, lambda: {"type": "string", "pattern": f"^{NAME}$"})]


_BY_SIL = BeforeValidator(
    lambda raw: dict.fromkeys("1234", raw) if isinstance(raw, str) else raw,
    json_schema_input_type=dict[Sil, Text] | Text,
)


class PackCitation(Record):
    """Where a rule comes from."""

    document: Id = key("One of the pack's `documents`.", REQUIRED)
    clause: Text = key("The clause.", REQUIRED)


class Examples(Record):
    """Values of the fields, with units, under the verdict that they must get."""

    passing: list[dict[Id, Any]] = key("Those that pass.", [], alias="pass")
    failing: list[dict[Id, Any]] = key("Those that fail.", [], alias="fail")
    unknown: list[dict[Id, Any]] = key("Those that lack something.", [])
    exempt: list[dict[Id, Any]] = key("Those to which the rule does not apply.", [], alias="not-applicable")


class PackRule(Record):
    """A house rule."""

    id: Name = key("Its name within the pack.", REQUIRED)
    title: Text = key("One sentence that says when it holds.", REQUIRED)
    notes: Text | None = key("More explanation.")
    scope: Annotated[PackScope, choice(PackScope)] = key("What it judges.", REQUIRED)
    when: Text | None = key("A CEL condition. The rule applies only where it is true.")
    require: Text = key("A CEL condition that must be true.", REQUIRED)
    limit: Annotated[dict[Sil, Text], _BY_SIL] = key("The field `limit`: one value, or one for each target SIL.", {})
    message: Text | None = key("What to say of a failure. `{field}` stands for a field's value.")
    remedy: Text = key("What to do about it, likewise.", REQUIRED)
    cites: PackCitation = key("Its source.", REQUIRED)
    severity: Annotated[Severity, choice(Severity)] = key("How much a failure counts.", "error")
    examples: Examples | None = key("Cases for `silcheck rules test`.")


class Pack(Record):
    """A set of house rules. It runs on every spec of a project that lists it under `packs`."""

    silcheck_pack: FormatNumber = key("The format's version.", REQUIRED)
    name: Name = key("The rule set's name, which starts each rule's id.", REQUIRED)
    version: Text = key("Its version.", REQUIRED)
    title: Text | None = key("What it is for.")
    documents: dict[Id, Text] = key("Its sources: each one's short name and its title.", REQUIRED)
    extends: list[Id] = key("Other rule sets that it turns on.", [])
    tighten: dict[Id, dict[str, Any]] = key("For another set's rule, a stricter `severity` or options.", {})
    rules: list[PackRule] = key("Its own rules.", [])

    @classmethod
    def key_problems(cls, raw: Mapping[str, Any]) -> Iterator[BadValueError]:
        return repeated_ids(raw, "rules")

    def value_problems(self) -> Iterator[BadValueError]:
        for index, rule in enumerate(self.rules):
            if (name := rule.cites.document) not in self.documents:
                yield BadValueError(
                    f"unknown document {quoted(name)}", did_you_mean(name, self.documents), "rules", index, "cites"
                )
