"""A seeded plant of assumed data: a shared device library, and specs whose functions all differ.

Most subsystems are plain votes with imperfect tests. Some have partial strokes, staggered tests, unlike channels or
certified figures; a tenth of the functions are high-demand; and a few miss their targets or have warnings.
"""

import random
from pathlib import Path

KINDS = {"transmitter": ("B", 40, 400), "plc": ("B", 5, 900), "solenoid": ("A", 90, 0), "valve": ("A", 350, 0)}
VARIANTS = 8


def library(draw: random.Random) -> str:
    lines = ["silcheck: 1", "devices:"]
    for kind, (complexity, du, dd) in KINDS.items():
        for variant in range(VARIANTS):
            rates = f"lambda_du: {du * draw.uniform(0.7, 1.2):.1f} FIT, lambda_dd: {dd} FIT, lambda_s: {du * 3} FIT"
            evidence = "systematic_capability: 3, useful_life: 15 y, source: assumed"
            lines.append(f"  {kind}-{variant}: {{type: {complexity}, {rates}, {evidence}}}")
    return "\n".join(lines) + "\n"


def function(draw: random.Random, number: int) -> str:
    def device(kind: str) -> str:
        return f"{kind}-{draw.randrange(VARIANTS)}"

    def sometimes(chance: float, line: str) -> str:
        return f"\n        {line}" if draw.random() < chance else ""

    busy, sil = draw.random() < 0.1, 3 if draw.random() < 0.01 else draw.choice([1, 2, 2])
    logic = f"voting: 1oo2\n        channel: [{device('plc')}]\n        ccf: {{beta: 2%}}"
    if draw.random() < 0.4:
        figures = f"pfd: {draw.uniform(2, 9):.2f}e-5, pfh: 2e-9, spurious_trip_rate: 0.01 /y"
        logic = f"rated: {{{figures}, sil: 3, source: assumed}}"
    final = f"channel: [{device('solenoid')}, {device('valve')}]"
    if busy or draw.random() < 0.3:
        pair = f"[[{device('solenoid')}, {device('valve')}], [{device('solenoid')}, {device('valve')}]]"
        final = f"voting: 1oo2\n        channels: {pair}\n        ccf: {{beta: 10%}}"
    test = f"interval: {draw.choice([6, 12, 12, 18])} mo, coverage: {draw.randint(85, 97)}%"
    staggered = ", staggered: true" if draw.random() < 0.1 else ""
    bypasses = "" if draw.random() < 0.02 else "\n    bypasses: none"
    return f"""\
  - id: SIF-{number:03}
    title: Trip {number} on high pressure
    mode: {"high-demand" if busy else "low-demand"}
    target: {{sil: {sil}, spurious_trip_rate: 0.2 /y}}
    protects_against: rupture of vessel V-{draw.randrange(1000)}
    trigger: pressure above {draw.randint(5, 90)} bar
    safe_state: inlet shut
    trip_direction: de-energise
    reset: by hand{bypasses}
    demand_rate: {draw.uniform(2, 9) if busy else draw.uniform(0.01, 0.3):.2f} /y
    process_safety_time: {draw.randint(30, 120)} s
    response_time: 12 s
    subsystems:
      - id: sensors
        role: sensor
        voting: {draw.choice(["1oo2", "2oo3", "2oo3"])}
        channel: [{device("transmitter")}]
        ccf: {{beta: {draw.choice([2, 5, 10])}%}}
        proof_test: {{{test}{staggered}}}
        response_time: {draw.randint(100, 900)} ms
      - id: logic
        role: logic
        {logic}
        response_time: {draw.randint(50, 300)} ms
      - id: valves
        role: final
        {final}{sometimes(0.15, "partial_test: {interval: 3 mo, coverage: 60%}")}
        response_time: {draw.uniform(2, 9):.1f} s
"""


def spec(number: int, functions: int) -> str:
    draw = random.Random(number)
    head = f"""\
silcheck: 1
id: UNIT-{number:05}
title: Process unit {number}
include: [../../devices.yaml]
defaults:
  mttr: {draw.choice([8, 24, 72])} h
  mission_time: {draw.choice([10, 12, 15])} y
  proof_test: {{interval: 1 y, coverage: {draw.randint(88, 97)}%}}
  on_detected_fault: trip-if-lost
functions:
"""
    return head + "".join(function(draw, index + 1) for index in range(functions))


def write(folder: Path, specs: int, functions: int = 10) -> list[Path]:
    """The specs' paths from the folder."""
    paths = [Path(f"specs/area-{number // 50:03}/unit-{number:05}.yaml") for number in range(specs)]
    for number, path in enumerate(paths):
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_text(spec(number, functions))
    (folder / "devices.yaml").write_text(library(random.Random(0)))
    (folder / "silcheck.toml").write_text('paths = ["specs"]\n')
    return paths
