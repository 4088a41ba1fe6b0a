"""A seeded plant of assumed data, in areas of five specs whose functions all differ.

The plant has one device library. Each area has a register of its equipment, with a logic solver and two pairs of valves
that its functions share, and a hazard study that names every second function. Most subsystems are plain votes with
imperfect tests. Some have partial strokes, staggered tests, unlike channels or certified figures; a tenth of the
functions are high-demand; and a few miss their targets, have warnings or are overdue.
"""

import random
from collections.abc import Sequence
from datetime import date, timedelta
from pathlib import Path

KINDS = {"transmitter": ("B", 40, 400), "plc": ("B", 5, 900), "solenoid": ("A", 90, 0), "valve": ("A", 350, 0)}
VARIANTS = 8
AREA = 5
TODAY = date(2026, 12, 20)
"""The day for which its dates are made."""
_HISTORY = "lifecycle: {last_verified: 2024-05-02, ccf_reviewed: 2026-06-15}"


def library(draw: random.Random) -> str:
    lines = ["silcheck: 1", "devices:"]
    for kind, (complexity, du, dd) in KINDS.items():
        for variant in range(VARIANTS):
            rates = f"lambda_du: {du * draw.uniform(0.7, 1.2):.1f} FIT, lambda_dd: {dd} FIT, lambda_s: {du * 3} FIT"
            evidence = "systematic_capability: 3, useful_life: 15 y, source: assumed"
            lines.append(f"  {kind}-{variant}: {{type: {complexity}, {rates}, {evidence}}}")
    return "\n".join(lines) + "\n"


