"""SFF, diagnostic coverage, and the highest SIL that Route 1H allows."""

from silcheck.reliability.numeric import rounded

ROUTE_1H = {
    # IEC 61508-2 7.4.4.2, Tables 2 and 3. Least SFF: SIL at HFT 0, 1, 2 or more.
    "A": {0.0: (1, 2, 3), 0.6: (2, 3, 4), 0.9: (3, 4, 4), 0.99: (3, 4, 4)},
    "B": {0.0: (0, 1, 2), 0.6: (1, 2, 3), 0.9: (2, 3, 4), 0.99: (3, 4, 4)},
}


def safe_failure_fraction(du: float, dd: float, safe: float) -> float:
    """SFF: the share of failures that are safe or detected. No-effect failures are left out."""
    return rounded((safe + dd) / (safe + dd + du))


def diagnostic_coverage(du: float, dd: float) -> float:
    """DC: the share of dangerous failures that diagnostics find."""
    return rounded(dd / (dd + du))


def route_1h(device_type: str, sff: float, hft: int) -> int:
    """The highest SIL that Route 1H allows."""
    rows = ROUTE_1H[device_type]
    return rows[max(least for least in rows if sff >= least)][min(hft, 2)]
