"""Failures, tests and repairs, simulated one event at a time. It shares no code with silcheck."""

import math
import random
from dataclasses import dataclass, field

LOOKS = 60


@dataclass
class Plan:
    interval: float
    mission: float
    repair: float = 0
    partial: float | None = None
    staggered: bool = False
    test_all: bool = False
    out_for: float = 0


@dataclass
class Device:
    du: float
    dd: float = 0
    proof: float = 1
    partial: float = 0


@dataclass
class Voted:
    """`typical` is the device whose rates, times beta, the common cause has."""

    m: int
    channels: list
    beta: float = 0
    typical: Device = field(default_factory=lambda: Device(0))


def arrivals(rng, rate, start, end):
    while rate and (start := start + rng.expovariate(rate)) < end:
        yield start


def next_test(plan, offset, time, partial):
    last = offset + math.floor((time - offset) / plan.interval) * plan.interval
    proof = last + plan.interval
    return min(proof, last + math.ceil((time - last) / plan.partial) * plan.partial) if partial else proof


def outages(rng, device, share, plan, offsets):
    """When a device is down. The first test at any of the offsets that can see a failure finds it."""
    spans = [(t, t + plan.repair) for t in arrivals(rng, share * device.dd, -plan.repair, plan.mission)]
    for time in arrivals(rng, share * device.du, -plan.interval - plan.repair, plan.mission):
        kind = rng.random()
        if kind < device.proof:
            spans.append((time, min(next_test(plan, at, time, kind < device.partial) for at in offsets) + plan.repair))
        elif time > -plan.repair:
            spans.append((time, math.inf))
    return spans


def history(rng, vote, plan, share=1.0, within=None):
    """A function of time that says whether the vote is defeated."""
    count = len(vote.channels)
    step = plan.interval / count if plan.staggered else plan.out_for
    offsets = [index * step if within is None else within for index in range(count)]
    seed = rng.random()  # the same common causes hit every channel, and each channel's own test mends it
    common = {
        at: outages(random.Random(seed), vote.typical, share * vote.beta, plan, offsets if plan.test_all else [at])
        for at in offsets
    }
    share *= 1 - vote.beta
    channels = []
    for entries, offset in zip(vote.channels, offsets, strict=True):
        spans = [s for each in entries if isinstance(each, Device) for s in outages(rng, each, share, plan, [offset])]
        groups = [history(rng, each, plan, share, offset) for each in entries if isinstance(each, Voted)]
        channels.append((spans + common[offset], groups, offset))

    def defeated(time):
        working = 0
        for spans, groups, offset in channels:
            testing = within is None and (time - offset) % plan.interval < plan.out_for
            working += not (testing or any(a <= time < b for a, b in spans) or any(group(time) for group in groups))
        return working < vote.m

    return defeated


def simulate(vote, plan, runs=5000):
    """PFDavg and its standard error."""
    rng = random.Random(61508)
    shares = []
    for _ in range(runs):
        defeated = history(rng, vote, plan)
        shares.append(sum(defeated((look + rng.random()) * plan.mission / LOOKS) for look in range(LOOKS)) / LOOKS)
    mean = sum(shares) / runs
    return mean, math.sqrt(sum((share - mean) ** 2 for share in shares) / (runs - 1) / runs)
