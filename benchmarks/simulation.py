"""Time the simulation of the 88-module case beside a plain event loop, and compare their results."""

import time
from pathlib import Path

import numpy

from event_loop import Loop
from silcheck.engine.pipeline.cores import available_cores
from silcheck.simulation.running import ratio_estimate, run
from silcheck.simulation.system import load_system

HISTORIES = 20_000


def main() -> None:
    system = load_system(Path(__file__).parent.parent / "models/protection-system.yaml")
    start, loop = time.perf_counter(), Loop(system, 1)
    plain = [loop.history() for _ in range(HISTORIES)]
    theirs = time.perf_counter() - start
    for jobs in sorted({1, available_cores()}):
        start = time.perf_counter()
        tally = run(system, HISTORIES, 1, "B", jobs, lambda _: None)
        ours = time.perf_counter() - start
        print(f"cores {jobs}: silcheck {ours:.2f} s, event loop {theirs:.2f} s, {theirs / ours:.1f} times as fast")
    mission = numpy.full(HISTORIES, system.mission_time)
    for name in ("real", "observed", "first_failure", "trips"):
        columns = (getattr(tally, name), numpy.array([getattr(each, name) for each in plain]))
        spans = (
            f"{each['lower']:.4g} to {each['upper']:.4g}" for each in (ratio_estimate(c, mission) for c in columns)
        )
        print(f"{name} over the mission time:", "; event loop ".join(spans))


if __name__ == "__main__":
    main()
