"""Time `silcheck plan` and the language server's answer to an edit, each beside `silcheck check`."""

import json
import os
import re
import statistics
import tempfile
import time
from pathlib import Path

import portfolio
from silcheck.editor.desk import Desk
from timing import BIN, measure

PLANT = Path(__file__).parent.parent / "specs/plant"


def plan(folder: Path) -> None:
    """84 sites like the worked plant have 1,008 functions."""
    for number in range(84):
        (folder / f"site-{number}").mkdir(parents=True)
        for file in PLANT.glob("*.yaml"):
            text = re.sub("(?m)^(id|site): .*", rf"\g<0>-{number}", file.read_text())
            (folder / f"site-{number}" / file.name).write_text(re.sub(r"\bSIF-", f"SIF{number}-", text))
    checked = measure([BIN / "silcheck", "check", "--no-cache"], folder)
    planned = measure([BIN / "silcheck", "plan", "--format", "json"], folder)
    found = json.loads(planned.output)
    print(f"plan: {planned.seconds:.1f} s, {planned.seconds / checked.seconds:.1f} x check")
    print(f"  {found['verdict']}, {len(found['intervals'])} units, gap {found['gap']}")


def edit(folder: Path) -> None:
    file, desk, times = folder / portfolio.write(folder, 1000)[3], Desk(folder, configured=True), []
    for number in range(6):
        start = time.perf_counter()
        desk.check({file: file.read_bytes() + b"# %d\n" % number})
        times.append(time.perf_counter() - start)
    cold, warm = measure([BIN / "silcheck", "check", file, "--no-cache"], folder), statistics.median(times[1:])
    print(f"edit: {warm:.2f} s, {warm / cold.seconds:.2f} x that spec's check from cold; the first {times[0]:.1f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["SILCHECK_CACHE_DIR"] = f"{scratch}/cache"
        plan(Path(scratch, "plan"))
        edit(Path(scratch, "edit"))
