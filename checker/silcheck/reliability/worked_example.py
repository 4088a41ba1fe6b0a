"""The time-dependent method at single instants, so that it can be followed with a calculator."""

from collections.abc import Iterator, Sequence

from silcheck.reliability.counting import at_least
from silcheck.reliability.schedule import Age, ages, common_age, instants
from silcheck.reliability.time_dependent import Split, down, shares, split, unavailability
from silcheck.reliability.voting import Channel, Regime, Result, Step, Vote


def with_example(result: Result, vote: Vote, regime: Regime) -> Result:
    """Add every step to PFD(t) in the middle of the last span between tests, and its values at that span's ends."""
    parts, (start, end) = split(vote), instants(regime, vote.n)[-2:]
    middle = (start + end) / 2
    each = ages(regime, vote.n, middle)
    shared_age = common_age(each, vote.m, regime)
    inputs = {"MTTR": regime.mttr, "MRT": regime.mrt}
    steps = [Step("t1", "the middle of the last span between tests", middle)]
    steps += _channels(parts, each, regime, "", inputs)
    if vote.r > 1:
        formula = _unavailability(parts.common, shared_age, "cc", inputs)
        steps.append(Step("Ucc1", formula, unavailability(parts.common, shared_age, regime)))
    independent, shared, testing = shares(parts, regime, middle)
    steps.append(
        Step(
            "P1",
            f"the probability that at least {vote.r} of the {vote.n} channels fail",
            (independent + testing) / (1 - shared),
        )
    )
    steps.append(Step("PFD1", "Ucc1 + (1 - Ucc1) * P1" if vote.r > 1 else "P1", independent + shared + testing))
    nudge = (end - start) * 1e-9
    for name, time, place in (("PFD0", start + nudge, "start"), ("PFD2", end - nudge, "end")):
        steps.append(Step(name, f"the same at the {place} of that span", sum(shares(parts, regime, time))))
    return Result(inputs, tuple(steps), result.terms)


def _channels(
    parts: Split, each: Sequence[Age], regime: Regime, prefix: str, inputs: dict[str, float]
) -> Iterator[Step]:
    """Each channel's U. `U1g2c3` is channel 3 of the second group in channel 1."""
    for index, failed in enumerate(down(parts, each, regime)):
        name, age, causes = f"{prefix}{index + 1}", each[index], []
        for number, group in enumerate(parts.groups[index], 1):
            label, inner = f"{name}g{number}", [age] * len(group.own)
            yield from _channels(group, inner, regime, f"{label}c", inputs)
            formula = f"the probability that at least {group.r} of the group's {len(inner)} channels fail"
            yield Step(f"P{label}", formula, at_least(group.r, down(group, inner, regime)))
            formula = _unavailability(group.common, age, f"cc{label}", inputs)
            yield Step(f"Ucc{label}", formula, unavailability(group.common, age, regime))
            causes += [f" * (1 - P{label}) * (1 - Ucc{label})"]
        yield Step(f"U{name}", _unavailability(parts.own[index], age, name, inputs) + "".join(causes), failed)


def _unavailability(channel: Channel, age: Age, suffix: str, inputs: dict[str, float]) -> str:
    """The formula of U, with its rates and ages added to the inputs."""
    products = []
    for name, rate, hours in zip(("partial", "proof", "never"), channel[:3], age, strict=True):
        if rate:
            inputs[f"l_{name}_{suffix}"], inputs[f"age_{name}_{suffix}"] = rate, hours
            products.append(f"l_{name}_{suffix} * (age_{name}_{suffix} + MRT)")
    if channel.dd:
        inputs[f"lDD_{suffix}"] = channel.dd
        products.append(f"lDD_{suffix} * MTTR")
    return f"1 - exp(-({' + '.join(products) or 0}))"
