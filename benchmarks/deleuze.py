"""Repeat the experiments of Deleuze et al.'s Tables 4 to 8, and print the rows of docs/deleuze.md."""

from pathlib import Path
from typing import Any

import numpy

from silcheck.reliability.common_cause import alpha_factors, from_atwood
from silcheck.simulation.running import run
from silcheck.simulation.system import load_system

TOTAL_RATE = 1e-5


def alphas(rho: float, histories: int, years: int) -> tuple[Any, Any]:
    """The real and the observed factors of each history."""
    system = load_system(Path(__file__).parent.parent / "models/protection-system.yaml")
    own = {"rate": TOTAL_RATE * (1 - 0.005 - 0.405 * rho)}
    modules = {name: kind.model_copy(update=own) for name, kind in system.modules.items()}
    shocks = [system.shocks[0], system.shocks[1].model_copy(update={"rho": rho})]
    system = system.model_copy(update={"modules": modules, "shocks": shocks, "mission_time": years * 8760.0})
    tally = run(system, histories, 0, "B", 1, lambda _: None)
    real, observed = (each / each.sum(axis=1, keepdims=True) for each in (tally.real_events, tally.observed_events))
    return real, observed


def main() -> None:
    print("rho, k | Tables 4 to 6: lowest, highest, mean | Table 7: lowest, highest | Table 8: lowest, highest")
    for rho in (0.2, 0.33, 0.5):
        (real, observed), (many_real, many_observed) = alphas(rho, 20, 10), alphas(rho, 100, 5)
        for k, theory in enumerate(alpha_factors(from_atwood(4, rho, 0.405, 0.005))):
            seen = real[:, k] > 0
            gap = observed[seen, k] / real[seen, k] - 1
            first = f"{gap.min():.0%}, {gap.max():+.0%}, {gap.mean():+.1%}" if seen.any() else "none seen"
            spread = numpy.array([many_real[:, k].min(), many_real[:, k].max()]) / theory - 1
            second = f"{many_observed[:, k].min():.2g}, {many_observed[:, k].max():.2g}"
            print(f"{rho}, {k + 1} | {first} | {second} | {spread[0]:.0%}, {spread[1]:+.0%}")


if __name__ == "__main__":
    main()
