import pytest

from silcheck.plugin import Tag


@pytest.mark.parametrize("spelling", ["pt 101", "PT101", "PT–101", "pt_101", "PT.101", "ＰＴ－１０１", " Pt - 101"])
def test_spellings_of_one_tag(spelling):
    assert (Tag(spelling) in {Tag("PT-101")}, str(Tag(spelling))) == (True, spelling)


@pytest.mark.parametrize(("one", "other"), [("PT-1-12", "PT-11-2"), ("PT-01", "PT-1"), ("PT-1A", "PT-1B"), ("+", "-")])
def test_different_tags(one, other):
    assert Tag(one) != Tag(other)
