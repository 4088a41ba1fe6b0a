import pytest

from published import figures


@pytest.mark.parametrize("figure", figures(), ids=lambda each: f"{each.source}: {each.what}")
def test_we_agree_with_the_source_or_with_its_correction(figure):
    expected = figure.published if figure.by_hand is None else figure.by_hand
    assert figure.ours == pytest.approx(expected, rel=figure.tolerance or 1e-12, abs=0)
    assert figure.by_hand is None or figure.published != pytest.approx(figure.ours, rel=0.25)
