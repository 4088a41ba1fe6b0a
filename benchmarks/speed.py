"""Time `silcheck check` beside `check-jsonschema`, which only validates the same files against our schema."""

import os
import statistics
import tempfile
from pathlib import Path

import portfolio
from timing import BIN, Run, measure

SCHEMA = Path(__file__).parent.parent / "schemas/spec.schema.json"
CHECK: list[str | Path] = [BIN / "silcheck", "check"]
AFRESH = [*CHECK, "--no-cache"]


def peer(folder: Path, files: list[Path]) -> Run:
    run = measure([BIN / "check-jsonschema", "--schemafile", SCHEMA, *files], folder)
    assert run.output.startswith(b"ok"), run.output[:500]
    return run


def report(name: str, ours: list[Run], theirs: list[Run], target: float) -> None:
    mine, other = (statistics.median(run.seconds for run in runs) for runs in (ours, theirs))
    memory, verdict = max(run.megabytes for run in ours), "met" if mine / other <= target else "MISSED"
    print(f"{name}: {mine:.2f} s against {other:.2f} s = {mine / other:.2f} ({target}: {verdict}), {memory:.0f} MB")


def main(scratch: Path) -> None:
    os.environ["SILCHECK_CACHE_DIR"] = str(scratch / "cache")
    one, plant = portfolio.write(scratch / "one", 1), portfolio.write(scratch / "plant", 1000)
    measure(CHECK, scratch / "plant")
    single, validated, warm = [], [], []
    for turn in range(15):
        single.append(measure(AFRESH, scratch / "one"))
        validated.append(peer(scratch / "one", one))
        edited = scratch / "plant" / plant[turn]
        edited.write_text(edited.read_text().replace("response_time: 12 s", "response_time: 13 s"))
        warm.append(measure(CHECK, scratch / "plant"))
    report("one spec, to the peer", single, validated, 0.8)
    report("warm cache and one edit, to one spec", warm, single, 2)
    thousand = [measure(AFRESH, scratch / "plant") for _ in range(3)]
    assert thousand[0].output == warm[-1].output == measure([*AFRESH, "--jobs=1"], scratch / "plant").output
    print(thousand[0].output.splitlines()[-1].decode())
    report("1,000 specs, to the peer", thousand, [peer(scratch / "plant", plant)], 0.25)
    portfolio.write(scratch / "huge", 10_000)
    report("10,000 specs, to 1,000", [measure(AFRESH, scratch / "huge")], thousand, 11)
    for functions in (200, 2000):
        portfolio.write(scratch / str(functions), 1, functions)
    short, long = ([measure(AFRESH, scratch / name) for _ in range(3)] for name in ("200", "2000"))
    report("one spec of 2,000 functions, to 200", long, short, 11)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