class Area:
    """Its register and its hazards grow as its specs are written."""

    def __init__(self, number: int, *, warned: float) -> None:
        self.number, self.warned, self.draw = number, warned, random.Random(number)
        self.units: list[str] = []
        self.hazards: list[str] = []
        self.control: list[str] = []
        self.tested = TODAY - timedelta(self.draw.randint(10, 185))
        logic = f"voting: 1oo2, channel: [{self.device('plc')}], ccf: {{beta: 2%}}"
        if self.draw.random() < 0.4:
            figures = f"pfd: {self.draw.uniform(2, 9):.2f}e-5, pfh: 2e-9, spurious_trip_rate: 0.01 /y"
            logic = f"rated: {{{figures}, sil: 3, hft: 1, source: assumed}}"
        self.shared = [f"plc: {{role: logic, tags: [{self.unit('PLC', [], 12)}], {logic}, response_time: 200 ms}}"]
        for name in ("inlet", "fuel"):
            pair = f"voting: 1oo2, channels: [{self.valve()}, {self.valve()}], ccf: {{beta: 10%}}"
            self.shared.append(f"{name}-valves: {{role: final, {pair}, response_time: 4 s}}")

    def device(self, kind: str) -> str:
        return f"{kind}-{self.draw.randrange(VARIANTS)}"

    def unit(self, letters: str, devices: Sequence[str], months: int) -> str:
        tag, made_of = f"{letters}-{self.number}-{len(self.units) + 1}", f"device: [{', '.join(devices)}], "
        test = f"proof_test: {{interval: {months} mo, last: {self.tested}}}"
        self.units.append(f"{tag}: {{{made_of if devices else ''}installed: 2021-05-10, {test}}}")
        return tag

    def valve(self) -> str:
        return self.unit("XV", [self.device("solenoid"), self.device("valve")], 12)

    def function(self, name: str) -> str:
        draw = self.draw

        def sometimes(chance: float, line: str) -> str:
            return f"\n        {line}" if draw.random() < chance else ""

        busy, sil = draw.random() < 0.1, 3 if draw.random() < 0.01 else draw.choice([1, 2, 2])
        voting, kind, months = draw.choice(["1oo2", "2oo3"]), self.device("transmitter"), draw.choice([6, 12, 12, 18])
        sensors = ", ".join(self.unit("PT", [kind], months) for _ in range(int(voting[-1])))
        final = draw.choice(["inlet-valves", "fuel-valves"])
        if not busy and draw.random() < 0.7:
            final = f"""id: valve
        role: final
        channel: [{self.valve()}]{sometimes(0.15, "partial_test: {interval: 3 mo, coverage: 60%}")}
        response_time: {draw.uniform(2, 9):.1f} s"""
        staggered = ", staggered: true" if draw.random() < 0.1 else ""
        bypasses = "" if draw.random() < self.warned else "\n    bypasses: none"
        if not busy and int(name[-1]) % 2:
            self.hazard(name, sil)
        return f"""\
  - id: {name}
    title: Trip on high pressure
    mode: {"high-demand" if busy else "low-demand"}
    target: {{sil: {sil}, spurious_trip_rate: 0.2 /y}}
    protects_against: rupture of vessel V-{draw.randrange(1000)}
    trigger: pressure above {draw.randint(5, 90)} bar
    safe_state: inlet shut
    trip_direction: de-energise
    reset: by hand{bypasses}
    demand_rate: {draw.uniform(2, 9) if busy else draw.uniform(0.1, 0.3):.2f} /y
    process_safety_time: {draw.randint(30, 120)} s
    response_time: 12 s
    subsystems:
      - id: sensors
        role: sensor
        voting: {voting}
        channels: [{sensors}]
        ccf: {{beta: {draw.choice([2, 5, 10])}%}}
        proof_test: {{coverage: {draw.randint(85, 97)}%{staggered}}}
        response_time: {draw.randint(100, 900)} ms
      - plc
      - {final}
"""

    def hazard(self, function: str, sil: int) -> None:
        self.control.append(loop := f"PIC-{self.number}-{len(self.control) + 1}")
        self.hazards.append(f"""\
  - id: H-{len(self.control)}
    title: Rupture on high pressure
    functions: [{function}]
    lopa:
      tolerable_frequency: 1e-{sil + 3} /y
      causes:
        - id: control-fails
          kind: bpcs
          frequency: 0.1 /y
          uses: [{loop}]
          modifiers: {{occupied: {self.draw.uniform(0.11, 0.14):.3f}}}
          layers: [{{id: PSV-{self.number}-{len(self.control)}, kind: relief, pfd: 0.1}}]
""")

    def defaults(self) -> str:
        return f"""\
defaults:
  mttr: {self.draw.choice([8, 24, 72])} h
  mission_time: {self.draw.choice([10, 12, 15])} y
  proof_test: {{interval: 1 y, coverage: {self.draw.randint(88, 97)}%}}
  on_detected_fault: trip-if-lost
"""

    def spec(self, number: int, functions: int) -> str:
        head = f"silcheck: 1\nid: UNIT-{number:05}\ntitle: Process unit {number}\nsite: Works\n{_HISTORY}\n"
        body = "".join(self.function(f"SIF-{number}-{index + 1}") for index in range(functions))
        return f"{head}include: [equipment.yaml]\n{self.defaults()}functions:\n{body}"

    def register(self) -> str:
        units, shared = ("".join(f"  {line}\n" for line in lines) for lines in (self.units, self.shared))
        return f"silcheck: 1\ninclude: [../../devices.yaml]\n{self.defaults()}equipment:\n{units}subsystems:\n{shared}"

    def study(self) -> str:
        head = f"silcheck: 1\nid: LOPA-{self.number:04}\nsite: Works\n{_HISTORY}\n"
        return f"{head}control_system:\n  tags: [{', '.join(self.control)}]\nhazards:\n{''.join(self.hazards)}"


def write(folder: Path, specs: int, functions: int = 10, *, warned: float = 0.02) -> list[Path]:
    """The paths from the folder: the specs' first, then the rest. `warned` is the share of functions with a warning."""
    own, others = {}, {Path("devices.yaml"): library(random.Random(0))}
    for first in range(0, specs, AREA):
        area, home = Area(first // AREA, warned=warned), Path(f"specs/area-{first // AREA:04}")
        for number in range(first, min(first + AREA, specs)):
            own[home / f"unit-{number:05}.yaml"] = area.spec(number, functions)
        others[home / "equipment.yaml"] = area.register()
        if area.hazards:
            others[home / "lopa.yaml"] = area.study()
    for path, text in {**own, **others, Path("silcheck.toml"): 'paths = ["specs"]\n'}.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_text(text)
    return [*own, *others]
