"""Time the commands of the manual beside `check-jsonschema`, which only validates the same files against our schema.

All of it takes about half an hour. To run only some parts, name them: `small`, `shocks`, `formats` or `growth`.
"""

import os
import shutil
import statistics
import sys
import tempfile
from collections.abc import Sequence
from datetime import timedelta
from pathlib import Path

import portfolio
from timing import BIN, Run, measure

Command = Sequence[str | Path]
SCHEMA = Path(__file__).parent.parent / "schemas/spec.schema.json"
SILCHECK, TODAY = BIN / "silcheck", f"--as-of={portfolio.TODAY}"
CHECK: Command = [SILCHECK, "check", TODAY]
TEXT: Command = [*CHECK, "--no-cache"]
NIGHTLY = ["--ruleset=lifecycle", "--also=sarif=../out/silcheck.sarif", "--also=html=../out/report/"]
WORK: dict[str, tuple[Command, float | None]] = {
    "github": ([*TEXT, "--format=github"], 1.3),
    "gitlab": ([*TEXT, "--format=gitlab"], 1.3),
    "sarif": ([*TEXT, "--format=sarif"], 1.3),
    "sarif, no hashes": ([*TEXT, "--format=sarif", "--no-hashes"], 1.3),
    "markdown": ([*TEXT, "--format=markdown"], 1.3),
    "markdown, no hashes": ([*TEXT, "--format=markdown", "--no-hashes"], 1.3),
    "json": ([*TEXT, "--format=json", "--output=../out/report.json"], None),
    "junit": ([*TEXT, "--format=junit", "--output=../out/report.xml"], None),
    "nightly": ([*TEXT, *NIGHTLY], 3),
    "audit": ([SILCHECK, "audit", TODAY, "--output=../out/dossier"], 4),
    "verify": ([SILCHECK, "verify", "../out/dossier"], 4),
    "audit --previous": ([SILCHECK, "audit", TODAY, "--output=../out/next", "--previous=../out/dossier"], None),
}
"""Each command, and the most that it should take, over text."""
RODS = """\
silcheck: 1
id: RODS
defaults: {mttr: 8 h, mission_time: 20 y, proof_test: {interval: 1 y, coverage: 90%, staggered: true}}
devices: {rod: {type: A, lambda_du: 900 FIT, lambda_dd: 500 FIT, lambda_s: 3000 FIT, source: assumedSPREAD}}
functions:
  - id: TRIP
    scope: partial
    target: {sil: 2}
    subsystems:
      - {id: rods, voting: 4oo8, channel: [rod], ccf: {atwood: {rho: 0.2, shock_ratio: 0.4, lethal_ratio: 0.005}}}
"""


def peer(folder: Path, files: list[Path]) -> Run:
    run = measure([BIN / "check-jsonschema", "--schemafile", SCHEMA, *files], folder)
    assert run.output.startswith(b"ok"), run.output[:500]
    return run


def report(name: str, ours: Sequence[Run], theirs: Sequence[Run], target: float | None) -> None:
    mine, other = (statistics.median(run.seconds for run in runs) for runs in (ours, theirs))
    verdict = "" if target is None else f" ({target}: {'met' if mine / other <= target else 'MISSED'})"
    memory = max(run.megabytes for run in ours)
    print(f"{name}: {mine:.2f} s against {other:.2f} s = {mine / other:.2f}{verdict}, {memory:.0f} MB", flush=True)


def small(scratch: Path) -> None:
    """One spec, and one edit among a thousand."""
    worked, lone = shutil.copytree(SCHEMA.parent.parent / "specs", scratch / "worked"), Path("gl-007.yaml")
    pairs = [(measure([*TEXT, lone], worked), peer(worked, [lone])) for _ in range(15)]
    report("one spec alone, to the peer", [ours for ours, _ in pairs], [theirs for _, theirs in pairs], 0.5)
    one = portfolio.write(scratch / "one", 1)
    for name, warned in (("few", 0.02), ("all", 1.0)):
        plant = portfolio.write(folder := scratch / name, 1000, warned=warned)
        measure(CHECK, folder)
        single, validated, warm = [], [], []
        for turn in range(15):
            single.append(measure(TEXT, scratch / "one"))
            validated.append(peer(scratch / "one", one))
            edited = folder / plant[7 * turn]
            edited.write_text(edited.read_text().replace("coverage: 9", "coverage: 8", 1) + "# edited\n")
            warm.append(measure(CHECK, folder))
        assert warm[-1].output == measure(TEXT, folder).output
        report("one spec with its register and hazards, to the peer", single, validated, 0.5)
        report(f"one edit, cached, {name} warned, to one spec", warm, single, 2)


def shocks(scratch: Path) -> None:
    """A 4oo8 shock model with staggered tests, with an error factor and without."""
    runs = []
    for spread in (", error_factor: 10", ""):
        (scratch / "rods.yaml").write_text(RODS.replace("SPREAD", spread))
        runs.append([measure(TEXT, scratch) for _ in range(3)])
    report("a shock model with an error factor, to one without", runs[0], runs[1], None)


def formats(scratch: Path) -> None:
    """Each command on 1,000 specs, between two runs of text since a machine's speed drifts; then on a tenth."""
    files, taken = portfolio.write(plant := scratch / "plant", 1000), {}
    text, validated = [measure(TEXT, plant)], [peer(plant, files)]
    print(text[0].output.splitlines()[-1].decode())
    for name, (command, target) in WORK.items():
        taken[name] = measure(command, plant)
        text.append(measure(TEXT, plant))
        report(f"{name}, to text", [taken[name]], text[-2:], target)
    validated.append(peer(plant, files))
    report("text, to the peer", text, validated, 0.2)
    report("nightly, to the peer", [taken["nightly"]], validated, 0.75)
    measure([*CHECK, *NIGHTLY], plant)
    later = measure([*CHECK, *NIGHTLY, f"--as-of={portfolio.TODAY + timedelta(1)}"], plant)
    report("nightly, cached, the next day, to text", [later], text, 1.5)
    shutil.rmtree(scratch / "out")
    portfolio.write(tenth := scratch / "tenth", 100)
    report("text, to a tenth", text, [measure(TEXT, tenth)], 11)
    for name, (command, _) in WORK.items():
        report(f"{name}, to a tenth", [taken[name]], [measure(command, tenth)], 11)


def growth(scratch: Path) -> None:
    """Text, on far more specs and on far longer ones."""
    sizes = {
        "10,000 specs, to 1,000": ((10_000, 10), (1000, 10)),
        "2,000 functions in a spec, to 200": ((1, 2000), (1, 200)),
    }
    for name, pair in sizes.items():
        runs = []
        for specs, functions in pair:
            portfolio.write(folder := scratch / f"{specs}x{functions}", specs, functions)
            runs.append([measure(TEXT, folder)])
        report(name, runs[0], runs[1], 11)


if __name__ == "__main__":
    for part in (small, shocks, formats, growth):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            with tempfile.TemporaryDirectory() as temporary:
                os.environ["SILCHECK_CACHE_DIR"] = f"{temporary}/cache"
                part(Path(temporary))
