"""An exact Markov chain of like channels, with every channel's state listed. It shares no code with silcheck."""

from itertools import product

import numpy
from scipy.linalg import expm

WORKS, HIDDEN, DETECTED = range(3)
STEPS = 240


def solve(m, n, du, dd=0.0, beta=0.0, mttr=8.0, interval=8760.0, staggered=False, trips=True):
    """PFDavg and PFH. A common cause fails every working channel, and a test mends its channel at once."""
    states = list(product(range(3), repeat=n))
    index = {state: at for at, state in enumerate(states)}
    moves = numpy.zeros((len(states),) * 2)
    for state in states:
        for at, own in enumerate(state):
            ends = {WORKS: [(HIDDEN, (1 - beta) * du), (DETECTED, (1 - beta) * dd)], DETECTED: [(WORKS, 1 / mttr)]}
            for end, rate in ends.get(own, ()):
                moves[index[state], index[(*state[:at], end, *state[at + 1 :])]] += rate
        for end, rate in ((HIDDEN, beta * du), (DETECTED, beta * dd)):
            moves[index[state], index[tuple(own or end for own in state)]] += rate
    up = numpy.array([state.count(WORKS) >= m for state in states])
    tripped = numpy.array([trips and state.count(DETECTED) > n - m for state in states])
    danger = moves[:, ~up & ~tripped].sum(axis=1) * up
    half = expm((moves - numpy.diag(moves.sum(axis=1))) * interval / STEPS / 2)
    now = numpy.eye(len(states))[0]
    for _ in range(3):
        pfd = pfh = 0
        for step in range(STEPS):
            if due := [at for at in range(n) if step == (at * STEPS // n if staggered else 0)]:
                mended = (tuple(WORKS if at in due and x == HIDDEN else x for at, x in enumerate(s)) for s in states)
                now = numpy.bincount([index[each] for each in mended], now, len(states))
            now = now @ half
            pfd, pfh = pfd + now[~up].sum() / STEPS, pfh + now @ danger / now[up].sum() / STEPS
            now = now @ half
    return pfd, pfh
