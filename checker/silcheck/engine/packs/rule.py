"""A pack's rule, made ready to judge."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from silcheck.analysis.subsystems.subsystem import SubsystemAnalysis
from silcheck.analysis.unknown import Unknown, gap, known
from silcheck.engine.judging.outcome import Outcome, Where, holds, unknown
from silcheck.engine.packs.expression import Condition
from silcheck.engine.packs.fields import FIELDS, OF_ITS_SUBSYSTEM, Field, FieldType, fields_of
from silcheck.engine.packs.model import PackRule
from silcheck.notation import keys, listing
from silcheck.reliability.numeric import rounded
from silcheck.spec.problems import BadValueError, did_you_mean, quoted
from silcheck.spec.values.scalars import AnyFigure, Voting, value_of

_PLACEHOLDER = r"\{([a-zA-Z_][\w.]*)\}"


class CompiledRule:
    """It cannot be used if it has `problems`, whose places are within the rule."""

    def __init__(self, stated: PackRule) -> None:
        self.stated, self.fields = stated, dict(fields_of(stated.scope))
        self.problems: list[BadValueError] = []
        if stated.limit:
            self.fields["limit"] = Field("Its limit.", value_of([AnyFigure]), lambda _: None)
        self.when = self._condition("when")
        self.require = self._condition("require")
        self.measured = [name for name in (self.require.names if self.require else ()) if name != "limit"]
        self.limits = self._limits()
        texts = {"message": stated.message or "", "remedy": stated.remedy}
        quoting = [(key, name) for key, text in texts.items() for name in re.findall(_PLACEHOLDER, text)]
        for key, name in quoting:
            if name not in self.fields:
                self.problems.append(
                    BadValueError(f"unknown field {quoted(name)}", did_you_mean(name, self.fields), key)
                )

    def _condition(self, key: str) -> Condition | None:
        try:
            return Condition(text, self.fields) if (text := getattr(self.stated, key)) else None
        except BadValueError as error:
            self.problems.append(BadValueError(error.message, error.remedy, key))
            return None

    def _limits(self) -> dict[int, float]:
        """The table is read in the units of the field that it bounds."""
        if not self.stated.limit or not self.require:
            return {}
        by_sil = len(self.stated.limit) < 4 or len(set(self.stated.limit.values())) > 1
        if (by_sil and "target_sil" not in self.fields) or "limit" not in self.require.names:
            remedy = "use it in `require`; a spec or a hazard has no SIL to look it up by"
            self.problems.append(BadValueError("`limit` is not used", remedy, "limit"))
        numbers = [name for name in self.measured if self.fields[name].type is FieldType.NUMBER]
        if len(numbers) == 1 and not self.require.scales(numbers[0]):
            self.fields["limit"] = self.fields["limit"]._replace(value=self.fields[numbers[0]].value)
        limits = {}
        for sil, text in self.stated.limit.items():
            try:
                limits[sil] = self.read("limit", text)
            except BadValueError as error:
                self.problems.append(BadValueError(error.message, error.remedy, "limit", str(sil)))
        return limits if by_sil or not limits else {0: limits[1], **limits}

    def read(self, name: str, raw: Any) -> Any:
        """A field's value from its spelling."""
        field = self.fields[name]
        assert field.value
        if field.listed and not isinstance(raw, list):
            raise BadValueError(f"`{name}` is a list", "write it as `[a, b]`")
        return [field.value.read(each) for each in raw] if field.listed else _plain(field.value.read(raw))

    def check(self, subject: Any) -> Iterator[Outcome]:
        """The rule's generator of outcomes."""
        own = FIELDS[self.stated.scope]
        if self.stated.scope == "subsystem":
            yield from self._with_redundancies(subject, {name: field.get(subject) for name, field in own.items()})
            return
        if self.stated.scope != "device":
            yield from self.judge({name: field.get(subject) for name, field in own.items()}, subject.path)
            return
        shared = {name: field.get(subject) for name, field in OF_ITS_SUBSYSTEM.items()}
        if not subject.devices:
            absent = subject.design.unknown("it lists no devices", "list them, or add `!rated` to the rule's `when`")
            yield from self.judge(dict.fromkeys(own, absent) | shared, subject.path)
        for device in subject.devices:
            values = {name: field.get(device) for name, field in own.items()}
            yield from (
                each._replace(aspect=device.id, message=f"{device.id}: {each.message}")
                for each in self.judge(values | shared, device.at())
            )

    def _with_redundancies(self, subsystem: SubsystemAnalysis, values: Mapping[str, Any]) -> Iterator[Outcome]:
        """A redundancy within it is judged as it would be in a subsystem of its own, where that adds anything."""
        whole = list(self.judge(values, subsystem.path))
        asks = set(self.when.names if self.when else ())
        for outcome in whole:
            only_as_stated = outcome.status == "unknown" and "redundant" in asks and not subsystem.redundant
            yield outcome._replace(warning=only_as_stated)
        for index, each in enumerate(subsystem.redundancies, 1):
            count = len(each.channels)
            own = {"beta": each.beta, "beta_d": each.beta_d, "hft": max(each.hft, subsystem.hft or 0)}
            asked = {"beta", "beta_d"}.intersection(self.measured)
            if whole and all(known(own[name]) == known(values[name]) for name in asked):
                continue
            voting = {"voting": Voting(count - each.hft, count)} if each.inner and count else {}
            for outcome in self.judge({**values, **own, **voting}, subsystem.path):
                yield outcome._replace(aspect=f"group:{index}", at=each.path if asked else outcome.at)

    def judge(self, found: Mapping[str, Any], path: tuple[str | int, ...] = ()) -> Iterator[Outcome]:
        """The outcome for these values, if the rule applies. A missing one is None or `Unknown`."""
        assert self.require
        for each in (each for each in (self.when, self.require) if each and each.doubt):
            yield unknown(Unknown(each.doubt or "", "correct the rule in its pack", path), f"whether `{each.text}`")
            return
        values = {
            name: _plain(value) for name, value in found.items() if value is not None and not isinstance(value, Unknown)
        }
        if (limit := self.limits.get(values.get("target_sil", 0))) is not None:
            values["limit"] = limit
        applies = self.when.holds(values) if self.when else True
        met = self.require.holds(values) if applies else None
        if applies is False:
            return
        if met is None:
            condition = self.require if applies else self.when
            assert condition
            yield unknown(self._lacking(condition, found, values, path), f"whether `{condition.text}`", limit)
            return
        facts = listing(
            f"{name} is {self._shown(name, values)}"
            for name in self.require.names
            if self.fields[name].type is not FieldType.MAP
        )
        message = f"`{self.require.text}` {'holds' if met else 'does not hold'}{f': {facts}' if facts else ''}"
        if self.stated.message and not met:
            message = self._filled(self.stated.message, values)
        actual = values.get(self.measured[0]) if len(self.measured) == 1 else None
        remedy = self._filled(self.stated.remedy, values)
        yield holds(
            met,
            message,
            None if isinstance(actual, list | dict) else actual,
            limit,
            show=kind.show if len(self.measured) == 1 and (kind := self.fields[self.measured[0]].quantity) else None,
            at=self._place(self.measured, path),
            remedy=remedy,
        )._replace(unmeasured=bool(self.stated.message) and not isinstance(actual, float | str))

    def _lacking(
        self, condition: Condition, found: Mapping[str, Any], values: Mapping[str, Any], path: tuple[str | int, ...]
    ) -> Unknown:
        absent = [name for name in condition.names if name not in values]
        if (why := gap(found.get(name) for name in absent)) is not None:
            return why
        if absent == ["limit"]:
            return Unknown(
                "the rule has no `limit` for this SIL", "add it to the pack, or narrow the rule with `when`", path
            )
        wanted = keys(absent, "or") if absent else "that key of `extensions`"
        return Unknown(f"{wanted} is not stated", "state it", path)

    def _place(self, names: list[str], path: tuple[str | int, ...]) -> Where:
        at = next((self.fields[name].at for name in names if self.fields[name].at), "")
        return (*path, *at.split(".")) if at else path

    def _shown(self, name: str, values: Mapping[str, Any]) -> str:
        return self.fields[name].shown(values[name]) if name in values else "unknown"

    def _filled(self, text: str, values: Mapping[str, Any]) -> str:
        return re.sub(_PLACEHOLDER, lambda match: self._shown(match[1], values), text)


def _plain(value: Any) -> Any:
    """Every number is a double, rounded as it is for any other limit."""
    if isinstance(value, Voting):
        return str(value)
    return rounded(value) if isinstance(value, int | float) and not isinstance(value, bool) else value
