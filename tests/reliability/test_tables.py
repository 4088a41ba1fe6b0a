"""Every cell of the published tables, on both sides of each edge."""

import pytest

from silcheck.reliability import architecture, bands, beta


@pytest.mark.parametrize("sil", [1, 2, 3, 4])
def test_the_bands(sil):
    for limits, edge in ((bands.PFD_LIMIT, float(f"1e-{sil}")), (bands.PFH_LIMIT, float(f"1e-{sil + 4}"))):
        assert (limits[sil], bands.band(edge * 0.999, limits), bands.band(edge, limits)) == (edge, sil, sil - 1)


@pytest.mark.parametrize(("kind", "rows"), [("A", "123 234 344 344"), ("B", "012 123 234 344")])
def test_route_1h(kind, rows):
    for row, ends in zip(rows.split(), [(0, 0.599), (0.6, 0.899), (0.9, 0.989), (0.99, 1)], strict=True):
        for sff in ends:
            assert "".join(str(architecture.route_1h(kind, sff, hft)) for hft in range(4)) == row + row[-1]


def test_betas_from_scores():
    percents = [20] * 4 + [15] * 3 + [10] * 3 + [5] * 3 + [2] * 3 + [1] * 3
    assert [beta.from_score(beta.SIX_FACTOR, score) for score in range(19)] == [each / 100 for each in percents]
    for logic, row in ((True, [5, 2, 1, 0.5]), (False, [10, 5, 2, 1])):
        for percent, ends in zip(row, [(0, 44.9), (45, 69.9), (70, 119.9), (120, 200)], strict=True):
            assert {beta.annex_d(0, score, 0, logic=logic) for score in ends} == {(percent / 100, percent / 100)}
    assert beta.annex_d(20, 10, 2, logic=True) == (0.05, 0.01)


@pytest.mark.parametrize(
    ("table", "rows"),
    [
        ("iec61508", "1 | .5 1.5 | .3 .6 1.75 | .2 .4 .8 2"),
        ("pds", "1 | .5 2 | .3 1.1 2.8 | .2 .8 1.6 3.6 | .15 .6 1.2 1.9 4.5"),
    ],
)
def test_moon_factors(table, rows):
    for n, row in enumerate(rows.split("|"), 2):
        assert [beta.moon_factor(table, m, n) for m in range(1, n)] == list(map(float, row.split()))
    assert beta.moon_factor(table, 1, n + 1) is None
