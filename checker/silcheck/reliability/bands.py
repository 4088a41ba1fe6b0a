"""SIL bands (IEC 61508-1 Tables 2 and 3). A figure on a band's edge belongs to the worse band."""

from silcheck.reliability.numeric import rounded

PFD_LIMIT = {1: 1e-1, 2: 1e-2, 3: 1e-3, 4: 1e-4}
PFH_LIMIT = {1: 1e-5, 2: 1e-6, 3: 1e-7, 4: 1e-8}


def band(figure: float, limits: dict[int, float]) -> int:
    """The highest SIL whose limit the figure is below, or 0."""
    figure = rounded(figure)
    return max((sil for sil, limit in limits.items() if figure < limit), default=0)
