"""The common-cause fraction, beta, from scores; and the factors that fit it to a MooN vote."""

from collections.abc import Mapping

from silcheck.reliability.numeric import rounded

SIX_FACTOR = {0: 0.20, 4: 0.15, 7: 0.10, 10: 0.05, 13: 0.02, 16: 0.01}
"""GL-SAFETY-CCF-001 3.3. Least total score: beta. GreenLang's own scheme, not IEC 61508-6 Annex D."""

ANNEX_D_LOGIC = {0: 0.05, 45: 0.02, 70: 0.01, 120: 0.005}
ANNEX_D_FIELD = {0: 0.10, 45: 0.05, 70: 0.02, 120: 0.01}
"""IEC 61508-6 Table D.4. Least score S: beta."""

MOON_FACTORS: dict[str, dict[int, tuple[float, ...]]] = {
    # N: the factor for M = 1, 2, ... IEC 61508-6 Table D.5, and the PDS handbook of 2021.
    "iec61508": {2: (1,), 3: (0.5, 1.5), 4: (0.3, 0.6, 1.75), 5: (0.2, 0.4, 0.8, 2)},
    "pds": {2: (1,), 3: (0.5, 2.0), 4: (0.3, 1.1, 2.8), 5: (0.2, 0.8, 1.6, 3.6), 6: (0.15, 0.6, 1.2, 1.9, 4.5)},
}


def annex_d(x: float, y: float, z: float, *, logic: bool) -> tuple[float, float]:
    """Beta from S = X + Y, and beta_D from X(Z + 1) + Y."""
    table = ANNEX_D_LOGIC if logic else ANNEX_D_FIELD
    return from_score(table, rounded(x + y)), from_score(table, rounded(x * (z + 1) + y))


def moon_factor(table: str, m: int, n: int) -> float | None:
    """The factor for a vote that tolerates a fault; None if the table stops short of it."""
    row = MOON_FACTORS[table].get(n)
    return row[m - 1] if row else None


def from_score(table: Mapping[int, float], score: float) -> float:
    """The beta of the highest row that the score reaches."""
    return table[max(least for least in table if score >= least)]
