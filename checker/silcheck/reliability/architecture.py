"""The highest SIL that hardware fault tolerance (HFT) allows, by each route."""

from silcheck.reliability.numeric import rounded

ROUTE_1H = {
    # IEC 61508-2 7.4.4.2, Tables 2 and 3. Least SFF: SIL at HFT 0, 1, 2 or more.
    "A": {0.0: (1, 2, 3), 0.6: (2, 3, 4), 0.9: (3, 4, 4), 0.99: (3, 4, 4)},
    "B": {0.0: (0, 1, 2), 0.6: (1, 2, 3), 0.9: (2, 3, 4), 0.99: (3, 4, 4)},
}
TABLE_6 = {
    # IEC 61511-1 11.4.5 Table 6, and Route 2H (IEC 61508-2 7.4.4.3.1). SIL: least HFT.
    "low-demand": {1: 0, 2: 0, 3: 1, 4: 2},
    "high-demand": {1: 0, 2: 1, 3: 1, 4: 2},
    "continuous": {1: 0, 2: 1, 3: 1, 4: 2},
}
NIOSH_TABLE_14 = {
    # NIOSH IC 9480 Table 14: simple (type A) and complex (type B). SIL: least HFT. It does not cover SIL 4.
    "A": {1: 0, 2: 0, 3: 1},
    "B": {1: 0, 2: 1, 3: 2},
}
LEAST_TYPE_B_DC = 0.6
"""What Route 2H and IEC 61511 ask of a type B device's diagnostic coverage."""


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


def highest_sil(least_hft: dict[int, int], hft: int) -> int:
    """The highest SIL that a table of least fault tolerance allows."""
    return max(sil for sil, needed in least_hft.items() if hft >= needed)
