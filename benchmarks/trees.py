"""Time `silcheck tree` beside `scram` over a folder of Open-PSA models, and compare their probabilities.

Usage: python benchmarks/trees.py FOLDER. Each XML file is one model, unless FOLDER/expected.json lists the `files` of
each, with any `mission_time_h`.
"""

import json
import math
import re
import sys
import tempfile
from pathlib import Path
from typing import Any

from timing import BIN, measure


def models(folder: Path) -> list[dict[str, Any]]:
    if (index := folder / "expected.json").exists():
        return list(json.loads(index.read_text()))
    return [{"files": [file]} for file in sorted(folder.rglob("*.xml"))]


def main(folder: Path, scratch: Path) -> None:
    ours = theirs = 0.0
    agreed, listed = 0, models(folder)
    for model in listed:
        files, hours = [folder / name for name in model["files"]], str(model.get("mission_time_h") or 8760)
        mine = measure([BIN / "silcheck", "tree", *files, "--mission-time", hours, "--format", "json"])
        # Both find the exact probability. With order 1, scram spends next to nothing on cut sets.
        flags = ["--bdd", "--probability", "true", "--ccf", "true", "--mission-time", hours, "--limit-order", "1"]
        peer = measure(["scram", *flags, "-o", scratch / "report.xml", *files])
        figures = re.findall(r'<sum-of-products [^>]*probability="([^"]+)"', (scratch / "report.xml").read_text())
        found = [tree["probability"] for tree in json.loads(mine.output)["trees"]]
        agreed += all(math.isclose(a, float(b), rel_tol=1e-5) for a, b in zip(found, figures, strict=True))
        ours, theirs = ours + mine.seconds, theirs + peer.seconds
        if mine.seconds > 2:
            print(
                f"{files[0].name}: silcheck {mine.seconds:.1f} s, {mine.megabytes:.0f} MB, scram {peer.seconds:.1f} s"
            )
    print(
        f"{len(listed)} models, {agreed} agree: silcheck {ours:.1f} s, scram {theirs:.1f} s, ratio {ours / theirs:.2f}"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(sys.argv[1]), Path(temporary))
