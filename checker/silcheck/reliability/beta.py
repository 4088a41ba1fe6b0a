"""The common-cause fraction, beta, from scores."""

SIX_FACTOR = {0: 0.20, 4: 0.15, 7: 0.10, 10: 0.05, 13: 0.02, 16: 0.01}
"""GL-SAFETY-CCF-001 3.3. Least total score: beta. GreenLang's own scheme, not IEC 61508-6 Annex D."""


def from_score(table: dict[int, float], score: float) -> float:
    """The beta of the highest row that the score reaches."""
    return table[max(least for least in table if score >= least)]
