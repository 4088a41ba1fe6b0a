"""A subsystem as a Markov model."""

from collections.abc import Iterable, Iterator
from typing import Annotated, Literal

from silcheck.spec.model.record import REQUIRED, SpecObject, key
from silcheck.spec.problems import BadValueError, did_you_mean, quoted
from silcheck.spec.values.scalars import FailureRate, Flag, Id, Interval, choice

MAX_STATES = 200
StateEffect = Literal["working", "dangerous", "safe"]


class State(SpecObject):
    """A condition that the subsystem can be in."""

    effect: Annotated[StateEffect, choice(StateEffect)] = key(
        "Whether it would act on a demand, would not (`dangerous`), or has tripped (`safe`).", REQUIRED
    )
    after_test: Id | None = key("The state that a proof test leaves it in. Default: this one.")


class Transition(SpecObject):
    """A failure, which has a `rate`, or a repair or restart, which has a `mean_time`."""

    EXCLUSIVE = (("rate", "mean_time"), ("mean_time", "common_cause"))

    origin: Id = key("The state that it leaves.", REQUIRED, alias="from")
    to: Id = key("The state that it enters.", REQUIRED)
    rate: FailureRate | None = key("A failure's rate.")
    mean_time: Interval | None = key("The mean time that a repair takes.")
    common_cause: Flag = key("Whether it fails several channels at once.", False)

    def value_problems(self) -> Iterator[BadValueError]:
        if not (self.rate or self.mean_time):
            yield BadValueError("this transition never happens", "give it a `rate` above zero or a `mean_time`")
        if self.origin == self.to:
            yield BadValueError("this transition leads nowhere", "check `from` and `to`", "to")


class Markov(SpecObject):
    """States and the rates between them, which give the figures. `voting` and the channels still give SFF and HFT."""

    initial: Id = key("The state when all is new.", REQUIRED)
    states: dict[Id, State] = key("The states.", REQUIRED)
    transitions: list[Transition] = key("The transitions.", REQUIRED, min_length=1)

    def having(self, effect: StateEffect) -> list[str]:
        """The states with this effect."""
        return [name for name, state in self.states.items() if state.effect == effect]

    def fault_tolerance(self) -> int:
        """One less than the fewest failures, common causes aside, that lead to a dangerous state."""
        moves = [(each.origin, each.to) for each in self.transitions if not each.common_cause]
        steps = distances([self.initial], moves)
        return min((steps[name] for name in self.having("dangerous") if name in steps), default=1) - 1

    def hidden_failures(self) -> list[Transition]:
        """Those out of the initial state that neither trip it nor start a repair."""
        shown = {*self.having("safe"), *(each.origin for each in self.transitions if each.mean_time)}
        return [each for each in self.transitions if each.origin == self.initial and each.rate and each.to not in shown]

    def restored(self) -> set[str]:
        """The states from which repairs and tests lead back to the initial one."""
        repairs = [(each.to, each.origin) for each in self.transitions if each.mean_time]
        tests = [(state.after_test, name) for name, state in self.states.items() if state.after_test]
        return set(distances([self.initial], repairs + tests))

    def beta(self, channels: int) -> float:
        """The share of one channel's first hidden failures that come by a common cause and are dangerous at once."""
        hidden = self.hidden_failures()
        common = sum(each.rate or 0 for each in hidden if each.common_cause and each.to in self.having("dangerous"))
        return common / (common + (sum(each.rate or 0 for each in hidden) - common) / channels) if common else 0.0

    def value_problems(self) -> Iterator[BadValueError]:
        yield from list(self._misnamed()) or self._unconnected()

    def _misnamed(self) -> Iterator[BadValueError]:
        if len(self.states) > MAX_STATES:
            yield BadValueError(f"the model is past the limit of {MAX_STATES} states", "merge like states", "states")
        named: list[tuple[str | None, tuple[str | int, ...]]] = [(self.initial, ("initial",))]
        named += ((state.after_test, ("states", name, "after_test")) for name, state in self.states.items())
        for index, each in enumerate(self.transitions):
            named += [(each.origin, ("transitions", index, "from")), (each.to, ("transitions", index, "to"))]
        for name, at in named:
            if name is not None and name not in self.states:
                yield BadValueError(f"unknown state {quoted(name)}", did_you_mean(name, self.states), *at)

    def _unconnected(self) -> Iterator[BadValueError]:
        if self.states[self.initial].effect != "working":
            yield BadValueError("the initial state is not a working one", "start from the state as new", "initial")
        tests = [(name, state.after_test) for name, state in self.states.items() if state.after_test]
        reached = distances([self.initial], [*((each.origin, each.to) for each in self.transitions), *tests])
        failures = [(each.to, each.origin) for each in self.transitions if each.rate]
        doomed = distances(self.having("dangerous"), failures)
        for name, state in self.states.items():
            if name not in reached:
                yield BadValueError(f"nothing leads to {quoted(name)}", "add a transition to it", "states", name)
            elif state.effect == "working" and name not in doomed:
                message = f"from {quoted(name)}, no failures lead to a dangerous state"
                yield BadValueError(message, "add the failures that can still happen there", "states", name)


def distances(starts: Iterable[str], moves: list[tuple[str, str]]) -> dict[str, int]:
    """The fewest moves to each state that can be reached."""
    found = dict.fromkeys(starts, 0)
    while new := {to: found[origin] + 1 for origin, to in moves if origin in found and to not in found}:
        found |= new
    return found
