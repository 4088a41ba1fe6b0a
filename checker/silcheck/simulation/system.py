"""A system of like divisions, as it is written."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Annotated, Literal, NamedTuple

from silcheck.reliability.trees.graph import CycleError, Gate, bottom_up
from silcheck.spec.model.document import FormatNumber
from silcheck.spec.model.record import REQUIRED, Record, key, validate
from silcheck.spec.problems import BadValueError, InputError, Problem, did_you_mean, quoted
from silcheck.spec.syntax.nodes import Map, locate
from silcheck.spec.syntax.parser import parse
from silcheck.spec.syntax.source import read
from silcheck.spec.values.scalars import (
    MAX_CHANNELS,
    Duration,
    FailureRate,
    Flag,
    Fraction,
    Id,
    Interval,
    MooN,
    Prose,
    choice,
    whole,
)

MAX_MODULES = 10_000
MAX_HITS = 500_000
SystemEffect = Literal["dangerous", "safe"]
Grouping = Literal["module", "unit"]


class Part(Record):
    """What any object of a system may hold."""

    title: Prose | None = key("A name for people.")
    notes: Prose | None = key("Free text, such as where a value comes from.")


class ModuleKind(Part):
    """A kind of module."""

    rate: FailureRate = key("Its rate of independent dangerous failures.", REQUIRED)
    spurious_rate: FailureRate = key("Its rate of independent failures that vote to trip.", 0.0)


class SystemVote(Part):
    """A vote of one unit across the divisions, or of other votes."""

    EXCLUSIVE = (("across", "of"),)

    voting: MooN | None = key("M of N must work, and M trip it. Default: any one input fails it, or trips it.")
    across: Id | None = key("A unit, whose copies in the divisions are the inputs.")
    of: list[Id] = key("Other votes.", [])


class Shock(Part):
    """A cause that can fail many modules at once. It is lethal if `rho` is 100%."""

    rate: FailureRate = key("How often it comes.", REQUIRED)
    rho: Fraction = key("The probability that it fails each module that it reaches.", REQUIRED)
    effect: Annotated[SystemEffect, choice(SystemEffect)] = key("How they fail.", "dangerous")
    self_test_coverage: Fraction | None = key("How often self-tests find all that it did. Default: the system's.")
    divisions: list[Annotated[int, whole(1, MAX_CHANNELS)]] = key("The divisions that it reaches, if not all.", [])
    units: list[Id] = key("The units, likewise.", [])
    modules: list[Id] = key("The kinds of module, likewise.", [])


class Module(NamedTuple):
    """One module. Those that share a `group` stand in the same place in each division."""

    division: int
    unit: str
    kind: str
    group: str


class System(Part):
    """Divisions of units, each a series of modules, under nested votes."""

    silcheck_system: FormatNumber = key("The format's version.", REQUIRED)
    id: Id = key("Its name.", REQUIRED)
    mission_time: Interval = key("The length of a history, which starts as new.", REQUIRED)
    divisions: Annotated[int, whole(1, MAX_CHANNELS)] = key("How many like divisions it has.", REQUIRED)
    test_interval: Interval = key("The time between a division's periodic tests.", REQUIRED)
    staggered: Flag = key("Whether the divisions' tests are spread evenly over the interval.", False)
    self_test_coverage: Fraction = key("The share of dangerous failures that are found at once.", REQUIRED)
    repair_time: Duration = key("From finding a failure until the module works again.", REQUIRED)
    modules: dict[Id, ModuleKind] = key("The kinds of module.", REQUIRED)
    units: dict[Id, dict[Id, Annotated[int, whole(1, 1000)]]] = key("Each unit's count of each kind.", REQUIRED)
    votes: dict[Id, SystemVote] = key("The votes.", REQUIRED)
    top: Id = key("The vote that is the whole system.", REQUIRED)
    shocks: list[Shock] = key("The shocks.", [])
    group_by: Annotated[Grouping, choice(Grouping)] = key("Whose copies make a group for alpha factors.", "module")

    def all_modules(self) -> list[Module]:
        """Every module of every division, which count from 0."""
        return [
            Module(division, unit, kind, unit if self.group_by == "unit" else f"{unit}.{kind}.{number + 1}")
            for division in range(self.divisions)
            for unit, counts in self.units.items()
            for kind, count in counts.items()
            for number in range(count)
        ]

    def reached(self, shock: Shock) -> list[int]:
        """The modules that a shock can fail, by their places in `all_modules`."""
        aims: tuple[Sequence[object], ...] = (shock.divisions, shock.units, shock.modules)
        return [
            index
            for index, each in enumerate(self.all_modules())
            if all(
                not aim or own in aim for aim, own in zip(aims, (each.division + 1, each.unit, each.kind), strict=True)
            )
        ]

    def votes_in_order(self) -> list[str]:
        """Each after its inputs, and the top last."""
        return list(bottom_up({name: Gate("or", tuple(vote.of)) for name, vote in self.votes.items()}, self.top))

    def expected_hits(self) -> float:
        """How many times in a history a module fails or is reached by a shock."""
        own = sum(self.modules[each.kind].rate + self.modules[each.kind].spurious_rate for each in self.all_modules())
        return self.mission_time * (own + sum(shock.rate * len(self.reached(shock)) for shock in self.shocks))

    def value_problems(self) -> Iterator[BadValueError]:
        yield from list(self._misnamed()) or self._misbuilt()

    def _misnamed(self) -> Iterator[BadValueError]:
        uses: list[tuple[str, str, Mapping[str, object], tuple[str | int, ...]]] = [
            ("vote", self.top, self.votes, ("top",))
        ]
        for unit, counts in self.units.items():
            uses += (("module", kind, self.modules, ("units", unit, kind)) for kind in counts)
            if not (counts and unit[0].isalnum()):
                yield BadValueError(
                    "a unit needs a module, and a name that starts with a letter or digit", None, "units", unit
                )
        for name, vote in self.votes.items():
            uses += (("vote", each, self.votes, ("votes", name, "of")) for each in vote.of)
            uses += [("unit", vote.across, self.units, ("votes", name, "across"))] if vote.across else []
        for index, shock in enumerate(self.shocks):
            uses += (("unit", each, self.units, ("shocks", index, "units")) for each in shock.units)
            uses += (("module", each, self.modules, ("shocks", index, "modules")) for each in shock.modules)
        for noun, name, known, at in uses:
            if name not in known:
                yield BadValueError(f"unknown {noun} {quoted(name)}", did_you_mean(name, known), *at)
        if self.divisions * sum(sum(counts.values()) for counts in self.units.values()) > MAX_MODULES:
            yield BadValueError(f"the system is past the limit of {MAX_MODULES:,} modules", "simulate a part", "units")

    def _misbuilt(self) -> Iterator[BadValueError]:
        for name, vote in self.votes.items():
            count = self.divisions if vote.across else len(set(vote.of))
            if (
                not count
                or count < len(vote.of)
                or (vote.voting and (vote.voting.n != count or vote.voting.diagnostic))
            ):
                remedy = "give `across` or `of`, with each input once, and a plain MooN `voting` for that many"
                yield BadValueError(f"this vote cannot have {count} inputs", remedy, "votes", name)
        try:
            used = self.votes_in_order()
        except CycleError as cycle:
            yield BadValueError("this vote is among its own inputs", "break the cycle", "votes", cycle.args[0])
            return
        idle = [("votes", name) for name in self.votes if name not in used]
        idle += (("units", name) for name in self.units if name not in {vote.across for vote in self.votes.values()})
        yield from (
            BadValueError(f"{quoted(at[1])} does not lead to the top", "connect it, or remove it", *at) for at in idle
        )
        for index, shock in enumerate(self.shocks):
            if not self.reached(shock) or max(shock.divisions, default=0) > self.divisions:
                yield BadValueError("this shock is aimed at nothing", "check what it reaches", "shocks", index)
        if self.expected_hits() > MAX_HITS:
            yield BadValueError(f"a history is past the limit of {MAX_HITS:,} failures", "check the rates' units")


def load_system(path: Path) -> System:
    """Raises `InputError`, with every fault and its line."""
    documents = parse(source := read(path, str(path)))
    if len(documents) != 1 or not isinstance(root := documents[0].root, Map) or "silcheck_system" not in root:
        raise InputError(
            Problem("this is not a system", "it is one mapping, with `silcheck_system: 1`", source.span(0, 0))
        )
    system, problems = validate(System, root, partial(locate, root))
    if system is None or documents[0].problems:
        raise InputError(*documents[0].problems, *problems)
    return system
