"""The quantitative methods of risk assessment: layers of protection analysis, and event trees."""

import re
from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import Annotated, Any, Literal

from silcheck.spec.model.record import REQUIRED, SpecObject, key, repeated_ids
from silcheck.spec.problems import BadValueError, did_you_mean, quoted
from silcheck.spec.values.scalars import Duration, Flag, Fraction, Frequency, Id, choice

LayerKind = Literal["bpcs", "alarm", "relief", "mechanical", "sif", "other"]
CauseKind = Literal["bpcs", "operator", "human", "equipment", "mechanical", "utility", "external", "other"]
_EXPOSURE = "presen|occup|expos|near|area|injur|fatal|kill|hurt|escap"


def _of_an_operator(name: str) -> bool:
    return bool(re.search("(?i)operator|alarm|human|manual", name) and not re.search(_EXPOSURE, name.lower()))


def _zeros(values: Mapping[tuple[str, ...], float | None]) -> Iterator[BadValueError]:
    for at, value in values.items():
        if value == 0:
            yield BadValueError(f"`{at[-1]}` is zero, which no risk is", "give a figure above zero", *at)


class Layer(SpecObject):
    """An independent protection layer, other than the functions being assessed."""

    id: Id = key("Its name, unique within the cause. That of a function makes it that function.", REQUIRED)
    kind: Annotated[LayerKind, choice(LayerKind)] | None = key("What it is; `alarm` includes the operator's answer.")
    pfd: Fraction = key("The probability that it fails on demand.", REQUIRED)
    uses: list[Id] = key("The tags of the equipment, or the function, that it relies on.", [])
    time_available: Duration | None = key("The time from an alarm until it is too late to act.")
    response_time: Duration | None = key("The time that the operator needs.")

    def value_problems(self) -> Iterator[BadValueError]:
        return _zeros({("pfd",): self.pfd})


class Cause(SpecObject):
    """An initiating event, and what stands between it and the harm."""

    id: Id = key("Its name, unique within the hazard.", REQUIRED)
    kind: Annotated[CauseKind, choice(CauseKind)] | None = key("What fails; `bpcs` for the control system.")
    frequency: Frequency = key("How often it happens.", REQUIRED)
    uses: list[Id] = key("The tags of the equipment whose failure it is.", [])
    modifiers: dict[Id, Fraction] = key("The probabilities of conditions that the harm also needs.", {})
    layers: list[Layer] = key("The layers that are credited against it.", [])

    @property
    def operator_modifiers(self) -> dict[str, float]:
        """The modifiers whose names say that they are an operator's answer."""
        return {name: each for name, each in self.modifiers.items() if _of_an_operator(name)}

    def value_problems(self) -> Iterator[BadValueError]:
        return _zeros(
            {("frequency",): self.frequency, **{("modifiers", name): p for name, p in self.modifiers.items()}}
        )


class Lopa(SpecObject):
    """A layers of protection analysis. With no layers, it is the tolerable over the unprotected frequency."""

    tolerable_frequency: Frequency = key("How often the harm may happen.", REQUIRED)
    causes: list[Cause] = key("Its causes, whose frequencies add.", REQUIRED, min_length=1)

    @classmethod
    def key_problems(cls, raw: Mapping[str, Any]) -> Iterator[BadValueError]:
        return repeated_ids(raw, "causes")

    def value_problems(self) -> Iterator[BadValueError]:
        return _zeros({("tolerable_frequency",): self.tolerable_frequency})


class Branch(SpecObject):
    """A question that an event tree asks."""

    EXCLUSIVE = (("probability", "protection_fails"),)

    id: Id = key("Its name.", REQUIRED)
    probability: Fraction | None = key("The probability that the answer is yes.")
    kind: Annotated[LayerKind, choice(LayerKind)] | None = key("If it asks about a layer of protection, what that is.")
    protection_fails: Flag = key(
        "Whether it asks if the hazard's functions fail, so that their PFD is its probability.", False
    )

    @property
    def layer_kind(self) -> LayerKind | None:
        """Its `kind`, else `alarm` if its name says that it asks about an operator's answer."""
        operator = _of_an_operator(f"{self.id} {self.title or ''}")
        return None if self.protection_fails else self.kind or ("alarm" if operator else None)

    def value_problems(self) -> Iterator[BadValueError]:
        yield from _zeros({("probability",): self.probability})
        if self.probability is None and not self.protection_fails:
            yield BadValueError("this branch has no probability", "add `probability`, or `protection_fails: true`")


class Ending(SpecObject):
    """An outcome of an event tree."""

    id: Id = key("Its name.", REQUIRED)
    paths: list[dict[Id, Flag]] = key(
        "Each way to it, as the answers to the branches on that way.", REQUIRED, min_length=1
    )
    tolerable_frequency: Frequency | None = key("How often it may happen.")


class EventTree(SpecObject):
    """One initiating event and its outcomes. Every combination of answers must lead to exactly one."""

    frequency: Frequency = key("How often the initiating event happens.", REQUIRED)
    branches: list[Branch] = key("The questions.", REQUIRED, min_length=1)
    outcomes: list[Ending] = key("The outcomes.", REQUIRED, min_length=1)

    @classmethod
    def key_problems(cls, raw: Mapping[str, Any]) -> Iterator[BadValueError]:
        yield from repeated_ids(raw, "branches")
        yield from repeated_ids(raw, "outcomes")

    def value_problems(self) -> Iterator[BadValueError]:
        yield from _zeros({("frequency",): self.frequency})
        if sum(branch.protection_fails for branch in self.branches) > 1:
            yield BadValueError("the protection is asked about twice", "keep one such branch", "branches")
        names = [branch.id for branch in self.branches]
        paths = [
            (("outcomes", i, "paths", j), path)
            for i, each in enumerate(self.outcomes)
            for j, path in enumerate(each.paths)
        ]
        if len(paths) > 512:
            yield BadValueError("the tree is past the limit of 512 paths", "split it", "outcomes")
        elif strays := [(at, name) for at, path in paths for name in path if name not in names]:
            yield from (
                BadValueError(f"unknown branch {quoted(name)}", did_you_mean(name, names), *at, name)
                for at, name in strays
            )
        elif overlaps := [
            at for (_, a), (at, b) in combinations(paths, 2) if all(a[name] == b[name] for name in a.keys() & b.keys())
        ]:
            yield BadValueError("this path overlaps an earlier one", "make them differ in some answer", *overlaps[0])
        elif sum(2 ** (len(names) - len(path)) for _, path in paths) != 2 ** len(names):
            yield BadValueError(
                "some answers lead to no outcome", "add the missing paths, harmless ones too", "outcomes"
            )
