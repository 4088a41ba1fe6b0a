"""Time `silcheck check` beside `check-jsonschema`, which only validates the same file against our schema."""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).parent.parent
BIN = Path(sys.executable).parent


def seconds(command: list[str | Path]) -> float:
    start = time.perf_counter()
    subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def main() -> None:
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    spec = "specs/gl-001.yaml"
    ours: list[str | Path] = [BIN / "silcheck", "check", "--no-cache", spec]
    peer: list[str | Path] = [BIN / "check-jsonschema", "--schemafile", "schemas/spec.schema.json", spec]
    pairs = [(seconds(ours), seconds(peer)) for _ in range(11)]
    mine, theirs = (statistics.median(times) for times in zip(*pairs, strict=True))
    print(f"one spec: silcheck {mine:.3f} s, check-jsonschema {theirs:.3f} s, ratio {mine / theirs:.2f}")


if __name__ == "__main__":
    main()
