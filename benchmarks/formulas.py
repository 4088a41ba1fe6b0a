"""Compare the Annex B PFDavg, and the rate of calculating it, with PyPFD's. Needs `pip install pypfd`."""

import itertools
import time
from importlib import import_module

from silcheck.reliability.annex_b import pfd_avg
from silcheck.reliability.voting import Channel, Regime, Vote

VOTINGS = [(1, 1), (1, 2), (2, 2), (2, 3), (1, 3), (2, 4)]


def main() -> None:
    theirs = import_module("PyPFD.PyPFDRBDAvg").pfd_RBD_avg_MooN
    grid = list(
        itertools.product([5e-8, 2.5e-7, 5e-7, 2.5e-6, 5e-6], [0, 0.6, 0.9, 0.99], [0.02, 0.1, 0.2], [6, 12, 24])
    )
    ours = peer = 0.0
    for m, n in VOTINGS:
        cases = [(rate * (1 - dc), rate * dc, beta, months) for rate, dc, beta, months in grid] * 50
        start = time.perf_counter()
        mine = [
            pfd_avg(Vote(m, (Channel(0, du, 0, dd),) * n, beta, beta / 2), Regime(t * 730, t * 730, 8, 8)).total
            for du, dd, beta, t in cases
        ]
        middle = time.perf_counter()
        other = [theirs(m, n, du, dd, beta, beta / 2, t, 8) for du, dd, beta, t in cases]
        ours, peer = ours + middle - start, peer + time.perf_counter() - middle
        ratios = [a / b for a, b in zip(mine, other, strict=True)]
        print(f"{m}oo{n}: over {len(grid)} cases, ours over PyPFD's is from {min(ratios):.6f} to {max(ratios):.6f}")
    count = len(VOTINGS) * len(grid) * 50
    print(f"a second: silcheck {count / ours:,.0f}, PyPFD {count / peer:,.0f}, ratio {peer / ours:.2f}")


if __name__ == "__main__":
    main()
